"""Marks programs with whichever grader is installed. A kit runs this file as a script."""

import json
import sys

import msgspec
from msgspec.structs import replace

from grader.judge import judge, wanted
from grader.running import Workers
from grader.submission import gather_submission
from grader.suites import load_suite


def verdicts(suite, programs):
    """The score and the diagnoses of each (exercise, source)."""
    found = []
    with Workers(preload=True) as workers:
        for name, source in programs:
            one = replace(suite, tasks=[task for task in suite.tasks if task.name == name])
            files = {"student.py": source.encode()}
            submission = gather_submission("student.py", files, wanted(one), one.limits)
            result = judge(submission, one, "en", workers)
            found.append([result.score, msgspec.to_builtins(result.exercises[0].diagnoses)])
    return found


if __name__ == "__main__":
    json.dump(verdicts(load_suite(sys.argv[1]), json.load(sys.stdin)), sys.stdout)
