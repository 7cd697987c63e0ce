"""Gauss-Seidel and Jacobi, stopped at a change of 1e-6. `hybrid` keeps the upwind outlet."""

import numpy as np

EPS = 1e-6


def thomas(a, b, c, d):
    n = len(d)
    P, Q = np.zeros(n), np.zeros(n)
    P[0] = b[0] / a[0]  # west
    Q[0] = d[0] / a[0]  # west
    i = 1
    while i < n:
        den = a[i] - c[i] * P[i - 1]  # interior
        P[i] = b[i] / den  # interior
        Q[i] = (c[i] * Q[i - 1] + d[i]) / den  # interior
        i += 1
    T = Q.copy()
    for m in range(2, n + 1):
        T[n - m] = Q[n - m] + P[n - m] * T[n - m + 1]
    return T


def gauss_seidel(aP, aE, aW, b, start):
    T = [0.0, *start, 0.0]
    ecart = 1.0
    while ecart > EPS:
        ecart = 0.0
        for i in range(len(b)):
            valeur = float((aE[i] * T[i + 2] + aW[i] * T[i] + b[i]) / aP[i])
            ecart = max(ecart, abs(valeur - T[i + 1]))
            T[i + 1] = valeur
    return np.array(T[1:-1])


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    """A ghost cell beyond each wall."""
    n = len(T0)
    dx = L / n
    Fo = k / rho_c * dt / dx / dx
    T = np.zeros(n + 2)
    T[1:-1] = T0
    pas = 0
    while pas < steps:
        T[0] = T[1]  # west
        T[n + 1] = 2 * T_B - T[n]  # east
        avant = T.copy()
        for i in range(1, n + 1):
            T[i] = Fo * avant[i - 1] + (1 - 2 * Fo) * avant[i] + Fo * avant[i + 1]  # interior
        pas += 1
    return T[1:-1]


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    Fo = k / rho_c * dt / dx / dx
    T = np.array(T0)
    for _ in range(steps):
        avant = T.copy()
        ecart = 1.0
        while ecart > EPS:
            essai = T.copy()
            T[0] = (avant[0] + Fo * T[1]) / (1 + Fo)  # west
            for i in range(1, n - 1):
                T[i] = (avant[i] + Fo * (T[i - 1] + T[i + 1])) / (1 + 2 * Fo)  # interior
            T[-1] = (avant[-1] + Fo * T[-2] + 2 * Fo * T_B) / (1 + 3 * Fo)  # east
            ecart = np.abs(T - essai).max()
    return T


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    """Half an implicit step, then as far again."""
    n = len(T0)
    dx = L / n
    Fo = k / rho_c * dt / dx / dx / 2
    aE, aW = np.full(n, Fo), np.full(n, Fo)
    aP = 1 + aE + aW  # interior
    aP[0] = 1 + Fo  # west
    aP[-1] = 1 + 3 * Fo  # east
    T = np.array(T0)
    for _ in range(steps):
        b = T.copy()
        b[-1] += 2 * Fo * T_B  # east
        T = 2 * gauss_seidel(aP, aE, aW, b, T) - T
    return T


def central(n, L, rho, u, gamma, phi_A, phi_B):
    """By Thomas, since sweeps diverge once a coefficient is negative."""
    dx = L / n
    D = gamma / dx
    F = rho * u
    aE, aW, b = np.zeros(n), np.zeros(n), np.zeros(n)
    aE[:-1] = D - F / 2  # interior
    aW[1:] = D + F / 2  # interior
    aP = aE + aW  # interior
    aP[0] += 2 * D + F  # west
    b[0] = (2 * D + F) * phi_A  # west
    aP[-1] += 2 * D - F  # east
    b[-1] = (2 * D - F) * phi_B  # east
    return thomas(aP, aE, aW, b)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    if F >= 0:
        aW, aE = D + F, D  # interior
        aA = 2 * D + F  # west
        aB = 2 * D  # east
    else:
        aW, aE = D, D - F  # interior
        aA = 2 * D  # west
        aB = 2 * D - F  # east
    phi = np.zeros(n)
    ecart = 1.0
    while ecart > EPS:
        essai = phi.copy()
        phi[0] = (aA * phi_A + aE * phi[1]) / (aA + aE)  # west
        for i in range(1, n - 1):
            phi[i] = (aW * phi[i - 1] + aE * phi[i + 1]) / (aW + aE)  # interior
        phi[-1] = (aW * phi[-2] + aB * phi_B) / (aW + aB)  # east
        ecart = np.abs(phi - essai).max()
    return phi


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    Pe = F / D
    aE, aW, b = np.zeros(n), np.zeros(n), np.zeros(n)
    if abs(Pe) < 2:
        aE[:-1] = D * (1 - Pe / 2)  # interior
        aW[1:] = D * (1 + Pe / 2)  # interior
    elif Pe > 0:
        aW[1:] = F  # interior
    else:
        aE[:-1] = -F  # interior
    aA = 2 * D + max(F, 0)  # west
    aB = 2 * D + max(-F, 0)  # east
    aP = aE + aW  # interior
    aP[0] += aA  # west
    b[0] = aA * phi_A  # west
    aP[-1] += aB  # east
    b[-1] = aB * phi_B  # east
    return gauss_seidel(aP, aE, aW, b, np.zeros(n))


def laplace2d(nx, ny, L, H, west, east, south, north):
    dx = L / (nx - 1)
    dy = H / (ny - 1)
    beta = (dx / dy) ** 2
    T = np.zeros((ny, nx))
    T[:, 0] = west  # west
    T[:, -1] = east  # east
    T[0] = south  # south
    T[-1] = north  # north
    ecart = 1.0
    while ecart > EPS:
        essai = T.copy()
        selon_x = essai[1:-1, 2:] + essai[1:-1, :-2]  # interior
        selon_y = essai[2:, 1:-1] + essai[:-2, 1:-1]  # interior
        T[1:-1, 1:-1] = (selon_x + beta * selon_y) / (2 * (1 + beta))  # interior
        ecart = np.abs(T - essai).max()
    return T


def paroi(condition, k, distance):
    if condition[0] == "temperature":
        return k / distance, k / distance * condition[1]
    if condition[0] == "flux":
        return 0.0, condition[1]
    U = 1 / (1 / condition[1] + distance / k)
    return U, U * condition[2]


def steady(faces, k, Sc, Sp, left, right):
    n = len(faces) - 1
    dx = np.diff(faces)
    aE, aW = np.zeros(n), np.zeros(n)
    for i in range(n - 1):
        aE[i] = 2 * k[i] * k[i + 1] / (k[i] * dx[i + 1] + k[i + 1] * dx[i])  # interior
        aW[i + 1] = aE[i]  # interior
    aP = aE + aW - Sp * dx  # interior
    b = Sc * dx  # interior
    aA, bA = paroi(left, k[0], dx[0] / 2)  # west
    aB, bB = paroi(right, k[-1], dx[-1] / 2)  # east
    aP[0] += aA  # west
    b[0] += bA  # west
    aP[-1] += aB  # east
    b[-1] += bB  # east
    return gauss_seidel(aP, aE, aW, b, np.zeros(n))


def slab_exact(x, t, L, alpha, T_init, T_B):
    """Adds terms until they no longer count."""
    somme = np.zeros(len(x))
    impair, signe, amplitude = 1, 1, 1.0
    while amplitude > 1e-9 and impair < 2000:
        lam = impair * np.pi / 2 / L
        amplitude = np.exp(-alpha * t * lam**2) / impair
        somme += signe * amplitude * np.cos(lam * x)
        impair, signe = impair + 2, -signe
    return T_B + 4 / np.pi * (T_init - T_B) * somme


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    if u == 0:
        return (phi_A * (L - x) + phi_B * x) / L
    r = rho * u / gamma
    c2 = (phi_B - phi_A) / (np.exp(r * L) - 1)
    c1 = phi_A - c2
    return c1 + c2 * np.exp(r * x)


def laplace_exact(x, y, L, H, T1, T2):
    T = np.full((len(y), len(x)), T1)
    for p in range(50):
        w = (2 * p + 1) * np.pi
        forme = np.outer(np.sinh(w * y / L), np.sin(w * x / L))
        T = T + 4 * (T2 - T1) / w * (forme / np.sinh(w * H / L))
    return T
