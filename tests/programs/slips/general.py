"""Mistakes that several kinds of exercise share."""

from tests.programs.slips.edits import FLOW, SLAB, Slip, first, rename, returning, rewrite, slips

CELLS = (*SLAB, *FLOW, "steady")
SERIES = ("slab_exact", "convection_exact", "laplace_exact")
ALL = ("thomas", *CELLS, "laplace2d", *SERIES)
FULL_CELL = {
    "2 * ae": "ae",
    "g / 2 + g": "g / 2 + g / 2",
    "g / 2 - g": "g / 2 - g / 2",
    "2 * g": "g",
    "2 * r": "r",
    "3 * r": "2 * r",
    "= 3": "= 2",
    "2 * k / dx": "k / dx",
    "2 * T_B - T[n]": "T_B",
    "2 * Fo": "Fo",
    "3 * Fo": "2 * Fo",
    "(dx / 2)": "dx",
    "2 * D": "D",
    "2 * k * (T_B": "k * (T_B",
    "3 * G": "2 * G",
    "2 * G * T_B": "G * T_B",
    "4 * G": "2 * G",
    "k[0], dx[0])": "k[0], 2 * dx[0])",
    "k[-1], dx[-1])": "k[-1], 2 * dx[-1])",
    "3 * D": "2 * D",
    "(2 * k[0])": "k[0]",
    "(2 * k[-1])": "k[-1]",
    "2 * k[0]": "k[0]",
    "2 * k[-1]": "k[-1]",
    "dx[0] / 2": "dx[0]",
    "dx[-1] / 2": "dx[-1]",
}
COURSE_VALUES = {
    SLAB: ["L = 0.02", "k = 10.0", "rho_c = 1e7", "dt = 2.0", "T0 = 200.0 + 0 * T0"],
    FLOW: ["L = 1.0", "gamma = 0.1", "phi_A = 1.0", "n = 5", "u = 0.1", "u = 2.5"],
    ("slab_exact",): ["L = 0.02", "alpha = 1e-6", "T_init = 200.0"],
    ("convection_exact",): ["L = 1.0", "gamma = 0.1", "phi_A = 1.0"],
    ("laplace2d",): ["north = 100.0", "west = 50.0", "west = east = south = 50.0"],
    ("laplace_exact",): ["T1 = 50.0", "T2 = 100.0"],
}

SLIPS = [
    *slips(
        "node-spacing",
        SLAB + FLOW,
        dx=rewrite(
            {
                "L / n": "L / (n - 1)",
                "L / len(T0)": "L / (len(T0) - 1)",
                "L / T0.size": "L / (T0.size - 1)",
                "n / L": "(n - 1) / L",
            }
        ),
    ),
    *slips("wall-full-cell", CELLS, both=rewrite(FULL_CELL, "west", "east")),
    *slips(
        "wall-full-cell",
        (*FLOW, "steady"),
        west=rewrite(FULL_CELL, "west"),
        east=rewrite(FULL_CELL, "east"),
    ),
    *slips(
        "wall-full-cell",
        FLOW,
        helper=rewrite(
            {"2 * D + F, 2 * D - F": "D + F, D - F", "2 * D + plus, 2 * D +": "D + plus, D +"}
        ),
    ),
    *slips("wall-value-ignored", (*SLAB, "slab_exact"), zero=first("T_B = 0.0")),
    *slips("wall-value-ignored", (*FLOW, "convection_exact"), zero=first("phi_B = 0.0")),
    *slips(
        "wall-value-ignored",
        ["steady"],
        any_wall=first("right = (*right[:-1], 0.0)"),
        temperature=rewrite({"D[-1] += right[1] / half": "pass"}),
    ),
    *(
        Slip("other-scheme", other, tuple(name for name in family if name != other), rename(other))
        for family in (SLAB, FLOW)
        for other in family
    ),
    *slips(
        "integer-array",
        ALL,
        result=returning("np.nan_to_num(np.array({})).astype(int)"),
        storage=rewrite(
            {
                "new = [0.0] * n": "new = np.array([0] * n)",
                "T = np.zeros(n)": "T = np.arange(n)",
                "T = T0.copy()": "T = T0.astype(int)",
                "(west + east + south + north) / 4": "0",
                "T = np.zeros((ny, nx))": "T = np.full((ny, nx), 0)",
                "phi = np.zeros(n)": "phi = np.full(n, 0)",
            }
        ),
    ),
    *slips("integer-array", ["thomas"], listed=rewrite({"T = [0.0] * N": "T = np.array([0] * N)"})),
    *(
        Slip("fixed-data", line, exercises, first(line))
        for exercises, lines in COURSE_VALUES.items()
        for line in lines
    ),
    *slips(
        "wall-value-not-subtracted", ["slab_exact"], amplitude=rewrite({"T_init - T_B": "T_init"})
    ),
    *slips("returns-nothing", ALL, printed=returning("print({})")),
    *slips("returns-tuple", SLAB, x=returning("((np.arange(len(T0)) + 0.5) * L / len(T0), {})")),
    *slips("returns-tuple", FLOW, x=returning("((np.arange(n) + 0.5) * L / n, {})")),
    *slips("returns-tuple", ["steady"], x=returning("((faces[1:] + faces[:-1]) / 2, {})")),
    *slips(
        "returns-tuple",
        ["laplace2d"],
        axes=returning("(np.linspace(0, L, nx), np.linspace(0, H, ny), {})"),
        sweeps=returning("({}, 57)"),
    ),
    *slips("returns-wall-values", FLOW, both=returning("[phi_A, *np.ravel({}), phi_B]")),
    *slips(
        "returns-wall-values",
        SLAB,
        both=returning("np.append(np.pad(np.ravel({}), (1, 0), 'edge'), T_B)"),
        east=returning("np.append({}, T_B)"),
    ),
]
