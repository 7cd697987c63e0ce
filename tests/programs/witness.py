"""Says how far one program's answers lie from another's, without the grader.

Only our own programs and their mutants run here, so they run in this process.
"""

import ast
import contextlib
import copy
import io
import itertools
import math
import warnings

import numpy as np

# A program is stopped once it has looped this many times more than the right one.
PATIENCE = 30
PATIENCE_IF_BOUNDED = 1000  # with no `while`, it may only be running all the sweeps that it allows


class Witness:
    """Runs programs for the function `name` on `inputs`, beside the right program `source`."""

    def __init__(self, source, name, inputs):
        self.name, self.inputs = name, inputs
        call = _load(source, name)
        self.right, self.turns = zip(*(call(case, math.inf) for case in inputs), strict=True)

    def answers(self, source):
        """For each input, the arrays returned, or None where the program fails or never ends."""
        call = _load(source, self.name)
        patience = PATIENCE if "while " in source else PATIENCE_IF_BOUNDED
        for case, turns in zip(self.inputs, self.turns, strict=True):
            try:
                yield call(case, patience * turns + 1000)[0]
            except Exception:
                yield None

    def distance(self, source, enough=math.inf):
        return distance(self.answers(source), self.right, enough)


def distance(answers, others, enough=math.inf):
    """The largest error, as a share of the other's range or of 1 if that is more.

    It is infinite where only one of the two has numbers. The search stops above `enough`.
    """
    worst = 0.0
    for answer, other in zip(answers, others, strict=True):
        if answer is None and other is None:
            continue
        if answer is None or other is None or [a.shape for a in answer] != [a.shape for a in other]:
            return math.inf
        for a, b in zip(answer, other, strict=True):
            worst = max(worst, float(np.abs(a - b).max() / max(np.ptp(b), 1)))
        if worst > enough:
            break
    return worst


def _arrays(name, returned):
    several = isinstance(returned, tuple) and all(isinstance(v, np.ndarray) for v in returned)
    arrays = [np.array(v, dtype=float).squeeze() for v in (returned if several else [returned])]
    if name == "laplace2d":  # its corners are not graded
        arrays[-1][[0, 0, -1, -1], [0, -1, 0, -1]] = arrays[-1][1, 1]
    if not all(array.size and (np.abs(array) < 1e100).all() for array in arrays):
        raise ValueError("not finite")
    return arrays


def _load(source, name):
    """A function that calls `name` with a limit on the turns of its loops, and counts them."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.For | ast.While):
            node.body.insert(0, ast.parse("__turn__()").body[0])
    with warnings.catch_warnings(action="ignore"):
        code = compile(tree, name, "exec")

    def call(case, limit):
        turns = itertools.count()

        def turn():
            if next(turns) > limit:
                raise TimeoutError

        namespace = {"__name__": "program", "__turn__": turn}
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            exec(code, namespace)
            return _arrays(name, namespace[name](*copy.deepcopy(case))), next(turns)

    return call
