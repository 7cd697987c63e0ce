"""Results made up for the views' tests, so that every figure in them is known in advance."""

import numpy as np

from reports.records import (
    AspectResult,
    CaseResult,
    Convergence,
    Diagnosis,
    ExerciseResult,
    Output,
    Result,
    SubmissionId,
)

CONVERGENCE = Convergence(
    step="Δx",
    h=[0.4, 0.2, 0.1],
    yours=[0.8, 0.4, 0.2],
    scheme=[0.16, 0.04, 0.01],
    your_order=1.0,
    scheme_order=2.0,
    theoretical_order=2,
)


def profile(**changes):
    """Off the scheme by 3 and 4 at the last two of four nodes."""
    fields = {
        "name": "T",
        "shape": [4],
        "axes": {"x": [0.125, 0.375, 0.625, 0.875]},
        "yours": [10.0, 20.0, 33.0, 44.0],
        "scheme": [10.0, 20.0, 30.0, 40.0],
        "exact": [10.5, 20.5, 30.5, 40.5],
        "allowed": 0.003,
        "wrong_rows": [3],
    }
    return Output(**fields | changes)


def field(shape=(6, 8), **changes):
    """A ramp, off the scheme by 5 at the last entry but one."""
    scheme = np.arange(np.prod(shape), dtype=float)
    yours = scheme.copy()
    yours[-2] += 5
    names = "zyx"[-len(shape) :]
    fields = {
        "name": "T",
        "shape": list(shape),
        "axes": {name: (0.5 * np.arange(n)).tolist() for name, n in zip(names, shape, strict=True)},
        "yours": yours.tolist(),
        "scheme": scheme.tolist(),
        "allowed": 0.05,
        "wrong_rows": [scheme.size - 2],
    }
    return Output(**fields | changes)


def case(**changes):
    fields = {
        "id": "walls-1",
        "aspect": "walls",
        "hidden": False,
        "status": "wrong",
        "inputs": [4, 0.1],
        "error": 4.0,
        "outputs": [profile()],
    }
    return CaseResult(**fields | changes)


def diagnosis(**changes):
    fields = {"kind": "place", "message": "The east wall's row is wrong.", "case": "walls-1"}
    return Diagnosis(**fields | changes)


def exercise(**changes):
    fields = {
        "id": "rod",
        "title": "A rod",
        "parameters": ["n", "L"],
        "status": "partial",
        "score": 2.5,
        "out_of": 10.0,
        "aspects": [AspectResult(id="walls", title="Walls", passed=False, score=0, out_of=7.5)],
        "diagnoses": [diagnosis()],
        "cases": [case()],
    }
    return ExerciseResult(**fields | changes)


def result(*exercises, **changes):
    fields = {
        "submission": SubmissionId(name="student.py", sha256="0" * 64),
        "assignment": "core",
        "title": "Finite volumes",
        "lang": "en",
        "score": 12.5,
        "out_of": 20.0,
        "isolation": "sandbox",
        "exercises": list(exercises or [exercise()]),
    }
    return Result(**fields | changes)
