"""A manufactured solution of steady conduction, for any mesh and every kind of wall.

With T = exp(a·x) and k = exp(c·x), div(k grad T) = (a·a + a·c) k T. The source and the walls are
whatever makes that T exact.
"""

from collections.abc import Callable, Sequence

import numpy as np

from reference import Mesh, conduction
from reference.equations import Array
from reference.mesh import WALLS, centres
from reference.walls import Wall

A, C = np.array([0.9, -0.7, 0.5]), np.array([0.4, 0.6, -0.3])
S_P, H = -2.0, 3.0
KINDS = {
    "west": "convection",
    "east": "flux",
    "south": "temperature",
    "north": "convection",
    "bottom": "flux",
    "top": "temperature",
}

# From a mesh's coordinates (x first) to the Cartesian position and the unit vector of each.
Frame = Callable[[Sequence[Array]], tuple[Array, Sequence[Array]]]


def stretched(n: int, start: float, end: float) -> Array:
    """Faces whose last cell is about twice as wide as the first."""
    return np.asarray(start + (end - start) * (2 ** np.linspace(0, 1, n + 1) - 1))


def distance(found: Array, exact: Array) -> float:
    """The root mean square of the error."""
    return float(np.sqrt(np.mean((found - exact) ** 2)))


def box_error(n: int, dimensions: int) -> float:
    faces = [stretched(n + i * n // 6, 0, 1 - 0.2 * i) for i in range(dimensions)]
    return _error(Mesh.cartesian(*faces), faces, _cartesian)


def polar_error(n: int, angle: float) -> float:
    r, theta = stretched(n, 0.5, 1.2), stretched(3 * n, 0, angle)
    return _error(Mesh.polar(r, theta), [theta, r], _polar)


def _error(mesh: Mesh, faces: list[Array], frame: Frame) -> float:
    nodes = [centres(at) for at in faces]
    walls = {}
    for i, direction in enumerate(mesh.directions):
        for name, end in zip(WALLS[i], (0, -1), strict=True):
            if not direction.closed:
                position, units = frame(_grid([*nodes[:i], faces[i][[end]], *nodes[i + 1 :]]))
                outward = units[i] if end else -units[i]
                walls[name] = _wall(KINDS[name], position, outward)
    position = frame(_grid(nodes))[0]
    a, c = A[: len(faces)], C[: len(faces)]
    T, k = np.exp(position @ a), np.exp(position @ c)
    Sc = -(a @ a + a @ c) * k * T - S_P * T
    return distance(conduction(mesh, k, Sc, S_P, **walls), T)


def _wall(kind: str, position: Array, outward: Array) -> Wall:
    a, c = A[: position.shape[-1]], C[: position.shape[-1]]
    T = np.exp(position @ a)
    entering = np.exp(position @ c) * T * (outward @ a)
    values: dict[str, list[Array | float]] = {
        "temperature": [T],
        "flux": [entering],
        "convection": [H, T + entering / H],
    }
    return kind, *map(np.squeeze, values[kind])


def _grid(axes: Sequence[Array]) -> Sequence[Array]:
    return np.meshgrid(*axes[::-1], indexing="ij")[::-1]


def _cartesian(coordinates: Sequence[Array]) -> tuple[Array, Sequence[Array]]:
    return np.stack(coordinates, -1), list(np.eye(len(coordinates)))


def _polar(coordinates: Sequence[Array]) -> tuple[Array, Sequence[Array]]:
    theta, r = coordinates
    outwards = np.stack([np.cos(theta), np.sin(theta)], -1)
    around = np.stack([-np.sin(theta), np.cos(theta)], -1)
    return r[..., None] * outwards, [around, outwards]
