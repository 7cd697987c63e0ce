"""Steady convection and diffusion, (ρ u φ)' = (Γ φ')', on equal cells (chapter III). SI units."""

from typing import Literal, NamedTuple

import numpy as np

from reference.arguments import count, number
from reference.equations import Array, Equations

Scheme = Literal["central", "upwind", "hybrid"]


class Links(NamedTuple):
    """What ties a cell to each neighbour, and the two end cells to their walls."""

    a_W: float
    a_E: float
    west: float
    east: float


def links(D: float, F: float, scheme: Scheme) -> Links:
    """A wall diffuses through 2D, and the inlet carries in the wall's value. The outlet carries out
    the wall's value where the scheme is central, and the last cell's where it is upwind."""
    if scheme == "central" or (scheme == "hybrid" and abs(F) < 2 * D):
        return Links(D + F / 2, D - F / 2, 2 * D + F, 2 * D - F)
    from_west, from_east = max(F, 0.0), max(-F, 0.0)
    if scheme == "upwind":
        return Links(D + from_west, D + from_east, 2 * D + from_west, 2 * D + from_east)
    if scheme == "hybrid":
        return Links(from_west, from_east, 2 * D + from_west, 2 * D + from_east)
    raise ValueError(f'scheme must be "central", "upwind" or "hybrid", not {scheme!r}')


def assemble(n: int, link: Links, phi_A: float, phi_B: float) -> Equations:
    """a_P φ_P = a_W φ_W + a_E φ_E + b with a_P = a_W + a_E, the walls being moved into b."""
    a_W, a_E, b = np.full(n, float(link.a_W)), np.full(n, float(link.a_E)), np.zeros(n)
    a_W[0], a_E[-1] = link.west, link.east
    a_P = a_W + a_E
    b[0] += link.west * phi_A
    b[-1] += link.east * phi_B
    a_W[0] = a_E[-1] = 0.0
    return Equations(a_P, {"W": a_W, "E": a_E}, b)


def convection_equations(
    n: int,
    L: float,
    rho: float,
    u: float,
    gamma: float,
    phi_A: float,
    phi_B: float,
    *,
    scheme: Scheme,
) -> Equations:
    """The equations of `n` cells, with `phi_A` at x = 0 and `phi_B` at x = L."""
    n = count("n", n, 1)
    D = number("gamma", gamma, "positive") * n / number("L", L, "positive")
    F = number("rho", rho, "positive") * number("u", u)
    return assemble(n, links(D, F, scheme), number("phi_A", phi_A), number("phi_B", phi_B))


def convection(
    n: int,
    L: float,
    rho: float,
    u: float,
    gamma: float,
    phi_A: float,
    phi_B: float,
    *,
    scheme: Scheme,
) -> Array:
    """φ at the centres of the cells. See `convection_equations`."""
    return convection_equations(n, L, rho, u, gamma, phi_A, phi_B, scheme=scheme).solve()
