"""Diffusion by whole matrices, face by face. `line_sweeps` takes both side columns as old."""

import numpy as np
from scipy.linalg import lu_factor, lu_solve, solve_banded


def slab_nodes(T0, L, k, rho_c, dt, steps, T_B, S, f):
    n = T0.size - 1
    dx = L / n
    K = k / dx**2 * (np.eye(n, k=1) - 2 * np.eye(n) + np.eye(n, k=-1))  # interior
    K[0, 1] = 2 * k / dx**2  # west
    q = np.full(n, S)  # interior
    q[-1] += k / dx**2 * T_B  # east
    M = rho_c / dt * np.eye(n)  # interior
    T = T0[:-1]
    for _ in range(steps):
        T = np.linalg.solve(M - f * K, (M + (1 - f) * K) @ T + q)  # interior
    return np.append(T, T_B)  # east


def line_sweeps(a_P, a_W, a_E, a_S, a_N, b, T0, sweeps):
    T = T0
    for _ in range(sweeps):
        known = b + a_W * np.roll(T, 1, axis=1) + a_E * np.roll(T, -1, axis=1)  # interior
        bands = [-np.roll(a_N.T, 1), a_P.T, -np.roll(a_S.T, -1)]  # interior
        T = solve_banded((1, 1), np.reshape(bands, (3, -1)), known.T.ravel()).reshape(b.T.shape).T
    return T


def join(A, first, second, conductance):
    first, second, conductance = first.ravel(), second.ravel(), conductance.ravel()
    A[first, first] += conductance
    A[second, second] += conductance
    A[first, second] -= conductance
    A[second, first] -= conductance


def close(A, b, cells, wall, area, resistance):
    kind, *values = wall
    if kind == "flux":
        b[cells] += values[0] * area
    else:
        conductance = area / (resistance + (1 / values[0] if kind == "convection" else 0))
        A[cells, cells] += conductance
        b[cells] += conductance * values[-1]


def cartesian(faces, k, Sc, Sp, walls):
    """Faces and pairs of walls come in the order of the indices."""
    sizes = np.meshgrid(*map(np.diff, faces), indexing="ij")
    volume = np.prod(sizes, axis=0)
    A, b = np.diag(-Sp * volume.ravel()), Sc * volume.ravel()
    for axis, (low, high) in enumerate(walls):
        cell = np.arange(k.size).reshape(k.shape).swapaxes(0, axis)
        area = (volume / sizes[axis]).swapaxes(0, axis)
        R = (sizes[axis] / (2 * k)).swapaxes(0, axis)
        join(A, cell[:-1], cell[1:], area[1:] / (R[:-1] + R[1:]))
        close(A, b, cell[0], low, area[0], R[0])
        close(A, b, cell[-1], high, area[-1], R[-1])
    return A, b, volume.ravel()


def transient2d(T0, x_faces, y_faces, k, Sc, Sp, west, east, south, north, rho_c, dt, steps):
    A, b, volume = cartesian([y_faces, x_faces], k, Sc, Sp, [(south, north), (west, east)])
    storage = rho_c * volume / dt  # interior
    factors, T = lu_factor(A + np.diag(storage)), T0.ravel()
    for _ in range(steps):
        T = lu_solve(factors, b + storage * T)
    return T.reshape(T0.shape)


def steady3d(x_faces, y_faces, z_faces, k, Sc, Sp, west, east, south, north, bottom, top):
    walls = [(bottom, top), (south, north), (west, east)]
    A, b, _ = cartesian([z_faces, y_faces, x_faces], k, Sc, Sp, walls)
    return np.linalg.solve(A, b).reshape(k.shape)


def polar(r_faces, theta_faces, k, Sc, Sp, west, east, south, north):
    dr, dtheta = np.meshgrid(np.diff(r_faces), np.diff(theta_faces), indexing="ij")
    volume = np.diff(r_faces**2)[:, None] / 2 * dtheta  # interior
    arcs = np.outer(r_faces, np.diff(theta_faces))
    radial, angular = dr / (2 * k), volume / dr / (2 * k)  # interior
    cell = np.arange(k.size).reshape(k.shape)
    A, b = np.diag(-Sp * volume.ravel()), Sc * volume.ravel()  # interior
    join(A, cell[:-1], cell[1:], arcs[1:-1] / (radial[:-1] + radial[1:]))
    join(A, cell[:, :-1], cell[:, 1:], dr[:, 1:] / (angular[:, :-1] + angular[:, 1:]))
    close(A, b, cell[0], south, arcs[0], radial[0])
    close(A, b, cell[-1], north, arcs[-1], radial[-1])
    if west[0] == "periodic":
        join(A, cell[:, -1], cell[:, 0], dr[:, 0] / (angular[:, -1] + angular[:, 0]))
    else:
        close(A, b, cell[:, 0], west, dr[:, 0], angular[:, 0])
        close(A, b, cell[:, -1], east, dr[:, -1], angular[:, -1])
    return np.linalg.solve(A, b).reshape(k.shape)
