"""Which of a student's files is graded. docs/batch.md states the rule."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from grader.intake.filetypes import is_program_name
from grader.intake.outline import Outline
from grader.running.interface import Wanted
from reports.language import Message, message

_OLD = re.compile(r"(?i)(?<![a-z])(old|ancien(ne)?|bak|backup|brouillon|draft|asv)(?![a-z])")
_SPARE = re.compile(r"(?i)(?<![a-z])(copy|copie|tests?|essais?)(?![a-z])")
_FINAL = re.compile(r"(?i)final|d[ée]finiti")


class Choice(NamedTuple):
    main: str
    parts: dict[str, str]  # the file of each function that `main` lacks
    notes: list[Message]


def choose(outlines: Mapping[str, Outline], wanted: Sequence[Wanted]) -> Choice | None:
    """None if no file is a program."""
    written = {path: program.written(wanted) for path, program in outlines.items()}
    programs = [path for path in outlines if is_program_name(path) or written[path]]
    if not programs:
        return None
    programs.sort(key=lambda path: _merit(path, outlines[path], len(written[path])), reverse=True)
    python = [path for path in programs if outlines[path].language == "python"]
    octave = [path for path in programs if outlines[path].language == "octave"]
    ranked = max(
        filter(None, (python, octave)),
        key=lambda paths: len({name for path in paths for name in written[path]}),
    )
    main = ranked[0]
    ranked.sort(key=lambda p: p != main and PurePosixPath(p).stem not in outlines[main].uses)
    homes = {w.name: p for w in wanted for p in reversed(ranked) if w.name in written[p]}
    parts = {function: path for function, path in homes.items() if path != main}

    notes = []
    others = [path for path in programs if path != main]
    if rivals := [p for p in others if any(homes.get(name) != p for name in written[p])]:
        notes.append(message("submission.chosen-among", file=main, others=listed(rivals)))
    elif idle := [path for path in others if not written[path]]:
        notes.append(message("submission.chosen", file=main, others=listed(idle)))
    if parts:
        places = ", ".join(f"`{function}` (`{path}`)" for function, path in homes.items())
        notes.append(message("submission.parts", places=places))
    return Choice(main, parts, notes)


def listed(paths: Sequence[str]) -> str:
    return ", ".join(f"`{path}`" for path in paths[:6]) + (", …" if len(paths) > 6 else "")


def _merit(path: str, program: Outline, written: int) -> tuple[object, ...]:
    """The greatest wins. Dates play no part, since copies and downloads lose them."""
    stem = re.sub(r"(\.[A-Za-z]+)+$", "", path).casefold()
    return (
        written > 0 and not _OLD.search(path),
        written,
        not _SPARE.search(path),
        is_program_name(path),
        bool(_FINAL.search(path)),
        not program.notebook,
        len(program.functions) > 0,
        -path.count("/"),
        re.sub(r"\d+", lambda digits: digits[0].zfill(20), stem),
        path,
    )
