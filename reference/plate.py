"""The Laplace plate, ∂²T/∂x² + ∂²T/∂y² = 0, on a grid of nodes that includes its edges."""

import numpy as np

from reference.arguments import count, number
from reference.equations import Array, Equations


def laplace_equations(
    nx: int, ny: int, L: float, H: float, west: float, east: float, south: float, north: float
) -> Equations:
    """The five-point stencil: a_W = a_E = Δy/Δx and a_S = a_N = Δx/Δy, with shape (ny, nx).

    An edge node has a_P = 1 and b = its temperature. Corners go with the south and north edges.
    """
    dx = number("L", L, "positive") / (count("nx", nx, 2) - 1)
    dy = number("H", H, "positive") / (count("ny", ny, 2) - 1)
    inside = np.zeros((ny, nx))
    inside[1:-1, 1:-1] = 1.0
    a_nb = {letter: inside * (dy / dx if letter in "WE" else dx / dy) for letter in "WESN"}
    a_P = np.where(inside, 2 * dy / dx + 2 * dx / dy, 1.0)
    b = np.zeros((ny, nx))
    b[:, 0], b[:, -1] = number("west", west), number("east", east)
    b[0], b[-1] = number("south", south), number("north", north)
    return Equations(a_P, a_nb, b)


def laplace2d(
    nx: int, ny: int, L: float, H: float, west: float, east: float, south: float, north: float
) -> Array:
    """The temperatures, with shape (ny, nx) and row 0 at y = 0. See `laplace_equations`."""
    return laplace_equations(nx, ny, L, H, west, east, south, north).solve()
