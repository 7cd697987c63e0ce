"""A partly wrong answer to the `core` assignment. Try `grade submit examples/student.py`."""

import matplotlib.pyplot as plt
import numpy as np


def thomas(a, b, c, d):
    n = len(a)
    P, Q, T = np.zeros(n), np.zeros(n), np.zeros(n)
    P[0], Q[0] = b[0] / a[0], d[0] / a[0]
    for i in range(1, n):
        pivot = a[i] - c[i] * P[i - 1]
        P[i] = b[i] / pivot
        Q[i] = (d[i] + c[i] * Q[i - 1]) / pivot
    T[-1] = Q[-1]
    for i in range(n - 2, -1, -1):
        T[i] = P[i] * T[i + 1] + Q[i]
    return T


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    dx = L / len(T0)
    D, a_P0 = k / dx, rho_c * dx / dt
    T = np.array(T0)
    for _ in range(steps):
        old = T.copy()
        T[0] += D * (old[1] - old[0]) / a_P0
        T[1:-1] += D * (old[2:] - 2 * old[1:-1] + old[:-2]) / a_P0
        T[-1] += (D * (old[-2] - old[-1]) + 2 * D * (T_B - old[-1])) / a_P0
    return T


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    D, a_P0 = k / dx, rho_c * dx / dt
    a, b, c = np.full(n, a_P0 + 2 * D), np.full(n, D), np.full(n, D)
    a[0], a[-1] = a_P0 + D, a_P0 + 3 * D
    b[-1] = c[0] = 0
    T = np.array(T0)
    for _ in range(steps):
        d = a_P0 * T
        d[-1] += D * T_B
        T = thomas(a, b, c, d)
    return T


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    D, F = gamma * n / L, rho * u
    a, b, c, d = np.full(n, 2 * D + F), np.full(n, D), np.full(n, D + F), np.zeros(n)
    a[0] = a[-1] = 3 * D + F
    d[0], d[-1] = (2 * D + F) * phi_A, 2 * D * phi_B
    b[-1] = c[0] = 0
    return thomas(a, b, c, d)


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    D, F = gamma * n / L, rho * u
    a_W, a_E = np.full(n, max(F, D + F / 2, 0.0)), np.full(n, max(-F, D - F / 2, 0.0))
    a_W[0], a_E[-1] = 2 * D + max(F, 0), 2 * D + max(-F, 0)
    a_P, d = a_W + a_E, np.zeros(n)
    d[0], d[-1] = a_W[0] * phi_A, a_E[-1] * phi_B
    a_W[0] = a_E[-1] = 0
    return thomas(a_P, a_E, a_W, d)


def laplace2d(nx, ny, L, H, west, east, south, north):
    T = np.zeros((ny, nx))
    T[:, 0], T[:, -1], T[0], T[-1] = west, east, south, north
    change = 1.0
    while change > 1e-6:
        new = (T[1:-1, 2:] + T[1:-1, :-2] + T[2:, 1:-1] + T[:-2, 1:-1]) / 4
        change = np.abs(new - T[1:-1, 1:-1]).max()
        T[1:-1, 1:-1] = new
    return T


u = float(input("u = "))
plt.plot(upwind(5, 1.0, 1.0, u, 0.1, 1.0, 0.0))
plt.show()
