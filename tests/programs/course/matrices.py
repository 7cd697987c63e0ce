"""Dense NumPy matrices, with slices for loops. `hybrid` keeps the upwind outlet."""

import numpy as np


def thomas(a, b, c, d):
    n = a.size
    pivot = np.array(a)
    rhs = np.array(d)
    for i in range(1, n):
        w = c[i] / pivot[i - 1]  # interior
        pivot[i] = a[i] - w * b[i - 1]  # interior
        rhs[i] = d[i] + w * rhs[i - 1]  # interior
    T = np.zeros(n)
    T[-1] = rhs[-1] / pivot[-1]  # east
    for i in reversed(range(n - 1)):
        T[i] = (rhs[i] + b[i] * T[i + 1]) / pivot[i]
    return T


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    dx = L / T0.size
    r = k * dt / (rho_c * dx**2)
    T = T0.copy()
    for _ in range(steps):
        old = T.copy()
        T[0] = old[0] + r * (old[1] - old[0])  # west
        T[1:-1] = old[1:-1] + r * (old[2:] - 2 * old[1:-1] + old[:-2])  # interior
        T[-1] = old[-1] + r * (old[-2] - old[-1]) + 2 * r * (T_B - old[-1])  # east
    return T


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    n = T0.size
    dx = L / n
    r = k * dt / (rho_c * dx**2)
    M = (1 + 2 * r) * np.eye(n) - r * np.eye(n, k=1) - r * np.eye(n, k=-1)  # interior
    M[0, 0] = 1 + r  # west
    M[-1, -1] = 1 + 3 * r  # east
    T = T0
    for _ in range(steps):
        rhs = T.copy()
        rhs[-1] = T[-1] + 2 * r * T_B  # east
        T = np.linalg.solve(M, rhs)
    return T


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    n = T0.size
    dx = L / n
    r = k * dt / (rho_c * dx**2)
    K = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)  # interior
    K[0, 0] = 1  # west
    K[-1, -1] = 3  # east
    wall = np.zeros(n)
    wall[-1] = 2 * r * T_B  # east
    T = T0
    for _ in range(steps):
        T = np.linalg.solve(np.eye(n) + r / 2 * K, T - r / 2 * K @ T + wall)
    return T


def central(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D, F = gamma / dx, rho * u
    a_W = D + F / 2
    a_E = D - F / 2
    M = (a_W + a_E) * np.eye(n) - a_E * np.eye(n, k=1) - a_W * np.eye(n, k=-1)  # interior
    rhs = np.zeros(n)
    M[0, 0] = a_E + 2 * D + F  # west
    rhs[0] = (2 * D + F) * phi_A  # west
    M[-1, -1] = a_W + 2 * D - F  # east
    rhs[-1] = (2 * D - F) * phi_B  # east
    return np.linalg.solve(M, rhs)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D, F = gamma / dx, rho * u
    eastward, westward = max(F, 0), max(-F, 0)
    a_W = D + eastward  # interior
    a_E = D + westward  # interior
    M = (a_W + a_E) * np.eye(n) - a_E * np.eye(n, k=1) - a_W * np.eye(n, k=-1)  # interior
    rhs = np.zeros(n)
    M[0, 0] = a_E + 2 * D + eastward  # west
    rhs[0] = (2 * D + eastward) * phi_A  # west
    M[-1, -1] = a_W + 2 * D + westward  # east
    rhs[-1] = (2 * D + westward) * phi_B  # east
    return np.linalg.solve(M, rhs)


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D, F = gamma / dx, rho * u
    a_W = max(F, D + F / 2, 0)
    a_E = max(-F, D - F / 2, 0)
    M = (a_W + a_E) * np.eye(n) - a_E * np.eye(n, k=1) - a_W * np.eye(n, k=-1)  # interior
    rhs = np.zeros(n)
    wall_A = 2 * D + max(F, 0)  # west
    wall_B = 2 * D + max(-F, 0)  # east
    M[0, 0] = a_E + wall_A  # west
    rhs[0] = wall_A * phi_A  # west
    M[-1, -1] = a_W + wall_B  # east
    rhs[-1] = wall_B * phi_B  # east
    return np.linalg.solve(M, rhs)


def laplace2d(nx, ny, L, H, west, east, south, north):
    """Every node is an unknown, and an edge node's row is that of the identity."""
    dx, dy = L / (nx - 1), H / (ny - 1)
    cx, cy = 1 / dx**2, 1 / dy**2
    index = np.arange(nx * ny).reshape(ny, nx)
    inner = index[1:-1, 1:-1].ravel()
    M = np.eye(nx * ny)
    M[inner, inner] = 2 * cx + 2 * cy  # interior
    M[inner, inner - 1] = -cx  # interior
    M[inner, inner + 1] = -cx  # interior
    M[inner, inner - nx] = -cy  # interior
    M[inner, inner + nx] = -cy  # interior
    rhs = np.zeros((ny, nx))
    rhs[0, :] = south  # south
    rhs[-1, :] = north  # north
    rhs[:, 0] = west  # west
    rhs[:, -1] = east  # east
    return np.linalg.solve(M, rhs.ravel()).reshape(ny, nx)


def wall_terms(wall, conductance):
    if wall[0] == "flux":
        return 0.0, wall[1]
    if wall[0] == "convection":
        conductance = conductance * wall[1] / (conductance + wall[1])
    return conductance, conductance * wall[-1]


def steady(faces, k, Sc, Sp, left, right):
    dx = np.diff(faces)
    x = (faces[:-1] + faces[1:]) / 2
    gap = np.diff(x)
    f = (x[1:] - faces[1:-1]) / gap
    k_face = 1 / ((1 - f) / k[:-1] + f / k[1:])  # interior
    G = k_face / gap  # interior
    M = np.diag(np.append(G, 0) + np.append(0, G) - Sp * dx) - np.diag(G, 1) - np.diag(G, -1)
    rhs = Sc * dx  # interior
    a_A, b_A = wall_terms(left, 2 * k[0] / dx[0])  # west
    a_B, b_B = wall_terms(right, 2 * k[-1] / dx[-1])  # east
    M[0, 0] += a_A  # west
    rhs[0] += b_A  # west
    M[-1, -1] += a_B  # east
    rhs[-1] += b_B  # east
    return np.linalg.solve(M, rhs)


def slab_exact(x, t, L, alpha, T_init, T_B):
    n = np.arange(1, 101)
    lam = (2 * n - 1) * np.pi / (2 * L)
    weights = (-1.0) ** (n + 1) / (2 * n - 1) * np.exp(-alpha * lam**2 * t)
    return T_B + (T_init - T_B) * 4 / np.pi * (np.cos(np.outer(x, lam)) @ weights)


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    Pe = rho * u * L / gamma
    if abs(Pe) < 1e-12:
        return phi_A + (phi_B - phi_A) * x / L
    return phi_A + (phi_B - phi_A) * np.expm1(Pe * x / L) / np.expm1(Pe)


def laplace_exact(x, y, L, H, T1, T2):
    X, Y = np.meshgrid(x, y)
    theta = np.zeros(X.shape)
    for n in range(1, 100, 2):
        lam = n * np.pi / L
        theta += 4 / (n * np.pi) * np.sin(lam * X) * np.sinh(lam * Y) / np.sinh(lam * H)
    return T1 + (T2 - T1) * theta
