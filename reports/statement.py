"""The statement of an assignment, as one HTML page."""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element

from msgspec import Struct

from reports import calls
from reports.language import Lang
from reports.records import Output


class Problem(Struct, kw_only=True):
    name: str
    title: str
    text: str  # paragraphs, "- " lists, `code`, and LaTeX between $ or $$
    sketch: str
    parameters: list[str]
    returns: list[str]
    points: float
    aspects: list[tuple[str, float]]  # title and points
    tolerance: float
    floor: float
    effort: float
    inputs: list[Any]  # of the worked case
    outputs: list[Output]


class Statement(Struct, kw_only=True):
    title: str
    option: str | None  # what `grade submit` needs after --assignment
    lang: Lang
    language: calls.Language
    out_of: float
    rounding: float
    seconds: float
    credit: dict[str, float]
    problems: list[Problem]


def statement_html(statement: Statement) -> str:
    from reports.html import render
    from reports.page import output_html

    def answer(output: Output) -> str:
        return output_html(output, statement.lang, statement.language, plotted=True)

    return render("statement.html", statement.lang, statement=statement, calls=calls, answer=answer)


def plain(text: str) -> str:
    """A statement's text for a docstring, with its LaTeX written on the line."""
    from latex2mathml.converter import convert_to_element

    def written(found: re.Match[str]) -> str:
        try:
            return found[1] or _linear(convert_to_element(found[2]))
        except Exception:  # as in `reports.html.mathml`
            return found[0]

    return " ".join(re.sub(r"(`[^`]+`)|\$+([^$]+)\$+", written, text).split())


def _linear(element: Element) -> str:
    parts = [_linear(child) for child in element]
    grouped = [part if re.fullmatch(r"[\w.,′]+", part) else f"({part})" for part in parts]
    match element.tag:
        case "msub" | "msup" | "msubsup":
            signs = {"msub": "_", "msup": "^", "msubsup": "_^"}[element.tag]
            return parts[0] + "".join(map(str.__add__, signs, grouped[1:]))
        case "mfrac":
            return "/".join(grouped)
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "mspace":
            return " "
    text = html.unescape(element.text or "")
    return f" {text} " if text in ("=", "+", "−", "<", ">", "≤", "≥") else text + "".join(parts)
