"""Grading one path from Python: the way of `grader.grade` and of `grader.testing`."""

from os import PathLike
from pathlib import Path

from grader.errors import Refusal
from grader.judge import judge, wanted
from grader.running import Workers
from grader.submission import read_submission
from grader.suite import Suite
from reports.language import LANGUAGES, Lang, message, system_language
from reports.records import Result


def grade_path(path: str | PathLike[str], suite: Suite, lang: Lang | None) -> Result:
    if lang not in (None, *LANGUAGES):
        raise Refusal(message("kit.unknown-language", given=repr(lang)))
    with Workers(private=[Path(path).parent]) as workers:
        submission = read_submission(Path(path), wanted(suite), suite.limits)
        return judge(submission, suite, lang or suite.lang or system_language(), workers)
