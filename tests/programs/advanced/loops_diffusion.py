"""Diffusion in plain loops and lists, with Gauss-Seidel stopped at a change of 1e-6."""


def thomas(a, b, c, d):
    N = len(a)
    P, Q = [b[0] / a[0]], [d[0] / a[0]]
    for i in range(1, N):
        P.append(b[i] / (a[i] - c[i] * P[i - 1]))
        Q.append((d[i] + c[i] * Q[i - 1]) / (a[i] - c[i] * P[i - 1]))
    for i in range(N - 2, -1, -1):
        Q[i] = P[i] * Q[i + 1] + Q[i]
    return Q


def slab_nodes(T0, L, k, rho_c, dt, steps, T_B, S, f):
    n = len(T0)
    dx = L / (n - 1)
    D = k / dx
    a0 = rho_c * dx / dt
    T = list(T0)
    T[-1] = T_B  # east
    for _ in range(steps):
        A, B, C, R = [1.0] * n, [0.0] * n, [0.0] * n, [0.0] * n
        A[0] = a0 / 2 + f * D  # west
        B[0] = f * D  # west
        R[0] = a0 / 2 * T[0] + (1 - f) * D * (T[1] - T[0]) + S * dx / 2  # west
        for i in range(1, n - 1):
            A[i] = a0 + 2 * f * D  # interior
            B[i] = C[i] = f * D  # interior
            R[i] = a0 * T[i] + (1 - f) * D * (T[i + 1] - 2 * T[i] + T[i - 1]) + S * dx  # interior
        R[-1] = T_B  # east
        T = thomas(A, B, C, R)
    return T


def line_sweeps(a_P, a_W, a_E, a_S, a_N, b, T0, sweeps):
    ny, nx = len(b), len(b[0])
    T = [list(row) for row in T0]
    for _ in range(sweeps):
        for i in range(nx):
            known = []
            for j in range(ny):
                total = b[j][i]  # interior
                if i > 0:
                    total += a_W[j][i] * T[j][i - 1]  # interior
                if i < nx - 1:
                    total += a_E[j][i] * T[j][i + 1]  # interior
                known.append(total)
            column = thomas(a_P[:, i], a_N[:, i], a_S[:, i], known)
            for j in range(ny):
                T[j][i] = column[j]
    return T


def widths(faces):
    return [float(faces[i + 1] - faces[i]) for i in range(len(faces) - 1)]


def wall_terms(wall, area, resistance):
    """What a wall adds to a_P and to b."""
    if wall[0] == "flux":
        return 0.0, wall[1] * area
    if wall[0] == "convection":
        resistance = resistance + 1 / wall[1]
    return area / resistance, area / resistance * wall[-1]


def gauss_seidel(cells):
    """Each cell has (its own part of a_P, b, links to neighbours, terms of walls)."""
    T = dict.fromkeys(cells, 0.0)
    rows = [
        (
            cell,
            own + sum(links.values()) + sum(wall[0] for wall in walls),
            b + sum(wall[1] for wall in walls),
            links,
        )
        for cell, (own, b, links, walls) in cells.items()
    ]
    for _ in range(3000):
        change = 0.0
        for cell, a_P, b, links in rows:
            new = (b + sum(a * T[other] for other, a in links.items())) / a_P
            change = max(change, abs(new - T[cell]))
            T[cell] = new
        if change < 1e-6:
            break
    return T


def transient2d(T0, x_faces, y_faces, k, Sc, Sp, west, east, south, north, rho_c, dt, steps):
    dx, dy, k = widths(x_faces), widths(y_faces), k.tolist()
    nx, ny = len(dx), len(dy)
    T = T0.tolist()
    for _ in range(steps):
        cells = {}
        for j in range(ny):
            for i in range(nx):
                Rx, Ry = dx[i] / (2 * k[j][i]), dy[j] / (2 * k[j][i])  # interior
                links, walls = {}, []
                if i > 0:
                    links[j, i - 1] = dy[j] / (Rx + dx[i - 1] / (2 * k[j][i - 1]))  # interior
                else:
                    walls.append(wall_terms(west, dy[j], Rx))  # west
                if i < nx - 1:
                    links[j, i + 1] = dy[j] / (Rx + dx[i + 1] / (2 * k[j][i + 1]))  # interior
                else:
                    walls.append(wall_terms(east, dy[j], Rx))  # east
                if j > 0:
                    links[j - 1, i] = dx[i] / (Ry + dy[j - 1] / (2 * k[j - 1][i]))  # interior
                else:
                    walls.append(wall_terms(south, dx[i], Ry))  # south
                if j < ny - 1:
                    links[j + 1, i] = dx[i] / (Ry + dy[j + 1] / (2 * k[j + 1][i]))  # interior
                else:
                    walls.append(wall_terms(north, dx[i], Ry))  # north
                volume = dx[i] * dy[j]  # interior
                a0 = rho_c * volume / dt  # interior
                cells[j, i] = a0 - Sp * volume, a0 * T[j][i] + Sc * volume, links, walls  # interior
        new = gauss_seidel(cells)
        T = [[new[j, i] for i in range(nx)] for j in range(ny)]
    return T


def steady3d(x_faces, y_faces, z_faces, k, Sc, Sp, west, east, south, north, bottom, top):
    dx, dy, dz, k = widths(x_faces), widths(y_faces), widths(z_faces), k.tolist()
    nx, ny, nz = len(dx), len(dy), len(dz)
    cells = {}
    for m in range(nz):
        for j in range(ny):
            for i in range(nx):
                Ax, Ay, Az = dy[j] * dz[m], dx[i] * dz[m], dx[i] * dy[j]  # interior
                Rx, Ry, Rz = (d / (2 * k[m][j][i]) for d in (dx[i], dy[j], dz[m]))  # interior
                links, walls = {}, []
                if i > 0:
                    links[m, j, i - 1] = Ax / (Rx + dx[i - 1] / (2 * k[m][j][i - 1]))  # interior
                else:
                    walls.append(wall_terms(west, Ax, Rx))  # west
                if i < nx - 1:
                    links[m, j, i + 1] = Ax / (Rx + dx[i + 1] / (2 * k[m][j][i + 1]))  # interior
                else:
                    walls.append(wall_terms(east, Ax, Rx))  # east
                if j > 0:
                    links[m, j - 1, i] = Ay / (Ry + dy[j - 1] / (2 * k[m][j - 1][i]))  # interior
                else:
                    walls.append(wall_terms(south, Ay, Ry))  # south
                if j < ny - 1:
                    links[m, j + 1, i] = Ay / (Ry + dy[j + 1] / (2 * k[m][j + 1][i]))  # interior
                else:
                    walls.append(wall_terms(north, Ay, Ry))  # north
                if m > 0:
                    links[m - 1, j, i] = Az / (Rz + dz[m - 1] / (2 * k[m - 1][j][i]))  # interior
                else:
                    walls.append(wall_terms(bottom, Az, Rz))  # bottom
                if m < nz - 1:
                    links[m + 1, j, i] = Az / (Rz + dz[m + 1] / (2 * k[m + 1][j][i]))  # interior
                else:
                    walls.append(wall_terms(top, Az, Rz))  # top
                volume = dx[i] * dy[j] * dz[m]  # interior
                cells[m, j, i] = -Sp * volume, Sc * volume, links, walls  # interior
    T = gauss_seidel(cells)
    return [[[T[m, j, i] for i in range(nx)] for j in range(ny)] for m in range(nz)]


def polar(r_faces, theta_faces, k, Sc, Sp, west, east, south, north):
    dr, dth, k, radii = widths(r_faces), widths(theta_faces), k.tolist(), r_faces.tolist()
    nr, nth = len(dr), len(dth)
    cells = {}
    for j in range(nr):
        r = (radii[j] + radii[j + 1]) / 2  # interior
        for i in range(nth):
            Rt, Rr = r * dth[i] / (2 * k[j][i]), dr[j] / (2 * k[j][i])  # interior
            inner, outer = radii[j] * dth[i], radii[j + 1] * dth[i]  # interior
            w, e = (i - 1) % nth, (i + 1) % nth
            links, walls = {}, []
            if i > 0 or west[0] == "periodic":
                links[j, w] = dr[j] / (Rt + r * dth[w] / (2 * k[j][w]))  # interior
            else:
                walls.append(wall_terms(west, dr[j], Rt))  # west
            if i < nth - 1 or east[0] == "periodic":
                links[j, e] = dr[j] / (Rt + r * dth[e] / (2 * k[j][e]))  # interior
            else:
                walls.append(wall_terms(east, dr[j], Rt))  # east
            if j > 0:
                links[j - 1, i] = inner / (Rr + dr[j - 1] / (2 * k[j - 1][i]))  # interior
            else:
                walls.append(wall_terms(south, inner, Rr))  # south
            if j < nr - 1:
                links[j + 1, i] = outer / (Rr + dr[j + 1] / (2 * k[j + 1][i]))  # interior
            else:
                walls.append(wall_terms(north, outer, Rr))  # north
            volume = r * dr[j] * dth[i]  # interior
            cells[j, i] = -Sp * volume, Sc * volume, links, walls  # interior
    T = gauss_seidel(cells)
    return [[T[j, i] for i in range(nth)] for j in range(nr)]
