"""SIMPLE with slices, and a dense matrix for every system."""

import numpy as np


def matrix(a_W, a_E, a_S, a_N, a_P):
    width = a_P.shape[1]
    A = np.diag(a_P.ravel()) - np.diag(a_W.ravel()[1:], -1) - np.diag(a_E.ravel()[:-1], 1)
    return A - np.diag(a_S.ravel()[width:], -width) - np.diag(a_N.ravel()[:-width], width)


def momentum_coefficients(u, v, p, dx, dy, rho, mu, U_lid, alpha):
    F_x = rho * dy * 0.5 * (u[:, 1:] + u[:, :-1])
    F_y = rho * dx * 0.5 * (v[:, 1:] + v[:, :-1])
    a_W = mu * dy / dx + np.maximum(F_x[:, :-1], 0)  # interior
    a_E = mu * dy / dx - np.minimum(F_x[:, 1:], 0)  # interior
    a_S = mu * dx / dy + np.maximum(F_y[:-1], 0)  # interior
    a_N = mu * dx / dy - np.minimum(F_y[1:], 0)  # interior
    a_S[0] *= 2  # south
    a_N[-1] *= 2  # north
    a_P = (a_W + a_E + a_S + a_N) / alpha  # interior
    b = -np.diff(p, axis=1) * dy + (1 - alpha) * a_P * u[:, 1:-1]  # interior
    b[-1] += a_N[-1] * U_lid  # north
    a_W[:, 0] = 0  # west
    a_E[:, -1] = 0  # east
    a_S[0] = 0  # south
    a_N[-1] = 0  # north
    return a_W, a_E, a_S, a_N, a_P, b


def pressure_correction(u, v, d_u, d_v, dx, dy):
    a_W = np.pad(d_u * dy, ((0, 0), (1, 0)))  # interior
    a_E = np.pad(d_u * dy, ((0, 0), (0, 1)))  # interior
    a_S = np.pad(d_v * dx, ((1, 0), (0, 0)))  # interior
    a_N = np.pad(d_v * dx, ((0, 1), (0, 0)))  # interior
    a_P = a_W + a_E + a_S + a_N  # interior
    b = -np.diff(u, axis=1) * dy - np.diff(v, axis=0) * dx  # interior
    A = matrix(a_W, a_E, a_S, a_N, a_P)
    return np.append(0, np.linalg.solve(A[1:, 1:], b.ravel()[1:])).reshape(b.shape)


def velocity_correction(u, v, p, p_prime, d_u, d_v, alpha_p):
    u[:, 1:-1] -= d_u * np.diff(p_prime, axis=1)  # interior
    v[1:-1] -= d_v * np.diff(p_prime, axis=0)  # interior
    return u, v, p + alpha_p * p_prime  # interior


def predict(u, v, p, dx, dy, rho, mu, U_lid):
    *a, b = momentum_coefficients(u, v, p, dx, dy, rho, mu, U_lid, 0.7)
    inner = np.linalg.solve(matrix(*a), b.ravel()).reshape(b.shape)
    return np.pad(inner, ((0, 0), (1, 1))), dy / a[-1]


def cavity(nx, ny, L, H, rho, mu, U_lid):
    dx, dy = L / nx, H / ny
    u, v, p = np.zeros((ny, nx + 1)), np.zeros((ny + 1, nx)), np.zeros((ny, nx))
    for _ in range(1000):
        u_star, d_u = predict(u, v, p, dx, dy, rho, mu, U_lid)
        v_star, d_v = predict(v.T, u.T, p.T, dy, dx, rho, mu, 0.0)
        p_prime = pressure_correction(u_star, v_star.T, d_u, d_v.T, dx, dy)
        old = u
        u, v, p = velocity_correction(u_star, v_star.T, p, p_prime, d_u, d_v.T, 0.3)
        if np.abs(u - old).max() < 1e-9:
            break
    return u, v, p
