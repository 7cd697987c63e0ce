"""Mistakes that no fixed variant reproduces, each known by a test of its own."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.running.interface import Unusable
from grader.suite import Task
from grader.trials import Trial, graded


def returns_nothing(trials: Sequence[Trial]) -> bool:
    values = [trial.value for trial in trials if trial.value is not None]
    return bool(values) and all(isinstance(v, Unusable) and v.kind == "none" for v in values)


def integer_array(task: Task, trials: Sequence[Trial], answers: Sequence[Any]) -> bool:
    """Whole numbers throughout, that follow the `answers` where these are not whole."""
    near = []
    for trial, answer in zip(trials, answers, strict=True):
        if trial.arrays is None or answer is None:
            return False
        right = trial.case.answers[0][-1]
        if np.shape(answer[-1]) != trial.arrays[-1].shape:
            return False
        yours, theirs = graded(trial.arrays[-1], right), graded(answer[-1], right)
        if not np.array_equal(yours, np.round(yours)):
            return False
        if np.ptp(theirs) > 5 and np.abs(theirs - np.round(theirs)).max() > 0.05:
            near.append(np.abs(yours - theirs).max() < 0.3 * np.ptp(theirs))
    return len(near) > 1 and sum(near) > len(near) / 2


def truncated(trials: Sequence[Trial], answers: Sequence[Any]) -> bool:
    """Whether cutting off decimals, once for each step or row, explains all of the difference."""
    for trial, answer in zip(trials, answers, strict=True):
        assert trial.arrays
        gap = graded(trial.arrays[-1] - answer[-1], trial.case.answers[0][-1])
        cuts = trial.case.levels or max(trial.arrays[-1].shape) ** (trial.arrays[-1].ndim - 1) * 2
        if np.abs(gap).max() > cuts + 1e-6:
            return False
    return True


def not_converged(task: Task, trials: Sequence[Trial], answers: Sequence[Any]) -> bool:
    """A smooth error that spares the edges, and all but vanishes on the two smallest grids.

    A wrong equation also leaves a smooth error, but it leaves one on the smallest grids too.
    """
    if not task.iterative:
        return False
    errors = []
    for trial, answer in zip(trials, answers, strict=True):
        if trial.arrays is None or answer is None or np.shape(answer[-1]) != trial.arrays[-1].shape:
            return False
        right = trial.case.answers[0][-1]
        error = (trial.arrays[-1] - answer[-1]) / right.allowed
        error.flat[right.ungraded] = 0.0
        errors.append(error)
    tiny, small, *larger = sorted(errors, key=np.size)
    worst = max(larger, key=lambda error: np.abs(error).max())
    size, inner = np.abs(worst).max(), (slice(1, -1),) * worst.ndim
    around = [np.roll(worst, step, axis) for axis in range(worst.ndim) for step in (-1, 1)]
    roughness = np.abs(worst - np.mean(around, axis=0))[inner].mean()
    return bool(
        1 < size < 3 / task.tolerance
        and np.abs(tiny).max() < 0.02 * size
        and np.abs(small).max() < 0.2 * size
        and roughness < 0.25 * np.abs(worst[inner]).mean()
        and all(np.abs(error).sum() - np.abs(error[inner]).sum() < 1e-3 for error in errors)
    )
