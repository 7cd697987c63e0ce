"""Runs a stranger's code in other processes. docs/containment.md says what that protects."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.running.workers import Workers

__all__ = ["Workers"]


def __getattr__(name: str) -> Any:
    # Workers import this package too, and must not pay for the grader's side of it.
    if name != "Workers":
        raise AttributeError(name)
    from grader.running.workers import Workers

    return Workers
