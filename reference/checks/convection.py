"""Chapter III: convection and diffusion from φ = 1 to φ = 0, with L = 1, ρ = 1 and Γ = 0.1."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reference import convection, convection_equations, convection_exact
from reference.checks.check import Check, Curve, Plot, Words, against_known, against_print, texts
from reference.checks.systems import LABELS, five_by_five, system
from reference.equations import Array, Equations
from reference.transport import Scheme

WORDS = texts("convection")
FINE = np.linspace(0, 1, 201)

# Each table holds the scheme's value, the exact one, and 100 times the error.
CENTRAL_SLOW = """
    0.9421 0.9388         0.33
    0.8006 0.7964         0.42
    0.6276 0.6225         0.52
    0.4163 0.4100         0.62
    0.1579 0.1506->0.1505 0.73"""
CENTRAL_FAST = """
    1.0356 1.0000   3.56
    0.8694 1.0000  13.06
    1.2573 1.0000  25.73
    0.3521 0.9994  64.74
    2.4644 0.9179 154.65"""
CENTRAL_REFINED = 12 * "1.0000 1.0000 0.00\n" + """\
    1.0000  0.9998->0.9999  0.01
    0.9999  0.9994->0.9997  0.05->0.02
    0.9998  0.9981->0.9990  0.17->0.08
    0.9989  0.9933->0.9964  0.57->0.25
    0.9954  0.9765->0.9874  1.89->0.80
    0.9800  0.9179->0.9561  6.21->2.40
    0.9135  0.7135->0.8466 20.00->6.68
    0.6250 -0.0001->0.4647 62.51->16.03"""  # fmt: skip
UPWIND_SLOW = """
    0.9337 0.9388         0.51
    0.7879 0.7964         0.84
    0.6130 0.6225         0.95
    0.4031 0.4100         0.70->0.69
    0.1512 0.1506->0.1505 0.060->0.061"""
UPWIND_FAST = """
    0.9998 1.0000  0.02
    0.9987 1.0000  0.13
    0.9921 1.0000  0.79
    0.9524 0.9994  4.70
    0.7143 0.9179 20.36"""
HYBRID = """
    1.0000 1.0000  0.00
    1.0000 1.0000  0.00
    1.0000 1.0000  0.00
    1.0000 0.9994  0.06
    0.7143 0.9179 20.36"""


@dataclass(frozen=True)
class Case:
    id: str
    scheme: Scheme
    u: float
    n: int = 5

    def __str__(self) -> str:
        return f"u = {self.u} m/s, n = {self.n}"

    @property
    def x(self) -> Array:
        return (np.arange(self.n) + 0.5) / self.n

    def equations(self) -> Equations:
        return convection_equations(self.n, 1.0, 1.0, self.u, 0.1, 1.0, 0.0, scheme=self.scheme)

    def solve(self) -> Array:
        return convection(self.n, 1.0, 1.0, self.u, 0.1, 1.0, 0.0, scheme=self.scheme)

    def system(self, rows: tuple[str, str, str], b_1: str, solution: str) -> Iterator[Check]:
        matrix, rhs = five_by_five(*rows), f"{b_1} 0 0 0 0"
        yield from system(self.id, self.equations(), matrix, rhs, case=str(self))
        yield self.solution(solution)

    def solution(self, printed: str) -> Check:
        id = f"{self.id}-solution"
        return against_print(id, LABELS["solution"], printed, self.solve(), case=str(self))

    def errors(self, printed: str, reason: Words = "") -> Check:
        phi, exact = self.solve(), _exact(self.x, self.u)
        return against_print(
            f"{self.id}-errors",
            WORDS["errors"],
            printed,
            np.column_stack([phi, exact, 100 * np.abs(phi - exact)]),
            labels=[LABELS[self.scheme], LABELS["exact"], WORDS["error"]],
            rows=[f"x = {x:g}" for x in self.x],
            case=str(self),
            reason=reason,
        ).showing(self.plot())

    def plot(self) -> Plot:
        exact = Curve(LABELS["exact"], FINE, _exact(FINE, self.u))
        found = Curve(LABELS[self.scheme], self.x, self.solve(), "both")
        return Plot(str(self), "x (m)", "φ", [exact, found])


def central() -> Iterator[Check]:
    slow = Case("td-3.1-case-1", "central", 0.1)
    rows = "1.55 -0.45", "-0.55 1 -0.45", "-0.55 1.45"
    yield from slow.system(rows, "1.1", "0.942 0.801 0.628 0.416 0.158")
    yield slow.errors(CENTRAL_SLOW, WORDS["rounded"])

    fast = Case("td-3.1-case-2", "central", 2.5)
    rows = "2.75 0.75", "-1.75 1 0.75", "-1.75 0.25"
    yield from fast.system(rows, "3.5", "1.036 0.869 1.257 0.352 2.464")
    yield fast.errors(CENTRAL_FAST)

    refined = Case("td-3.1-case-3", "central", 2.5, n=20)
    equations = refined.equations()
    yield against_print(
        f"{refined.id}-matrix",
        WORDS["diagonals"],
        "0 7.25 -0.75 6.5\n" + 18 * "-3.25 6->4 -0.75 0\n" + "-3.25 4.75 0 0",
        np.column_stack([-equations.a_nb["W"], equations.a_P, -equations.a_nb["E"], equations.b]),
        exact=True,
        labels=["DI", "DP", "DS", "B"],
        case=str(refined),
        reason=WORDS["diagonal"],
    )
    last = "1.0000 1.0000 1.0000 0.9999 0.9998 0.9989 0.9954 0.9800 0.9135 0.6250"
    yield refined.solution(10 * "1.0000 " + "\n" + last)
    yield refined.errors(CENTRAL_REFINED, WORDS["faces"])

    cell = convection_equations(3, 3.0, 1.0, 4.0, 1.0, 0.0, 0.0, scheme="central")  # D = 1, F = 4
    neighbours = np.array([[100.0, 0, 200], [200, 0, 100]])
    phi_P = [cell.neighbours(phi)[1] / cell.a_P[1] for phi in neighbours]
    yield against_print("td-3.1-unphysical", WORDS["unphysical"], "50 250", phi_P, exact=True)


def upwind() -> Iterator[Check]:
    slow = Case("td-3.2-case-1", "upwind", 0.1)
    rows = "1.6 -0.5", "-0.6 1.1 -0.5", "-0.6 1.6"
    yield from slow.system(rows, "1.1", "0.934 0.788 0.613 0.403 0.1512")
    yield slow.errors(UPWIND_SLOW, WORDS["rounded"])

    fast = Case("td-3.2-case-2", "upwind", 2.5)
    rows = "4 -0.5", "-3 3.5 -0.5", "-3 4"
    yield from fast.system(rows, "3.5", "0.9998 0.9987 0.9921 0.9524 0.7143")
    yield fast.errors(UPWIND_FAST)


def hybrid() -> Iterator[Check]:
    case = Case("td-3.3", "hybrid", 2.5)
    yield from case.system(("3.5 0", "-2.5 2.5 0", "-2.5 3.5"), "3.5", "1.0 1.0 1.0 1.0 0.7143")
    yield case.errors(HYBRID)


def exact_profiles() -> Iterator[Check]:
    x, speeds = FINE[::20], (0.1, 2.5)
    formulas = [(np.e - np.exp(x)) / (np.e - 1), 1 + (1 - np.exp(25 * x)) / (np.exp(25) - 1)]
    names = [f"u = {u} m/s" for u in speeds]
    curves = [Curve(name, FINE, _exact(FINE, u)) for name, u in zip(names, speeds, strict=True)]
    yield against_known(
        "tp-3.1-profiles",
        WORDS["formulas"],
        np.column_stack(formulas),
        np.column_stack([_exact(x, u) for u in speeds]),
        0.0,
        columns=2,
        labels=names,
        rows=[f"x = {at:g}" for at in x],
    ).showing(Plot(LABELS["exact"], "x (m)", "φ", curves))


def central_program() -> Iterator[Check]:
    """The interior rows give φ_i = A + B rⁱ with r = a_W/a_E, and the walls set A and B."""
    for number, (u, n) in enumerate([(0.1, 5), (2.5, 5), (2.5, 20)], start=1):
        case = Case(f"tp-3.2-case-{number}", "central", u, n)
        D = 0.1 * n
        r = (D + u / 2) / (D - u / 2)
        closed_form = 1 - (2 * r ** np.arange(1, n + 1) / (1 + r) - 1) / (r**n - 1)
        yield against_known(
            case.id, WORDS["closed-form"], closed_form, case.solve(), 0.0, columns=5, case=str(case)
        ).showing(case.plot())


def _exact(x: Array, u: float) -> Array:
    return convection_exact(x, 1.0, 1.0, u, 0.1, 1.0, 0.0)


CHECKS = {
    "td-3.1": central,
    "td-3.2": upwind,
    "td-3.3": hybrid,
    "tp-3.1": exact_profiles,
    "tp-3.2": central_program,
}
