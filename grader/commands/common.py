"""The options that several commands share."""

from enum import StrEnum
from typing import Annotated

import typer

from reports.language import Lang, system_language


class Language(StrEnum):
    en = "en"
    fr = "fr"


AssignmentOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME|FILE", help="core (default), course, differences, advanced, or a file."
    ),
]
LangOption = Annotated[
    Language | None, typer.Option(help="By default the assignment's language, then the system's.")
]

_chosen: list[Lang] = []


def language(*choices: str | None) -> Lang:
    """The first choice that is set, else the system's. A later refusal is worded in it too."""
    if choice := next((choice for choice in choices if choice), None):
        _chosen[:] = ["fr" if choice == "fr" else "en"]
    return _chosen[0] if _chosen else system_language()
