"""What the differential equations of the five problems give."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipj, ellipk, erf

from reference.equations import Array


def gaussian_exact(
    x: Array,
    k: float,
    power: float,
    x_c: float,
    x_d: float,
    left: tuple[float, float],
    right: tuple[float, float],
) -> Array:
    """k T'' + power exp(−(x − x_c)²/x_d²)/(x_d √π) = 0, with convection (h, T) at each end."""
    (h_left, T_left), (h_right, T_right) = left, right
    s = (x - x_c) / x_d
    flux = power / 2 * erf(s)  # −k T' and T of one solution, to which A + B x is added
    T = -power * x_d / (2 * k) * (s * erf(s) + np.exp(-(s**2)) / math.sqrt(math.pi))
    A, B = np.linalg.solve(
        [[h_left, h_left * x[0] - k], [h_right, h_right * x[-1] + k]],
        [h_left * (T_left - T[0]) - flux[0], h_right * (T_right - T[-1]) + flux[-1]],
    )
    return np.asarray(T + A + B * x)


def layered_exact(
    x: Array, thickness: ArrayLike, k: ArrayLike, T_left: float, T_right: float
) -> Array:
    """Resistances in series: T is linear in each layer."""
    resistance = np.append(0.0, np.cumsum(np.divide(thickness, k)))
    share = np.interp(x, np.append(0.0, np.cumsum(thickness)), resistance / resistance[-1])
    return np.asarray(T_left + (T_right - T_left) * share)


def reactor_exact(x: Array, L: float, u: float, alpha: float, k_r: float, C_in: float) -> Array:
    """u C' − α C'' + k_r C = 0 for u > 0, with C(0) = `C_in` and C'(L) = 0."""
    fast = (u + math.sqrt(u**2 + 4 * alpha * k_r)) / (2 * alpha)  # the roots of α r² − u r − k_r
    slow = -k_r / (alpha * fast)
    outlet = -slow / fast * math.exp(slow * L)
    C = np.exp(slow * x) + outlet * np.exp(fast * (x - L))
    return np.asarray(C_in * C / (1 + outlet * math.exp(-fast * L)))


def strip_conductance(share: float) -> float:
    """Heat flow over k (T_hot − T_cold), for a plate twice as wide as high.

    The hot strip covers `share` of the south edge. Jacobi's sn maps the plate onto a half-plane,
    and its inverse, for another modulus, onto a rectangle whose two opposite edges are held.
    """
    sn = ellipj(share * ellipk(0.5), 0.5)[0]
    m = 0.5 * sn**2
    return float(2 * ellipk(m) / ellipk(1 - m))
