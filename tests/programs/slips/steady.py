"""Mistakes in `steady`."""

from tests.programs.slips.edits import first, rewrite, slips

SLIPS = [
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
]
