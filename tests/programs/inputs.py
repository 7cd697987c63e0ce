"""Random valid arguments, drawn from the statement's rules and not from the grader's cases."""

import numpy as np

PECLET = (0.0, 0.3, -0.6, 1.4, -1.4, 2.7, -2.7, 6.0, -9.0)
WALLS = ("temperature", "flux", "convection")


def thomas(rng, turn):
    n = int(rng.integers(3, 13))
    b, c = rng.uniform(0.3, 3, (2, n))
    c[0] = b[-1] = 0
    return b + c + rng.uniform(0.1, 2, n), b, c, rng.uniform(-100, 300, n)


def slab(rng, turn):
    n, steps = int(rng.integers(3, 11)), (1, 2, 5, 12)[turn % 4]
    L, k, rho_c = rng.uniform(0.01, 0.2), rng.uniform(2, 60), rng.uniform(1e6, 1e7)
    dt = rng.uniform(0.1, 0.33) * rho_c * (L / n) ** 2 / k
    return rng.uniform(50, 250, n), L, k, rho_c, dt, steps, rng.uniform(-40, 300)


def convection(rng, turn):
    n, L, rho = int(rng.integers(3, 13)), *rng.uniform(0.4, 2.5, 2).tolist()
    gamma = 10 ** rng.uniform(-2, 0.3)
    u = PECLET[turn % len(PECLET)] * rng.uniform(0.95, 1.05) * gamma * n / (L * rho)
    return n, L, rho, u, gamma, *rng.permutation([rng.uniform(-4, 3), rng.uniform(6, 9)]).tolist()


def laplace2d(rng, turn):
    nx, ny = rng.integers(4, 9, 2).tolist()
    edges = rng.permutation([20.0, 50.0, 90.0, 140.0]) + rng.uniform(-10, 10, 4)
    return nx, ny, *rng.uniform(0.5, 2, 2).tolist(), *edges.tolist()


def steady(rng, turn):
    def wall(kind):
        film = (rng.uniform(5, 40),) if kind == "convection" else ()
        return kind, *film, rng.uniform(100, 900) if kind == "flux" else rng.uniform(10, 200)

    n = int(rng.integers(3, 9))
    faces = np.append(0, np.cumsum(rng.uniform(0.03, 0.2, n)))
    k, Sc, Sp = rng.uniform(1, 12, n), rng.uniform(-500, 3000, n), -rng.uniform(5, 60, n)
    return faces, k, Sc, Sp, wall(WALLS[turn % 3]), wall(WALLS[turn // 3 % 3])


def slab_exact(rng, turn):
    L, alpha = rng.uniform(0.01, 0.2), rng.uniform(1e-6, 2e-5)
    t = (0.02, 0.1, 0.5)[turn % 3] * L**2 / alpha
    return _points(rng, L), t, L, alpha, rng.uniform(150, 250), rng.uniform(-40, 80)


def convection_exact(rng, turn):
    n, L, rho, u, *rest = convection(rng, turn)
    return _points(rng, L), L, rho, 3 * u / n, *rest


def laplace_exact(rng, turn):
    L = rng.uniform(0.5, 2)
    H = L * rng.uniform(0.6, 1.6)
    return _points(rng, L), _points(rng, H), L, H, rng.uniform(10, 60), rng.uniform(90, 200)


def _points(rng, length):
    return np.sort(rng.uniform(0.05, 0.85, int(rng.integers(3, 8)))) * length


DRAWS = {
    "thomas": thomas,
    **dict.fromkeys(["explicit", "implicit", "crank_nicolson"], slab),
    **dict.fromkeys(["central", "upwind", "hybrid"], convection),
    "laplace2d": laplace2d,
    "steady": steady,
    "slab_exact": slab_exact,
    "convection_exact": convection_exact,
    "laplace_exact": laplace_exact,
}


def random_inputs(task, count=18):
    """Arguments for one of the course's exercises; for any other, its visible cases, perturbed."""
    rng = np.random.default_rng(0)
    if draw := DRAWS.get(task.name):
        return [draw(rng, turn) for turn in range(count)]
    return [arguments(case.inputs, rng) for case in task.cases]


def arguments(inputs, rng=None):
    """A case's inputs as a function receives them. With `rng`, each is scaled by up to 2%."""

    def argument(value):
        scale = rng.uniform(0.98, 1.0) if rng else 1.0
        match value:
            case float():
                return value * scale
            case {"formula": formula}:
                return lambda x: scale * eval(formula, vars(np) | {"x": x}) + 0.0 * x
            case [str(), *_] | [[str(), *_], *_]:
                return tuple(map(argument, value))
            case list():
                return np.array(value, dtype=float) * scale
        return value

    return tuple(map(argument, inputs))
