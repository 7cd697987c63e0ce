"""Whether an answer comes from a library's solver, or was only checked against one.

The function is run again with the solvers' results nudged. An answer that was copied or rounded
follows the nudge while the code takes the same route. A check either lets the answer stand, or
takes another route: it raises, warns, or falls back on the library.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grader.running.interface import Outcome, Value

_LAST_DIGIT = 4e-16
# The large ones get through rounding, and the small ones past a test of the residual.
_NUDGES = (1e-2, 1e-6, 1e-10, _LAST_DIGIT)


class Trial(NamedTuple):
    outcome: Outcome
    route: int


def solver_behind(attempt: Callable[[float, float], Trial]) -> str | None:
    """`attempt(shift, nudge)` calls the function with results moved by both, in relative terms."""
    plain = attempt(0, 0)
    if not plain.outcome.solvers:
        return None
    for size in _NUDGES:
        moved = attempt(size, 0)
        if _follows(plain, moved):
            if _follows(plain, attempt(0, 0)):  # it varies by itself
                return None
            # `np.where(close, mine, theirs)` falls back without a branch. It alone follows the
            # last digit away from the solution, but not at it.
            copied = _follows(plain, attempt(0, _LAST_DIGIT))
            if copied or not _follows(moved, attempt(size, _LAST_DIGIT)):
                return plain.outcome.solvers[-1]
            return None
        if moved.outcome.status == "returned" and _same(plain.outcome.value, moved.outcome.value):
            return None
    return None


def _follows(before: Trial, after: Trial) -> bool:
    if after.outcome.status != "returned" or after.route != before.route:
        return False
    return not _same(before.outcome.value, after.outcome.value)


def _same(one: Value | None, other: Value | None) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return type(one) is type(other)
