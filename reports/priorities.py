"""What a student should look at first. The page and the terminal agree on it."""

from reports.records import CaseResult, ExerciseResult, Result

SIGNS = {"passed": "✓", "partial": "◐", "failed": "✗", "missing": "○"}


def by_urgency(result: Result) -> list[ExerciseResult]:
    """Faults, the costliest first; faults that follow from them; unwritten work; passes."""

    def urgency(exercise: ExerciseResult) -> tuple[int, float]:
        if exercise.status in ("missing", "passed"):
            return (2 if exercise.status == "missing" else 3), 0.0
        inherited = bool(exercise.diagnoses) and exercise.diagnoses[0].kind == "inherited"
        return int(inherited), round(exercise.score - exercise.out_of, 6)

    return sorted(result.exercises, key=urgency)


def telling_case(exercise: ExerciseResult) -> CaseResult | None:
    """The visible case that the diagnosis rests on, else the first that fails, else the first."""
    visible = [case for case in exercise.cases if not case.hidden and case.inputs is not None]
    named = [case for d in exercise.diagnoses for case in visible if case.id == d.case]
    failing = [case for case in visible if case.status not in ("passed", "skipped")]
    return next(iter(named + failing + visible), None)
