"""The known mistakes of the three convection schemes, most of them as wrong rules for the links."""

from collections.abc import Callable
from functools import partial

from exercises.catalogue import texts, worded_mistake
from exercises.interface import Mistake
from exercises.variants import fixed_data
from reference.transport import Links, Scheme, links

TEXT = texts("convection")
mistake = partial(worded_mistake, TEXT)
SCHEMES: tuple[Scheme, ...] = ("central", "upwind", "hybrid")

Rule = Callable[[Links, float, float], Links]  # from the right links, D and F, to a program's


def with_walls(link: Links, west: float, east: float) -> Links:
    return link._replace(west=west, east=east)


def eastward_upwind(right: Links, D: float, F: float) -> Links:
    """The rows of TD 3.2, whatever the sign of F."""
    return Links(D + F, D, 2 * D + F, 2 * D)


def eastward_hybrid(right: Links, D: float, F: float) -> Links:
    """The rows of TD 3.3 above a Péclet number of 2, whatever the sign of F."""
    return right if abs(F) < 2 * D else Links(F, 0.0, 2 * D + F, 2 * D)


def eastward_walls(right: Links, D: float, F: float) -> Links:
    return with_walls(right, 2 * D + F, 2 * D)


def eastward_fast_walls(right: Links, D: float, F: float) -> Links:
    return right if abs(F) < 2 * D else eastward_walls(right, D, F)


def diffusing(conductance: float, F: float) -> tuple[float, float]:
    """a_W and a_E as Patankar writes them: what is left of D, plus what the flow brings."""
    left = max(conductance, 0.0)
    return left + max(F, 0), left + max(-F, 0)


def central_below_2(right: Links, D: float, F: float) -> Links:
    return right if F >= 2 * D else links(D, F, "central")


def mistakes(scheme: Scheme) -> list[Mistake]:

    def by_rule(id: str, *rules: Rule) -> list[Mistake]:
        return [mistake(id, scheme=scheme, rule=rule, speed=float) for rule in rules]

    own = {
        "central": [],
        "upwind": [
            *by_rule("positive-flow-only", eastward_upwind, eastward_walls),
            *by_rule("positive-flow-only", lambda r, D, F: eastward_walls(r, D, abs(F))),
            mistake("positive-flow-only", scheme=scheme, end_cells=eastward_upwind),
            *by_rule(
                "numpy-max",
                lambda r, D, F: Links(D + F, D - F, 2 * D + F, 2 * D - F),
                lambda r, D, F: r._replace(a_W=D + F, a_E=D - F),
            ),
            *by_rule("east-flux-sign", lambda r, D, F: r._replace(a_E=D + max(F, 0))),
        ],
        "hybrid": [
            *by_rule("positive-flow-only", eastward_hybrid, eastward_walls, eastward_fast_walls),
            *by_rule(
                "positive-flow-only",
                lambda r, D, F: eastward_walls(eastward_hybrid(r, D, F), D, F),
                lambda r, D, F: Links(min(r[:2]) + F, min(r[:2]), 2 * D + F, 2 * D),
            ),
            *by_rule(
                "numpy-max",
                lambda r, D, F: r if abs(F) < 2 * D else Links(F, -F, 2 * D + F, 2 * D - F),
            ),
            *by_rule(
                "peclet-without-abs",
                central_below_2,
                lambda r, D, F: Links(*diffusing(D - F / 2, F), r.west, r.east),
                lambda r, D, F: r if F >= 2 * D else with_walls(central_below_2(r, D, F), *r[2:]),
            ),
            *by_rule(
                "half-cell-hybrid-rule",
                lambda r, D, F: with_walls(r, max(F, 2 * D + F / 2, 0), max(-F, 2 * D - F / 2, 0)),
            ),
        ],
    }
    return [
        *own[scheme],
        mistake("positive-flow-only", "flow-without-sign", speed=abs),
        *(fixed_data("u", u) for u in (0.1, 2.5)),
        mistake("node-spacing", gaps=-1),
        mistake("density-ignored", density=False),
        mistake("wall-value-ignored", wall_value=False),
        *(mistake("wall-full-cell", far_walls=far) for far in ((1, 1), (1, 0), (0, 1))),
        *(mistake("other-scheme", f"is-{s}", scheme=s) for s in SCHEMES if s != scheme),
        *(
            [mistake("other-scheme", "is-hybrid", scheme="hybrid", upwind_outlet=True)]
            if scheme != "hybrid"
            else []
        ),
    ]
