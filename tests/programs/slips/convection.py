"""Mistakes in convection."""

from tests.programs.slips.edits import FLOW, heading, rewrite, slips

EASTWARD = {
    "max(F, 0)": "F",
    "max(-F, 0)": "0",
    "(abs(F) + F) / 2, (abs(F) - F) / 2": "F, 0",
    "if F >= 0": "if True",
    "if u < 0": "if False",
    "elif Pe > 0": "elif True",
    "nodes[:-1] if F > 0 else nodes[1:]": "nodes[:-1]",
}
HALF_CELL_RULE = {
    "= 2 * D + max(F, 0)": "= max(F, 2 * D + F / 2, 0)",
    "= 2 * D + max(-F, 0)": "= max(-F, 2 * D - F / 2, 0)",
    "wall_A = 2 * D + F": "wall_A = max(F, 2 * D + F / 2, 0)",
    "wall_B = 2 * D - F": "wall_B = max(-F, 2 * D - F / 2, 0)",
}

SLIPS = [
    *slips(
        "positive-flow-only",
        ["upwind", "hybrid"],
        with_F=rewrite(EASTWARD),
        at_the_walls=rewrite(EASTWARD, "west", "east"),
    ),
    *slips("positive-flow-only", FLOW, with_abs=rewrite({"rho * u": "abs(rho * u)"})),
    *slips("density-ignored", (*FLOW, "convection_exact"), F=rewrite({"rho * u": "u"})),
    *slips("numpy-max", ["upwind", "hybrid"], star=heading("from numpy import *")),
    *slips(
        "peclet-without-abs",
        ["hybrid"],
        test=rewrite(
            {
                "abs(F / D) <": "F / D <",
                "abs(F) <=": "F <=",
                "abs(Pe) <": "Pe <",
                "abs(F / D))": "F / D)",
                "abs(F) * dx": "F * dx",
            }
        ),
    ),
    *slips("half-cell-hybrid-rule", ["hybrid"], walls=rewrite(HALF_CELL_RULE)),
    *slips(
        "east-flux-sign",
        ["upwind"],
        equation_61=rewrite(
            {"D + max(-F, 0)": "D + max(F, 0)", "westward": "eastward"}, "interior"
        ),
    ),
]
