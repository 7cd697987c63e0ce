"""Balances of face fluxes, with no coefficient written out. It overwrites its arguments, and
returns columns and tuples. `hybrid` has the central outlet."""

import numpy as np


def thomas(a, b, c, d):
    """Eliminates from the east, in place."""
    for i in range(len(a) - 2, -1, -1):
        a[i] -= b[i] * c[i + 1] / a[i + 1]  # interior
        d[i] += b[i] * d[i + 1] / a[i + 1]  # interior
    d[0] = d[0] / a[0]  # west
    for i in range(1, len(a)):
        d[i] = (d[i] + c[i] * d[i - 1]) / a[i]
    return tuple(d)


def root(balance, n):
    """The zero of an affine function of n values."""
    at_zero = balance(np.zeros(n))
    slopes = np.column_stack([balance(unit) - at_zero for unit in np.eye(n)])
    return np.linalg.solve(slopes, -at_zero)


def heat_gain(T, k, dx, T_B):
    q = np.zeros(len(T) + 1)
    q[1:-1] = -k * (T[1:] - T[:-1]) / dx  # interior
    q[-1] = -k * (T_B - T[-1]) / (dx / 2)  # east
    return q[:-1] - q[1:]


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    dx = L / len(T0)
    for _ in range(steps):
        T0 += dt * heat_gain(T0, k, dx, T_B) / (rho_c * dx)
    return T0.reshape(-1, 1)


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    dx = L / len(T0)

    def balance(T):
        return heat_gain(T, k, dx, T_B) - rho_c * dx * (T - T0) / dt

    for _ in range(steps):
        T0[:] = root(balance, len(T0))
    return tuple(T0)


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    dx = L / len(T0)

    def balance(T):
        return heat_gain((T + T0) / 2, k, dx, T_B) - rho_c * dx * (T - T0) / dt

    for _ in range(steps):
        T0[:] = root(balance, len(T0))
    return T0.reshape(-1, 1)


def central(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    F = rho * u

    def balance(phi):
        J = np.zeros(n + 1)
        J[0] = F * phi_A - gamma * (phi[0] - phi_A) / (dx / 2)  # west
        J[1:-1] = F * (phi[:-1] + phi[1:]) / 2 - gamma * np.diff(phi) / dx  # interior
        J[-1] = F * phi_B - gamma * (phi_B - phi[-1]) / (dx / 2)  # east
        return np.diff(J)

    return root(balance, n).reshape(-1, 1)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    F = rho * u

    def balance(phi):
        nodes = np.concatenate([[phi_A], phi, [phi_B]])
        carried = nodes[:-1] if F > 0 else nodes[1:]
        J = np.zeros(n + 1)
        J[0] = F * carried[0] - gamma * (phi[0] - phi_A) / (dx / 2)  # west
        J[1:-1] = F * carried[1:-1] - gamma * np.diff(phi) / dx  # interior
        J[-1] = F * carried[-1] - gamma * (phi_B - phi[-1]) / (dx / 2)  # east
        return np.diff(J)

    return tuple(root(balance, n))


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    F = rho * u

    def balance(phi):
        nodes = np.concatenate([[phi_A], phi, [phi_B]])
        J = np.zeros(n + 1)
        if abs(F) * dx / gamma < 2:
            carried = np.concatenate([[phi_A], (phi[:-1] + phi[1:]) / 2, [phi_B]])
            J[1:-1] = F * carried[1:-1] - gamma * np.diff(phi) / dx  # interior
        else:
            carried = nodes[:-1] if F > 0 else nodes[1:]
            J[1:-1] = F * carried[1:-1]  # interior
        J[0] = F * carried[0] - gamma * (phi[0] - phi_A) / (dx / 2)  # west
        J[-1] = F * carried[-1] - gamma * (phi_B - phi[-1]) / (dx / 2)  # east
        return np.diff(J)

    return root(balance, n).reshape(-1, 1)


def laplace2d(nx, ny, L, H, west, east, south, north):
    """Indexed [i, j] until the end, with corners that are not numbers."""
    dx, dy = L / (nx - 1), H / (ny - 1)

    def field(inside):
        T = np.full((nx, ny), np.nan)
        T[0, 1:-1] = west  # west
        T[-1, 1:-1] = east  # east
        T[1:-1, 0] = south  # south
        T[1:-1, -1] = north  # north
        T[1:-1, 1:-1] = inside.reshape(nx - 2, ny - 2)
        return T

    def balance(inside):
        T = field(inside)
        q_x = -np.diff(T[:, 1:-1], axis=0) / dx  # interior
        q_y = -np.diff(T[1:-1, :], axis=1) / dy  # interior
        return (np.diff(q_x, axis=0) * dy + np.diff(q_y, axis=1) * dx).ravel()  # interior

    return np.matrix(field(root(balance, (nx - 2) * (ny - 2))).T)


def entering(wall, T, resistance):
    if wall[0] == "flux":
        return wall[1]
    if wall[0] == "temperature":
        return (wall[1] - T) / resistance
    return (wall[2] - T) / (resistance + 1 / wall[1])


def steady(faces, k, Sc, Sp, left, right):
    dx = np.diff(faces)
    Sc *= dx
    Sp *= dx

    def balance(T):
        q = np.zeros(len(faces))
        q[0] = entering(left, T[0], dx[0] / 2 / k[0])  # west
        q[1:-1] = (T[:-1] - T[1:]) / (dx[:-1] / 2 / k[:-1] + dx[1:] / 2 / k[1:])  # interior
        q[-1] = -entering(right, T[-1], dx[-1] / 2 / k[-1])  # east
        return q[:-1] - q[1:] + Sc + Sp * T

    return tuple(root(balance, len(k)))


def slab_exact(x, t, L, alpha, T_init, T_B):
    """A sine series in the distance from the cold wall."""
    x -= L
    x /= -L
    total = 0
    for m in np.arange(1, 200, 2) * np.pi / 2:
        total += 2 / m * np.sin(m * x) * np.exp(-m * m * alpha * t / (L * L))
    return (T_B + (T_init - T_B) * total).reshape(-1, 1)


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    """From the flux, which is the same at every x."""
    F = rho * u
    if not F:
        return tuple(phi_A - (phi_A - phi_B) / L * x)
    excess = (phi_A - phi_B) / (np.exp(F * L / gamma) - 1)
    return tuple(phi_A + excess - excess * np.exp(F * x / gamma))


def laplace_exact(x, y, L, H, T1, T2):
    x *= np.pi / L
    y *= np.pi / L

    def at(across, up):
        n = np.arange(1, 101, 2)
        terms = np.sin(n * across) * (np.sinh(n * up) / np.sinh(n * np.pi * H / L)) / n
        return T1 + 4 * (T2 - T1) / np.pi * terms.sum()

    return tuple(tuple(at(across, up) for across in x) for up in y)
