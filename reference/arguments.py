"""Checks on a solver's data. Each returns the value in the form that the solver needs."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reference.equations import Array

Rule = Literal["finite", "positive", "zero or positive", "zero or negative", "between 0 and 1"]


def numbers(
    name: str, value: ArrayLike, rule: Rule = "finite", shape: tuple[int, ...] | None = None
) -> Array:
    """Finite numbers that keep `rule`. With `shape`: one number, or an array of that shape."""
    try:
        array = np.asarray(value).astype(np.float64, casting="same_kind", copy=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold real numbers, not {value!r}") from None
    if shape is not None and array.shape not in ((), shape):
        wanted = f"one number or an array of shape {shape}" if shape else "one number"
        raise ValueError(f"{name} must be {wanted}, not an array of shape {array.shape}")
    if array.size == 0:
        raise ValueError(f"{name} is empty")
    low, high = float(array.min()), float(array.max())
    if not -np.inf < low <= high < np.inf:
        raise ValueError(f"{name} must be finite")
    kept = {
        "finite": True,
        "positive": low > 0,
        "zero or positive": low >= 0,
        "zero or negative": high <= 0,
        "between 0 and 1": low >= 0 and high <= 1,
    }
    if not kept[rule]:
        raise ValueError(f"{name} must be {rule}")
    return array


def number(name: str, value: float, rule: Rule = "finite") -> float:
    return float(numbers(name, value, rule, shape=()))


def count(name: str, value: int, least: int) -> int:
    if not isinstance(value, int | np.integer) or value < least:
        raise ValueError(f"{name} must be an integer of at least {least}, not {value!r}")
    return int(value)


def row(name: str, value: ArrayLike, least: int = 1) -> Array:
    """A 1-D array of at least `least` numbers."""
    array = numbers(name, value)
    if array.ndim != 1 or array.size < least:
        raise ValueError(f"{name} must be a 1-D array of at least {least} numbers")
    return array


def increasing(name: str, value: ArrayLike) -> Array:
    """Two positions or more, each beyond the last."""
    array = row(name, value, least=2)
    if not (array[1:] > array[:-1]).all():
        raise ValueError(f"{name} must be strictly increasing")
    return array


def within(name: str, value: ArrayLike, length: float) -> Array:
    """Positions from 0 to `length`. One that round-off puts just outside is brought back."""
    array = numbers(name, value)
    inside = np.clip(array, 0.0, length)
    if np.abs(array - inside).max() > 1e-9 * length:
        raise ValueError(f"{name} must lie between 0 and {length:g}")
    return np.asarray(inside)
