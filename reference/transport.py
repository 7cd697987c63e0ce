"""Steady convection and diffusion, (ρ u φ)' = (Γ φ')', on equal cells (chapter III). SI units."""

from typing import Literal

import numpy as np

from reference.arguments import count, number
from reference.equations import Array, Equations

Scheme = Literal["central", "upwind", "hybrid"]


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
    """a_P φ_P = a_W φ_W + a_E φ_E + b on `n` cells, with `phi_A` at x = 0 and `phi_B` at x = L.

    A wall diffuses through 2D, and the inlet carries in the wall's value. The outlet carries out
    the wall's value where the scheme is central, and the last cell's where it is upwind.
    """
    n = count("n", n, 1)
    D = number("gamma", gamma, "positive") * n / number("L", L, "positive")
    F = number("rho", rho, "positive") * number("u", u)
    flow = abs(F)
    if scheme == "central" or (scheme == "hybrid" and flow < 2 * D):
        downstream, outlet = D - flow / 2, 2 * D - flow
    elif scheme == "upwind":
        downstream, outlet = D, 2 * D
    elif scheme == "hybrid":
        downstream, outlet = 0.0, 2 * D
    else:
        raise ValueError(f'scheme must be "central", "upwind" or "hybrid", not {scheme!r}')

    a_up, a_down = np.full(n, downstream + flow), np.full(n, downstream)
    a_W, a_E = (a_up, a_down) if F >= 0 else (a_down, a_up)
    inlet = 2 * D + flow
    a_W[0], a_E[-1] = (inlet, outlet) if F >= 0 else (outlet, inlet)
    a_P = a_W + a_E

    b = np.zeros(n)
    b[0] += a_W[0] * number("phi_A", phi_A)
    b[-1] += a_E[-1] * number("phi_B", phi_B)
    a_W[0] = a_E[-1] = 0.0
    return Equations(a_P, {"W": a_W, "E": a_E}, b)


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
