"""The record of one check, and the two ways to make one: against print, or against a known value.

A module of checks holds `CHECKS`, which maps each key to a function that yields its checks:

    WORDS = texts("steady")      # texts/steady.toml: `en` and `fr` under each key and each label

    def rod() -> Iterator[Check]:
        yield against_print("td-1.1-solution", WORDS["solution"], "140 220 300", steady(...))

    CHECKS = {"td-1.1": rod}

Add its name to `MODULES` in `__init__.py`. Misprints in formulas and listings, which no number
shows, are listed in texts/misprints.toml.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from reference.equations import Array

# {"en": ..., "fr": ...}, or symbols and numbers alone, whose decimal points follow the language.
Words = str | Mapping[str, str]
Status = Literal["reproduced", "erratum", "failed"]
ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Curve:
    label: Words
    x: Array | Sequence[float]
    y: Array | Sequence[float]
    style: Literal["line", "points", "both"] = "line"


@dataclass(frozen=True)
class Plot:
    """Curves. `log` is "y" for a history of residuals, and "xy" for a convergence."""

    title: Words
    x_label: Words
    y_label: Words
    curves: Sequence[Curve]
    log: Literal["", "y", "xy"] = ""


@dataclass(frozen=True)
class Field:
    """Isolines of `values[row, column]`. For streamlines, give the stream function, not `filled`.

    `x` and `y` are the grid's lines, or arrays with the shape of `values`.
    """

    title: Words
    x: Array
    y: Array
    values: Array
    label: Words = ""  # of the values
    filled: bool = True
    levels: Sequence[float] = ()  # increasing; by default, evenly spread


@dataclass(frozen=True)
class Check:
    """`computed` matches `printed` and `expected` entry by entry, within `tolerance`."""

    id: str  # starts with its key
    title: Words
    status: Status
    printed: list[float] | None  # None where the text prints no number
    computed: list[float]
    expected: list[float]  # as printed, but for misprints; or from theory or a benchmark
    tolerance: list[float]
    columns: int = 0  # entries in each row of a table; 0 for a single row
    as_printed: Sequence[str] = ()  # the digits of `printed`
    corrections: Sequence[str] = ()  # the right digits of each misprint, and "" elsewhere
    labels: Sequence[Words] = ()  # a heading for each column
    rows: Sequence[Words] = ()  # and for each row
    case: str = ""  # the data that tell it from its neighbours, in symbols: "u = 2.5 m/s"
    reason: Words = ""  # why print is wrong, or any remark
    figures: Sequence[Plot | Field] = ()

    def showing(self, *figures: Plot | Field) -> Self:
        return replace(self, figures=figures)


def against_print(
    id: str, title: Words, table: str, computed: ArrayLike, *, exact: bool = False, **details: Any
) -> Check:
    """Compare with a printed `table`, to half of each last digit, or to round-off if `exact`.

    Write a misprint as `39.91->36.91`, with a right value found without the solver, and give a
    `reason`. It is an erratum only if the solver gives the right value and not the printed one.
    """
    rows = [line.split() for line in table.strip().splitlines()]
    entries = [entry.partition("->") for row in rows for entry in row]
    as_printed, corrections = [entry[0] for entry in entries], [entry[2] for entry in entries]
    right = [correction or digits for digits, _, correction in entries]
    tolerance = [0.0 if exact else _half_unit(digits) for digits in right]
    check = against_known(id, title, [float(digits) for digits in right], computed, tolerance)
    status = check.status
    if status == "reproduced" and any(corrections):
        confirmed = all(
            _misprinted(digits, value, exact)
            for digits, correction, value in zip(
                as_printed, corrections, check.computed, strict=True
            )
            if correction
        )
        status = "erratum" if confirmed else "failed"
    return replace(
        check,
        status=status,
        printed=[float(_readable(digits)) for digits in as_printed],
        columns=len(rows[0]),
        as_printed=as_printed,
        corrections=corrections,
        **details,
    )


def against_known(
    id: str,
    title: Words,
    expected: ArrayLike,
    computed: ArrayLike,
    tolerance: ArrayLike,
    **details: Any,
) -> Check:
    """Compare with values from theory, a benchmark or another method. `tolerance` is absolute.

    `details` are fields of `Check`.
    """
    wanted, found = (np.asarray(values, dtype=float).ravel() for values in (expected, computed))
    allowed = np.broadcast_to(np.asarray(tolerance, dtype=float).ravel(), wanted.shape)
    agree = wanted.shape == found.shape and _close(found, wanted, allowed)
    status: Status = "reproduced" if agree else "failed"
    return Check(
        id, title, status, None, found.tolist(), wanted.tolist(), allowed.tolist(), **details
    )


def texts(topic: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "texts" / f"{topic}.toml").read_text("utf-8"))


def _close(found: Any, wanted: Any, allowed: Any) -> bool:
    return bool(np.all(np.abs(found - wanted) <= allowed + ROUND_OFF * np.abs(wanted) + 1e-12))


def _half_unit(digits: str) -> float:
    return 0.5 * 10.0 ** int(Decimal(digits).as_tuple().exponent)


def _readable(digits: str) -> str:
    """As much of a misprint as is a number: 150.0 of 150.0.385."""
    return re.sub(r"(\.\d*)\..*", r"\1", digits)


def _misprinted(digits: str, value: float, exact: bool) -> bool:
    if _readable(digits) != digits:
        return True
    return not _close(value, float(digits), 0.0 if exact else _half_unit(digits))
