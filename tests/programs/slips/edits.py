"""Small edits to a program's source. Each is a function of the source and the exercise's name."""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass

from tests.programs.sources import functions

SLAB = ("explicit", "implicit", "crank_nicolson")
FLOW = ("central", "upwind", "hybrid")


@dataclass(frozen=True)
class Slip:
    """One form of a catalogued mistake."""

    id: str
    form: str
    exercises: tuple[str, ...]
    edit: Callable[[str, str], str]


def slips(id, exercises, **forms):
    return [Slip(id, form, tuple(exercises), edit) for form, edit in forms.items()]


def rewrite(replacements, *places):
    """Replace texts, all at once. With `places`, only on the lines marked with one of them."""
    pattern = re.compile("|".join(map(re.escape, sorted(replacements, key=len, reverse=True))))
    marks = tuple(f"# {place}\n" for place in places)

    def replaced(text):
        return pattern.sub(lambda found: replacements[found[0]], text)

    def edit(source, name):
        if not places:
            return replaced(source)
        lines = source.splitlines(keepends=True)
        return "".join(replaced(line) if line.endswith(marks) else line for line in lines)

    return edit


def first(statement):
    """Begin the function with `statement`."""

    def edit(source, name):
        if _calls_itself(source, name):
            return source
        lines = source.splitlines(keepends=True)
        lines.insert(functions(source)[name].body[0].lineno - 1, f"    {statement}\n")
        return "".join(lines)

    return edit


def heading(line):
    return lambda source, name: f"{line}\n{source}"


def returning(template):
    """Put what the function returns in place of `{}` in `template`."""

    def edit(source, name):
        if _calls_itself(source, name):
            return source
        function = functions(source)[name]
        helpers = [node for node in function.body if isinstance(node, ast.FunctionDef)]
        theirs = {node for helper in helpers for node in ast.walk(helper)}
        lines = source.splitlines(keepends=True)
        for node in set(ast.walk(function)) - theirs:
            if isinstance(node, ast.Return):
                value = ast.unparse(node.value)
                lines[node.lineno - 1] = f"{' ' * node.col_offset}return {template.format(value)}\n"
        return "".join(lines)

    return edit


def history(counts, returned):
    """Return the `levels` that the slab reaches after each of `counts` steps."""

    def edit(source, name):
        return (
            source.replace(f"def {name}(", "def level(")
            + f"\n\ndef {name}(T0, L, k, rho_c, dt, steps, T_B):\n"
            + "    after = lambda n: level(T0.copy(), L, k, rho_c, dt, n, T_B) if n else T0\n"
            + f"    levels = [np.ravel(after(n)) for n in {counts}]\n"
            + f"    return {returned}\n"
        )

    return edit


def rename(other):
    """Hand in the function `other` under the exercise's name."""

    def edit(source, name):
        return source.replace(f" {name}(", " unused(").replace(f" {other}(", f" {name}(")

    return edit


def _calls_itself(source, name):
    """Such a function would make the edit twice, which is another mistake."""
    return source.count(f" {name}(") > 1
