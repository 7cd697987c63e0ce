"""The text on finite differences shows figures only: compare with exact solutions instead."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import brentq

from reference.checks.check import Check, Curve, Field, Plot, against_known, against_print, texts
from reference.differences import advection, heat, layered_wall, plate_jacobi, plate_sparse
from reference.differences.exact import (
    gaussian_exact,
    layered_exact,
    reactor_exact,
    strip_conductance,
)
from reference.differences.line import Scheme
from reference.equations import Array
from reference.exact import convection_exact

WORDS = texts("differences")
LX, LY, HOT, COLD = 0.05, 0.025, 350.15, 293.15


def gaussian_source() -> Iterator[Check]:
    """The text and its listing give different data, so both are solved."""
    L, n, power, x_c, x_d = 0.01, 150, 500.0, 0.006, 0.0005
    peak = power / (x_d * math.sqrt(math.pi))

    def q(x: Array) -> Array:
        return np.asarray(peak * np.exp(-(((x - x_c) / x_d) ** 2)))

    for source, unit, k, left, right in (
        ("text", "K", 1.5, (5.0, 293.15), (12.0, 288.15)),
        ("listing", "°C", 0.5, (10.0, 18.0), (10.0, 20.0)),
    ):
        x, T = heat(k, q, L, n, ("convection", *left), ("convection", *right))
        exact = gaussian_exact(x, k, power, x_c, x_d, left, right)
        truncation = (L / n) ** 2 / 12 * peak / k  # Δx² T''/12, and the next term is 0.2% of it
        yield _profile(f"fd-1-{source}", source, x, T, exact, 1.01 * truncation, 30, f"T ({unit})")
        lost = left[0] * (T[0] - left[1]) + right[0] * (T[-1] - right[1])
        id = f"fd-1-{source}-balance"
        yield against_known(id, WORDS["balance"], power, lost, 1e-6, case=f"k = {k}")


def three_layers() -> Iterator[Check]:
    """The text gives no wall temperatures: 20 and 0 are used here."""
    thickness = [0.1, 0.25, 0.05]
    for source, k, n in (("text", [0.28, 0.84, 0.05], 80), ("listing", [0.28, 0.84, 0.04], 75)):
        x, T = layered_wall(thickness, k, n, 20.0, 0.0)
        exact = layered_exact(x, thickness, k, 20.0, 0.0)
        # The scheme moves each interface to the nearest node, and is exact for the wall so moved.
        interfaces = np.cumsum(thickness)[:-1]
        moved = np.abs(x[:, None] - interfaces).min(axis=0)
        gained = moved @ np.abs(np.diff(np.reciprocal(k)))
        bound = 20.0 * gained / (np.divide(thickness, k).sum() - gained)
        reason = WORDS["on-nodes" if n == 80 else "between-nodes"]
        yield _profile(f"fd-2-{source}", source, x, T, exact, bound, n // 5, "T (°C)", reason)


def model_problem() -> Iterator[Check]:
    Pe, n = 40.0, 10
    fine = np.linspace(0, 1, 401)
    curves = [Curve(WORDS["exact"], fine, convection_exact(fine, 1, 1, Pe, 1, 0, 1))]
    schemes: dict[Scheme, tuple[float, int]] = {  # u_i is a power of this ratio; and the order
        "central": ((2 + Pe / n) / (2 - Pe / n), 2),
        "upwind": (1 + Pe / n, 1),
    }
    for scheme, (ratio, order) in schemes.items():
        x, u = _model(n, Pe, scheme)
        known = (ratio ** np.arange(n + 1) - 1) / (ratio**n - 1)
        id, title = f"fd-advection-{scheme}", WORDS[scheme]
        plot = Plot(title, "x/L", "u", [*curves, Curve(WORDS["differences"], x, u, "both")])
        yield against_known(id, title, known, u, 1e-12, case="Pe = 40, n = 10").showing(plot)
        grids = [_model(size, 5.0, scheme) for size in (40, 80, 160, 320)]
        errors = [np.abs(u - convection_exact(x, 1, 1, 5.0, 1, 0, 1)).max() for x, u in grids]
        yield _order(f"{id}-order", f"{scheme}-order", order, [x[1] for x, _ in grids], errors)

    onset = brentq(lambda cell: _model(n, cell * n, "central")[1][-2], 0.5, 3.0, xtol=1e-12)
    yield against_print(
        "fd-advection-limit", WORDS["limit"], "1->2", onset, exact=True, reason=WORDS["why-limit"]
    )


def bag_filter() -> Iterator[Check]:
    L, u, alpha, k_r = 3.5, 0.5, 1.85e-5, 1.5
    ends = ("temperature", 1.0), ("flux", 0.0)
    grids = [advection(n, L, u, alpha, *ends, scheme="upwind", k_r=k_r) for n in (350, 700, 1400)]
    exact = [reactor_exact(x, L, u, alpha, k_r, 1.0) for x, _ in grids]
    x, C = grids[0]
    false_diffusion = k_r / u * x[1] / (2 * math.e)  # the peak of the error that u Δx/2 makes
    yield _profile("fd-3-profile", "filter", x, C, exact[0], false_diffusion, 70, "C")
    errors = [np.abs(C - known).max() for (_, C), known in zip(grids, exact, strict=True)]
    yield _order("fd-3-order", "upwind-order", 1, [x[1] for x, _ in grids], errors)


def plate_by_jacobi() -> Iterator[Check]:
    sizes = (20, 50, 100)
    yield _by_jacobi("fd-4-converged", sizes[:1], 1e-10)[0]
    check, runs = _by_jacobi("fd-4-stopped", sizes, 1e-4)
    curves = [
        Curve(f"Nx = {Nx}", range(1, len(changes) + 1), changes)
        for Nx, (_, changes) in zip(sizes, runs, strict=True)
    ]
    history = Plot(WORDS["history"], WORDS["iteration"], "max |ΔT| (K)", curves, log="y")
    T, changes = runs[-1]
    yield check.showing(_isotherms(T), history)
    yield against_print(
        "fd-4-iterations", WORDS["iterations"], "1e4", len(changes), case="Nx = 100"
    )


def plate_by_matrix() -> Iterator[Check]:
    T = plate_sparse(100, 50, LX, LY, HOT, COLD)
    entering, leaving = (T[0] - T[1])[1:-1].sum(), (T[-2] - T[-1])[1:-1].sum()
    yield against_known(
        "fd-5-balance", WORDS["through"], entering, leaving, 1e-8, case="Nx = 100"
    ).showing(_isotherms(T))

    sizes = (32, 64, 128)  # with a multiple of 8, the strip is a quarter of the edge
    coarse, medium, fine = (plate_sparse(n, n // 2, LX, LY, 1, 0)[-2, 1:-1].sum() for n in sizes)
    # The gradient is infinite at the strip's ends, so the error is a Δx + b Δx ln Δx. This sum
    # cancels both terms, and leaves one of the order of (Δx/Ly)² on the medium grid.
    extrapolated, exact = 4 * fine - 4 * medium + coarse, strip_conductance(1 / 4)
    yield against_known("fd-5-flow", WORDS["flow"], exact, extrapolated, exact / 32**2)


def _by_jacobi(
    id: str, sizes: Sequence[int], tolerance: float
) -> tuple[Check, list[tuple[Array, list[float]]]]:
    plates = [(Nx, Nx // 2, LX, LY, HOT, COLD) for Nx in sizes]
    runs = [plate_jacobi(*plate, tolerance) for plate in plates]
    gaps = [np.abs(T - plate_sparse(*p)).max() for p, (T, _) in zip(plates, runs, strict=True)]
    # The error is at most the last change times the steps of a random walk to the cold edge.
    bounds = [tolerance * 2 * Ny**2 for _, Ny, *_ in plates]
    details = {"case": f"tol = {tolerance:g}", "labels": [f"Nx = {Nx}" for Nx in sizes]}
    return against_known(id, WORDS["gap"], [0.0] * len(sizes), gaps, bounds, **details), runs


def _model(n: int, Pe: float, scheme: Scheme) -> tuple[Array, Array]:
    return advection(n, 1.0, Pe, 1.0, ("temperature", 0.0), ("temperature", 1.0), scheme=scheme)


def _profile(
    id: str,
    title: str,
    x: Array,
    found: Array,
    exact: Array,
    tolerance: float,
    every: int,
    quantity: str,
    reason: str = "",
) -> Check:
    """Compares some evenly spaced nodes, and the one that is furthest off."""
    shown = sorted({*range(0, len(x), every), int(np.abs(found - exact).argmax())})
    dots = slice(None, None, max(len(x) // 25, 1))
    curves = [
        Curve(WORDS["exact"], x, exact),
        Curve(WORDS["differences"], x[dots], found[dots], "points"),
    ]
    return against_known(
        id,
        WORDS[title],
        exact[shown],
        found[shown],
        tolerance,
        case=f"n = {len(x) - 1}",
        labels=[f"x = {at:.3g}" for at in x[shown]],
        reason=reason,
    ).showing(Plot(WORDS[title], "x (m)", quantity, curves))


def _order(id: str, title: str, order: int, dx: Sequence[float], errors: Sequence[float]) -> Check:
    steps = np.asarray(dx)
    observed = np.diff(np.log(errors)) / np.diff(np.log(steps))
    slope = Curve(
        "∝ Δx²" if order == 2 else "∝ Δx", steps, errors[-1] * (steps / steps[-1]) ** order
    )
    curves = [Curve(WORDS["differences"], steps, errors, "points"), slope]
    plot = Plot(WORDS[title], "Δx", WORDS["error"], curves, log="xy")
    return against_known(id, WORDS[title], [order] * len(observed), observed, 0.1).showing(plot)


def _isotherms(T: Array) -> Field:
    y, x = np.linspace(0, LY, T.shape[0]), np.linspace(0, LX, T.shape[1])
    return Field(WORDS["isotherms"], x, y, T, "T (K)")


CHECKS = {
    "fd-1": gaussian_source,
    "fd-2": three_layers,
    "fd-advection": model_problem,
    "fd-3": bag_filter,
    "fd-4": plate_by_jacobi,
    "fd-5": plate_by_matrix,
}
