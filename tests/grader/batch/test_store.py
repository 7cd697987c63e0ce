import errno
from pathlib import Path

import pytest

from grader.batch.store import LEDGER, open_store
from grader.errors import Refusal
from tests.grader.zips import written


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LEDGER)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def test_only_its_own_files_are_replaced_or_removed(tmp_path):
    written(tmp_path, {"index.html": "theirs", "students/notes.html": "theirs too"})
    with open_store(tmp_path) as store:
        for path in ("index.html", "grades.csv", "students/gone.html", "students/edited.html"):
            store.write(path, b"first")
    written(tmp_path, {"students/edited.html": "edited", f"students/.{'a' * 32}.part": "draft"})
    with open_store(tmp_path) as store:
        assert (store.read("grades.csv"), store.read("students/edited.html")) == (b"first", None)
        store.write("grades.csv", b"second")
        store.sweep({"index.html", "grades.csv"})
        assert "kept/edited-1.html" in store.notices[0].text("en")
    assert contents(tmp_path) == {
        "index.html": "first",
        "grades.csv": "second",
        "students/notes.html": "theirs too",
        "kept/index-1.html": "theirs",
        "kept/edited-1.html": "edited",
    }


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with open_store(tmp_path) as store:
        store.write("grades.csv", b"first")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", full)
        with pytest.raises(Refusal, match="No space left"), open_store(tmp_path) as store:
            store.write("grades.csv", b"second")
    assert contents(tmp_path) == {"grades.csv": "first"}
    with open_store(tmp_path) as store:
        store.write("grades.csv", b"third")
    assert contents(tmp_path) == {"grades.csv": "third"}


def test_one_run_at_a_time(tmp_path):
    with open_store(tmp_path), pytest.raises(Refusal, match="Another"), open_store(tmp_path):
        pass


def test_a_damaged_ledger_is_named(tmp_path):
    written(tmp_path, {LEDGER: "not a database, " * 20})
    with pytest.raises(Refusal, match="Delete it"), open_store(tmp_path):
        pass
