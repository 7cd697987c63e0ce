"""Plain loops and lists, after the course's listings. `hybrid` has the central outlet."""

import math


def thomas(a, b, c, d):
    N = len(a)
    P = [0.0] * N
    Q = [0.0] * N
    T = [0.0] * N
    P[0] = b[0] / a[0]  # west
    Q[0] = d[0] / a[0]  # west
    for i in range(1, N):
        P[i] = b[i] / (a[i] - c[i] * P[i - 1])  # interior
        Q[i] = (d[i] + c[i] * Q[i - 1]) / (a[i] - c[i] * P[i - 1])  # interior
    T[N - 1] = Q[N - 1]  # east
    for i in range(N - 2, -1, -1):
        T[i] = P[i] * T[i + 1] + Q[i]
    return T


def explicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    ap = rho_c * dx / dt
    ae = k / dx
    aw = k / dx
    old = list(T0)
    new = [0.0] * n
    for _ in range(steps):
        new[0] = (ae * old[1] + (ap - ae) * old[0]) / ap  # west
        for i in range(1, n - 1):
            new[i] = (ae * old[i + 1] + aw * old[i - 1] + (ap - ae - aw) * old[i]) / ap  # interior
        new[-1] = (aw * old[-2] + (ap - 2 * ae - aw) * old[-1] + 2 * ae * T_B) / ap  # east
        old = list(new)
    return new


def implicit(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    aop = rho_c * dx / dt
    ae = k / dx
    aw = k / dx
    A = [aop + ae + aw] * n  # interior
    B = [ae] * n  # interior
    C = [aw] * n  # interior
    A[0] = aop + ae  # west
    A[-1] = aop + 2 * ae + aw  # east
    B[-1] = 0.0
    C[0] = 0.0
    T = list(T0)
    for _ in range(steps):
        D = [aop * value for value in T]  # interior
        D[-1] = aop * T[-1] + 2 * ae * T_B  # east
        T = thomas(A, B, C, D)
    return T


def crank_nicolson(T0, L, k, rho_c, dt, steps, T_B):
    n = len(T0)
    dx = L / n
    aop = rho_c * dx / dt
    g = k / dx
    A = [aop + g] * n  # interior
    B = [g / 2] * n  # interior
    C = [g / 2] * n  # interior
    A[0] = aop + g / 2  # west
    A[-1] = aop + g / 2 + g  # east
    B[-1] = 0.0
    C[0] = 0.0
    T = list(T0)
    for _ in range(steps):
        D = [0.0] * n
        D[0] = g / 2 * T[1] + (aop - g / 2) * T[0]  # west
        for i in range(1, n - 1):
            D[i] = g / 2 * (T[i + 1] + T[i - 1]) + (aop - g) * T[i]  # interior
        D[-1] = g / 2 * T[-2] + (aop - g / 2 - g) * T[-1] + 2 * g * T_B  # east
        T = thomas(A, B, C, D)
    return T


def central(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    A = [2 * D] * n  # interior
    B = [D - F / 2] * n  # interior
    C = [D + F / 2] * n  # interior
    S = [0.0] * n
    A[0] = 3 * D + F / 2  # west
    S[0] = (2 * D + F) * phi_A  # west
    A[-1] = 3 * D - F / 2  # east
    S[-1] = (2 * D - F) * phi_B  # east
    B[-1] = 0.0
    C[0] = 0.0
    return thomas(A, B, C, S)


def upwind(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    ae = D + max(-F, 0)  # interior
    aw = D + max(F, 0)  # interior
    A = [ae + aw] * n  # interior
    B = [ae] * n  # interior
    C = [aw] * n  # interior
    S = [0.0] * n
    A[0] = ae + 2 * D + max(F, 0)  # west
    S[0] = (2 * D + max(F, 0)) * phi_A  # west
    A[-1] = aw + 2 * D + max(-F, 0)  # east
    S[-1] = (2 * D + max(-F, 0)) * phi_B  # east
    B[-1] = 0.0
    C[0] = 0.0
    return thomas(A, B, C, S)


def hybrid(n, L, rho, u, gamma, phi_A, phi_B):
    dx = L / n
    D = gamma / dx
    F = rho * u
    if abs(F / D) < 2:
        ae = D - F / 2  # interior
        aw = D + F / 2  # interior
        wall_A = 2 * D + F  # west
        wall_B = 2 * D - F  # east
    else:
        ae = max(-F, 0)  # interior
        aw = max(F, 0)  # interior
        wall_A = 2 * D + max(F, 0)  # west
        wall_B = 2 * D + max(-F, 0)  # east
    A = [ae + aw] * n  # interior
    B = [ae] * n
    C = [aw] * n
    S = [0.0] * n
    A[0] = ae + wall_A  # west
    S[0] = wall_A * phi_A  # west
    A[-1] = aw + wall_B  # east
    S[-1] = wall_B * phi_B  # east
    B[-1] = 0.0
    C[0] = 0.0
    return thomas(A, B, C, S)


def laplace2d(nx, ny, L, H, west, east, south, north):
    """Line by line: Thomas along each row, with the rows above and below as last found."""
    dx = L / (nx - 1)
    dy = H / (ny - 1)
    ae = dy / dx
    an = dx / dy
    T = [[0.0] * nx for _ in range(ny)]
    for j in range(ny):
        T[j][0] = west  # west
        T[j][-1] = east  # east
    for i in range(nx):
        T[0][i] = south  # south
        T[-1][i] = north  # north
    A = [1.0] + [2 * ae + 2 * an] * (nx - 2) + [1.0]
    B = [0.0] + [ae] * (nx - 2) + [0.0]
    for _ in range(5000):
        change = 0.0
        for j in range(1, ny - 1):
            D = list(T[j])
            for i in range(1, nx - 1):
                D[i] = an * (T[j + 1][i] + T[j - 1][i])  # interior
            row = thomas(A, B, B, D)
            for i in range(nx):
                change = max(change, abs(row[i] - T[j][i]))
            T[j] = row
        if change < 1e-8:
            break
    return T


def steady(faces, k, Sc, Sp, left, right):
    n = len(k)
    dx = [faces[i + 1] - faces[i] for i in range(n)]
    A = [0.0] * n
    B = [0.0] * n
    C = [0.0] * n
    D = [0.0] * n
    for i in range(n):
        if i < n - 1:
            B[i] = 1 / (dx[i] / (2 * k[i]) + dx[i + 1] / (2 * k[i + 1]))  # interior
        if i > 0:
            C[i] = 1 / (dx[i] / (2 * k[i]) + dx[i - 1] / (2 * k[i - 1]))  # interior
        A[i] = B[i] + C[i] - Sp[i] * dx[i]  # interior
        D[i] = Sc[i] * dx[i]  # interior
    half = dx[0] / (2 * k[0])  # west
    if left[0] == "temperature":
        A[0] += 1 / half  # west
        D[0] += left[1] / half  # west
    elif left[0] == "flux":
        D[0] += left[1]  # west
    else:
        A[0] += 1 / (half + 1 / left[1])  # west
        D[0] += left[2] / (half + 1 / left[1])  # west
    half = dx[-1] / (2 * k[-1])  # east
    if right[0] == "temperature":
        A[-1] += 1 / half  # east
        D[-1] += right[1] / half  # east
    elif right[0] == "flux":
        D[-1] += right[1]  # east
    else:
        A[-1] += 1 / (half + 1 / right[1])  # east
        D[-1] += right[2] / (half + 1 / right[1])  # east
    return thomas(A, B, C, D)


def slab_exact(x, t, L, alpha, T_init, T_B):
    T = []
    for position in x:
        total = 0.0
        s = 1
        for i in range(1, 101):
            m = (2 * i - 1) * math.pi / (2 * L)
            total = total + s * math.exp(-alpha * m * m * t) * math.cos(m * position) / (2 * i - 1)
            s = -s
        T.append(T_B + 4 * (T_init - T_B) * total / math.pi)
    return T


def convection_exact(x, L, rho, u, gamma, phi_A, phi_B):
    F = rho * u
    phi = []
    for position in x:
        if F == 0:
            share = position / L
        else:
            share = (math.exp(F * position / gamma) - 1) / (math.exp(F * L / gamma) - 1)
        phi.append(phi_A + (phi_B - phi_A) * share)
    return phi


def laplace_exact(x, y, L, H, T1, T2):
    T = [[0.0] * len(x) for _ in y]
    for j in range(len(y)):
        for i in range(len(x)):
            total = 0.0
            for h in range(1, 101):
                m = h * math.pi / L
                rise = math.sinh(m * y[j]) / math.sinh(m * H)
                total += ((-1) ** (h + 1) + 1) / h * math.sin(m * x[i]) * rise
            T[j][i] = T1 + (T2 - T1) * 2 / math.pi * total
    return T
