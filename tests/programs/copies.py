"""Independent programs that are as alike as a class's can be, and disguised copies."""

import ast
import re
from pathlib import Path

from reports.records import Result, SubmissionId
from tests.programs.sources import functions

CHOICES = (Path(__file__).parent / "classmates.txt").read_text("utf-8")
NO_RESULT = Result(
    submission=SubmissionId(name="", sha256=""),
    assignment="core",
    title="",
    lang="en",
    score=0,
    out_of=20,
    isolation="process",
    exercises=[],
)


def classmate(rng):
    """A right program that follows the course's listings line for line.

    At each «this|that» it makes its own choice, of which the first is twice as likely as any other.
    """

    def choose(found):
        ways = found[1].split("|")
        return rng.choice([ways[0], *ways])

    lines = re.sub("«(.*?)»", choose, CHOICES).splitlines()
    return "\n".join(line.replace("¶", "\n" + re.match(" *", line)[0]) for line in lines) + "\n"


def disguised(source, rng):
    """The same program with new local names, its functions and statements in another order."""
    tree = ast.parse(source)
    for function in (node for node in tree.body if isinstance(node, ast.FunctionDef)):
        _rename(function, rng)
        for node in ast.walk(function):
            if isinstance(getattr(node, "body", None), list):
                _reorder(node.body, rng)
    tree.body.sort(key=lambda node: rng.random() if isinstance(node, ast.FunctionDef) else -1)
    return ast.unparse(tree) + "\n"


def spliced(own, other, names):
    """`own`, with the functions `names` taken from `other`."""
    tree = ast.parse(own)
    taken = {name: node for name, node in functions(other).items() if name in names}
    tree.body = [taken.get(getattr(node, "name", None), node) for node in tree.body]
    return ast.unparse(tree) + "\n"


def _rename(function, rng):
    nodes = list(ast.walk(function))
    local = [node.arg for node in nodes if isinstance(node, ast.arg)]
    local += [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
    names = {name: f"v{rng.randrange(100)}_{i}" for i, name in enumerate(local)}
    for node in nodes:
        if isinstance(node, ast.arg):
            node.arg = names[node.arg]
        elif isinstance(node, ast.Name):
            node.id = names.get(node.id, node.id)


def _reorder(body, rng):
    """Exchange neighbouring assignments, where neither uses what the other writes."""

    def names(node):
        return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}

    def disturbs(first, second):
        return any(names(target) & names(second) for target in first.targets)

    for i in rng.choices(range(len(body) - 1), k=3 * (len(body) - 1)):
        a, b = body[i : i + 2]
        assignments = isinstance(a, ast.Assign) and isinstance(b, ast.Assign)
        if assignments and not disturbs(a, b) and not disturbs(b, a):
            body[i : i + 2] = b, a
