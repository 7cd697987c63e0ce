"""The three kinds of wall (§1.7), and what each adds to the equation of the cell beside it."""

from typing import Any

import numpy as np

from reference.arguments import numbers
from reference.equations import Array

# ("temperature", T), ("flux", g) with g entering, or ("convection", h, T). Each number may be an
# array with one value for each cell along the wall.
Wall = tuple[Any, ...]
INSULATED: Wall = ("flux", 0.0)


def held(T: float) -> Wall:
    return "temperature", T


def checked(name: str, wall: Wall, shape: tuple[int, ...] = ()) -> Wall:
    match wall:
        case ("temperature" | "flux" as kind, value):
            return kind, numbers(name, value, shape=shape)
        case ("convection", h, T):
            h = numbers(f"h of {name}", h, "zero or positive", shape)
            return "convection", h, numbers(name, T, shape=shape)
    kinds = '("temperature", T), ("flux", g) or ("convection", h, T)'
    raise ValueError(f"{name} must be {kinds}, not {wall!r}")


def exchange(wall: Wall, resistance: Array) -> tuple[Array, Array]:
    """(U, g) such that the heat entering by unit area is g − U T_P.

    `resistance` is δx/k, from the node to the wall.
    """
    match wall:
        case ("temperature", T):
            return 1 / resistance, T / resistance
        case ("convection", h, T):
            U = h / (1 + h * resistance)  # 1/h and the half cell in series
            return U, U * T
    return np.zeros(()), wall[1]
