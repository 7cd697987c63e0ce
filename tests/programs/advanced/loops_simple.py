"""SIMPLE in plain loops, with Gauss-Seidel for every system and cautious relaxation."""

import numpy as np


def zeros(rows, columns):
    return [[0.0] * columns for _ in range(rows)]


def turned(field):
    return [list(column) for column in zip(*field, strict=True)]


def momentum_coefficients(u, v, p, dx, dy, rho, mu, U_lid, alpha):
    ny, nx = len(p), len(p[0])
    a_W, a_E, a_S, a_N, a_P, b = (zeros(ny, nx - 1) for _ in range(6))
    for j in range(ny):
        for i in range(1, nx):
            F_w = rho * dy * (u[j][i - 1] + u[j][i]) / 2
            F_e = rho * dy * (u[j][i] + u[j][i + 1]) / 2
            F_s = rho * dx * (v[j][i - 1] + v[j][i]) / 2
            F_n = rho * dx * (v[j + 1][i - 1] + v[j + 1][i]) / 2
            west = mu * dy / dx + max(F_w, 0)
            east = mu * dy / dx + max(-F_e, 0)
            south = mu * dx / dy + max(F_s, 0)
            north = mu * dx / dy + max(-F_n, 0)
            source = (p[j][i - 1] - p[j][i]) * dy  # interior
            if j == 0:
                south = 2 * mu * dx / dy  # south
            else:
                a_S[j][i - 1] = south  # interior
            if j == ny - 1:
                north = 2 * mu * dx / dy  # north
                source += north * U_lid  # north
            else:
                a_N[j][i - 1] = north  # interior
            if i > 1:
                a_W[j][i - 1] = west  # interior
            if i < nx - 1:
                a_E[j][i - 1] = east  # interior
            a_P[j][i - 1] = (west + east + south + north) / alpha  # interior
            b[j][i - 1] = source + (1 - alpha) * a_P[j][i - 1] * u[j][i]  # interior
    return a_W, a_E, a_S, a_N, a_P, b


def pressure_correction(u, v, d_u, d_v, dx, dy):
    ny, nx = len(u), len(v[0])
    cells = []
    for j in range(ny):
        for i in range(nx):
            links = []
            if i > 0:
                links.append((j, i - 1, float(d_u[j][i - 1] * dy)))  # interior
            if i < nx - 1:
                links.append((j, i + 1, float(d_u[j][i] * dy)))  # interior
            if j > 0:
                links.append((j - 1, i, float(d_v[j - 1][i] * dx)))  # interior
            if j < ny - 1:
                links.append((j + 1, i, float(d_v[j][i] * dx)))  # interior
            b = (u[j][i] - u[j][i + 1]) * dy + (v[j][i] - v[j + 1][i]) * dx  # interior
            cells.append((j, i, links, sum(a for _, _, a in links), float(b)))
    p = zeros(ny, nx)
    for _ in range(5000):
        change = 0.0
        for j, i, links, a_P, b in cells[1:]:
            new = (b + sum(a * p[row][column] for row, column, a in links)) / a_P
            change = max(change, abs(new - p[j][i]))
            p[j][i] = new
        if change < 1e-6:
            break
    return p


def velocity_correction(u, v, p, p_prime, d_u, d_v, alpha_p):
    ny, nx = len(p), len(p[0])
    for j in range(ny):
        for i in range(nx):
            if i > 0:
                u[j][i] += d_u[j][i - 1] * (p_prime[j][i - 1] - p_prime[j][i])  # interior
            if j > 0:
                v[j][i] += d_v[j - 1][i] * (p_prime[j - 1][i] - p_prime[j][i])  # interior
            p[j][i] += alpha_p * p_prime[j][i]  # interior
    return u, v, p


def predict(u, v, p, dx, dy, rho, mu, U_lid):
    a_W, a_E, a_S, a_N, a_P, b = momentum_coefficients(u, v, p, dx, dy, rho, mu, U_lid, 0.5)
    ny, nx = len(p), len(p[0])
    new = [row[:] for row in u]
    for j in range(ny):
        for i in range(nx - 1):
            total = b[j][i] + a_W[j][i] * new[j][i] + a_E[j][i] * new[j][i + 2]
            total += a_S[j][i] * new[j - 1][i + 1] + a_N[j][i] * new[(j + 1) % ny][i + 1]
            new[j][i + 1] = total / a_P[j][i]
    return new, [[dy / a for a in row] for row in a_P]


def cavity(nx, ny, L, H, rho, mu, U_lid):
    dx, dy = L / nx, H / ny
    u, v, p = zeros(ny, nx + 1), zeros(ny + 1, nx), zeros(ny, nx)
    for _ in range(2000):
        u_star, d_u = predict(u, v, p, dx, dy, rho, mu, U_lid)
        v_star, d_v = map(turned, predict(turned(v), turned(u), turned(p), dy, dx, rho, mu, 0.0))
        p_prime = pressure_correction(u_star, v_star, d_u, d_v, dx, dy)
        old = u
        u, v, p = velocity_correction(u_star, v_star, p, p_prime, d_u, d_v, 0.3)
        change = max(abs(u[j][i] - old[j][i]) for j in range(ny) for i in range(nx))
        if max(change, *(abs(value) for row in p_prime for value in row)) < 1e-6:
            break
    return np.array(u), np.array(v), np.array(p)
