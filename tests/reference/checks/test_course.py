"""The checks of `grade verify`, one test each. Those of finite differences and SIMPLE are apart."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from reference.checks import problems

PROBLEMS = list(problems(["steady", "transient", "convection", "plate", "order"]))
CHECKS = {check.id: check for problem in PROBLEMS for check in problem.checks}
ERRATA = {
    "td-1.3-solution",
    "td-2.1-positivity",
    "tp-2.2-implicit-2s",
    "tp-2.2-step-8s",
    "slab-nodes-4.4",
    "slab-nodes-4.5",
    "td-3.1-case-1-errors",
    "td-3.1-case-3-matrix",
    "td-3.1-case-3-errors",
    "td-3.2-case-1-errors",
    "plate-true-row",
    "plate-true-errors",
}


@pytest.mark.parametrize("id", sorted(CHECKS.keys() | ERRATA))
def test_check(id):
    check = CHECKS[id]
    assert check.status == ("erratum" if id in ERRATA else "reproduced"), check.reason
    assert bool(check.reason) == (id in ERRATA)


def test_ids_are_distinct_and_start_with_their_key():
    assert len(CHECKS) == sum(len(problem.checks) for problem in PROBLEMS)
    assert all(c.id.startswith(problem.key) for problem in PROBLEMS for c in problem.checks)


# The right values of the errata, found again without any solver of the project.


def agree(id, values, where=slice(None)):
    check = CHECKS[id]
    gap = np.abs(np.array(check.expected)[where] - np.array(values, dtype=float).ravel())
    assert (gap <= np.array(check.tolerance)[where] + 1e-9).all()


def printed_system(name):
    matrix, rhs = CHECKS[f"{name}-matrix"].printed, CHECKS[f"{name}-rhs"].printed
    return np.linalg.solve(np.reshape(matrix, (5, 5)), rhs)


def test_the_fin_from_its_printed_system():
    agree("td-1.3-solution", printed_system("td-1.3"))


def test_the_implicit_row_from_the_printed_matrix():
    A, T = np.reshape(CHECKS["td-2.2-matrix"].printed, (5, 5)) - 150 * np.eye(5), np.full(5, 200)
    for _ in range(5):
        T = np.linalg.solve(A, 50 * T)  # a step four times longer divides a_P⁰ = 200 by four
    agree("tp-2.2-step-8s", T, slice(5, 10))


def test_table_4_5_from_the_notes_equations_in_fractions():
    rows = [[Fraction(200)] * 5 + [0]]
    for _ in range(10):
        T = rows[-1]
        inner = [(25 * T[i - 1] + 150 * T[i] + 25 * T[i + 1]) / 200 for i in range(1, 5)]
        rows.append([(25 * T[1] + 75 * T[0]) / 100, *inner, 0])
    agree("slab-nodes-4.5", rows)


def profile(Pe, x):
    top = Decimal(Pe).exp()
    return np.array([float((top - Decimal(Pe * at).exp()) / (top - 1)) for at in x])


@pytest.mark.parametrize("name", ["td-3.1-case-1", "td-3.2-case-1"])
def test_the_slow_flows_errors_from_the_printed_system(name):
    phi, exact = printed_system(name), profile(1, np.arange(0.1, 1, 0.2))
    agree(f"{name}-errors", np.c_[phi, exact, 100 * abs(phi - exact)])


def test_the_refined_errors_in_closed_form_and_the_cause_of_their_misprint():
    x, phi = np.arange(0.025, 1, 0.05), 1 - 0.375 * (3 / 13) ** np.arange(19, -1, -1)
    agree("td-3.1-case-3-errors", np.c_[phi, profile(25, x), 100 * abs(phi - profile(25, x))])
    at_faces = 1 + (1 - np.exp(25 * (x + 0.025))) / 7.2e10
    assert_allclose(CHECKS["td-3.1-case-3-errors"].printed[1::3], at_faces, atol=5e-5)
