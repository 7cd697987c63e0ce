"""SIMPLE, steps 2 and 3: the correction of the pressure, then of the velocities."""

from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from exercises.advanced.staggered import (
    TEXT,
    Level,
    aspects,
    d_fields,
    each_entry,
    from_level,
    mistake,
    relaxation_twin,
    statement,
    uneven,
    velocities,
)
from exercises.cases import outer_layers
from exercises.interface import Arguments, Exercise
from exercises.twins import jitter
from reference.equations import Array
from reference.simple.steps import corrected, levelled, pressure_equations

SIDES = ("west", "east", "south", "north")


def pressure(
    u: Array,
    v: Array,
    d_u: Array,
    d_v: Array,
    dx: float,
    dy: float,
    *,
    sign: int = 1,
    areas: Literal["own", "swapped", "none"] = "own",
    level: Level = "first",
) -> Array:
    if areas == "swapped":
        dx, dy = dy, dx
    if areas == "none":
        d_u, d_v = d_u / dy, d_v / dx
    return from_level(sign * levelled(pressure_equations(u, v, d_u, d_v, dx, dy)).solve(), level)


def pressure_places(u: Array, v: Array, *_: Any) -> dict[str, Any]:
    """The cell that sets the level collects the faults of all others, so it shows no place."""
    places = outer_layers((u.shape[0], v.shape[1]))
    places["west"][0, 0] = places["south"][0, 0] = False
    return places


def pressure_twin(rng: Generator, *case: Any) -> Arguments:
    """Equal spacings stay equal."""
    *fields, dx, dy = jitter(rng, case)
    return *fields, dx, dx if case[-2] == case[-1] else dy


def pressure_case(nx: int, ny: int, d: tuple[float, float], dx: float, dy: float) -> Arguments:
    return *velocities(nx, ny, -3, 3), *d_fields(nx, ny, *d), dx, dy


def pressure_row(letters: str) -> str:
    links = " + ".join(f"a_{x}" for x in letters), " + ".join(f"a_{x} p'_{x}" for x in letters)
    return rf"({links[0]})\,p'_P = {links[1]} + (u_w - u_e)\,\Delta y + (v_s - v_n)\,\Delta x"


PRESSURE = Exercise(
    "pressure_correction",
    pressure,
    TEXT["pressure"]["title"],
    statement("pressure"),
    aspects(
        "pressure",
        {
            "uniform": [pressure_case(4, 4, (0.2, 0.2), 0.25, 0.25)],
            "varying": [pressure_case(5, 4, (0.1, 0.4), 0.3, 0.3)],
            "stretched": [
                pressure_case(4, 5, (0.1, 0.4), 0.35, 0.2),
                pressure_case(5, 3, (0.05, 0.3), 0.15, 0.28),
            ],
        },
    ),
    returns=["p_prime"],
    aliases=["correction_pression", "correction_de_pression"],
    sketch="staggered",
    twin=pressure_twin,
    mistakes=[
        mistake("imbalance-sign", sign=-1),
        mistake("spacings-swapped", areas="swapped"),
        mistake("area-omitted", areas="none"),
        mistake("pressure-level", level="last"),
        mistake("pressure-level", level="mean"),
    ],
    equations=pressure_equations,
    places=pressure_places,
    rows={
        "interior": pressure_row("WESN"),
        **{side: pressure_row("WESN".replace(side[0].upper(), "")) for side in SIDES},
    },
    advice=TEXT["pressure"]["advice"],
)


def velocity(
    u: Array,
    v: Array,
    p: Array,
    p_prime: Array,
    d_u: Array,
    d_v: Array,
    alpha_p: float,
    *,
    sign: int = 1,
    with_d: bool = True,
    relaxes: tuple[str, ...] = ("p",),
) -> tuple[Array, Array, Array]:
    on_u, on_p = (alpha_p if name in relaxes else 1.0 for name in "up")
    d_u, d_v = (d if with_d else np.ones(d.shape) for d in (d_u, d_v))
    return *corrected(u, v, sign * on_u * p_prime, d_u, d_v), p + on_p * p_prime


def velocity_case(nx: int, ny: int, d: tuple[float, float], alpha_p: float) -> Arguments:
    p, p_prime = uneven(ny, nx, 2, 9, 11), uneven(ny, nx, -6, 6, 13)
    return *velocities(nx, ny, -2, 2), p, p_prime, *d_fields(nx, ny, *d), alpha_p


VELOCITY = Exercise(
    "velocity_correction",
    velocity,
    TEXT["velocity"]["title"],
    statement("velocity"),
    aspects(
        "velocity",
        {
            "uniform": [velocity_case(4, 4, (0.3, 0.3), 1)],
            "varying": [velocity_case(5, 3, (0.1, 0.6), 1)],
            "relaxed": [
                velocity_case(4, 5, (0.1, 0.6), 0.35),
                velocity_case(3, 4, (0.2, 0.9), 0.7),
            ],
        },
    ),
    returns=["u", "v", "p"],
    aliases=["correction_vitesse", "correction_des_vitesses"],
    sketch="staggered",
    twin=relaxation_twin,
    mistakes=[
        mistake("correction-sign", sign=-1),
        mistake("d-omitted", with_d=False),
        mistake("velocity-relaxed", relaxes=("u", "p")),
        mistake("pressure-not-relaxed", relaxes=()),
    ],
    equations=lambda *case: each_entry(velocity(*case)),
    rows={
        "interior": r"u_e = u^*_e + d_e\,(p'_P - p'_E) \\ v_n = v^*_n + d_n\,(p'_P - p'_N) \\ "
        r"p_P = p^*_P + \alpha_p\,p'_P",
        **dict.fromkeys(("west", "east"), r"u = 0, \quad v_n = v^*_n + d_n\,(p'_P - p'_N)"),
        **dict.fromkeys(("south", "north"), r"v = 0, \quad u_e = u^*_e + d_e\,(p'_P - p'_E)"),
    },
    advice=TEXT["velocity"]["advice"],
)
