"""The steps of SIMPLE that do not depend on the cavity."""

from dataclasses import replace

import numpy as np

from reference.equations import Array, Equations


def relaxed(equations: Equations, old: Array, alpha: float) -> Equations:
    """Under-relaxation: (a_P/α) φ_P = Σ a_nb φ_nb + b + (1 − α)(a_P/α) φ_P,old."""
    a_P = equations.a_P / alpha
    return replace(equations, a_P=a_P, b=equations.b + (1 - alpha) * a_P * old)


def inflow(u: Array, v: Array, dx: float, dy: float) -> Array:
    """The volume that each cell gains in unit time: (u_w − u_e) Δy + (v_s − v_n) Δx."""
    return (u[:, :-1] - u[:, 1:]) * dy + (v[:-1] - v[1:]) * dx


def pressure_equations(
    u: Array, v: Array, d_u: Array, d_v: Array, dx: float, dy: float
) -> Equations:
    """a_P p'_P = Σ a_nb p'_nb + b, with a_E = d_e Δy and b the cell's `inflow`; ρ divides out.

    `d_u` and `d_v` are A/a_P on the inner faces. The equations leave the level of p' free.
    """
    a_x = np.zeros(u.shape)  # a wall's velocity is known, so it takes no correction
    a_y = np.zeros(v.shape)
    a_x[:, 1:-1], a_y[1:-1] = d_u * dy, d_v * dx
    a_nb = {"W": a_x[:, :-1], "E": a_x[:, 1:], "S": a_y[:-1], "N": a_y[1:]}
    return Equations(np.asarray(sum(a_nb.values())), a_nb, inflow(u, v, dx, dy))


def levelled(equations: Equations) -> Equations:
    """The same with p' = 0 in the south-west cell, whose own balance follows from the others."""
    return equations.holding((0, 0), 0.0)


def corrected(u: Array, v: Array, p_prime: Array, d_u: Array, d_v: Array) -> tuple[Array, Array]:
    """u_e = u*_e + d_e (p'_P − p'_E) and v_n = v*_n + d_n (p'_P − p'_N), on the inner faces."""
    u, v = u.copy(), v.copy()
    u[:, 1:-1] += d_u * (p_prime[:, :-1] - p_prime[:, 1:])
    v[1:-1] += d_v * (p_prime[:-1] - p_prime[1:])
    return u, v
