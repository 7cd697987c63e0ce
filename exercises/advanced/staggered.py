"""What the exercises on SIMPLE share: their words, their fields and their mistakes."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from exercises.catalogue import joined, texts, worded_mistake
from exercises.interface import Arguments, Aspect
from exercises.twins import jitter
from reference.equations import Array, Equations
from reference.simple import Cavity

TEXT = texts("simple")
mistake = partial(worded_mistake, TEXT)
Level = Literal["first", "last", "mean"]


def statement(name: str) -> dict[str, str]:
    return joined(TEXT["grid"], TEXT[name]["statement"])


def aspects(name: str, cases: dict[str, list[Arguments]]) -> list[Aspect]:
    return [Aspect(id, TEXT[name]["aspect"][id], listed) for id, listed in cases.items()]


def uneven(rows: int, columns: int, low: float, high: float, turn: float) -> Array:
    """Short numbers between `low` and `high`, with no pattern that a wrong index could keep."""
    share = (np.arange(1, rows * columns + 1) ** 2 * np.sqrt(turn)) % 1
    return np.asarray(low + (high - low) * share).round(2).reshape(rows, columns)


def velocities(nx: int, ny: int, low: float, high: float) -> tuple[Array, Array]:
    u, v = uneven(ny, nx - 1, low, high, 2), uneven(ny - 1, nx, low, high, 3)
    return np.pad(u, ((0, 0), (1, 1))), np.pad(v, ((1, 1), (0, 0)))


def d_fields(nx: int, ny: int, low: float, high: float) -> tuple[Array, Array]:
    return uneven(ny, nx - 1, low, high, 5), uneven(ny - 1, nx, low, high, 7)


def each_entry(arrays: Sequence[Array]) -> list[Equations]:
    """Equations that only say what each entry is, so that a wrong entry marks its place."""
    return [Equations(np.ones(array.shape), {}, array) for array in arrays]


def from_level(p: Array, level: Level) -> Array:
    return np.asarray(p - {"first": p[0, 0], "last": p[-1, -1], "mean": p.mean()}[level])


def relaxation_twin(rng: Generator, *case: Any) -> Arguments:
    """Without relaxation, the twin has none."""
    return *jitter(rng, case[:-1]), 1.0 if case[-1] == 1 else jitter(rng, case[-1])


class FarWalls(Cavity):
    """Its walls are a whole cell from the velocities that run along them."""

    def u_equations(self, u: Array, v: Array, p: Array) -> Equations:
        D = self.mu * self.dx / self.dy
        return super().u_equations(u, v, p).adding(0, a_P=-D).adding(-1, a_P=-D, b=-D * self.U_lid)

    def v_equations(self, u: Array, v: Array, p: Array, theta: Array) -> Equations:
        D = self.mu * self.dy / self.dx
        return super().v_equations(u, v, p, theta).adding(np.s_[:, [0, -1]], a_P=-D)
