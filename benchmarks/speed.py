"""How long do a self-check and a batch take? `python -m benchmarks.speed [--students 2000]`.

Times are in units of `python -c "import numpy"`, timed in the same run. The class is made of
model-written programs for `core`: all distinct, and a third of them with a slip in one equation.
"""

import argparse
import contextlib
import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from tests.programs.copies import classmate
from tests.programs.mutation import mutants
from tests.programs.sources import programs

GRADE = [sys.executable, "-m", "grader"]
SLIPPED = ("thomas", "explicit", "implicit", "upwind", "hybrid", "laplace2d")
STYLES = ("loops", "matrices", "banded", "fluxes")


def write_class(folder, size):
    rng = random.Random(0)
    sources = [programs()[style] for style in STYLES]
    slips = [m for source in sources for m in mutants(source) if m.place and m.function in SLIPPED]
    rng.shuffle(slips)
    folder.mkdir()
    for number in range(size):
        if number % 3 == 2:
            source = slips[number // 3 % len(slips)].source
        else:
            source = classmate(rng) if number % 3 else rng.choice(sources)
        (folder / f"student-{number:04}.py").write_text(f"{source}\nNUMBER = {number}\n", "utf-8")


def timed(*command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def unit():
    return timed(sys.executable, "-c", "import numpy")


def timed_with_memory(*command):
    """Seconds, and the peak in MB of the command with its job processes, and of all its tree."""
    start, own, whole = time.perf_counter(), 0, 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):  # a process ended while it was looked at
            own = max(own, sum(p.memory_info().rss for p in [process, *process.children()]))
            whole = max(whole, sum(p.memory_info().rss for p in [process, *process.children(True)]))
        with contextlib.suppress(psutil.TimeoutExpired):
            process.wait(0.5)
    if process.returncode:
        raise SystemExit(f"grade batch ended with status {process.returncode}")
    return time.perf_counter() - start, own / 1e6, whole / 1e6


def self_checks(work, rounds):
    """Each round times the unit too, so that a change in the machine's load touches both."""
    for label, number, options, target in (
        ("grade submit --no-report", 0, ["--no-report"], 4),
        ("grade submit with its page, right file", 0, [], 15),
        ("grade submit with its page, wrong file", 2, [], 15),
    ):
        file = work / "class" / f"student-{number:04}.py"
        command = [*GRADE, "submit", file, "--out", work / "feedback", *options]
        timed(*command)  # fills the cache
        ratios = [timed(*command) / unit() for _ in range(rounds)]
        print(f"{label}: {statistics.median(ratios):.1f} (target {target})")


def batch(work, size, jobs):
    command = [*GRADE, "batch", work / "class", "--out", work / "marks", "--jobs", str(jobs)]
    units = [unit() for _ in range(7)]
    seconds, own, whole = timed_with_memory(*command)
    one = statistics.median(units + [unit() for _ in range(7)])
    with open(work / "marks" / "grades.csv", encoding="utf-8") as file:
        scores = [float(row["score"]) for row in csv.DictReader(file)]
    print(f"grade batch, {len(scores)} files, {sum(score < 20 for score in scores)} wrong:")
    print(f"  for each student: {seconds / size / one:.2f} (target 0.6)")
    print(f"  in all: {seconds:.1f} s with --jobs {jobs}, where the unit is {1000 * one:.0f} ms")
    print(f"  peak memory: {own:.0f} MB (target 1000), or {whole:.0f} MB with the workers")
    print(f"  again, with nothing changed: {timed(*command) / size / one:.2f} for each student")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--rounds", type=int, default=7, help="of each self-check")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        os.environ["FVGRADE_CACHE"] = str(work / "cache")
        write_class(work / "class", options.students)
        self_checks(work, options.rounds)
        batch(work, options.students, options.jobs)


if __name__ == "__main__":
    main()
