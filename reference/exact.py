"""Exact solutions, in forms that neither overflow nor fall short where the course's own do."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc

from reference.arguments import number, row, within
from reference.equations import Array
from reference.mesh import centres


def slab_exact(x: ArrayLike, t: float, L: float, alpha: float, T_init: float, T_B: float) -> Array:
    """TP 2.1: a slab at `T_init`, insulated at x = 0, whose wall x = L is at `T_B` from t = 0.

    (T − T_B)/(T_init − T_B) = 4/π Σ (−1)ⁿ⁺¹/(2n − 1) exp(−α λ_n² t) cos(λ_n x), with
    λ_n = (2n − 1)π/2L. At early times that series is slow, and the same sum is taken by images.
    """
    L = number("L", L, "positive")
    xi = within("x", x, L)[..., None] / L
    fourier = number("alpha", alpha, "positive") * number("t", t, "zero or positive") / L**2
    odd = np.arange(1, 16, 2)  # on either side of the switch, the next term is below 1e-60
    sign = (-1.0) ** (odd // 2)
    if fourier > 0.25:
        wave = odd * np.pi / 2
        theta = np.sum(2 * sign / wave * np.exp(-(wave**2) * fourier) * np.cos(wave * xi), -1)
    elif fourier > 0:
        depth = 2 * math.sqrt(fourier)
        theta = 1 - np.sum(sign * (erfc((odd - xi) / depth) + erfc((odd + xi) / depth)), -1)
    else:
        theta = xi[..., 0] < 1
    T_init, T_B = number("T_init", T_init), number("T_B", T_B)
    return np.asarray(T_B + (T_init - T_B) * theta)


def slab_from_cells(T0: Array, t: float, L: float, alpha: float, T_B: float) -> Array:
    """The same slab at the centres of equal cells, each of which starts at its own `T0`; t > 0."""
    fourier, faces = alpha * t / L**2, np.linspace(0, 1, len(T0) + 1)
    wave = (np.arange(2 + 2 / math.sqrt(fourier)) + 0.5) * np.pi  # the next is below exp(−39)
    amplitude = 2 / wave * (np.diff(np.sin(np.outer(wave, faces))) @ (T0 - T_B))
    modes = np.cos(np.outer(centres(faces), wave))
    return np.asarray(T_B + modes @ (amplitude * np.exp(-(wave**2) * fourier)))


def convection_exact(
    x: ArrayLike, L: float, rho: float, u: float, gamma: float, phi_A: float, phi_B: float
) -> Array:
    """TP 3.1: (φ − φ_A)/(φ_B − φ_A) = (exp(Pe x/L) − 1)/(exp(Pe) − 1), with Pe = ρuL/Γ."""
    L = number("L", L, "positive")
    xi = within("x", x, L) / L
    Pe = number("rho", rho, "positive") * number("u", u) * L / number("gamma", gamma, "positive")
    if abs(Pe) < np.finfo(float).eps:
        share = xi
    else:  # written so that no exponent is positive
        share = np.exp(max(Pe, 0) * (xi - 1)) * np.expm1(-abs(Pe) * xi) / np.expm1(-abs(Pe))
    phi_A, phi_B = number("phi_A", phi_A), number("phi_B", phi_B)
    return np.asarray(phi_A + (phi_B - phi_A) * share)


def laplace_exact(x: ArrayLike, y: ArrayLike, L: float, H: float, T1: float, T2: float) -> Array:
    """The homework's plate, north edge at `T2` and the others at `T1`; shape (len(y), len(x))."""
    T1, T2 = number("T1", T1), number("T2", T2)
    return plate_exact(x, y, L, H, T1, T1, T1, T2)


def plate_exact(
    x: ArrayLike,
    y: ArrayLike,
    L: float,
    H: float,
    west: float,
    east: float,
    south: float,
    north: float,
) -> Array:
    """The plate with four edge temperatures, by superposition; shape (len(y), len(x)).

    Corners go with the south and north edges.
    """
    L, H = number("L", L, "positive"), number("H", H, "positive")
    x, y = within("x", row("x", x), L), within("y", row("y", y), H)
    T = (
        number("west", west) * _one_hot_edge(y, L - x, H, L).T
        + number("east", east) * _one_hot_edge(y, x, H, L).T
        + number("south", south) * _one_hot_edge(x, H - y, L, H)
        + number("north", north) * _one_hot_edge(x, y, L, H)
    )
    T[:, x == 0], T[:, x == L] = west, east
    T[y == 0], T[y == H] = south, north
    return T


def _one_hot_edge(x: Array, y: Array, L: float, H: float) -> Array:
    """4/π Σ sin(nπx/L) sinh(nπy/L) / (n sinh(nπH/L)) over odd n: 1 at y = H, 0 on the other edges.

    Expanding 1/sinh in exponentials turns the series into images of the hot edge, each of which
    sums to an arctangent. That form is as accurate next to the edge as far from it.
    """
    sine = np.sin(np.pi * x / L)

    def strip(distance: Array) -> Array:
        q = np.exp(-np.pi * distance[:, None] / L)
        return np.asarray(2 / np.pi * np.arctan2(2 * q * sine, 1 - q**2))

    images = H * np.arange(1, 12 * L / H + 3, 2)  # the next is below exp(−12π)
    return sum((strip(at - y) - strip(at + y) for at in images), np.zeros((y.size, x.size)))
