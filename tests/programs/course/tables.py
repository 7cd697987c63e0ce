"""Cell by cell, from the tables of a textbook: aW, aE, Sp, Su. `hybrid` keeps the upwind outlet."""

import numpy as np


def thomas(a, b, c, d):
    m = len(a)
    haut, droite, X = np.empty(m), np.empty(m), np.empty(m)
    for j in range(m):
        if j == 0:
            haut[j] = -b[j] / a[j]  # west
            droite[j] = d[j] / a[j]  # west
        else:
            w = a[j] + c[j] * haut[j - 1]  # interior
            haut[j] = -b[j] / w  # interior
            droite[j] = (d[j] + c[j] * droite[j - 1]) / w  # interior
    X[-1] = droite[-1]  # east
    for j in range(m - 1)[::-1]:
        X[j] = droite[j] - haut[j] * X[j + 1]
    return X


def resoudre(lignes):
    aP, aE, aW, Su = np.array(lignes).T
    return np.linalg.inv(np.diag(aP) - np.diag(aE[:-1], 1) - np.diag(aW[1:], -1)).dot(Su)


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    Ta, Tn = np.array(T0), np.empty(n)
    for _ in range(steps):
        for j in range(n):
            if j == 0:
                bilan = k * (Ta[1] - Ta[0]) / dx  # west
            elif j == n - 1:
                bilan = 2 * k * (T_B - Ta[j]) / dx - k * (Ta[j] - Ta[j - 1]) / dx  # east
            else:
                bilan = k * (Ta[j + 1] - Ta[j]) / dx - k * (Ta[j] - Ta[j - 1]) / dx  # interior
            Tn[j] = Ta[j] + bilan * dt / rho_c / dx
        Ta[:] = Tn
    return Tn


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    m, G = rho_c * dx / dt, k / dx
    Ta = T0
    for _ in range(steps):
        lignes = [(m + G, G, 0, m * Ta[0])]  # west
        for j in range(1, n - 1):
            lignes.append((m + 2 * G, G, G, m * Ta[j]))  # interior
        lignes.append((m + 3 * G, 0, G, m * Ta[-1] + 2 * G * T_B))  # east
        Ta = resoudre(lignes)
    return Ta


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    m, G = 2 * rho_c * dx / dt, k / dx
    Ta = T0
    for _ in range(steps):
        lignes = [(m + G, G, 0, (m - G) * Ta[0] + G * Ta[1])]  # west
        for j in range(1, n - 1):
            Su = (m - 2 * G) * Ta[j] + G * Ta[j - 1] + G * Ta[j + 1]  # interior
            lignes.append((m + 2 * G, G, G, Su))  # interior
        lignes.append((m + 3 * G, 0, G, (m - 3 * G) * Ta[-1] + G * Ta[-2] + 4 * G * T_B))  # east
        Ta = resoudre(lignes)
    return Ta


def central(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    lignes = []
    for j in range(n):
        if j == 0:
            aW, aE, Sp, Su = 0, D - F / 2, -(2 * D + F), (2 * D + F) * phi_A  # west
        elif j == n - 1:
            aW, aE, Sp, Su = D + F / 2, 0, -(2 * D - F), (2 * D - F) * phi_B  # east
        else:
            aW, aE, Sp, Su = D + F / 2, D - F / 2, 0, 0  # interior
        lignes.append((aW + aE - Sp, aE, aW, Su))
    return resoudre(lignes)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    """Against the flow, it solves the mirror image."""
    if u < 0:
        return upwind(n, L, rho, -u, gamma, phi_B, phi_A)[::-1]
    dx = L / n
    D = gamma / dx
    F = rho * u
    lignes = []
    for j in range(n):
        if j == 0:
            aW, aE, Sp, Su = 0, D, -(2 * D + F), (2 * D + F) * phi_A
        elif j == n - 1:
            aW, aE, Sp, Su = D + F, 0, -2 * D, 2 * D * phi_B
        else:
            aW, aE, Sp, Su = D + F, D, 0, 0  # interior
        lignes.append((aW + aE - Sp, aE, aW, Su))
    return resoudre(lignes)


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    reste = D * max(0, 1 - 0.5 * abs(F / D))
    lignes = []
    for j in range(n):
        aW, aE, Sp, Su = reste + max(F, 0), reste + max(-F, 0), 0, 0  # interior
        if j == 0:
            bord = 2 * D + max(F, 0)  # west
            aW, Sp, Su = 0, -bord, bord * phi_A  # west
        if j == n - 1:
            bord = 2 * D + max(-F, 0)  # east
            aE, Sp, Su = 0, -bord, bord * phi_B  # east
        lignes.append((aW + aE - Sp, aE, aW, Su))
    return resoudre(lignes)


def laplace2d(nx, ny, L, H, west, east, south, north):
    """Over-relaxed sweeps from the mean of the edges."""
    dx = L / (nx - 1)
    dy = H / (ny - 1)
    T = np.full((ny, nx), (west + east + south + north) / 4)
    T[0, :] = south  # south
    T[ny - 1, :] = north  # north
    T[:, 0] = west  # west
    T[:, nx - 1] = east  # east
    for _ in range(10000):
        ecart = 0
        for i in range(1, nx - 1):
            for j in range(1, ny - 1):
                voisins = dy**2 * (T[j, i - 1] + T[j, i + 1])  # interior
                voisins += dx**2 * (T[j - 1, i] + T[j + 1, i])  # interior
                pas = 1.3 * (voisins / (2 * dx**2 + 2 * dy**2) - T[j, i])  # interior
                T[j, i] += pas
                ecart = max(ecart, abs(pas))
        if ecart < 1e-6:
            break
    return T


def bord(paroi, k, dx):
    if paroi[0] == "flux":
        return 0, paroi[1]
    R = dx / (2 * k) + (1 / paroi[1] if paroi[0] == "convection" else 0)
    return 1 / R, paroi[-1] / R


def steady(faces, k, Sc, Sp, left, right):
    dx = np.diff(faces)
    ke = (dx[:-1] + dx[1:]) / (dx[:-1] / k[:-1] + dx[1:] / k[1:])  # interior
    G = 2 * ke / (dx[:-1] + dx[1:])  # interior
    aA, bA = bord(left, k[0], dx[0])  # west
    aB, bB = bord(right, k[-1], dx[-1])  # east
    lignes = [(G[0] + aA - Sp[0] * dx[0], G[0], 0, Sc[0] * dx[0] + bA)]  # west
    for j in range(1, len(k) - 1):
        lignes.append((G[j] + G[j - 1] - Sp[j] * dx[j], G[j], G[j - 1], Sc[j] * dx[j]))  # interior
    lignes.append((G[-1] + aB - Sp[-1] * dx[-1], 0, G[-1], Sc[-1] * dx[-1] + bB))  # east
    return resoudre(lignes)


def slab_exact(x, t, L, alpha, T_init, T_B):
    def terme(p):
        lam = (p + 0.5) * np.pi / L
        return (-1) ** p / (2 * p + 1) * np.exp(-alpha * lam**2 * t) * np.cos(lam * x)

    return T_B + (T_init - T_B) * 4 / np.pi * sum(terme(p) for p in range(100))


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    Pe = rho * u * L / gamma
    theta = (np.e ** (Pe * x / L) - 1) / (np.e**Pe - 1) if Pe else x / L
    return (1 - theta) * phi_A + theta * phi_B


def laplace_exact(x, y, L, H, T1, T2):
    theta = np.zeros((y.size, x.size))
    for p in range(1, 101):
        lam = p * np.pi / L
        Bn = 2 * (1 - np.cos(p * np.pi)) / (p * np.pi)
        theta += Bn * np.sin(lam * x) * (np.sinh(lam * y) / np.sinh(lam * H))[:, None]
    return T1 + theta * (T2 - T1)
