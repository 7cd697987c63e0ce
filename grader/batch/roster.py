"""The list of a class: Moodle's grading worksheet, Canvas's gradebook, or just names."""

import csv
import html
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from grader.batch.sheets import Row, Sheet, folded, read_sheet, to_number
from grader.batch.sources import Platform
from grader.errors import Refusal
from reports.classroom.records import Entry
from reports.language import Message, message

NAME = ("Full name", "Nom complet", "Student", "Étudiant", "Étudiante", "Nom et prénom", "Name")
_FIRST_NAME = ("First name", "Prénom")
_LAST_NAME = ("Last name", "Surname", "Nom de famille", "Nom")
_IDENTIFIER = ("Identifier", "Identifiant")
_GRADE = ("Grade", "Note")
_OTHER_NAMES = (
    *("Email address", "Adresse de courriel", "Email", "Courriel"),
    *("ID number", "Numéro d'identification", "Matricule", "Username", "Nom d'utilisateur"),
    *("SIS User ID", "SIS Login ID"),
)


@dataclass(eq=False)
class Member:
    row: Row
    name: str
    id: str
    group: str
    other_names: list[str]  # what else a file may be named after: a login, a student number


@dataclass
class Roster:
    platform: Platform
    sheet: Sheet
    members: list[Member]
    mark_column: int | None = None
    comment_column: int | None = None
    maximum: float | None = None
    notices: list[Message] = field(default_factory=list)

    def filled(self, entries: Mapping[Member, Entry], out_of: float) -> bytes:
        """The same cells with the marks in, in the form that the platform imports by default."""
        rows = {row.line: list(row.cells) for row in self.sheet.rows}
        for member, entry in entries.items():
            cells = rows[member.row.line]
            if entry.score is not None and self.mark_column is not None:
                mark = entry.score * (self.maximum or out_of) / out_of
                cells[self.mark_column] = format(round(mark, 5), ".10g")
            if entry.comment and self.comment_column is not None:
                text = html.escape(entry.comment, quote=False).replace("\n", "<br>")
                cells[self.comment_column] = f"<p>{text}</p>"
        file = io.StringIO()
        csv.writer(file).writerows([self.sheet.header, *rows.values()])
        return file.getvalue().encode("utf-8" if self.sheet.plain_utf8 else "utf-8-sig")


def read_roster(path: Path, title: str, out_of: float, column: str | None = None) -> Roster:
    """`column`, or else the assignment's `title`, picks the column of a Canvas gradebook."""
    unknown = message("batch.not-a-roster", path=str(path))
    try:
        sheet = read_sheet(path, lambda sheet: _platform(sheet) != "plain", unknown)
    except Refusal as refusal:
        if refusal.message is not unknown:
            raise
        sheet = read_sheet(path, _has_names, unknown)
    platform = _platform(sheet)
    for row in sheet.rows:
        if len(row.cells) > len(sheet.header):
            raise Refusal(message("batch.wide-row", path=sheet.path, line=row.line))
    roster = Roster(platform, sheet, _members(sheet, platform))
    if platform == "moodle":
        _find_moodle_columns(roster)
    elif platform == "canvas":
        _find_canvas_column(roster, title, column)
    else:
        roster.notices.append(message("batch.names-only", path=sheet.path))
    if roster.maximum and roster.maximum != out_of:
        roster.notices.append(message("batch.rescaled", ours=float(out_of), theirs=roster.maximum))
    return roster


def _platform(sheet: Sheet) -> Platform:
    if None not in (sheet.column(*_IDENTIFIER), sheet.column(*_GRADE)):
        return "moodle"
    return "plain" if None in (sheet.column("Student"), sheet.column("ID")) else "canvas"


def _has_names(sheet: Sheet) -> bool:
    return sheet.column(*NAME, *_LAST_NAME) is not None


def _members(sheet: Sheet, platform: Platform) -> list[Member]:
    name, first, last = sheet.column(*NAME), sheet.column(*_FIRST_NAME), sheet.column(*_LAST_NAME)
    identifier = sheet.column(*_IDENTIFIER, "ID")
    group = sheet.column("Group", "Groupe")
    others = [sheet.column(title) for title in _OTHER_NAMES]
    members = []
    for row in sheet.rows:
        digits = re.search(r"(\d+)(?:\.0)?$", row[identifier])
        number = row[identifier] if platform == "plain" else digits[1] if digits else ""
        logins = [row[column].partition("@")[0] for column in others if row[column]]
        called = row[name] or f"{row[first]} {row[last]}".strip() or row[identifier]
        if called if platform == "plain" else number or logins:  # not "Points Possible"
            members.append(Member(row, called, number, row[group], logins))
    if not members:
        raise Refusal(message("batch.empty-roster", path=sheet.path))
    return members


def _find_moodle_columns(roster: Roster) -> None:
    sheet = roster.sheet
    if sheet.column("Scale", "Barème") is not None:
        raise Refusal(message("batch.scale", path=sheet.path))
    roster.mark_column = sheet.column(*_GRADE)
    roster.comment_column = sheet.column("Feedback comments", "Feedback par commentaires")
    maximum = sheet.column("Maximum grade", "Note maximale")
    roster.maximum = _maximum(sheet, [member.row for member in roster.members], maximum)


def _find_canvas_column(roster: Roster, title: str, asked: str | None) -> None:
    """The column that is named, else the only one, else the only empty one, else a new one."""
    sheet = roster.sheet
    found = {i: m for i, t in enumerate(sheet.header) if (m := re.fullmatch(r"(.*)\((\d+)\)", t))}
    wanted = folded(asked or title)
    chosen = [i for i, parts in found.items() if wanted in (folded(parts[n]) for n in range(3))]
    if not chosen and not asked:
        empty = [i for i in found if not any(member.row[i] for member in roster.members)]
        chosen = list(found) if len(found) == 1 else empty
    if not found:
        chosen = [len(sheet.header)]
        sheet.header.append(asked or title)
        for row in sheet.rows:
            row.cells.append("")
    if len(chosen) != 1:
        titles = ", ".join(f"`{sheet.header[index]}`" for index in found)
        raise Refusal(message("batch.which-column", path=sheet.path, columns=titles))
    roster.mark_column = chosen[0]
    roster.notices.append(message("batch.column", column=sheet.header[chosen[0]]))
    above = [row for row in sheet.rows if row.line < roster.members[0].row.line]
    points = [row for row in above if "point" in folded(row[sheet.column("Student")])]
    roster.maximum = _maximum(sheet, points, chosen[0])


def _maximum(sheet: Sheet, rows: list[Row], column: int | None) -> float | None:
    row = next((row for row in rows if row[column]), None)
    if row and to_number(row[column]) is None:
        raise Refusal(
            message("batch.bad-maximum", path=sheet.path, line=row.line, cell=row[column])
        )
    return to_number(row[column]) if row else None
