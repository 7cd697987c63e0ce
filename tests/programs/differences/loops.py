"""Plain Python: lists, loops and an elimination of its own."""


def eliminate(lower, diagonal, upper, right):
    size = len(right)
    for i in range(1, size):
        factor = lower[i] / diagonal[i - 1]
        diagonal[i] -= factor * upper[i - 1]
        right[i] -= factor * right[i - 1]
    values = [0.0] * size
    values[-1] = right[-1] / diagonal[-1]
    for i in range(size - 2, -1, -1):
        values[i] = (right[i] - upper[i] * values[i + 1]) / diagonal[i]
    return values


def solveHeat1D(k, q, L, n, left, right):
    dx = L / n
    x = [i * dx for i in range(n + 1)]
    lower, diagonal, upper, F = ([0.0] * (n + 1) for _ in range(4))
    for i in range(1, n):
        lower[i] = k / dx**2  # interior
        diagonal[i] = -2 * k / dx**2  # interior
        upper[i] = k / dx**2  # interior
        F[i] = -q(x[i])  # interior
    if left[0] == "temperature":
        diagonal[0] = 1.0  # west
        F[0] = left[1]  # west
    elif left[0] == "flux":
        diagonal[0] = k / dx  # west
        upper[0] = -k / dx  # west
        F[0] = left[1]  # west
    else:
        diagonal[0] = k / dx + left[1]  # west
        upper[0] = -k / dx  # west
        F[0] = left[1] * left[2]  # west
    if right[0] == "temperature":
        diagonal[n] = 1.0  # east
        F[n] = right[1]  # east
    elif right[0] == "flux":
        diagonal[n] = k / dx  # east
        lower[n] = -k / dx  # east
        F[n] = right[1]  # east
    else:
        diagonal[n] = k / dx + right[1]  # east
        lower[n] = -k / dx  # east
        F[n] = right[1] * right[2]  # east
    return x, eliminate(lower, diagonal, upper, F)


def solveWall(thickness, k, n, T_left, T_right):
    def conductivity(position):
        layer, end = 0, thickness[0]
        while position > end:
            layer += 1
            end += thickness[layer]
        return k[layer]

    dx = sum(thickness) / n
    x = [i * dx for i in range(n + 1)]
    lower, diagonal, upper, F = ([0.0] * (n + 1) for _ in range(4))
    for i in range(1, n):
        lower[i] = conductivity(x[i] - dx / 2)  # interior
        upper[i] = conductivity(x[i] + dx / 2)  # interior
        diagonal[i] = -lower[i] - upper[i]  # interior
    diagonal[0] = 1.0  # west
    F[0] = T_left  # west
    diagonal[n] = 1.0  # east
    F[n] = T_right  # east
    return x, eliminate(lower, diagonal, upper, F)


def solveCentred(n, L, c, d, u_0, u_L):
    dx = L / n
    lower, diagonal, upper, F = ([0.0] * (n + 1) for _ in range(4))
    for i in range(1, n):
        lower[i] = -c / (2 * dx) - d / dx**2  # interior
        diagonal[i] = 2 * d / dx**2  # interior
        upper[i] = c / (2 * dx) - d / dx**2  # interior
    diagonal[0] = 1.0  # west
    F[0] = u_0  # west
    diagonal[n] = 1.0  # east
    F[n] = u_L  # east
    return [i * dx for i in range(n + 1)], eliminate(lower, diagonal, upper, F)


def solveUpwind(n, L, c, d, u_0, u_L):
    dx = L / n
    lower, diagonal, upper, F = ([0.0] * (n + 1) for _ in range(4))
    for i in range(1, n):
        lower[i] = -max(c, 0) / dx - d / dx**2  # interior
        diagonal[i] = abs(c) / dx + 2 * d / dx**2  # interior
        upper[i] = min(c, 0) / dx - d / dx**2  # interior
    diagonal[0] = 1.0  # west
    F[0] = u_0  # west
    diagonal[n] = 1.0  # east
    F[n] = u_L  # east
    return [i * dx for i in range(n + 1)], eliminate(lower, diagonal, upper, F)


def solveReactor(n):
    L, u, alpha, kr = 3.5, 0.5, 1.85e-5, 1.5
    dx = L / n
    lower, diagonal, upper, F = ([0.0] * (n + 1) for _ in range(4))
    for i in range(1, n):
        lower[i] = -u / dx - alpha / dx**2  # interior
        diagonal[i] = u / dx + 2 * alpha / dx**2 + kr  # interior
        upper[i] = -alpha / dx**2  # interior
    diagonal[0] = 1.0  # west
    F[0] = 1.0  # west
    diagonal[n] = 1.0  # east
    lower[n] = -1.0  # east
    return [i * dx for i in range(n + 1)], eliminate(lower, diagonal, upper, F)


def solvePlateJacobi(Nx, Ny, Lx, Ly, T_hot, T_cold, tolerance, max_iterations):
    wx, wy = (Nx / Lx) ** 2, (Ny / Ly) ** 2
    T = [[T_cold] * (Nx + 1) for _ in range(Ny + 1)]
    for _ in range(max_iterations):
        old = [row[:] for row in T]
        for i in range(1, Ny):
            for j in range(1, Nx):
                across = wx * (old[i][j - 1] + old[i][j + 1])  # interior
                along = wy * (old[i - 1][j] + old[i + 1][j])  # interior
                T[i][j] = (across + along) / (2 * wx + 2 * wy)  # interior
            T[i][0] = T[i][1]  # west
            T[i][Nx] = T[i][Nx - 1]  # east
        for j in range(Nx + 1):
            if 3 * (Nx + 1) // 8 <= j <= 5 * (Nx + 1) // 8:  # south
                T[0][j] = T_hot  # south
            else:
                T[0][j] = T[1][j]  # south
        change = max(abs(T[i][j] - old[i][j]) for i in range(Ny + 1) for j in range(Nx + 1))
        if change <= tolerance:
            break
    return T


def solvePlateSparse(Nx, Ny, Lx, Ly, T_hot, T_cold):
    wx, wy = (Nx / Lx) ** 2, (Ny / Ly) ** 2
    width = Nx + 1
    rows, F = [], []  # each row maps a column to its entry
    for i in range(Ny + 1):
        for j in range(width):
            m, value = i * width + j, 0.0
            if i == Ny:
                row, value = {m: 1.0}, T_cold  # north
            elif j == 0:
                row = {m: 1.0, m + 1: -1.0}  # west
            elif j == Nx:
                row = {m: 1.0, m - 1: -1.0}  # east
            elif i == 0 and 3 * width // 8 <= j <= 5 * width // 8:
                row, value = {m: 1.0}, T_hot  # south
            elif i == 0:
                row = {m: 1.0, m + width: -1.0}  # south
            else:
                row = {m - 1: -wx, m + 1: -wx, m - width: -wy, m + width: -wy}  # interior
                row[m] = 2 * wx + 2 * wy  # interior
            rows.append(row)
            F.append(value)
    size = len(F)
    for m in range(size):
        for below in range(m + 1, min(m + width + 1, size)):
            factor = rows[below].get(m, 0.0) / rows[m][m]
            for column, entry in rows[m].items():
                if column > m:
                    rows[below][column] = rows[below].get(column, 0.0) - factor * entry
            F[below] -= factor * F[m]
    T = [0.0] * size
    for m in reversed(range(size)):
        known = sum(entry * T[column] for column, entry in rows[m].items() if column > m)
        T[m] = (F[m] - known) / rows[m][m]
    return [T[i * width : (i + 1) * width] for i in range(Ny + 1)]
