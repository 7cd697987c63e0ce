"""Mechanical mutation: every small slip that can be made in a program, one at a time."""

import ast
import copy
import difflib
import re
from dataclasses import dataclass

from tests.programs.sources import functions

OPERATORS = {
    ast.Add: ("sign", ast.Sub),
    ast.Sub: ("sign", ast.Add),
    ast.Mult: ("operator", ast.Div),
    ast.Div: ("operator", ast.Mult),
}
COMPARISONS = {
    ast.Lt: (ast.Gt, ast.LtE),
    ast.LtE: (ast.Gt, ast.Lt),
    ast.Gt: (ast.Lt, ast.GtE),
    ast.GtE: (ast.Lt, ast.Gt),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
}
OPPOSITES = {"max": "min", "min": "max", "maximum": "minimum", "sin": "cos", "cos": "sin"}
PLACE = re.compile(r"# (west|east|south|north|interior)$")


@dataclass(frozen=True)
class Mutant:
    source: str
    function: str
    line: int
    kind: str
    before: str
    after: str
    place: str | None  # the line's mark, unless the slip moves what the line writes to

    def __str__(self):
        return f"{self.function}, line {self.line}, {self.kind}: {self.before} -> {self.after}"


def mutants(source):
    """The distinct mutants of the top-level functions of `source`, in a fixed order."""
    lines = source.splitlines()
    found = {}
    for name, function in functions(source).items():
        written = {part for target in _targets(function) for part in ast.walk(target)}
        for node, kind, after in _slips(function):
            mark = PLACE.search(lines[node.lineno - 1])
            place = mark[1] if mark and node not in written else None
            text = _splice(source, node, after)
            mutant = Mutant(text, name, node.lineno, kind, ast.unparse(node), after, place)
            found.setdefault(text, mutant)
    return list(found.values())


def _slips(function):
    """Yield (node, kind, its new text)."""
    names = _local_names(function)
    counting = {part for node in ast.walk(function) for part in _counts(node)}
    for node in (node for statement in function.body for node in ast.walk(statement)):
        slips = [*_whole_numbers(node), *_any_number(node, names)]
        if node not in counting:
            slips += _real_numbers(node)
        yield from slips


def _any_number(node, names):
    match node:
        case ast.BinOp() | ast.AugAssign() if type(node.op) in OPERATORS:
            kind, other = OPERATORS[type(node.op)]
            yield node, kind, _with(node, op=other())
        case ast.Compare(ops=[comparison]):
            for other in COMPARISONS.get(type(comparison), ()):
                yield node, "comparison", _with(node, ops=[other()])
        case ast.Name(id=name, ctx=ast.Load()) if name in names and len(names) > 1:
            yield node, "name", _most_alike(name, names)
        case ast.Name(id=name) if name in OPPOSITES:
            yield node, "name", OPPOSITES[name]
        case ast.Attribute(attr=name) if name in OPPOSITES:
            yield node, "name", _with(node, attr=OPPOSITES[name])


def _whole_numbers(node):
    match node:
        case ast.Subscript(slice=index):
            kind, counts = "index", _indices(index)
        case ast.Call(func=ast.Name(id="range"), args=bounds):
            kind, counts = "loop bound", bounds[:2]
        case _:
            return
    for count in counts:
        yield count, kind, f"{ast.unparse(count)} + 1"
        yield count, kind, f"{ast.unparse(count)} - 1"


def _real_numbers(node):
    terms = []
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub(), left=left, right=right):
            terms = [left, right]
            yield node, "dropped term", ast.unparse(left)
            sign = "-" if isinstance(node.op, ast.Sub) else ""
            yield node, "dropped term", f"{sign}({ast.unparse(right)})"
        case ast.BinOp(op=ast.Mult() | ast.Div(), left=left):
            yield node, "dropped factor", ast.unparse(left)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            yield node, "sign", ast.unparse(operand)
        case ast.Call(func=ast.Name(id="abs") | ast.Attribute(attr="abs"), args=[operand]):
            yield node, "sign", ast.unparse(operand)
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            yield node, "constant", repr(value + 1)
            if value == 2:
                yield node, "constant", "1"
        case ast.Assign(targets=[ast.Subscript()], value=value) | ast.AugAssign(value=value):
            terms = [value]
            yield node, "dropped statement", "pass"
        case ast.Assign(value=ast.BinOp() as value):
            terms = [value]
    for term in terms:
        match term:
            case ast.BinOp(left=ast.List(elts=[repeated]), op=ast.Mult()):
                term = repeated
        yield term, "1%", f"1.01 * ({ast.unparse(term)})"


def _indices(index):
    match index:
        case ast.Tuple(elts=parts):
            return [count for part in parts for count in _indices(part)]
        case ast.Slice(lower=lower, upper=upper):
            return [bound for bound in (lower, upper) if bound]
        case ast.Constant(value=value) if not isinstance(value, int):
            return []
    return [index]


def _counts(node):
    """The nodes within an index or a loop's bounds, where a real number could only crash."""
    match node:
        case ast.Subscript(slice=index):
            return ast.walk(index)
        case ast.Call(func=ast.Name(id="range")):
            return ast.walk(node)
    return ()


def _targets(function):
    for node in ast.walk(function):
        if isinstance(node, ast.Assign):
            yield from node.targets
        elif isinstance(node, ast.AugAssign):
            yield node.target


def _local_names(function):
    bound = {}
    for node in ast.walk(function):
        if isinstance(node, ast.arg):
            bound.setdefault(node.arg, (node.lineno, node.col_offset))
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and node.id != "_":
            bound.setdefault(node.id, (node.lineno, node.col_offset))
    return sorted(bound, key=bound.get)


def _most_alike(name, names):
    """The name that is spelt most like `name`, or else the one bound next to it."""

    def likeness(other):
        spelling = difflib.SequenceMatcher(None, name, other).ratio()
        return max(spelling, 0.45), -abs(names.index(other) - names.index(name))

    return max((other for other in names if other != name), key=likeness)


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return ast.unparse(changed)


def _splice(source, node, text):
    lines = source.encode().splitlines(keepends=True)
    head = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
    tail = lines[node.end_lineno - 1][node.end_col_offset :] + b"".join(lines[node.end_lineno :])
    return head.decode() + (f"({text})" if isinstance(node, ast.expr) else text) + tail.decode()
