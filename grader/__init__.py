"""Runs a student's file safely and judges what comes back."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:  # every command and every worker imports this package, so it loads nothing
    from reports.records import Result

__all__ = ["grade"]


def grade(
    path: str | PathLike[str],
    assignment: str | PathLike[str] | None = None,
    *,
    lang: Literal["en", "fr"] | None = None,
    only: str | Sequence[str] = (),
    seed: int = 0,
) -> "Result":
    """Grade a file, a folder or a zip as `grade submit` does, and write nothing.

    The result has the fields of `grade submit --json`, and displays as the report in Jupyter.
    Raises `grader.errors.Refusal` when no mark can be given.
    """
    from os import fspath

    from grader.grading import grade_path
    from grader.suites import load_suite

    names = [only] if isinstance(only, str) else only
    suite = load_suite(None if assignment is None else fspath(assignment), seed=seed, only=names)
    return grade_path(path, suite, lang)
