"""Mistakes in the plate."""

from tests.programs.slips.edits import first, returning, rewrite, slips

PLATES = ("laplace2d", "laplace_exact")

SLIPS = [
    *slips(
        "square-cells-assumed",
        ["laplace2d"],
        dy=rewrite({"H / (ny - 1)": "L / (nx - 1)"}),
    ),
    *slips(
        "spacings-swapped",
        ["laplace2d"],
        both=rewrite({"L / (nx - 1)": "H / (ny - 1)", "H / (ny - 1)": "L / (nx - 1)"}),
        lengths=first("L, H = H, L"),
        counts=rewrite({"L / (nx - 1)": "L / (ny - 1)", "H / (ny - 1)": "H / (nx - 1)"}),
    ),
    *slips(
        "not-converged",
        ["laplace2d"],
        loose=rewrite(
            {"EPS = 1e-6": "EPS = 0.1", "change < 1e-8": "change < 0.5", "< 1e-6": "< 1"}
        ),
        ten_sweeps=rewrite(
            {
                "range(5000)": "range(10)",
                "range(10000)": "range(10)",
                "while ecart > EPS": "for _ in range(10)",
            }
        ),
        thirty_sweeps=rewrite({"while ecart > EPS": "for _ in range(30)"}),
    ),
    *slips("rows-flipped", PLATES, flipped=returning("np.array({})[::-1]")),
    *slips("axes-swapped", PLATES, transposed=returning("np.array({}).T")),
]
