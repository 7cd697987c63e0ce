"""A small assignment, and programs whose marks on it are known: 20, 10 and 0."""

import csv
import time

from tests.programs.sources import excerpt, programs

ASSIGNMENT = 'title = "TP1"\nsecret = "only for tests"\n[exercises]\nthomas = 1\nupwind = 1\n'

RIGHT = excerpt(programs()["loops"], "upwind")
HALF = excerpt(programs()["loops"], "thomas")
NO_DENSITY = RIGHT.replace("F = rho * u", "F = u")


def slow(source, seconds):
    """`source`, made to wait once in `thomas`."""
    start = "def thomas(a, b, c, d):\n"
    wait = "    import threading\n    threading.Event().wait(WAIT.pop() if WAIT else 0)\n"
    return f"WAIT = [{seconds}]\n" + source.replace(start, start + wait)


def marks(out):
    with open(out / "grades.csv", encoding="utf-8", newline="") as file:
        return {row["student"]: (row["score"], row["status"]) for row in csv.DictReader(file)}


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value
