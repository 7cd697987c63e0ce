"""The right programs, whole or one exercise at a time."""

import ast
from pathlib import Path


def programs(assignment="course"):
    """The source of each style."""
    folder = "course" if assignment == "core" else assignment
    paths = sorted((Path(__file__).parent / folder).glob("[!_]*.py"))
    return {path.stem: path.read_text("utf-8") for path in paths}


def functions(source):
    return {node.name: node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)}


def excerpt(source, name):
    """`source` with the functions that `name` does not need blanked, so lines keep their number."""
    defined = functions(source)
    needed, waiting = set(), [name]
    while waiting:
        needed.add(current := waiting.pop())
        used = {node.id for node in ast.walk(defined[current]) if isinstance(node, ast.Name)}
        waiting += (used & defined.keys()) - needed
    lines = source.splitlines()
    for unused in (node for other, node in defined.items() if other not in needed):
        first = min(node.lineno for node in [unused, *unused.decorator_list])
        lines[first - 1 : unused.end_lineno] = [""] * (unused.end_lineno - first + 1)
    return "\n".join(lines).rstrip() + "\n"
