"""SIMPLE as a whole, on a cavity small enough for plain loops."""

from functools import partial
from typing import Any

import numpy as np

from exercises.advanced.staggered import TEXT, FarWalls, Level, aspects, from_level, statement
from exercises.interface import Exercise, Mistake
from reference.equations import Array
from reference.mesh import centres
from reference.simple import Cavity, simple
from reference.transport import Scheme


def solve(
    nx: int,
    ny: int,
    L: float,
    H: float,
    rho: float,
    mu: float,
    U_lid: float,
    *,
    scheme: Scheme = "upwind",
    kind: type[Cavity] = Cavity,
    density: float | None = None,
    level: Level = "first",
) -> tuple[Array, Array, Array]:
    cavity = kind(nx, ny, L, H, density or rho, mu, U_lid, scheme=scheme)
    flow = simple(cavity, alpha_u=0.6, alpha_p=0.5)  # the quickest on grids this coarse
    return flow.u, flow.v, from_level(flow.p, level)


def grid(nx: int, ny: int, L: float, H: float, *_: float) -> tuple[dict[str, Array], ...]:
    x, y = np.linspace(0, L, nx + 1), np.linspace(0, H, ny + 1)
    x_P, y_P = centres(x), centres(y)
    return {"y": y_P, "x": x}, {"y": y, "x": x_P}, {"y": y_P, "x": x_P}


def alone(id: str, text: str = "", where: tuple[str, ...] = (), **change: Any) -> Mistake:
    """A mistake that is not tried in pairs, since each variant costs a run of SIMPLE."""
    return Mistake(id, TEXT[text or id], solve=partial(solve, **change), where=where)


CAVITY = Exercise(
    "cavity",
    solve,
    TEXT["cavity"]["title"],
    statement("cavity"),
    aspects(
        "cavity",
        {
            "viscous": [(4, 4, 1, 1, 1, 1.5, 4.5)],
            "inertial": [(4, 4, 1, 1, 1, 0.12, 8.5)],
            "stretched": [(5, 4, 1.4, 0.7, 1.8, 0.35, 6.5)],
            "reversed": [(4, 5, 0.6, 1.2, 2.4, 0.28, -7.5)],
        },
    ),
    returns=["u", "v", "p"],
    aliases=["cavite", "lid_driven_cavity", "cavite_entrainee"],
    sketch="staggered",
    effort=4,
    grid=grid,
    mistakes=[
        alone("other-scheme", "not-upwind", scheme="central"),
        alone("other-scheme", "not-upwind", scheme="hybrid"),
        alone("wall-full-cell", where=("west", "east", "south", "north"), kind=FarWalls),
        alone("density-ignored", density=1.0),
        alone("pressure-level", level="last"),
        alone("pressure-level", level="mean"),
    ],
    course={"L": 1.0, "H": 1.0},
)
