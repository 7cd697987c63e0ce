"""Problems 4 and 5: a plate with a cold north edge and a hot strip midway along its south edge.

The other edges are insulated. Fields have shape (Ny + 1, Nx + 1), with row 0 at y = 0.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from reference.arguments import count, number
from reference.equations import Array, Equations
from reference.plate import laplace_equations


def hot_strip(Nx: int) -> slice:
    """The columns of the south edge that are held hot: about the middle quarter."""
    return slice(3 * (Nx + 1) // 8, 5 * (Nx + 1) // 8 + 1)


def plate_equations(
    Nx: int, Ny: int, Lx: float, Ly: float, T_hot: float, T_cold: float
) -> Equations:
    """The five-point stencil. A node on an insulated edge equals its neighbour inside."""
    nx, ny = count("Nx", Nx, 3) + 1, count("Ny", Ny, 2) + 1
    Lx, Ly = number("Lx", Lx, "positive"), number("Ly", Ly, "positive")
    equations = laplace_equations(nx, ny, Lx, Ly, 0.0, 0.0, 0.0, number("T_cold", T_cold))
    equations.a_nb["E"][:-1, 0] = equations.a_nb["W"][:-1, -1] = equations.a_nb["N"][0, 1:-1] = 1.0
    return equations.holding((0, hot_strip(Nx)), number("T_hot", T_hot))


def plate_sparse(Nx: int, Ny: int, Lx: float, Ly: float, T_hot: float, T_cold: float) -> Array:
    """The temperatures, by sparse LU (§4.3)."""
    return plate_equations(Nx, Ny, Lx, Ly, T_hot, T_cold).solve()


def with_edges(equations: Equations, T: Array) -> Array:
    """`T` with its south, west and east edges set from its inner nodes."""
    T[0] = equations.b[0] + equations.a_nb["N"][0] * T[1]
    T[:-1, 0], T[:-1, -1] = T[:-1, 1], T[:-1, -2]
    return T


def jacobi(equations: Equations, old: Array) -> Array:
    """One iteration: the inner nodes from `old`, then the edges from the new inner nodes."""
    return with_edges(equations, (equations.neighbours(old) + equations.b) / equations.a_P)


def iterate(
    step: Callable[[Array], Array], T: Array, tolerance: float, max_iterations: int
) -> tuple[Array, list[float]]:
    """Repeat `step` until it changes no node by more than `tolerance`, or too many times."""
    tolerance, changes = number("tolerance", tolerance, "zero or positive"), []
    for _ in range(count("max_iterations", max_iterations, 1)):
        old, T = T, step(T)
        changes.append(float(np.abs(T - old).max()))
        if changes[-1] <= tolerance:
            break
    return T, changes


def plate_jacobi(
    Nx: int,
    Ny: int,
    Lx: float,
    Ly: float,
    T_hot: float,
    T_cold: float,
    tolerance: float = 1e-4,
    max_iterations: int = 20_000,
) -> tuple[Array, list[float]]:
    """Jacobi's iterations from T = `T_cold` (§4.2): the last field, and the change that each made.

    As in the text, it stops at a change of `tolerance` or less, or else after `max_iterations`.
    The field is then much further than `tolerance` from that of `plate_sparse`.
    """
    equations = plate_equations(Nx, Ny, Lx, Ly, T_hot, T_cold)
    start = np.full(equations.b.shape, float(T_cold))
    return iterate(partial(jacobi, equations), start, tolerance, max_iterations)
