"""SciPy's banded and sparse solvers behind shared helpers. `hybrid` has the central outlet."""

import numpy as np
from scipy import sparse
from scipy.linalg import solve_banded
from scipy.sparse.linalg import spsolve


def thomas(a, b, c, d):
    """Checks itself against a library's solver, which is allowed."""
    P, Q = [0.0], [0.0]
    for a_i, b_i, c_i, d_i in zip(a, b, c, d, strict=True):
        pivot = a_i - c_i * P[-1]  # interior
        P.append(b_i / pivot)  # interior
        Q.append((d_i + c_i * Q[-1]) / pivot)  # interior
    T = [Q[-1]]
    for i in range(len(a) - 1, 0, -1):
        T.append(P[i] * T[-1] + Q[i])
    T = np.array(T[::-1])
    if not np.allclose(T, solve(a, b, c, d)):
        print("Thomas and LAPACK disagree")
    return T


def solve(a_P, a_E, a_W, b):
    return solve_banded((1, 1), np.array([-np.roll(a_E, 1), a_P, -np.roll(a_W, -1)]), b)


def slab(T0, L, k, rho_c, dt, steps, T_B, f):
    n = len(T0)
    dx = L / n
    a_0 = rho_c * dx / dt
    a_W = np.full(n, k / dx)  # interior
    a_E = np.full(n, k / dx)  # interior
    S_p, S_u = np.zeros(n), np.zeros(n)
    a_W[0] = 0
    a_E[-1] = 0
    S_p[-1] = -2 * k / dx  # east
    S_u[-1] = 2 * k / dx * T_B  # east
    total = a_W + a_E - S_p
    T = T0
    for _ in range(steps):
        gain = a_W * np.roll(T, 1) + a_E * np.roll(T, -1) - total * T
        b = a_0 * T + (1 - f) * gain + S_u
        T = solve(a_0 + f * total, f * a_E, f * a_W, b)
    return T


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    return slab(T0, L, k, rho_c, dt, steps, T_B, 0.0)


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    return slab(T0, L, k, rho_c, dt, steps, T_B, 1.0)


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    return slab(T0, L, k, rho_c, dt, steps, T_B, 0.5)


def transport(n, west, east, wall_A, wall_B, phi_A, phi_B):
    a_W, a_E = np.full(n, west), np.full(n, east)
    S_p, S_u = np.zeros(n), np.zeros(n)
    a_W[0] = 0
    a_E[-1] = 0
    S_p[0] = -wall_A  # west
    S_u[0] = wall_A * phi_A  # west
    S_p[-1] = -wall_B  # east
    S_u[-1] = wall_B * phi_B  # east
    return solve(a_W + a_E - S_p, a_E, a_W, S_u)


def central(n, L, rho, u, gamma, phi_A, phi_B):
    D, F = gamma * n / L, rho * u
    return transport(n, D + 0.5 * F, D - 0.5 * F, 2 * D + F, 2 * D - F, phi_A, phi_B)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    D, F = gamma * n / L, rho * u
    plus, minus = (abs(F) + F) / 2, (abs(F) - F) / 2
    return transport(n, D + plus, D + minus, 2 * D + plus, 2 * D + minus, phi_A, phi_B)


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    D, F = gamma * n / L, rho * u
    if abs(F) <= 2 * D:
        return transport(n, D + 0.5 * F, D - 0.5 * F, 2 * D + F, 2 * D - F, phi_A, phi_B)
    plus, minus = (abs(F) + F) / 2, (abs(F) - F) / 2
    return transport(n, plus, minus, 2 * D + plus, 2 * D + minus, phi_A, phi_B)


def second_difference(m, h):
    return sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(m, m)) / h**2


def laplace2d(nx, ny, L, H, west, east, south, north):
    """Only the interior nodes are unknowns, and the corners are left at zero."""
    dx, dy = L / (nx - 1), H / (ny - 1)
    A = sparse.kronsum(second_difference(nx - 2, dx), second_difference(ny - 2, dy))
    b = np.zeros((ny - 2, nx - 2))
    b[:, 0] += west / dx**2  # west
    b[:, -1] += east / dx**2  # east
    b[0, :] += south / dy**2  # south
    b[-1, :] += north / dy**2  # north
    T = np.zeros((ny, nx))
    T[1:-1, 1:-1] = spsolve(A.tocsc(), b.ravel()).reshape(b.shape)
    T[1:-1, 0] = west  # west
    T[1:-1, -1] = east  # east
    T[0, 1:-1] = south  # south
    T[-1, 1:-1] = north  # north
    return T


def steady(faces, k, Sc, Sp, left, right):
    width = faces[1:] - faces[:-1]
    R = 0.5 * width / k
    G = 1 / (R[:-1] + R[1:])  # interior
    a_W, a_E = np.r_[0, G], np.r_[G, 0]
    a_P = a_W + a_E - Sp * width  # interior
    b = Sc * width  # interior
    for cell, (kind, *values) in ((0, left), (-1, right)):
        if kind == "flux":
            b[cell] += values[0]
        else:
            film = 1 / values[0] if kind == "convection" else 0
            a_P[cell] += 1 / (R[cell] + film)
            b[cell] += values[-1] / (R[cell] + film)
    return solve(a_P, a_E, a_W, b)


def slab_exact(x, t, L, alpha, T_init, T_B):
    mu = (np.arange(400)[:, None] + 0.5) * np.pi
    modes = 2 * np.sin(mu) / mu * np.cos(mu * x / L) * np.exp(-(mu**2) * alpha * t / L**2)
    return T_B + (T_init - T_B) * modes.sum(axis=0)


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    """Written from the outlet, so that no exponential overflows."""
    if u == 0:
        return np.interp(x, [0, L], [phi_A, phi_B])
    if u > 0:
        return convection_exact(L - x, L, rho, -u, gamma, phi_B, phi_A)
    rate = rho * u / gamma
    return phi_A + (phi_B - phi_A) * (1 - np.exp(rate * x)) / (1 - np.exp(rate * L))


def laplace_exact(x, y, L, H, T1, T2):
    odd = 2 * np.arange(500) + 1
    lam = odd * np.pi / L
    rise = np.exp(np.outer(y - H, lam)) * np.expm1(-2 * np.outer(y, lam)) / np.expm1(-2 * H * lam)
    return T1 + (T2 - T1) * 4 / np.pi * (rise / odd) @ np.sin(np.outer(lam, x))
