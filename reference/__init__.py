"""The numerics of the course, its worked problems, and the checks of both."""

from reference.diffusion import conduction, conduction_equations, steady, steady_equations
from reference.equations import Equations
from reference.exact import convection_exact, laplace_exact, plate_exact, slab_exact
from reference.mesh import Mesh
from reference.plate import laplace2d, laplace_equations
from reference.transient import StabilityWarning, slab, step_limits, unsteady
from reference.transport import convection, convection_equations
from reference.tridiagonal import line_by_line, thomas

__all__ = [
    "Equations",
    "Mesh",
    "StabilityWarning",
    "conduction",
    "conduction_equations",
    "convection",
    "convection_equations",
    "convection_exact",
    "laplace2d",
    "laplace_equations",
    "laplace_exact",
    "line_by_line",
    "plate_exact",
    "slab",
    "slab_exact",
    "steady",
    "steady_equations",
    "step_limits",
    "thomas",
    "unsteady",
]
