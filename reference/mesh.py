"""The geometry of control volumes: all that an assembly needs to know of its coordinates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reference.arguments import increasing
from reference.equations import Array

# The two walls of each direction, x first. A neighbour's letter is its wall's initial.
WALLS = (("west", "east"), ("south", "north"), ("bottom", "top"))


@dataclass(frozen=True)
class Direction:
    """One direction of a mesh. Its arrays broadcast against the field."""

    behind: Array  # distance from each node back to its face: δx_w+
    ahead: Array  # and on to the next: δx_e−
    area: Array  # of the faces, of which there is one more than nodes
    closed: bool = False  # the last face is the first, as in a full ring


@dataclass(frozen=True)
class Mesh:
    """Control volumes, per unit of any missing dimension. Fields are [z, y, x] or [r, θ]."""

    volume: Array
    directions: tuple[Direction, ...]  # x first
    _nodes: Callable[[], list[Array]]  # found on demand, since a solve does not need them

    @property
    def shape(self) -> tuple[int, ...]:
        return self.volume.shape

    @property
    def nodes(self) -> tuple[Array, ...]:
        """The coordinates of every node, each with the field's shape: (x, y, z) or (r, θ)."""
        return tuple(np.broadcast_to(axis, self.shape) for axis in self._nodes())

    @classmethod
    def cartesian(
        cls, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None
    ) -> Self:
        """Cells between the faces at `x`, `y` and `z`, with a node at the centre of each."""
        if y is None and z is not None:
            raise ValueError("y must be given with z")
        given = {"x": x, "y": y, "z": z}
        faces = [increasing(name, at) for name, at in given.items() if at is not None]
        widths = [_along(i, np.diff(at)) for i, at in enumerate(faces)]
        directions = []
        for i, width in enumerate(widths):
            half = width / 2
            area = reduce(np.multiply, widths[:i] + widths[i + 1 :], np.ones(1))
            directions.append(Direction(half, half, area))
        return cls(
            reduce(np.multiply, widths),
            tuple(directions),
            lambda: [_along(i, centres(at)) for i, at in enumerate(faces)],
        )

    @classmethod
    def polar(cls, r: ArrayLike, theta: ArrayLike) -> Self:
        """Cells between the faces at `r` and `theta` (radians). A full turn closes on itself.

        As in the lecture notes, west to east is along θ, and south to north is outwards.
        """
        r_faces, theta_faces = increasing("r", r), increasing("theta", theta)
        turns = (theta_faces[-1] - theta_faces[0]) / (2 * np.pi)
        if r_faces[0] < 0:
            raise ValueError("r must be zero or positive")
        if turns > 1 + 1e-9:
            raise ValueError("theta must span at most 2π")
        r_P, dr = _along(1, centres(r_faces)), _along(1, np.diff(r_faces))
        dtheta = np.diff(theta_faces)
        arc = r_P * dtheta
        around = Direction(arc / 2, arc / 2, dr, closed=bool(turns > 1 - 1e-9))
        outwards = Direction(dr / 2, dr / 2, _along(1, r_faces) * dtheta)
        return cls(arc * dr, (around, outwards), lambda: [r_P, centres(theta_faces)])

    @classmethod
    def on_nodes(cls, x: ArrayLike) -> Self:
        """Nodes at `x`, and faces midway. The end nodes lie on the walls and own half a cell."""
        nodes = increasing("x", x)
        half = np.diff(nodes) / 2
        behind, ahead = np.r_[0.0, half], np.r_[half, 0.0]
        return cls(behind + ahead, (Direction(behind, ahead, np.ones(1)),), lambda: [nodes])


def centres(faces: Array) -> Array:
    return (faces[:-1] + faces[1:]) / 2


def _along(direction: int, values: Array) -> Array:
    return values.reshape(-1, *[1] * direction)
