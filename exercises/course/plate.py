"""The homework's plate: Laplace's equation by the five-point stencil."""

from typing import Any, Literal

import numpy as np

from exercises.cases import outer_layers
from exercises.catalogue import texts
from exercises.interface import Aspect, Exercise, Mistake, Study
from reference import laplace2d, laplace_equations, plate_exact
from reference.equations import Array

TEXT = texts("plate")


def solve(
    nx: int,
    ny: int,
    L: float,
    H: float,
    west: float,
    east: float,
    south: float,
    north: float,
    *,
    gaps: int = -1,
    spacings: Literal["own", "equal", "swapped", "lengths swapped", "counts swapped"] = "own",
    cold_edges: float | None = None,
) -> Array:
    dx, dy = L / (nx + gaps), H / (ny + gaps)
    dx, dy = {
        "own": (dx, dy),
        "equal": (dx, dx),
        "swapped": (dy, dx),
        "lengths swapped": (H / (nx + gaps), L / (ny + gaps)),
        "counts swapped": (L / (ny + gaps), H / (nx + gaps)),
    }[spacings]
    if cold_edges is not None:
        west = east = south = cold_edges
    return laplace2d(nx, ny, dx * (nx - 1), dy * (ny - 1), west, east, south, north)


def nodes(nx: int, ny: int, L: float, H: float, *_: float) -> dict[str, Array]:
    return {"y": np.linspace(0, H, ny), "x": np.linspace(0, L, nx)}


def exact(nx: int, ny: int, L: float, H: float, *edges: float) -> Array:
    grid = nodes(nx, ny, L, H)
    return plate_exact(grid["x"], grid["y"], L, H, *edges)


def all_but_corners(nx: int, ny: int, *_: float) -> Any:
    graded = np.ones((ny, nx), dtype=bool)
    graded[:: ny - 1, :: nx - 1] = False
    return graded


def places(nx: int, ny: int, *_: float) -> dict[str, Any]:
    """An edge owns its own nodes, and those next to it, whose equations hold its temperature."""
    edge, near = outer_layers((ny, nx)), outer_layers((ny, nx), depth=2)
    return {name: at & (edge[name] | edge["interior"]) for name, at in near.items()}


def aspect(id: str, *cases: tuple[float, ...], varies: list[str] | None = None) -> Aspect:
    return Aspect(id, TEXT["aspect"][id], cases, varies=varies)


EDGES = ["west", "east", "south", "north"]
SIZES = (5, 9, 13)

LAPLACE2D = Exercise(
    "laplace2d",
    solve,
    TEXT["title"],
    TEXT["statement"],
    [
        aspect(
            "course",
            (8, 12, 0.06, 0.09, 50, 50, 50, 100),
            (8, 12, 0.06, 0.09, 50, 50, 50, 17.5),
            varies=["north"],
        ),
        aspect(
            "edges",
            (7, 7, 0.3, 0.3, 20.5, 135.5, 64.5, -18.5),
            (9, 6, 0.8, 0.5, 110.5, 15.5, -32.5, 71.5),
            varies=EDGES,
        ),
        aspect(
            "smallest",
            (3, 3, 0.5, 0.35, 12.5, 96.5, 141.5, 38.5),
            (4, 4, 0.2, 0.32, 77.5, -21.5, 9.5, 124.5),
        ),
        aspect("wide-cells", (6, 9, 1.1, 0.8, 30.5, 118.5, 163.5, -12.5)),
        aspect(
            "tall-cells",
            (10, 7, 0.45, 0.75, 152.5, 43.5, -26.5, 88.5),
            (5, 6, 0.3, 0.65, -48.5, -9.5, -71.5, -30.5),  # sweeps from 0 only ever go down
        ),
    ],
    aliases=["laplace", "laplace_2d", "plaque"],
    sketch="nodes-2d",
    tolerance=1e-3,
    effort=3,
    graded=all_but_corners,
    grid=nodes,
    exact=exact,
    mistakes=[
        Mistake("square-cells-assumed", TEXT["square-cells-assumed"], {"spacings": "equal"}),
        Mistake("spacings-swapped", TEXT["spacings-swapped"], {"spacings": "swapped"}),
        Mistake("spacings-swapped", TEXT["spacings-mixed"], {"spacings": "lengths swapped"}),
        Mistake("spacings-swapped", TEXT["spacings-mixed"], {"spacings": "counts swapped"}),
        Mistake("fixed-data", TEXT["cold-edges"], {"cold_edges": 50.0}),
        Mistake("node-spacing", TEXT["node-spacing"], {"gaps": 0}),
    ],
    course={"nx": 8, "ny": 12, "L": 0.06, "H": 0.09, **dict.fromkeys(EDGES, 50.0), "north": 100.0},
    iterative=True,
    equations=laplace_equations,
    places=places,
    rows={
        "interior": (
            r"\frac{T_E - 2T_P + T_W}{\Delta x^2} + \frac{T_N - 2T_P + T_S}{\Delta y^2} = 0"
        ),
        "west": r"T(0, y) = \mathtt{west}",
        "east": r"T(L, y) = \mathtt{east}",
        "south": r"T(x, 0) = \mathtt{south}",
        "north": r"T(x, H) = \mathtt{north}",
    },
    advice=TEXT["advice"],
    bounds=lambda *case: (min(case[4:]), max(case[4:])),
    constant=(6, 5, 0.9, 0.4, 57.5, 57.5, 57.5, 57.5),
    conservative=True,
    study=Study(
        [(n, n, 0.6, 0.9, 20, 45, 70, 300) for n in SIZES],
        h=[0.6 / (n - 1) for n in SIZES],
        order=2,
        at_centre=True,
    ),
)
