"""A student's result as one HTML page, which needs no network, script or font."""

from functools import lru_cache, partial

import msgspec
import numpy as np
from markupsafe import Markup
from msgspec.structs import replace

from reports import calls
from reports.html import render
from reports.language import Lang
from reports.priorities import SIGNS, by_urgency, telling_case
from reports.records import Convergence, Output, Result

_ROUND_OFF = 1e-3  # of the error allowed: too small to show in a table or a plot


def page_html(result: Result) -> str:
    """The page. Hidden cases are in it only if the result is an `appeal`."""
    result = result if result.appeal else result.for_student()
    return render(
        "page.html",
        result.lang,
        result=result,
        exercises=by_urgency(result),
        signs=SIGNS,
        telling_case=telling_case,
        calls=calls,
        answer=partial(output_html, lang=result.lang, language=result.language),
        convergence=partial(_convergence_html, lang=result.lang),
    )


def notebook_html(result: Result) -> str:
    """The page in a frame, so that it and the notebook leave each other's styles alone."""
    return render("notebook.html", result.lang, title=result.title, page=page_html(result))


def output_html(output: Output, lang: Lang, language: calls.Language, *, plotted: bool) -> Markup:
    """The plots and the error table of one array. Equal arrays are drawn once."""
    encoded = msgspec.msgpack.encode(_without_round_off(output))
    return _answer(encoded, lang, int(language == "octave"), plotted)


def _convergence_html(study: Convergence, lang: Lang) -> Markup:
    yours = [error and float(f"{error:.5g}") for error in study.yours]
    return _convergence(msgspec.msgpack.encode(replace(study, yours=yours, your_order=None)), lang)


def _without_round_off(output: Output) -> Output:
    """Right answers differ only by round-off. Without it, a whole class shares their drawing."""
    if output.yours is None:
        return output
    ungraded = set(output.ungraded)
    close = all(
        entry in ungraded
        or (yours is not None and abs(yours - right) <= _ROUND_OFF * output.allowed)
        for entry, (yours, right) in enumerate(zip(output.yours, output.scheme, strict=True))
    )
    return replace(output, yours=list(output.scheme)) if close else output


@lru_cache(maxsize=512)
@np.errstate(all="ignore")  # a student's values may be as large as a float can be
def _answer(output: bytes, lang: Lang, first_index: int, plotted: bool) -> Markup:
    from reports.answers import Answer
    from reports.plots import SHAPES, plots
    from reports.tables import error_table

    answer = Answer.of(msgspec.msgpack.decode(output, type=Output), first_index)
    table, figures = error_table(answer, lang), plots(answer, lang) if plotted else []
    return Markup(
        render("answer.html", lang, answer=answer, table=table, plots=figures, shapes=SHAPES)
    )


@lru_cache(maxsize=256)
def _convergence(encoded: bytes, lang: Lang) -> Markup:
    from reports.plots import SHAPES, convergence_plot
    from reports.tables import convergence_table

    study = msgspec.msgpack.decode(encoded, type=Convergence)
    rows, plot = convergence_table(study, lang), convergence_plot(study, lang)
    return Markup(
        render("convergence.html", lang, study=study, rows=rows, plot=plot, shapes=SHAPES)
    )
