"""Steady conduction, div(k grad T) + S_c + S_p T = 0: one assembly for every mesh. SI units."""

import numpy as np
from numpy.typing import ArrayLike

from reference.arguments import increasing, numbers
from reference.equations import Array, Equations
from reference.mesh import WALLS, Mesh
from reference.walls import INSULATED, Wall, checked, exchange


def conduction_equations(
    mesh: Mesh, k: ArrayLike, Sc: ArrayLike = 0.0, Sp: ArrayLike = 0.0, **walls: Wall
) -> Equations:
    """a_nb = A / (δx₋/k_P + δx₊/k_nb), a_P = Σ a_nb − S_p ΔV, b = S_c ΔV (§1.2 to §1.7).

    `k`, `Sc` and `Sp` are numbers or fields. The walls are `west`, `east`, `south`, `north`,
    `bottom` and `top`, and one that is left out is insulated.
    """
    k = numbers("k", k, "positive", mesh.shape)
    a_P = -numbers("Sp", Sp, "zero or negative", mesh.shape) * mesh.volume
    b = numbers("Sc", Sc, shape=mesh.shape) * mesh.volume
    walls = _all_walls(mesh, walls)
    held = held_nodes(mesh, walls)
    a_nb = {}
    for i, (direction, (low, high)) in enumerate(zip(mesh.directions, WALLS, strict=False)):
        axis = -1 - i
        faces = list(mesh.shape)
        faces[axis] += 1
        # In these views the direction comes first, so [0] and [-1] are its two walls.
        behind = _turned(direction.behind / k, mesh.shape, axis)
        centred = direction.ahead is direction.behind
        ahead = behind if centred else _turned(direction.ahead / k, mesh.shape, axis)
        area = _turned(direction.area, tuple(faces), axis)

        a_face = np.zeros(area.shape)  # shared by both cells, so that heat is conserved
        np.divide(area[1:-1], ahead[:-1] + behind[1:], out=a_face[1:-1])
        if direction.closed:
            a_face[[0, -1]] = area[0] / (ahead[-1] + behind[0])
        a_face.flags.writeable = False
        for name, a in ((low, a_face[:-1]), (high, a_face[1:])):
            a_nb[name[0].upper()] = np.moveaxis(a, 0, axis)
            a_P += a_nb[name[0].upper()]

        for name, end, resistance in ((low, 0, behind), (high, -1, ahead)):
            if name in walls and end not in held:
                U, g = exchange(walls[name], resistance[end])
                np.moveaxis(a_P, axis, 0)[end] += U * area[end]
                np.moveaxis(b, axis, 0)[end] += g * area[end]

    equations = Equations(a_P, a_nb, b)
    for node, T in held.items():
        equations = equations.holding(node, T)
    return equations


def conduction(
    mesh: Mesh, k: ArrayLike, Sc: ArrayLike = 0.0, Sp: ArrayLike = 0.0, **walls: Wall
) -> Array:
    """The steady temperature at every node of `mesh`. See `conduction_equations`."""
    equations = conduction_equations(mesh, k, Sc, Sp, **walls)
    _require_level(Sp, walls)
    return equations.solve()


def steady_equations(
    faces: ArrayLike, k: ArrayLike, Sc: ArrayLike, Sp: ArrayLike, left: Wall, right: Wall
) -> Equations:
    """The equations of chapter I, for the cells between `faces`."""
    mesh = Mesh.cartesian(increasing("faces", faces))
    west, east = checked("left", left), checked("right", right)
    return conduction_equations(mesh, k, Sc, Sp, west=west, east=east)


def steady(
    faces: ArrayLike, k: ArrayLike, Sc: ArrayLike, Sp: ArrayLike, left: Wall, right: Wall
) -> Array:
    """Solve (k T')' + S_c + S_p T = 0 at the centres of the cells between `faces`."""
    equations = steady_equations(faces, k, Sc, Sp, left, right)
    _require_level(Sp, {"left": left, "right": right})
    return equations.solve()


def held_nodes(mesh: Mesh, walls: dict[str, Wall]) -> dict[int, float]:
    """The end nodes of `Mesh.on_nodes` that lie on a wall of known temperature, with its value."""
    x = mesh.directions[0]
    return {
        end: float(walls[name][1])
        for name, end, distance in (("west", 0, x.behind), ("east", -1, x.ahead))
        if distance.flat[end] == 0 and walls.get(name, INSULATED)[0] == "temperature"
    }


def _all_walls(mesh: Mesh, given: dict[str, Wall]) -> dict[str, Wall]:
    walls: dict[str, Wall] = {}
    for i, (direction, names) in enumerate(zip(mesh.directions, WALLS, strict=False)):
        along = list(mesh.shape)
        del along[-1 - i]
        for name, end in zip(names, (0, -1), strict=True):
            if not direction.closed and direction.area.flat[end] > 0:  # a disc's centre has none
                walls[name] = checked(name, given.get(name, INSULATED), tuple(along))
    for name in sorted(given.keys() - walls.keys()):
        raise ValueError(f"{name} is not a wall of this mesh, which has {', '.join(walls)}")
    return walls


def _require_level(Sp: ArrayLike, walls: dict[str, Wall]) -> None:
    """With fluxes alone, T + c solves the problem whenever T does."""
    for kind, value, *_ in walls.values():
        if kind == "temperature" or (kind == "convection" and np.any(value)):
            return
    if not np.any(Sp):
        names = " or ".join(walls) or "a wall"
        raise ValueError(f"nothing sets the temperature: give {names} one, or make Sp negative")


def _turned(values: Array, shape: tuple[int, ...], axis: int) -> Array:
    return np.moveaxis(np.broadcast_to(values, shape), axis, 0)
