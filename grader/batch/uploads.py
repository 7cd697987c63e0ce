"""The files that go back to the platform."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping

from grader.batch.roster import Roster
from grader.batch.store import Store
from grader.batch.students import Student
from reports.classroom.records import Entry
from reports.language import Lang, say
from reports.safety import printable

_FILLED = {"moodle": "moodle-worksheet", "canvas": "canvas-gradebook"}


def uploads(
    entries: Mapping[Student, Entry], roster: Roster | None, store: Store, out_of: float, lang: Lang
) -> Iterator[tuple[str, bytes]]:
    """Each one's path and content."""
    if roster and roster.platform in _FILLED:
        marks = {student.member: entry for student, entry in entries.items() if student.member}
        yield f"upload/{_FILLED[roster.platform]}.csv", roster.filled(marks, out_of)
    pages = {
        f"{prefix}_assignsubmission_file_{say('batch.feedback-file', lang)}": entry.page
        for student, entry in entries.items()
        if entry.page and (prefix := _moodle_prefix(student, roster))
    }
    if pages:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, page in pages.items():
                member = zipfile.ZipInfo(name)  # undated, so that a rerun gives the same bytes
                member.external_attr = 0o644 << 16
                content = (store.folder / page).read_bytes()
                archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=1)
        yield "upload/moodle-feedback.zip", file.getvalue()


def _moodle_prefix(student: Student, roster: Roster | None) -> str | None:
    """Moodle splits it at underscores, reads only the number, and skips names like `.x` or `~x`."""
    if student.handin and student.handin.platform == "moodle":
        name, number = student.handin.name, student.handin.id
    elif student.member and roster and roster.platform == "moodle":
        name, number = student.member.name, student.member.id
    else:
        return None
    if not number:  # the default group: Moodle would take a member's number for another group's
        return None
    name = re.sub(r'[\s_/\\<>:"|?*]', " ", printable(name)).lstrip(".~ ")
    return f"{name[:60] or 'Participant'}_{number}"
