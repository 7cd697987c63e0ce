"""The course's results, recomputed by the general solvers. `check.py` says how to add one."""

import importlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from reference.checks.check import Check, Words, texts

# In the order of the report.
MODULES = [
    "steady",
    "transient",
    "convection",
    "plate",
    "differences",
    "cavities",
    "order",
]


@dataclass(frozen=True)
class Problem:
    """The checks of one key."""

    key: str
    title: Words
    checks: list[Check]


def problems(modules: Iterable[str]) -> Iterator[Problem]:
    for name in modules:
        words = texts(name)
        for key, checks in importlib.import_module(f"{__name__}.{name}").CHECKS.items():
            yield Problem(key, words[key], list(_guarded(key, words[key], checks)))


def results() -> dict[str, Any]:
    """Every check, and the misprints that no number shows."""
    return {"problems": list(problems(MODULES)), "misprints": texts("misprints")["misprint"]}


def _guarded(key: str, title: Words, checks: Callable[[], Iterable[Check]]) -> Iterator[Check]:
    """A solver that raises has failed its check, and the other keys still run."""
    try:
        yield from checks()
    except Exception as error:
        cause = f"`{type(error).__name__}: {error}`"
        yield Check(key, title, "failed", None, [], [], [], reason={"en": cause, "fr": cause})
