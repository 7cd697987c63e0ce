"""SIMPLE has no printed result, so it is checked on two published benchmarks.

Their figures come from public copies of the tables, not from the papers.
"""

from collections.abc import Iterator

import numpy as np

from reference.checks.check import Check, Curve, Field, Plot, against_known, texts
from reference.simple import Cavity, Flow, simple

WORDS = texts("cavities")
CELLS = 64

# Ghia, Ghia and Shin (1982), Re = 100: u at the height y on x = 1/2.
GHIA = {
    0.0547: -0.03717,
    0.0625: -0.04192,
    0.0703: -0.04775,
    0.1016: -0.06434,
    0.1719: -0.10150,
    0.2813: -0.15662,
    0.4531: -0.21090,
    0.5000: -0.20581,
    0.6172: -0.13641,
    0.7344: 0.00332,
    0.8516: 0.23151,
    0.9531: 0.68717,
    0.9609: 0.73722,
    0.9688: 0.78871,
    0.9766: 0.84123,
}

# De Vahl Davis (1983), Pr = 0.71, by log Ra: mean Nu, largest u on x = 1/2, largest v on y = 1/2.
DE_VAHL_DAVIS = {3: (1.118, 3.649, 3.697), 4: (2.243, 16.178, 19.617), 5: (4.519, 34.73, 68.59)}


def lid() -> Iterator[Check]:
    flow = _solved(Cavity.driven(CELLS, Re=100))
    case = f"Re = 100, {CELLS} × {CELLS}"
    y, u = (np.arange(CELLS) + 0.5) / CELLS, flow.u[:, CELLS // 2]
    heights, published = list(GHIA), list(GHIA.values())
    curves = [Curve("SIMPLE", y, u), Curve("Ghia, Ghia & Shin", heights, published, "points")]
    yield against_known(
        "cavity-lid-centre-line",
        WORDS["centre-line"],
        published,
        np.interp(heights, y, u),
        0.01,
        case=case,
        columns=1,
        rows=[f"y = {height}" for height in heights],
    ).showing(Plot(WORDS["centre-line"], "y", "u", curves), _streamlines(flow), _history(flow))
    yield _mass("cavity-lid-mass", flow, case)


def heated() -> Iterator[Check]:
    for power, published in DE_VAHL_DAVIS.items():
        flow = _solved(Cavity.heated(CELLS, Ra=10.0**power))
        key, case = f"cavity-heated-1e{power}", f"Ra = 1e{power}, {CELLS} × {CELLS}"
        west, east = flow.nusselt
        assert flow.T is not None
        centres = (np.arange(CELLS) + 0.5) / CELLS
        levels = np.linspace(0, 1, 11).tolist()
        isotherms = Field(WORDS["isotherms"], centres, centres, flow.T, "T", levels=levels)
        yield against_known(
            key,
            WORDS["benchmark"],
            published,
            [west, flow.u[:, CELLS // 2].max(), flow.v[CELLS // 2].max()],
            0.02 * np.array(published),
            case=case,
            labels=["Nu", "max u", "max v"],
        ).showing(isotherms, _streamlines(flow), _history(flow))
        yield against_known(f"{key}-energy", WORDS["energy"], west, east, 1e-5 * west, case=case)
        yield _mass(f"{key}-mass", flow, case)


def _solved(cavity: Cavity) -> Flow:
    """These flows bear less relaxation than the default, which halves the iterations."""
    return simple(cavity, alpha_u=0.9, alpha_p=0.15, alpha_T=0.99)


def _mass(id: str, flow: Flow, case: str) -> Check:
    largest_flow = flow.cavity.rho * np.abs(flow.u).max() * flow.cavity.dy
    worst = np.abs(flow.imbalance).max() / largest_flow
    return against_known(id, WORDS["mass"], 0.0, worst, 1e-12, case=case)


def _streamlines(flow: Flow) -> Field:
    corners = np.linspace(0, 1, CELLS + 1)
    psi = flow.stream_function
    # Both cavities turn clockwise. The last level is just past zero, for the eddies in the corners.
    levels = psi.min() * np.array([0.97, 0.85, 0.7, 0.55, 0.4, 0.25, 0.1, 0.02, 1e-3, -1e-5])
    return Field(WORDS["streamlines"], corners, corners, psi, "ψ", False, levels.tolist())


def _history(flow: Flow) -> Plot:
    """From the third iteration: near rest, some residuals are zero, which has no logarithm."""
    curves = [
        Curve(WORDS["continuity"] if name == "mass" else name, range(3, len(r) + 1), r[2:])
        for name, r in flow.residuals.items()
    ]
    return Plot(WORDS["history"], WORDS["iteration"], WORDS["residual"], curves, log="y")


CHECKS = {"cavity-lid": lid, "cavity-heated": heated}
