"""Does every mutant that changes the answer lose marks? `python -m benchmarks.mutants --help`."""

import argparse
from collections import Counter

from grader.running import Workers
from grader.suites import load_suite
from tests.programs.trials import CHANGED, UNCHANGED, grade_exercise, sample, trials

EFFECTS = {
    "changed": f"more than {CHANGED} tolerances off",
    "slight": "in between",
    "unchanged": f"within {UNCHANGED} tolerance",
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assignment", default="course")
    parser.add_argument("--only", action="append", default=[], metavar="EXERCISE")
    parser.add_argument("--style", action="append", default=[])
    parser.add_argument("--sample", type=int, metavar="COUNT", help="not all the mutants")
    parser.add_argument("--seed", type=int, default=0, help="of the hidden cases and the sample")
    options = parser.parse_args()

    suite = load_suite(options.assignment, seed=options.seed, only=options.only)
    visible = suite.visible()
    made, caught, disagreements = Counter(), Counter(), 0
    with Workers(preload=True) as workers:
        for trial in sample(trials(suite, options.style), options.sample, options.seed):
            final, self_check = (
                grade_exercise(trial.mutant.source, trial.exercise, cases, workers)
                for cases in (suite, visible)
            )
            effect, lost = trial.effect(), final.score < final.out_of
            made[effect] += 1
            caught[effect] += lost
            if effect == "changed" and not lost:
                print(f"survives  {trial}", flush=True)
            if effect == "unchanged" and lost:
                print(f"punished  {trial}", flush=True)
            if final.score != self_check.score:
                disagreements += 1
                print(f"self-check {self_check.score:g}, final {final.score:g}  {trial}")

    print(f"\n{made.total()} mutants for `{options.assignment}`")
    for effect, meaning in EFFECTS.items():
        print(f"  {effect} ({meaning}): {made[effect]}, of which {caught[effect]} lose marks")
    print(f"  self-check and final mark differ: {disagreements}")
    return int(caught["changed"] < made["changed"])


if __name__ == "__main__":
    raise SystemExit(main())
