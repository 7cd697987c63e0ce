"""NumPy and SciPy: whole matrices, with each wall's row put in afterwards."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def second_difference(n, dx):
    return (np.eye(n + 1, k=-1) - 2 * np.eye(n + 1) + np.eye(n + 1, k=1)) / dx**2


def between(K, first, last):
    F = np.zeros(len(K))
    K[[0, -1]] = np.eye(len(K))[[0, -1]]
    F[0] = first  # west
    F[-1] = last  # east
    return np.linalg.solve(K, F)


def solveHeat1D(k, q, L, n, left, right):
    x, dx = np.linspace(0, L, n + 1, retstep=True)
    K = k * second_difference(n, dx)  # interior
    F = -q(x)  # interior
    for node, inner, (kind, *data) in ((0, 1, left), (n, n - 1, right)):
        K[node] = 0
        if kind == "temperature":
            K[node, node], F[node] = 1, data[0]
        elif kind == "flux":
            K[node, node], K[node, inner], F[node] = k / dx, -k / dx, data[0]
        else:
            h, T_fluid = data
            K[node, node], K[node, inner], F[node] = k / dx + h, -k / dx, h * T_fluid
    return x, np.linalg.solve(K, F)


def solveWall(thickness, k, n, T_left, T_right):
    ends = np.cumsum(thickness)
    x = np.linspace(0, ends[-1], n + 1)
    k_half = k[np.digitize((x[1:] + x[:-1]) / 2, ends)]  # interior
    gradient = np.diff(np.eye(n + 1), axis=0)
    return x, between(gradient.T @ np.diag(k_half) @ gradient, T_left, T_right)


def solveCentred(n, L, c, d, u_0, u_L):
    x, dx = np.linspace(0, L, n + 1, retstep=True)
    slope = (np.eye(n + 1, k=1) - np.eye(n + 1, k=-1)) / (2 * dx)  # interior
    K = c * slope - d * second_difference(n, dx)  # interior
    return x, between(K, u_0, u_L)


def solveUpwind(n, L, c, d, u_0, u_L):
    x, dx = np.linspace(0, L, n + 1, retstep=True)
    behind = (np.eye(n + 1) - np.eye(n + 1, k=-1)) / dx  # interior
    ahead = (np.eye(n + 1, k=1) - np.eye(n + 1)) / dx  # interior
    K = (c + abs(c)) / 2 * behind + (c - abs(c)) / 2 * ahead  # interior
    return x, between(K - d * second_difference(n, dx), u_0, u_L)


def solveReactor(n):
    x, dx = np.linspace(0, 3.5, n + 1, retstep=True)
    behind = (np.eye(n + 1) - np.eye(n + 1, k=-1)) / dx
    K = 0.5 * behind - 1.85e-5 * second_difference(n, dx) + 1.5 * np.eye(n + 1)  # interior
    K[0] = np.eye(n + 1)[0]  # west
    K[-1] = behind[-1]  # east
    return x, np.linalg.solve(K, np.eye(n + 1)[0])


def solvePlateJacobi(Nx, Ny, Lx, Ly, T_hot, T_cold, tolerance, max_iterations):
    dx, dy = Lx / Nx, Ly / Ny
    T = np.full((Ny + 1, Nx + 1), T_cold)
    change, done = np.inf, 0
    while change > tolerance and done < max_iterations:
        new = T.copy()
        in_x = (T[1:-1, :-2] + T[1:-1, 2:]) / dx**2  # interior
        in_y = (T[:-2, 1:-1] + T[2:, 1:-1]) / dy**2  # interior
        new[1:-1, 1:-1] = (in_x + in_y) / (2 / dx**2 + 2 / dy**2)  # interior
        new[0] = new[1]  # south
        new[:, 0] = new[:, 1]  # west
        new[:, -1] = new[:, -2]  # east
        new[0, 3 * (Nx + 1) // 8 : 5 * (Nx + 1) // 8 + 1] = T_hot  # south
        change, done, T = np.abs(new - T).max(), done + 1, new
    return T


def solvePlateSparse(Nx, Ny, Lx, Ly, T_hot, T_cold):
    in_x = sparse.kron(sparse.eye(Ny + 1), second_difference(Nx, Lx / Nx))  # interior
    in_y = sparse.kron(second_difference(Ny, Ly / Ny), sparse.eye(Nx + 1))  # interior
    K = sparse.lil_matrix(in_x + in_y)
    F = np.zeros(K.shape[0])
    node = np.arange(F.size).reshape(Ny + 1, Nx + 1)
    for edge, inner in ((node[0], node[1]), (node[:, 0], node[:, 1]), (node[:, -1], node[:, -2])):
        K[edge] = 0
        K[edge, edge], K[edge, inner] = 1, -1
    hot = node[0, 3 * (Nx + 1) // 8 : 5 * (Nx + 1) // 8 + 1]  # south
    for edge, value in ((hot, T_hot), (node[-1], T_cold)):
        K[edge] = 0
        K[edge, edge], F[edge] = 1, value
    return spsolve(K.tocsc(), F).reshape(node.shape)
