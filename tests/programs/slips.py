"""The catalogued mistakes, as edits to a right program's source, in the forms that students write.

An edit returns the source unchanged where it does not fit the program's style.
"""

from tests.programs.edits import Slip, first, heading, history, rename, returning, rewrite

SLAB = ("explicit", "implicit", "crank_nicolson")
FLOW = ("central", "upwind", "hybrid")
CELLS = (*SLAB, *FLOW, "steady")
PLATES = ("laplace2d", "laplace_exact")
SERIES = ("slab_exact", "convection_exact", "laplace_exact")
ALL = ("thomas", *CELLS, "laplace2d", *SERIES)

DENSE = "np.diag(a) - np.diag(b[:-1], 1) - np.diag(c[1:], -1)"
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
COURSE_VALUES = {
    SLAB: ["L = 0.02", "k = 10.0", "rho_c = 1e7", "dt = 2.0", "T0 = 200.0 + 0 * T0"],
    FLOW: ["L = 1.0", "gamma = 0.1", "phi_A = 1.0", "n = 5", "u = 0.1", "u = 2.5"],
    ("slab_exact",): ["L = 0.02", "alpha = 1e-6", "T_init = 200.0"],
    ("convection_exact",): ["L = 1.0", "gamma = 0.1", "phi_A = 1.0"],
    ("laplace2d",): ["north = 100.0", "west = 50.0", "west = east = south = 50.0"],
    ("laplace_exact",): ["T1 = 50.0", "T2 = 100.0"],
}


def slips(id, exercises, **forms):
    return [Slip(id, form, tuple(exercises), edit) for form, edit in forms.items()]


SLIPS = [
    *slips(
        "back-substitution-uses-d",
        ["thomas"],
        listing=rewrite(
            {
                "T[i + 1] + Q[i]": "T[i + 1] + d[i]",
                "T[-1] + Q[i]": "T[-1] + d[i - 1]",
                "= Q[n - m]": "= d[n - m]",
                "= droite[j] - haut[j]": "= d[j] - haut[j]",
            }
        ),
        over_the_pivot=rewrite({"(rhs[i] + b[i]": "(d[i] + b[i]"}),
    ),
    *slips("matrix-signs", ["thomas"], both=first("b, c = -b, -c")),
    *slips(
        "textbook-order",
        ["thomas"],
        matrix_signs=first("a, b, c = b, -c, -a"),
        course_signs=first("a, b, c = b, c, a"),
    ),
    *slips("swapped-neighbours", ["thomas"], both=first("b, c = c, b")),
    *slips(
        "last-row-not-eliminated",
        ["thomas"],
        start=rewrite(
            {
                "= Q[N - 1]": "= d[-1] / a[-1]",
                "rhs[-1] / pivot[-1]": "d[-1] / a[-1]",
                "= droite[-1]": "= d[-1] / a[-1]",
                "[Q[-1]]": "[d[-1] / a[-1]]",
                "T = Q.copy()": "T = np.full(n, d[-1] / a[-1])",
            }
        ),
    ),
    *slips(
        "library-solver",
        ["thomas"],
        solve=first(f"return np.linalg.solve({DENSE}, d)"),
        inverse=first(f"return np.linalg.inv({DENSE}) @ d"),
        scipy=first(f"import scipy.linalg; return scipy.linalg.solve({DENSE}, d)"),
    ),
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
    *slips(
        "insulated-wall-leaks",
        SLAB,
        as_inside=rewrite(
            {
                "(ap - ae) * old[0]": "(ap - ae - aw) * old[0]",
                "A[0] = aop + ae": "A[0] = aop + ae + aw",
                "A[0] = aop + g / 2": "A[0] = aop + g",
                "(aop - g / 2) * T[0]": "(aop - g) * T[0]",
                "(old[1] - old[0])": "(old[1] - 2 * old[0])",
                "M[0, 0] = 1 + r": "pass",
                "K[0, 0] = 1": "pass",
                "total = a_W + a_E - S_p": "total = 2 * k / dx - S_p; total[-1] -= k / dx",
                "T[0] = T[1]": "pass",
                "(Ta[1] - Ta[0])": "(Ta[1] - 2 * Ta[0])",
                "(m + G, G": "(m + 2 * G, G",
                "(1 + Fo)": "(1 + 2 * Fo)",
                "aP[0] = 1 + Fo": "pass",
            }
        ),
        as_a_wall=rewrite(
            {
                "(ap - ae) * old[0]": "(ap - ae - 2 * aw) * old[0]",
                "A[0] = aop + ae": "A[0] = aop + ae + 2 * aw",
                "M[0, 0] = 1 + r": "M[0, 0] = 1 + 3 * r",
                "K[0, 0] = 1": "K[0, 0] = 3",
                "S_p[-1] =": "S_p[0] = S_p[-1] =",
                "    q[-1] = -k": "    q[0] = -k * T[0] / (dx / 2)\n    q[-1] = -k",
            }
        ),
    ),
    *slips(
        "old-value-dropped",
        ["implicit"],
        last_cell=rewrite(
            {
                "aop * T[-1] + 2": "2",
                "T[-1] + 2 * r": "2 * r",
                "avant[-1] + ": "",
                "m * Ta[-1] + 2": "2",
                "gain + S_u\n": "gain + S_u\n        b[-1] = S_u[-1]\n",
                "(T - T0)": "(T - np.append(T0[:-1], 0))",
            }
        ),
    ),
    *slips(
        "update-in-place",
        ["explicit"],
        one_array=rewrite(
            {
                "new = [0.0] * n": "new = old",
                "list(new)": "new",
                "avant = T.copy()": "avant = T",
                "np.array(T0), np.empty(n)": "T0, T0",
            }
        ),
        slices=rewrite({"old = T.copy()": "old = T"}),
    ),
    *slips(
        "update-aliased",
        ["explicit"],
        no_copy=rewrite(
            {
                "list(new)": "new",
                "Ta[:] = Tn": "Ta = Tn",
                "avant = T.copy()": "avant = T if pas else T.copy()",
            }
        ),
        slices=rewrite(
            {
                "T = T0.copy()": "old, T = T0, np.zeros(T0.size)",
                "        old = T.copy()\n": "",
                "    return T\n": "        old = T\n    return T\n",
            }
        ),
    ),
    *slips(
        "step-count",
        SLAB,
        too_few=rewrite({"range(steps)": "range(1, steps)", "pas = 0": "pas = 1"}),
        too_many=rewrite({"range(steps)": "range(steps + 1)", "pas < steps": "pas <= steps"}),
    ),
    *(
        Slip("other-scheme", other, tuple(name for name in family if name != other), rename(other))
        for family in (SLAB, FLOW)
        for other in family
    ),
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
        "arithmetic-mean",
        ["steady"],
        plain=rewrite(
            {
                "1 / (dx[i] / (2 * k[i]) + dx[i + 1] / (2 * k[i + 1]))": (
                    "(k[i] + k[i + 1]) / (dx[i] + dx[i + 1])"
                ),
                "1 / (dx[i] / (2 * k[i]) + dx[i - 1] / (2 * k[i - 1]))": (
                    "(k[i] + k[i - 1]) / (dx[i] + dx[i - 1])"
                ),
                "1 / ((1 - f) / k[:-1] + f / k[1:])": "(k[:-1] + k[1:]) / 2",
                "(dx[:-1] + dx[1:]) / (dx[:-1] / k[:-1] + dx[1:] / k[1:])": "(k[:-1] + k[1:]) / 2",
                "1 / (R[:-1] + R[1:])": "(k[:-1] + k[1:]) / (width[:-1] + width[1:])",
                "2 * k[i] * k[i + 1] / (k[i] * dx[i + 1] + k[i + 1] * dx[i])": (
                    "(k[i] + k[i + 1]) / (dx[i] + dx[i + 1])"
                ),
                "/ (dx[:-1] / 2 / k[:-1] + dx[1:] / 2 / k[1:])": (
                    "* (k[:-1] + k[1:]) / (dx[:-1] + dx[1:])"
                ),
            }
        ),
        weighted=rewrite({"1 / ((1 - f) / k[:-1] + f / k[1:])": "f * k[:-1] + (1 - f) * k[1:]"}),
    ),
    *slips(
        "source-without-volume",
        ["steady"],
        both=first("Sc, Sp = Sc / np.diff(faces), Sp / np.diff(faces)"),
        constant=rewrite(
            {
                "Sc[i] * dx[i]": "Sc[i]",
                "Sc * dx": "Sc",
                **{f"Sc[{i}] * dx[{i}]": f"Sc[{i}]" for i in ("0", "j", "-1")},
                "Sc * width": "Sc",
                "Sc *= dx": "pass",
            }
        ),
        slope=rewrite(
            {"Sp[i] * dx[i]": "Sp[i]", "Sp * dx": "Sp", "Sp * width": "Sp", "Sp *= dx": "pass"}
        ),
    ),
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
        "old-weight-missing",
        ["crank_nicolson"],
        equation_14=rewrite(
            {"(aop - g) * T[i]": "(aop - g / 2 - g) * T[i]", "(aop - g / 2 - g)": "(aop - 2 * g)"}
        ),
    ),
    *slips(
        "east-flux-sign",
        ["upwind"],
        equation_61=rewrite(
            {"D + max(-F, 0)": "D + max(F, 0)", "westward": "eastward"}, "interior"
        ),
    ),
    *slips(
        "flux-sign",
        ["steady"],
        west=first("left = ('flux', -left[1]) if left[0] == 'flux' else left"),
        east=first("right = ('flux', -right[1]) if right[0] == 'flux' else right"),
        both=rewrite(
            {
                "return 0.0, ": "return 0.0, -",
                "return wall[1]": "return -wall[1]",
                "+= values[0]": "-= values[0]",
            }
        ),
    ),
    *slips(
        "film-without-half-cell",
        ["steady"],
        h_alone=rewrite(
            {"(half + 1 /": "(1 /", "(resistance + 1 /": "(1 /", " + distance / k": ""}
        ),
    ),
    *slips(
        "wall-value-not-subtracted", ["slab_exact"], amplitude=rewrite({"T_init - T_B": "T_init"})
    ),
    *slips("rows-flipped", PLATES, flipped=returning("np.array({})[::-1]")),
    *slips("axes-swapped", PLATES, transposed=returning("np.array({}).T")),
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
    *slips(
        "returns-history",
        SLAB,
        rows=history("range(steps + 1)", "levels"),
        columns=history("range(1, steps + 1)", "np.transpose(levels)"),
    ),
]
