"""Mistakes in `thomas`."""

from tests.programs.slips.edits import first, rewrite, slips

DENSE = "np.diag(a) - np.diag(b[:-1], 1) - np.diag(c[1:], -1)"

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
]
