"""What each known mistake would return, alone or two at once, under each reading."""

import itertools
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from exercises.cases import arrays, call
from exercises.catalogue import texts
from exercises.interface import Arguments, Exercise, Mistake


@dataclass(frozen=True)
class FixedData(Mistake):
    """One of the course's values in place of the argument `name`."""

    name: str = field(kw_only=True)
    value: float = field(kw_only=True)


def mistakes(exercise: Exercise) -> list[Mistake]:
    """The exercise's own mistakes, then one `fixed-data` for each of the course's values."""
    fixed = [fixed_data(name, value) for name, value in exercise.course.items()]
    return [*exercise.mistakes, *fixed]


def fixed_data(name: str, value: float) -> FixedData:
    words = texts("common")["fixed-data"]
    message = {lang: text.format(name=name, value=f"{value:g}") for lang, text in words.items()}
    return FixedData("fixed-data", message, name=name, value=value)


def combinations(known: Sequence[Mistake]) -> Iterator[tuple[int, ...]]:
    """Each mistake, each pair that can go together, and all the course's values at once."""
    yield from ((i,) for i in range(len(known)))
    for (i, first), (j, second) in itertools.combinations(enumerate(known), 2):
        clash = first.solve or second.solve or first.change.keys() & second.change.keys()
        if not clash and (first.id != second.id or isinstance(first, FixedData)):
            yield i, j
    fixed = {mistake.name: i for i, mistake in enumerate(known) if isinstance(mistake, FixedData)}
    if len(fixed) > 2:
        yield tuple(fixed.values())


def answers(
    exercise: Exercise, chosen: Sequence[Mistake], reading: int, cases: Sequence[Arguments]
) -> list[list[Any] | None]:
    """What a program with the `chosen` mistakes returns for each case, or None where it fails."""
    own = next((mistake.solve for mistake in chosen if mistake.solve), None)
    solve, keywords = own or exercise.solve, {} if own else dict(({}, *exercise.readings)[reading])
    for mistake in chosen:
        keywords |= mistake.change
    fixed = {m.name: m.value for m in chosen if isinstance(m, FixedData)}
    names = exercise.parameters

    def answer(case: Arguments) -> list[Any] | None:
        used = tuple(
            _like(v, fixed[n]) if n in fixed else v for n, v in zip(names, case, strict=True)
        )
        try:
            returned = arrays(exercise, call(solve, used, keywords))
        except (ArithmeticError, ValueError, IndexError, RuntimeError):
            return None
        finite = all(np.isfinite(part).all() for part in returned)
        return [part.tolist() for part in returned] if finite else None

    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        return [answer(case) for case in cases]


def _like(given: Any, value: Any) -> Any:
    return np.full_like(given, value) if isinstance(given, np.ndarray) else value
