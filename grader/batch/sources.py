"""Who handed in what: a folder or a zip, laid out plainly, by Moodle or by Canvas."""

import os
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from grader.errors import Refusal
from grader.intake import archives
from grader.intake.archives import Stored
from reports.language import Message, message

Platform = Literal["plain", "moodle", "canvas"]

_MOODLE = re.compile(
    r"(?:^|/)(?P<name>[^/]*?)(?:_(?P<id>\d*))?_assignsubmission_[a-z]+(?:_/|/|_)(?P<file>.*)", re.S
)
_CANVAS = re.compile(
    r"(?:LATE_)?(?P<name>[^/A-Z]*?)(?:_LATE|_late)?_(?P<id>(?<=anon_)[^\W_]+|\d+)_"
    r"(?:(?P<upload>[1-9]\d*)_|(?=(?:text|link)\.html$))(?P<file>[^/]+)"
)
_CANVAS_VERSION = re.compile(r"-(\d+|[0-9a-f-]{36})(?=\.\w+$)")
_EXTENSION = re.compile(r"(?i)(\.(py|ipynb|tar)|\.m(?=\.(m|txt)$))?\.[^.]+$")  # M may be an initial


@dataclass(eq=False)
class Handin:
    """The files of one student, or of one group."""

    platform: Platform
    name: str
    id: str = ""  # the platform's number for the student or the group
    files: list[Stored] = field(default_factory=list)
    late: bool = False
    notes: list[Message] = field(default_factory=list)

    @property
    def title(self) -> str:
        """What `grade submit` would call this work."""
        lone = self.platform == "plain" and len(self.files) == 1 and self.files[0].path
        return lone if lone and _stem(lone) == self.name else self.name


@contextmanager
def open_class(source: Path, skip: Callable[[Path], bool]) -> Iterator[list[Handin]]:
    """Files are read only when asked for, so a large class is never in memory at once."""
    if not os.path.exists(source):
        raise Refusal(message("submission.not-found", path=str(source)))
    if source.is_dir():
        yield _sort_out(list(archives.list_folder(source, skip)), source)
        return
    try:
        archive = zipfile.ZipFile(source)
    except archives.DAMAGE as error:
        if source.suffix.lower() != ".zip":
            raise Refusal(message("batch.not-a-class", path=str(source))) from error
        cause = archives.cause_of(error)
        raise Refusal(message("submission.unreadable", file=str(source), cause=cause)) from error
    with archive:
        yield _sort_out(_unwrapped(list(archives.list_zip(archive))), source)


def _unwrapped(files: list[Stored]) -> list[Stored]:
    """Zipping a class's folder puts that folder around everything."""
    tops = {file.path.partition("/")[0] + "/" for file in files}
    if len(tops) != 1 or _MOODLE.search(top := tops.pop()):
        return files
    inside = [replace(file, path=file.path.removeprefix(top)) for file in files if file.path != top]
    return inside if len(inside) > 1 else files


def _sort_out(files: list[Stored], source: Path) -> list[Handin]:
    moodle = [found for file in files if (found := _MOODLE.search(file.path))]
    wrappers = {found.string[: found.start("name")] for found in moodle}
    rest = [
        file
        for file in files
        if not _MOODLE.search(file.path)
        and not any(wrapper.startswith(file.path) for wrapper in wrappers)
        and not re.fullmatch(r"[^/]*\.toml", file.path)  # the instructor's
    ]
    handins = _from_moodle(files)
    if _is_canvas(rest):
        handins += _from_canvas(rest)
        rest = [file for file in rest if not _CANVAS.fullmatch(file.path)]
    handins += _from_plain(rest)
    if not handins:
        raise Refusal(message("batch.empty", path=str(source)))
    return sorted(handins, key=lambda handin: (handin.name, handin.id))


def _from_moodle(files: list[Stored]) -> list[Handin]:
    handins: dict[tuple[str, str], Handin] = {}
    for file in files:
        if found := _MOODLE.search(file.path):
            who = found["name"], found["id"] or ""
            handin = handins.setdefault(who, Handin("moodle", *who))
            if found["file"] and not archives.is_litter(found["file"]):
                handin.files.append(replace(file, path=found["file"]))
    return list(handins.values())


def _is_canvas(files: list[Stored]) -> bool:
    """Most names must fit, and not all give one student, as `tp_2025_17_name.py` would."""
    fitting = [found for file in files if (found := _CANVAS.fullmatch(file.path))]
    tops = {file.path.partition("/")[0] for file in files}
    students = {found["id"] for found in fitting}
    return 2 * len(fitting) > len(tops) and (len(students) > 1 or len(fitting) <= 3)


def _from_canvas(files: list[Stored]) -> list[Handin]:
    handins: dict[tuple[str, str], Handin] = {}
    fitting = [(found, file) for file in files if (found := _CANVAS.fullmatch(file.path))]
    for found, file in sorted(fitting, key=lambda pair: int(pair[0]["upload"] or 0)):
        who = found["name"], found["id"]
        handin = handins.setdefault(who, Handin("canvas", *who))
        handin.late = bool(re.search("LATE_|_late_", file.path[: found.start("id")]))
        handin.files.append(replace(file, path=found["file"]))
    for handin in handins.values():
        _keep_latest_versions(handin)
    return list(handins.values())


def _keep_latest_versions(handin: Handin) -> None:
    """Canvas renames a second `tp.py` to `tp-1.py`, which would also break `import tp`."""
    versions: dict[str, list[Stored]] = {}
    for file in handin.files:
        versions.setdefault(_CANVAS_VERSION.sub("", file.path), []).append(file)
    handin.files = []
    for name, files in versions.items():
        if len(files) > 1 and all(file.path != name for file in files):
            handin.files += files  # part-1.py and part-2.py may be the student's own names
            continue
        handin.files.append(replace(files[-1], path=name))
        if len(files) > 1:
            handin.notes.append(message("batch.resubmitted", file=files[-1].path, name=name))


def _from_plain(files: list[Stored]) -> list[Handin]:
    """Files with one stem are one student's. Names that differ only in encoding are namesakes."""
    handins: dict[tuple[str, int], Handin] = {}
    seen: Counter[str] = Counter()
    for file in files:
        top, slash, inside = file.path.partition("/")
        if not slash:
            seen[top] += 1
        name = top if slash else _stem(top)
        handin = handins.setdefault((name, 1 if slash else seen[top]), Handin("plain", name))
        if inside or not slash:
            handin.files.append(file)
    return list(handins.values())


def _stem(name: str) -> str:
    return _EXTENSION.sub("", name) or name
