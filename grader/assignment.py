"""An assignment: which exercises, what they weigh, and under which rules."""

from typing import Literal

from msgspec import Struct

from grader.limits import Limits
from reports.language import Lang


class Assignment(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The keys of `assignment.toml`. This is a stored format: add keys, never change one."""

    format: Literal[1] = 1
    name: str = ""  # a built-in name, or the file's stem
    title: str = ""
    exercises: dict[str, float]  # weights, in the order of the report
    modules: list[str] = []  # Python files with the instructor's own exercises; absolute once read
    out_of: float = 20
    rounding: float = 0.01  # the total is rounded to a multiple of this, halves up
    lang: Lang | None = None
    secret: str = ""  # without one, anyone can draw the hidden cases
    limits: Limits = Limits()
    credit: dict[str, float] = {}  # the share of an exercise's marks that a named mistake keeps
