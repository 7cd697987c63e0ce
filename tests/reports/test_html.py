from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.figure import Figure

from reports.html import code, environment, mathml, prose, svg


def test_code_spans_are_the_only_markup_in_a_text():
    assert code("<i> `a<b` \x1b `") == "&lt;i&gt; <code>a&lt;b</code> \\x1b `"


def test_latex_becomes_mathml():
    fraction = ElementTree.fromstring(mathml(r"\frac{k}{\Delta x}")).find(".//mfrac")
    assert ["".join(part.itertext()) for part in fraction] == ["k", "Δx"]


@pytest.mark.parametrize("latex", [r"\text{<script>}", r"\frac{<script>"])
def test_latex_that_is_broken_or_holds_markup_stays_text(latex):
    assert "<script" not in mathml(latex)


def test_a_displayed_equation_can_wrap_at_a_quad():
    latex = r"a = 1, \qquad b = \frac{2 \quad 3}{4}"
    assert [mathml(latex, block).count("<math") for block in (True, False)] == [2, 1]


def test_a_sign_is_not_spaced_as_a_subtraction():
    assert mathml(r"\max(-F, (D) - F)").count('form="prefix">&#x02212;') == 1


def test_prose_has_paragraphs_lists_and_equations():
    text = "One `$a$`.\n\nTwo $a_P$:\n- first\n  still\n- second\n\n$$x\n- y$$\nLast."
    page = ElementTree.fromstring(f"<div>{prose(text)}</div>")
    assert [block.tag for block in page] == ["p", "p", "ul", "div", "p"]
    assert page[0].find("code").text == "$a$"
    assert page[1].find("math").get("display") is None
    assert [item.text.split() for item in page[2]] == [["first", "still"], ["second"]]
    assert page[3].find("math").get("display") == "block"


def test_numbers_take_the_decimal_mark_of_the_language():
    template = "{{ 1.5 | number('.2f') }} {{ (10 / 3) | mark }} {{ none | number }}"
    assert environment("fr").from_string(template).render() == "1,50 3,33 –"
    assert environment("en").from_string(template).render() == "1.50 3.33 –"


def test_a_figure_brings_no_style_sheet_and_changes_no_setting():
    figure = Figure()
    figure.add_subplot().plot([0, 1])
    before = matplotlib.rcParams["svg.fonttype"]
    drawing = svg(figure, 'a "line"')
    assert drawing.startswith('<svg class="plot" role="img" aria-label="a &#34;line&#34;"')
    assert "<style" not in drawing and "<text" in drawing
    assert matplotlib.rcParams["svg.fonttype"] == before
