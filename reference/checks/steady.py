"""Chapter I: the rod, the heated plate and the fin."""

from collections.abc import Iterator

import numpy as np

from reference import steady, steady_equations, thomas
from reference.checks.check import Check, Curve, Plot, against_print, texts
from reference.checks.systems import LABELS, five_by_five, system
from reference.equations import Array
from reference.mesh import centres

WORDS = texts("steady")
MATRIX = five_by_five("3 -1", "-1 2 -1", "-1 3")  # TD 1.1 and 1.2 multiply their rows by Δx
ROD = (np.linspace(0, 0.5, 6), 1.0, 0.0, 0.0, ("temperature", 100.0), ("temperature", 500.0))
ROD_SOLUTION = "140 220 300 380 460"


def rod() -> Iterator[Check]:
    yield from system("td-1.1", steady_equations(*ROD), MATRIX, "200 0 0 0 1000", scale=0.1)
    T, x = steady(*ROD), np.linspace(0, 0.5, 51)
    check = against_print("td-1.1-solution", LABELS["solution"], ROD_SOLUTION, T, exact=True)
    yield check.showing(_profile(ROD[0], T, x, 100 + 800 * x))


def heated_plate() -> Iterator[Check]:
    faces, S = np.linspace(0, 0.02, 6), 2e6
    data = (faces, 1.0, S, 0.0, ("temperature", 100.0), ("temperature", 200.0))
    yield from system("td-1.2", steady_equations(*data), MATRIX, "232 32 32 32 432", scale=0.004)
    T, x = steady(*data), np.linspace(0, 0.02, 51)
    printed = "150 218 254 258 230"
    check = against_print("td-1.2-solution", LABELS["solution"], printed, T, exact=True)
    yield check.showing(_profile(faces, T, x, 100 + 5000 * x + S * x * (0.02 - x) / 2))


def fin() -> Iterator[Check]:
    faces, n, T_air = np.linspace(0, 1, 6), 5.0, 20.0
    data = (faces, 1.0, n**2 * T_air, -(n**2), ("temperature", 100.0), ("flux", 0.0))
    matrix = five_by_five("20 -5", "-5 15 -5", "-5 10")
    yield from system("td-1.3", steady_equations(*data), matrix, "1100 100 100 100 100")
    T, x = steady(*data), np.linspace(0, 1, 51)
    printed = "64.2 39.91->36.91 26.50 22.60 21.30"
    check = against_print("td-1.3-solution", LABELS["solution"], printed, T, reason=WORDS["digit"])
    yield check.showing(_profile(faces, T, x, T_air + 80 * np.cosh(n * (1 - x)) / np.cosh(n)))


def thomas_on_the_rod() -> Iterator[Check]:
    equations = steady_equations(*ROD)
    a, b, c, d = 0.1 * np.array([equations.a_P, *map(equations.a_nb.get, "EW"), equations.b])
    printed = """
        3   2 2 2 3
        1   1 1 1 0
        0   1 1 1 1
        200 0 0 0 1000"""
    yield against_print(
        "tp-1.1-vectors", WORDS["vectors"], printed, [a, b, c, d], exact=True, rows=list("ABCD")
    )
    T = thomas(a, b, c, d)
    yield against_print("tp-1.1-solution", LABELS["solution"], ROD_SOLUTION, T, exact=True)


def _profile(faces: Array, T: Array, x: Array, exact: Array) -> Plot:
    found = Curve(LABELS["volumes"], centres(faces), T, "points")
    return Plot(LABELS["profile"], "x (m)", "T (°C)", [Curve(LABELS["exact"], x, exact), found])


CHECKS = {"td-1.1": rod, "td-1.2": heated_plate, "td-1.3": fin, "tp-1.1": thomas_on_the_rod}
