"""Chapter II: the cooling slab, on cell centres and then on the lecture notes' wall nodes."""

from collections.abc import Iterator, Mapping

import numpy as np

from reference import Mesh, conduction_equations, slab, slab_exact, step_limits, unsteady
from reference.checks.check import Check, Curve, Plot, Words, against_print, texts
from reference.checks.systems import LABELS, five_by_five
from reference.equations import Array
from reference.transient import step_equations

WORDS = texts("transient")
L, K, RHO_C, T_INIT = 0.02, 10.0, 1e7, 200.0
COLD = ("temperature", 0.0)
CELLS = Mesh.cartesian(np.linspace(0, L, 6))
NODES = Mesh.on_nodes(np.linspace(0, L, 6))
(X,) = CELLS.nodes
TIMES = (40, 80, 120)

EXPLICIT_2 = """
    188.6386 176.4132 148.2926 100.7597 35.9418
    153.3272 139.0536 111.2984  72.0653 24.9615
    120.5392 108.8235  86.4702  55.5862 19.1684"""
EXPLICIT_8 = """
    187.5000 187.5000 125.0000 125.0000  0.0000
    156.2500 126.9531 126.9531  48.8281 48.8281
    115.9668 115.9668  71.7163  71.7163  0.0000"""
EXACT = """
    188.3845 175.7649 147.1303 99.5043 35.3836
    152.6572 138.3611 110.6352 71.5661 24.7737
    119.8771 108.2130  85.9685 55.2531 19.0513"""
IMPLICIT_2 = """
    187.4200 176.2875 150.0.385->150.0385 103.6980 37.5139
    153.7196 139.7904 112.3854             73.0946 25.3883
    121.5248 109.7876  87.3316             56.2012 19.3935"""
THREE_WAYS_8 = """
    187.5000           187.5000           125.0000           125.0000            0.0000
    187.4200->186.0046 176.2875->176.0067 150.0385->152.0770 103.6980->107.9353 37.5139->40.3939
    188.3845           175.7649           147.1303            99.5043           35.3836"""

# The notes drop trailing zeros. Right values: their equations 4.100, in exact fractions.
TABLE_4_4 = """
    200.00 200.00 200.00         200.00 200.00
    200.00 200.00 200.00         200.00 175.00
    200.00 200.00 198.72->200.00 196.87 156.25"""
TABLE_4_5 = """
    200.00         200.00         200.00         200.00         200.00         200.00->0.00
    200.00         200.00         200.00         200.00         175.00         0.00
    200.00         200.00         200.00         196.87         156.25         0.00
    200.00         200.00         199.60->199.61 192.18->192.19 141.79->141.80 0.00
    200.00         199.95         198.73         186.82         130.37         0.00
    199.98->199.99 199.80         197.39         181.25         121.13         0.00
    199.94         199.52->199.53 195.67->195.68 175.75         113.50         0.00
    199.84         199.09->199.10 193.66->193.67 170.46         107.09->107.10 0.00
    199.65         198.51         191.44->191.45 165.44         101.63         0.00
    199.36->199.37 197.77         189.08         160.71->160.72 96.90          0.00
    198.96->198.97 196.88         186.62         156.28->156.29 92.76->92.77   0.00"""


def explicit_by_hand() -> Iterator[Check]:
    space = conduction_equations(CELLS, K, east=COLD)
    limits = step_limits(space, RHO_C * CELLS.volume, f=0)
    yield against_print("td-2.1-stability", WORDS["stability"], "8", limits.stable, exact=True)
    yield against_print(
        "td-2.1-positivity", WORDS["positivity"], "8->5.33", limits.positive, reason=WORDS["wall"]
    )
    yield _coefficients("td-2.1", "2500 2500 20000", f=0)
    printed = five_by_five("175 25", "25 150 25", "25 125")
    yield against_print("td-2.1-matrix", WORDS["old"], printed, _old(CELLS, f=0), exact=True)
    printed = "200 200 200 200 150 \n 200 200 200 193.75 118.75"
    T = [_slab(t, dt=2, f=0) for t in (2, 4)]
    yield against_print("td-2.1-steps", WORDS["steps"], printed, T, exact=True, rows=_at(2, 4))


def implicit_by_hand() -> Iterator[Check]:
    yield _coefficients("td-2.2", "2500 2500 25000", f=1)
    space = conduction_equations(CELLS, K, east=COLD)
    A = step_equations(space, RHO_C * CELLS.volume / 2, np.zeros(5), 1).matrix().toarray() / 100
    printed = five_by_five("225 -25", "-25 250 -25", "-25 275")
    yield against_print("td-2.2-matrix", LABELS["matrix"], printed, A, exact=True)
    printed = five_by_five("200 0", "0 200 0", "0 200")
    yield against_print("td-2.2-rhs", WORDS["old"], printed, _old(CELLS, f=1), exact=True)


def explicit_program() -> Iterator[Check]:
    yield _history("tp-2.1-explicit-2s", "explicit", EXPLICIT_2, dt=2, f=0)
    exact = [_exact(X, t) for t in TIMES]
    yield against_print("tp-2.1-exact", LABELS["exact"], EXACT, exact, rows=_at(*TIMES))
    yield _history("tp-2.1-explicit-8s", "explicit", EXPLICIT_8, dt=8, f=0)


def implicit_program() -> Iterator[Check]:
    yield _history("tp-2.2-implicit-2s", "implicit", IMPLICIT_2, dt=2, f=1, reason=WORDS["point"])
    names = [LABELS[name] for name in ("explicit", "implicit", "exact")]
    T = [_slab(40, dt=8, f=0), _slab(40, dt=8, f=1), _exact(X, 40)]
    title, x, case = WORDS["three-ways"], np.linspace(0, L, 51), "Δt = 8 s, t = 40 s"
    curves = [Curve(names[2], x, _exact(x, 40))]
    curves += [Curve(names[i], X, T[i], "both") for i in (0, 1)]
    check = against_print(
        "tp-2.2-step-8s", title, THREE_WAYS_8, T, rows=names, case=case, reason=WORDS["repeated"]
    )
    yield check.showing(Plot(title, "x (m)", "T (°C)", curves))


def wall_nodes() -> Iterator[Check]:
    printed = five_by_five("75 25", "25 150 25", "25 150")
    old = _old(NODES, f=0)[:5, :5]
    yield against_print("slab-nodes-matrix", WORDS["old"], printed, old, exact=True)
    T = np.array([unsteady(NODES, T_INIT, K, RHO_C, 2, n, f=0, east=COLD) for n in range(11)])
    rows = _at(*range(0, 21, 2))
    yield against_print(
        "slab-nodes-4.4", WORDS["4.4"], TABLE_4_4, T[:3, :5], rows=rows[:3], reason=WORDS["node-3"]
    )
    yield against_print(
        "slab-nodes-4.5", WORDS["4.5"], TABLE_4_5, T, rows=rows, reason=WORDS["cut-off"]
    ).showing(_profiles(NODES.nodes[0], {t: T[t // 2] for t in (4, 10, 20)}))


def _slab(t: int, *, dt: int, f: float) -> Array:
    return slab(np.full(5, T_INIT), L, K, RHO_C, dt, t // dt, 0.0, f=f)


def _exact(x: Array, t: float) -> Array:
    return slab_exact(x, t, L, K / RHO_C, T_INIT, 0.0)


def _coefficients(key: str, printed: str, *, f: float) -> Check:
    space = conduction_equations(CELLS, K, east=COLD)
    a_P = step_equations(space, RHO_C * CELLS.volume / 2, np.zeros(5), f).a_P
    found, labels = [space.a_nb["W"][2], space.a_nb["E"][2], a_P[2]], ["a_W", "a_E", "a_P"]
    id = f"{key}-coefficients"
    return against_print(id, WORDS["coefficients"], printed, found, exact=True, labels=labels)


def _old(mesh: Mesh, *, f: float) -> Array:
    """The weight of each old value in each row, for Δt = 2 s. The texts divide it by 100."""
    space, a_P0 = conduction_equations(mesh, K, east=COLD), RHO_C * mesh.volume / 2
    return np.array([step_equations(space, a_P0, unit, f).b for unit in np.eye(a_P0.size)]).T / 100


def _history(id: str, name: str, printed: str, *, dt: int, f: float, reason: Words = "") -> Check:
    T = {t: _slab(t, dt=dt, f=f) for t in TIMES}
    case, rows = f"Δt = {dt} s", _at(*TIMES)
    check = against_print(
        id, LABELS[name], printed, list(T.values()), case=case, rows=rows, reason=reason
    )
    return check.showing(_profiles(X, T))


def _profiles(nodes: Array, T: Mapping[int, Array]) -> Plot:
    x = np.linspace(0, L, 51)
    curves = [Curve(f"t = {t} s", nodes, T[t], "points") for t in T]
    curves += [Curve(LABELS["exact"], x, _exact(x, t)) for t in T]
    return Plot(LABELS["profile"], "x (m)", "T (°C)", curves)


def _at(*times: int) -> list[str]:
    return [f"t = {t} s" for t in times]


CHECKS = {
    "td-2.1": explicit_by_hand,
    "td-2.2": implicit_by_hand,
    "tp-2.1": explicit_program,
    "tp-2.2": implicit_program,
    "slab-nodes": wall_nodes,
}
