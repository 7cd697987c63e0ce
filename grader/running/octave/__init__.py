"""Runs MATLAB submissions in GNU Octave. docs/matlab.md says what is accepted.

The grader splits the files into functions (`source`, `program`) without running them. For each
session it writes those that are needed into a scratch folder (`layout`), and starts one Octave
there (`interpreter`), under the confinement and limits of a Python worker. That process learns
the inputs of a call when it is made, never sees an answer, and is trusted in nothing.
"""

import contextlib
from collections.abc import Iterable, Iterator, Sequence

from grader.limits import Limits
from grader.running.interface import Runner, Submission, Wanted
from grader.running.octave.runner import OctaveRunner

__all__ = ["load"]


@contextlib.contextmanager
def load(
    submission: Submission, wanted: Sequence[Wanted], limits: Limits, private: Iterable[str] = ()
) -> Iterator[Runner]:
    """Raises `Ungradable` without Octave. `private` paths stay unreadable even among libraries."""
    with contextlib.closing(OctaveRunner(submission, wanted, limits, private)) as runner:
        runner.try_script()
        yield runner
