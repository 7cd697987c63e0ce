"""The homework's plate: 60 mm by 90 mm, its north edge at 100 °C and the others at 50 °C."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reference import laplace2d, laplace_equations, laplace_exact, line_by_line
from reference.checks.check import Check, Field, Words, against_known, against_print, texts
from reference.equations import Array

WORDS = texts("plate")
L, H, EDGES = 60.0, 90.0, (50.0, 50.0, 50.0, 100.0)
GRIDS = ((4, 6), (8, 12), (16, 24))

# Both are printed with the north edge first.
EQUAL_WEIGHTS = """
    100.0 100.0 100.0 100.0 100.0 100.0 100.0 100.0
     50.0  73.9  82.5  85.5  85.5  82.5  73.9  50.0
     50.0  63.1  70.7  74.0  74.0  70.7  63.1  50.0
     50.0  57.8  63.2  65.8  65.8  63.2  57.8  50.0
     50.0  54.8  58.4  60.3  60.3  58.4  54.8  50.0
     50.0  53.0  55.4  56.6  56.6  55.4  53.0  50.0
     50.0  51.9  53.4  54.3  54.3  53.4  51.9  50.0
     50.0  51.2  52.2  52.7  52.7  52.2  51.2  50.0
     50.0  50.7  51.3  51.7  51.7  51.3  50.7  50.0
     50.0  50.4  50.8  51.0  51.0  50.8  50.4  50.0
     50.0  50.2  50.3  50.4  50.4  50.3  50.2  50.0
     50.0  50.0  50.0  50.0  50.0  50.0  50.0  50.0"""
SERIES = """
    100.0 100.0 100.0 100.0 100.0 100.0 100.0 100.0
     50.0  74.7  83.6  86.5  86.5  83.6  74.7  50.0
     50.0  63.4  71.7  75.1  75.1  71.7  63.4  50.0
     50.0  58.1  63.9  66.8  66.8  63.9  58.1  50.0
     50.0  55.1  59.0  61.1  61.1  59.0  55.1  50.0
     50.0  53.3  55.8  57.2  57.2  55.8  53.3  50.0
     50.0  52.1  53.8  54.7  54.7  53.8  52.1  50.0
     50.0  51.3  52.4  53.0  53.0  52.4  51.3  50.0
     50.0  50.8  51.5  51.9  51.9  51.5  50.8  50.0
     50.0  50.5  50.9  51.1  51.1  50.9  50.5  50.0
     50.0  50.2  50.4  50.5  50.5  50.4  50.2  50.0
     50.0  50.0  50.0  50.0  50.0  50.0  50.0  50.0"""
UNDER_THE_HOT_EDGE = "73.9->74.59 82.5->83.19 85.5->86.12 85.5->86.12 82.5->83.19 73.9->74.59"


def plate() -> Iterator[Check]:
    homework, true, exact = _equal_weights(8, 12), laplace2d(8, 12, L, H, *EDGES), _series(8, 12)
    for name, printed, T in (("homework", EQUAL_WEIGHTS, homework), ("series", SERIES, exact)):
        check = against_print(f"plate-{name}", WORDS[name], printed, T[::-1])
        yield check.showing(_isotherms(WORDS[name], T))

    # The homework gives bounds, which are its errors rounded up to the next tenth.
    labels, bounds = [f"{nx} × {ny}" for nx, ny in GRIDS], [2.3, 1.2, 0.7]
    errors = [np.abs(_equal_weights(*grid) - _series(*grid)).max() for grid in GRIDS]
    check = against_known(
        "plate-homework-errors", WORDS["bounds"], np.subtract(bounds, 0.05), errors, 0.05
    )
    yield replace(check, printed=bounds, as_printed=[f"< {b}" for b in bounds], labels=labels)

    yield against_print(
        "plate-true-row", WORDS["row"], UNDER_THE_HOT_EDGE, true[-2, 1:-1], reason=WORDS["weights"]
    )
    yield against_known(
        "plate-true-stencil", WORDS["true"], _sine_sum(8, 12)[::-1], true[-2:0:-1, 1:-1], 0.0,
        columns=6,
    ).showing(_isotherms(WORDS["true"], true))  # fmt: skip
    yield against_print(
        "plate-true-errors",
        WORDS["errors"],
        "2.3->0.50 1.2->0.44 0.7->0.37",
        [np.abs(laplace2d(*grid, L, H, *EDGES) - _series(*grid)).max() for grid in GRIDS],
        labels=labels,
        reason=WORDS["smaller"],
    )

    swept = line_by_line(laplace_equations(8, 12, L, H, *EDGES))
    yield against_known("plate-sweeps", WORDS["sweeps"], true[::-1], swept[::-1], 1e-5, columns=8)


def _equal_weights(nx: int, ny: int) -> Array:
    """The homework's stencil is the true one on square cells."""
    return laplace2d(nx, ny, nx - 1.0, ny - 1.0, *EDGES)


def _series(nx: int, ny: int) -> Array:
    return laplace_exact(np.linspace(0, L, nx), np.linspace(0, H, ny), L, H, 50.0, 100.0)


def _sine_sum(nx: int, ny: int) -> Array:
    """The true stencil's inner nodes by separation of variables, with no linear system."""
    i, j = np.arange(1, nx - 1), np.arange(1, ny - 1)[:, None]
    angle, ratio = np.pi * i / (nx - 1), (H / (ny - 1)) / (L / (nx - 1))
    modes, decay = np.sin(np.outer(angle, i)), np.arccosh(1 + ratio**2 * (1 - np.cos(angle)))
    amplitudes = 2 / (nx - 1) * modes.sum(axis=1) * np.sinh(decay * j) / np.sinh(decay * (ny - 1))
    return np.asarray(50 + 50 * amplitudes @ modes)


def _isotherms(title: Words, T: Array) -> Field:
    ny, nx = T.shape
    x, y = np.linspace(0, L, nx), np.linspace(0, H, ny)
    return Field(title, x, y, T, "T (°C)", levels=range(55, 100, 5))


CHECKS = {"plate": plate}
