"""Line-by-line sweeps from west to east (notes on transient conduction, last section)."""

from typing import Any, Literal

from numpy.random import Generator

from exercises.advanced.meshes import patchwork
from exercises.catalogue import texts
from exercises.interface import Arguments, Aspect, Exercise, Mistake
from exercises.twins import jitter
from reference.equations import Array, Equations

TEXT = texts("sweeps")


def solve(
    a_P: Array,
    a_W: Array,
    a_E: Array,
    a_S: Array,
    a_N: Array,
    b: Array,
    T0: Array,
    sweeps: int,
    *,
    latest: bool = True,
    way: Literal["east", "west", "north", "points", "direct"] = "east",
    extra_sweeps: int = 0,
) -> Array:
    """A sweep is known by the neighbours that it takes at their new values."""
    solved = {"east": "SN", "west": "SN", "north": "WE", "points": "", "direct": "WESN"}[way]
    behind = {"east": "W", "west": "E", "north": "S", "points": "WS", "direct": ""}[way]
    whole, T = Equations(a_P, {"W": a_W, "E": a_E, "S": a_S, "N": a_N}, b), T0
    for _ in range(sweeps + extra_sweeps):
        T = split(whole, T, solved + behind * latest).solve()
    return T


def split(whole: Equations, T_old: Array, new: str) -> Equations:
    """The equations of one sweep: the neighbours not in `new` join b, at their old values."""
    old = {letter: a for letter, a in whole.a_nb.items() if letter not in new}
    b = whole.b + Equations(whole.a_P, old, whole.b).neighbours(T_old)
    return Equations(whole.a_P, {letter: whole.a_nb[letter] for letter in new}, b)


def one_sweep(*case: Any, latest: bool = True) -> Equations | None:
    a_P, *a_nb, b, T0, sweeps = case
    whole = Equations(a_P, dict(zip("WESN", a_nb, strict=True)), b)
    return split(whole, T0, "SN" + "W" * latest) if sweeps == 1 else None


def case(ny: int, nx: int, sweeps: int, along: str = "xy", start: bool = True) -> Arguments:
    """Unequal links in the directions `along`, and an a_P that exceeds their sum."""
    a_W, a_E, a_S, a_N, surplus = patchwork((5, ny, nx), 1.0, 9.0)
    a_W[:, 0] = a_E[:, -1] = a_S[0] = a_N[-1] = 0.0
    a_nb = [a * (axis in along) for a, axis in zip((a_W, a_E, a_S, a_N), "xxyy", strict=True)]
    b, T0 = patchwork((ny, nx), -150.0, 900.0), patchwork((ny, nx), 10.0, 190.0)[::-1] * start
    return (sum(a_nb) + surplus).round(1), *a_nb, b, T0, sweeps


def twin(rng: Generator, a_P: Array, *rest: Any) -> Arguments:
    surplus, moved = jitter(rng, a_P - sum(rest[:4])), jitter(rng, rest)
    return surplus + sum(moved[:4]), *moved


CASES = {
    "columns": [case(5, 3, 1, along="y")],
    "across": [case(3, 5, 1, along="x")],
    "from-zero": [case(4, 5, 1, start=False)],
    "one-sweep": [case(5, 4, 1), case(3, 6, 1)],
    "sweeps": [case(4, 6, 2), case(6, 5, 3)],
}
BALANCE = "a_P T_P = {S}{N}{W}{E}b"
TERMS = {"S": "a_S T_S + ", "N": "a_N T_N + ", "W": "a_W T_W + ", "E": "a_E T_E^0 + "}

LINE_SWEEPS = Exercise(
    "line_sweeps",
    solve,
    TEXT["title"],
    TEXT["statement"],
    [Aspect(id, TEXT["aspect"][id], cases) for id, cases in CASES.items()],
    aliases=["line_by_line", "balayage", "balayages"],
    sketch="cells-2d",
    readings=[{"latest": False}],
    twin=twin,
    mistakes=[
        Mistake("sweep-direction", TEXT["westwards"], {"way": "west"}),
        Mistake("sweep-direction", TEXT["northwards"], {"way": "north"}),
        Mistake("point-by-point", TEXT["point-by-point"], {"way": "points"}),
        Mistake("solved-outright", TEXT["solved-outright"], {"way": "direct"}),
        Mistake("step-count", TEXT["too-many"], {"extra_sweeps": 1}),
        Mistake("step-count", TEXT["too-few"], {"extra_sweeps": -1}),
    ],
    equations=one_sweep,
    rows={
        place: BALANCE.format(**TERMS | {place[0].upper(): ""})
        for place in ("interior", "west", "east", "south", "north")
    },
    advice=TEXT["advice"],
    elsewhere="time",
)
