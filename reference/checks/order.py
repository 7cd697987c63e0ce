"""Each solver's observed order of accuracy, on exact or manufactured solutions."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from reference import (
    Mesh,
    conduction,
    convection,
    convection_exact,
    laplace2d,
    plate_exact,
    slab,
    slab_exact,
    unsteady,
)
from reference.checks.check import Check, Curve, Field, Plot, against_known, texts
from reference.checks.manufactured import box_error, distance, polar_error, stretched
from reference.equations import Array
from reference.transport import Scheme

WORDS = texts("order")
# The next term of the error fades as the step is halved. What is left of it on these grids stays
# within this margin, which is a tenth of the gap between two orders.
MARGIN = 0.1
COLD = ("temperature", 0.0)


def orders() -> Iterator[Check]:
    yield _order("steady-1d", 2, partial(box_error, dimensions=1), (24, 48, 96, 192))
    yield _order("steady-2d", 2, partial(box_error, dimensions=2), (24, 48, 96))
    yield _order("steady-3d", 2, partial(box_error, dimensions=3), (12, 18))
    yield _order("sector", 2, partial(polar_error, angle=2.0), (16, 32, 64))
    yield _order("full-ring", 2, partial(polar_error, angle=2 * np.pi), (16, 32, 64))
    yield from _ring()
    yield _order("plate", 2, _plate_error, (16, 32, 64))
    yield _order("slab", 2, _slab_error, (8, 16, 32))
    yield _order("wall-nodes", 2, _wall_nodes_error, (8, 16, 32))
    yield _order("transient-2d", 2, partial(_mode_error, dimensions=2), (16, 32, 64))
    yield _order("transient-3d", 2, partial(_mode_error, dimensions=3), (6, 12, 18))
    for name, f, order in (("explicit", 0, 1), ("implicit", 1, 1), ("crank-nicolson", 0.5, 2)):
        yield _order(name, order, partial(_time_error, f=f), (32, 64, 128, 256))
    schemes: dict[Scheme, int] = {"central": 2, "upwind": 1, "hybrid": 2}
    for scheme, order in schemes.items():
        yield _order(scheme, order, partial(_convection_error, scheme=scheme), (64, 128, 256, 512))


def _order(name: str, order: int, error: Callable[[int], float], sizes: Sequence[int]) -> Check:
    """The slope of log(error) against log(step), from each number of cells or steps to the next."""
    h, errors = sizes[0] / np.array(sizes), np.array([error(n) for n in sizes])
    observed = np.diff(np.log(errors)) / np.diff(np.log(h))
    slope = Curve(WORDS[f"slope-{order}"], h, errors[-1] * (h / h[-1]) ** order)
    curves = [slope, Curve(WORDS["error"], h, errors, "points")]
    return against_known(
        f"order-{name}",
        WORDS[name],
        np.full(observed.size, order),
        observed,
        MARGIN,
        labels=[f"n = {coarse} → {fine}" for coarse, fine in pairwise(sizes)],
    ).showing(Plot(WORDS[name], WORDS["step"], WORDS["error"], curves, log="xy"))


def _ring() -> Iterator[Check]:
    """Between r = 1 at 80 °C and r = 3 at 20 °C, T = 80 − 60 ln(r)/ln(3)."""

    def solved(n: int) -> tuple[Array, Array, Array, Array]:
        mesh = Mesh.polar(stretched(n, 1, 3), np.linspace(0, 2 * np.pi, 37))
        T = conduction(mesh, 2.5, south=("temperature", 80.0), north=("temperature", 20.0))
        r, theta = mesh.nodes
        return r, theta, T, 80 - 60 * np.log(r) / np.log(3)

    yield _order("ring", 2, lambda n: distance(*solved(n)[2:]), (16, 32, 64))
    r, theta, T, exact = solved(20)
    allowed = (2 * (r[0, 0] - 1)) ** 2 / 8 * 60 / np.log(3)  # Δr² |T''|/8, from the inner half cell
    x, y, field = (np.c_[a, a[:, 0]] for a in (r * np.cos(theta), r * np.sin(theta), T))
    yield against_known(
        "order-ring-profile", WORDS["logarithm"], exact[:, 0], T[:, 0], allowed, columns=5
    ).showing(Field(WORDS["logarithm"], x, y, field, "T (°C)"))


def _plate_error(n: int) -> float:
    """At the centre, since the jumps at the corners spoil any norm."""
    data = (1.0, 1.5, 10.0, 40.0, 25.0, 90.0)
    centre = laplace2d(n + 1, 2 * n + 1, *data)[n, n // 2]
    return distance(centre, plate_exact([0.5], [0.75], *data))


def _slab_error(n: int) -> float:
    T = slab(np.full(n, 200.0), 0.02, 10.0, 1e7, 80 / n**2, n**2, 30.0, f=1)
    return distance(T, slab_exact((np.arange(n) + 0.5) * 0.02 / n, 80, 0.02, 1e-6, 200, 30))


def _wall_nodes_error(n: int) -> float:
    x = np.linspace(0, 0.02, n + 1)
    T = unsteady(Mesh.on_nodes(x), 200.0, 10.0, 1e7, 80 / n**2, n**2, f=1, east=("temperature", 30))
    return distance(T, slab_exact(x, 80, 0.02, 1e-6, 200, 30))


def _mode_error(n: int, dimensions: int) -> float:
    """A product of cosines only decays. Crank-Nicolson, with Δt in proportion to Δx."""
    lengths, alpha, Sp, t = np.array([1.0, 0.8, 1.3])[:dimensions], 0.5, -0.6, 0.2
    mesh = Mesh.cartesian(*(stretched(n, 0, length) for length in lengths))
    waves = np.pi / (2 * lengths)
    T0 = np.prod([np.cos(wave * x) for wave, x in zip(waves, mesh.nodes, strict=True)], axis=0)
    walls = dict.fromkeys(("east", "north", "top")[:dimensions], COLD)
    T = unsteady(mesh, T0, 2 * alpha, 2.0, t / n, n, f=0.5, Sc=0.0, Sp=Sp, **walls)
    return distance(T, T0 * np.exp((Sp / 2 - alpha * waves @ waves) * t))


def _time_error(steps: int, f: float) -> float:
    """cos(πx/2L) is a mode of the discrete slab too, so the only error left is that of time."""
    n, t = 5, 0.5
    T0 = np.cos(np.pi * (np.arange(n) + 0.5) / (2 * n))
    rate = (2 * n * np.sin(np.pi / (4 * n))) ** 2
    return distance(slab(T0, 1.0, 1.0, 1.0, t / steps, steps, 0.0, f=f), T0 * np.exp(-rate * t))


def _convection_error(n: int, scheme: Scheme) -> float:
    data = (1.5, 1.2, -0.5, 0.3, 2.0, 7.0)
    exact = convection_exact((np.arange(n) + 0.5) * 1.5 / n, *data)
    return distance(convection(n, *data, scheme=scheme), exact)


CHECKS = {"order": orders}
