"""A linear system, as a TD prints it."""

from collections.abc import Iterator
from typing import Any

from reference.checks.check import Check, against_print, texts
from reference.equations import Equations

LABELS = texts("labels")


def system(
    id: str, equations: Equations, matrix: str, rhs: str, scale: float = 1.0, **details: Any
) -> Iterator[Check]:
    """The matrix and the right-hand side, which the course prints exactly, times `scale`."""
    A, b = scale * equations.matrix().toarray(), scale * equations.b
    yield against_print(f"{id}-matrix", LABELS["matrix"], matrix, A, exact=True, **details)
    yield against_print(f"{id}-rhs", LABELS["rhs"], rhs, b, exact=True, **details)


def five_by_five(first: str, inner: str, last: str) -> str:
    """A tridiagonal matrix in full, from the non-zero entries of its three kinds of row."""
    inside = ["0 " * i + inner + " 0" * (2 - i) for i in range(3)]
    return "\n".join([f"{first} 0 0 0", *inside, f"0 0 0 {last}"])
