"""Mistakes in the slab."""

from tests.programs.slips.edits import SLAB, history, rewrite, slips

SLIPS = [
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
    *slips(
        "old-weight-missing",
        ["crank_nicolson"],
        equation_14=rewrite(
            {"(aop - g) * T[i]": "(aop - g / 2 - g) * T[i]", "(aop - g / 2 - g)": "(aop - 2 * g)"}
        ),
    ),
    *slips(
        "returns-history",
        SLAB,
        rows=history("range(steps + 1)", "levels"),
        columns=history("range(1, steps + 1)", "np.transpose(levels)"),
    ),
]
