"""SIMPLE, step 1: the coefficients of the equation of u."""

from dataclasses import replace

from exercises.advanced.staggered import (
    TEXT,
    FarWalls,
    aspects,
    each_entry,
    mistake,
    relaxation_twin,
    statement,
    uneven,
    velocities,
)
from exercises.interface import Arguments, Exercise, Mistake
from reference.equations import Array
from reference.simple import Cavity
from reference.simple.steps import inflow, relaxed
from reference.transport import Scheme


def momentum(
    u: Array,
    v: Array,
    p: Array,
    dx: float,
    dy: float,
    rho: float,
    mu: float,
    U_lid: float,
    alpha: float,
    *,
    outflow: bool = False,
    scheme: Scheme = "upwind",
    kind: type[Cavity] = Cavity,
    density: float | None = None,
    pressure_sign: int = 1,
    keeps_old: bool = True,
) -> tuple[Array, ...]:
    ny, nx = p.shape
    cavity = kind(nx, ny, nx * dx, ny * dy, density or rho, mu, U_lid, scheme=scheme)
    equations = cavity.u_equations(u, v, pressure_sign * p)
    if outflow:
        gain = cavity.rho * inflow(u, v, dx, dy)
        equations = replace(equations, a_P=equations.a_P - (gain[:, :-1] + gain[:, 1:]) / 2)
    equations = relaxed(equations, u[:, 1:-1] * keeps_old, alpha)
    return *(equations.a_nb[letter] for letter in "WESN"), equations.a_P, equations.b


def momentum_case(
    nx: int, ny: int, speeds: tuple[float, float], p: float, U_lid: float, alpha: float
) -> Arguments:
    pressure = uneven(ny, nx, -p, p, 11)
    dx, dy, rho, mu = nx / 10, 7 * ny / 100, (2 * nx + ny) / 8, (nx + 2 * ny) / 25
    return *velocities(nx, ny, *speeds), pressure, dx, dy, rho, mu, U_lid, alpha


MOMENTUM = Exercise(
    "momentum_coefficients",
    momentum,
    TEXT["momentum"]["title"],
    statement("momentum"),
    aspects(
        "momentum",
        {
            "rest": [momentum_case(4, 3, (0, 0), 0, 0, 1)],
            "forces": [momentum_case(4, 5, (0, 0), 9, 2.3, 1)],
            "forward": [momentum_case(5, 4, (0.5, 4), 0, 0, 1)],
            "backward": [momentum_case(4, 5, (-4, -0.5), 0, 0, 1)],
            "relaxed": [
                momentum_case(6, 4, (-4, 4), 9, -1.7, 0.7),
                momentum_case(4, 3, (-3, 5), 6, 3.1, 0.45),
            ],
        },
    ),
    returns=["a_W", "a_E", "a_S", "a_N", "a_P", "b"],
    aliases=["coefficients_qdm", "quantite_de_mouvement"],
    sketch="staggered",
    readings=[{"outflow": True}],
    twin=relaxation_twin,
    mistakes=[
        Mistake("other-scheme", TEXT["not-upwind"], {"scheme": "central"}),
        Mistake("other-scheme", TEXT["not-upwind"], {"scheme": "hybrid"}),
        mistake("wall-full-cell", kind=FarWalls),
        mistake("density-ignored", density=1.0),
        mistake("pressure-sign", pressure_sign=-1),
        mistake("old-value-dropped", keeps_old=False),
    ],
    equations=lambda *case, **reading: each_entry(momentum(*case, **reading)),
    rows={
        "interior": r"a_W = D_x + \max(F_w, 0), \quad a_E = D_x + \max(-F_e, 0) \\ "
        r"a_S = D_y + \max(F_s, 0), \quad a_N = D_y + \max(-F_n, 0) \\ "
        r"a_P = \frac{a_W + a_E + a_S + a_N}{\alpha} \\ "
        r"b = (p_w - p_e)\,\Delta y + (1 - \alpha)\,a_P u_P",
        "west": r"a_W = 0, \quad \alpha\,a_P = D_x + \max(F_w, 0) + a_E + a_S + a_N",
        "east": r"a_E = 0, \quad \alpha\,a_P = a_W + D_x + \max(-F_e, 0) + a_S + a_N",
        "south": r"a_S = 0, \quad \alpha\,a_P = a_W + a_E + 2D_y + a_N",
        "north": r"a_N = 0, \quad \alpha\,a_P = a_W + a_E + a_S + 2D_y \\ "
        r"b = (p_w - p_e)\,\Delta y + (1 - \alpha)\,a_P u_P + 2D_y U_{lid}",
    },
    advice=TEXT["momentum"]["advice"],
)
