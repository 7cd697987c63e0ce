"""Steady flow in a closed rectangle by SIMPLE, on a staggered grid of equal cells. SI units.

Fields are indexed [y, x], with row 0 at y = 0. `p` and `T` lie at the centres of the cells, with
shape (ny, nx). `u` lies on their vertical faces, (ny, nx + 1), and `v` on their horizontal faces,
(ny + 1, nx). Both include the walls, where they are zero.
"""

from reference.simple.algorithm import Flow, NotConverged, simple
from reference.simple.cavity import Cavity, Heating

__all__ = ["Cavity", "Flow", "Heating", "NotConverged", "simple"]
