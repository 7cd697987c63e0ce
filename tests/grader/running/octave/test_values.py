"""What goes into a function, and what comes back."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from grader.running.interface import Unusable, Wanted


def test_arguments_arrive_as_matlab_has_them(in_turn):
    inputs = (5, ["convection", 2.5, 0.1], [["flux", 1.0]], [[[1, 2, 3], [4, 5, 6]]] * 2)
    bodies = ["T = isa(v0, 'double') * v0 / 2;", "T = strcmp(v1{1}, 'convection') * v1{3};"]
    bodies += ["T = v2{1}{2};", "T = v3;", "T = v4([1 2]);"]
    outcomes = in_turn(bodies, *inputs, {"formula": "2*x**2/x + (-1.0)*exp(0*x)"})
    assert [o.value.tolist() for o in outcomes] == [2.5, 0.1, 1, inputs[3], [1, 3]]


def test_results_keep_every_digit_or_say_what_they_are(in_turn):
    numbers = {
        "[pi; 1e-300]": [np.pi, 1e-300],
        "[NaN NA -Inf]": [np.nan, np.nan, -np.inf],
        "sparse([1 0])": [1, 0],
        "int32([1 2])": [1, 2],
        "{1, 2}": [1, 2],
        "complex([1 2], 0)": [1, 2],
        "cat(3, [1 2], [3 4])": [[[1, 3], [2, 4]]],
    }
    others = {"[]": "none", "'abc'": "text", "[1i 2]": "complex", "struct()": "other"}
    outcomes = in_turn([f"T = {value};" for value in (*numbers, *others)])
    for outcome, expected in zip(outcomes, numbers.values(), strict=False):
        assert_array_equal(outcome.value, np.array(expected, float), strict=True)
    assert [outcome.value.kind for outcome in outcomes[len(numbers) :]] == list(others.values())


@pytest.mark.parametrize(
    ("outputs", "count", "expected"),
    [
        ("[T, x] =", 1, 2),
        ("[x, T] =", 1, (1, 2)),
        ("[x, unset] =", 1, 1),
        ("[x, T, unset] =", 2, (1, 2)),
        ("unset =", 1, Unusable("none")),
        ("", 1, Unusable("none")),
    ],
)
def test_which_outputs_are_the_answer(call, outputs, count, expected):
    source = f"% x and T\nfunction {outputs} f(v)\nx = 1; T = 2; disp(T)\nend"
    outcome = call(source, wanted=Wanted("f", ["v"], outputs=count))
    assert (outcome.value, outcome.printed) == (expected, "2\n")


def test_code_may_assume_rows_or_columns(in_turn):
    bodies = [
        "T = v0 + [10 0 0];",
        "T = v0 + [10; 0; 0];",  # a square from a row
        "T = eye(3) * v0; T(1) = T(1) + 10;",  # an error from a row
        "d = v0 + [10; 0; 0]; for i = 1:3, T(i) = d(i); end",  # wrong numbers from a row
        "d = v0 + [10 0 0]; for i = 1:3, T(i) = d(i); end",
        "for i = 1:size(v0, 1), T(i) = v0(i) + 10 * (i == 1); end",
        "T = zeros(size(v0)); for i = 1:size(v0, 1), T(i) = v0(i) + 10 * (i == 1); end",
        "T = []; for x = v0, T(end + 1) = x; end, T(1) = T(1) + 10;",
    ]
    assert [o.value.tolist() for o in in_turn(bodies, [1.0, 2.0, 4.0])] == [[11, 2, 4]] * len(
        bodies
    )


def test_code_may_assume_a_row_and_a_column(in_turn):
    (outcome,) = in_turn(["T = v1 * v0;"], [1.0, 2.0], [1.0, 3.0, 5.0])
    assert outcome.value.tolist() == [[1, 2], [3, 6], [5, 10]]


def test_the_error_shown_is_the_one_in_the_orientation_that_was_meant(in_turn):
    (outcome,) = in_turn(["T = eye(2) * v0;\nT = T(3);"], [1.0, 2.0])
    assert outcome.fault.source == "T = T(3);"


OWN = "T = [3 * d(1) - d(2); 2 * d(2) - d(1)] / 5 * 2^0;"


@pytest.mark.parametrize(
    ("body", "solver"),
    [
        ("T = [2 * A \\ d] * 2;", "A\\b"),
        ("T = inv(A) * d;", "inv"),
        ("T = feval('linsolve', A, d);", "linsolve"),
        ("T = d' / A';", "b/A"),
        ("T = A^-1 * d;", "A^-1"),
        ("T = round(A \\ d * 1e8) / 1e8;", "A\\b"),
        ("T = A \\ d; assert(norm(A * T - d) < 1e-9)", "A\\b"),
        (OWN + "inv = 2 \\ 2; T = T * inv;", None),
        (OWN + "disp(norm(T - A \\ d))", None),
        (OWN + "assert(norm(T - inv(A) * d) < 1e-14)", None),
        (OWN + "if norm(T - A \\ d) > 1e-9, T = A \\ d; end", None),
        (OWN + "if norm(T - A \\ d) > 1e-9, T = 0 * T; end", None),
    ],
)
def test_a_library_solver_is_caught_when_the_answer_comes_from_it(load, body, solver):
    source = f"function T = f(d)\nA = [2 1; 1 3]; d = d(:);\n{body}\nend"
    runner = load(source, [Wanted("f", ["d"], own_solver=True)])
    assert runner.library_solver("f", [[1.0, 7.0]], 6) == solver


def test_watching_solvers_changes_no_arithmetic(call):
    source = "function T = f(v)\nx = 1:4; T = [-v^2/2, 2^-1^2, x(end/2) 1/v/2, x.^2/x, 2\\v];\nend"
    outcome = call(source, wanted=Wanted("f", ["v"], own_solver=True))
    assert_allclose(outcome.value, [-4.5, 0.25, 2, 1 / 6, 100 / 30, 1.5], rtol=1e-14)
    assert outcome.solvers == ["b/A"]
