"""Steady finite differences (*Méthodes des différences finies*, 2019). SI units.

Nodes lie on the walls: `n` intervals have n + 1 nodes, the first at x = 0 and the last at x = L.
"""

from reference.differences.line import advection, heat, layered_wall
from reference.differences.plate import plate_jacobi, plate_sparse

__all__ = ["advection", "heat", "layered_wall", "plate_jacobi", "plate_sparse"]
