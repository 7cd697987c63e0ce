"""Finds the arguments that a program could ignore and still pass."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from exercises.cases import arrays, call
from exercises.compiler import visible_cases
from exercises.interface import Arguments, Exercise
from exercises.twins import jitter


def idle_arguments(exercise: Exercise) -> Iterator[tuple[str, str]]:
    """Each such argument, and why: it is `constant` over the cases, or `unused` by the answers."""
    cases = [case for *_, case in visible_cases(exercise)]
    for i, name in enumerate(exercise.parameters):
        if not any(_matters(exercise, case, i) for case in cases):
            yield name, "unused"
        elif len({repr(case[i]) for case in cases}) == 1:
            yield name, "constant"


def _matters(exercise: Exercise, case: Arguments, i: int) -> bool:
    right = arrays(exercise, call(exercise.solve, case, {}))
    for other in _others(case[i]):
        try:
            changed = arrays(exercise, call(exercise.solve, (*case[:i], other, *case[i + 1 :]), {}))
        except (ArithmeticError, ValueError, IndexError):
            continue  # no longer valid data, which shows nothing
        for old, new in zip(right, changed, strict=True):
            allowed = exercise.tolerance * max(np.ptp(old), exercise.floor)
            if old.shape != new.shape or np.abs(new - old).max() > allowed:
                return True
    return False


def _others(value: Any) -> list[Any]:
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, float):
        return [value * 1.1, value * 0.9] if value else [1.0]
    scaled = [value * 0.9] if isinstance(value, np.ndarray) else []
    return [jitter(np.random.default_rng(0), value), *scaled]
