import math

import pytest

from reference.checks import MODULES
from reference.checks.check import against_known, against_print, texts


@pytest.mark.parametrize(
    ("table", "computed", "status"),
    [
        ("64.2 26.50", [64.249, 26.504], "reproduced"),
        ("64.2 26.50", [64.2, 26.506], "failed"),
        ("64.2 26.50", [64.2, math.nan], "failed"),
        ("64.2 26.50", [64.2], "failed"),
        ("64.2 39.91->36.91", [64.2, 36.911], "erratum"),
        ("64.2 39.91->36.91", [64.2, 39.91], "failed"),
        ("64.2 39.91->36.91", [64.2, 36.92], "failed"),
        ("64.2 39.91->36.91", [64.3, 36.91], "failed"),
        ("36.9->36.91", [36.91], "failed"),  # print was right to its digits
        ("150.0.385->150.0385", [150.0385], "erratum"),
        ("150.0.385->150.0385", [150.0], "failed"),
    ],
)
def test_status_against_print(table, computed, status):
    assert against_print("id", "", table, computed).status == status


def test_an_exact_value_allows_round_off_only():
    assert against_print("id", "", "3 0", [3 + 1e-14, 1e-15], exact=True).status == "reproduced"
    assert against_print("id", "", "3 0", [3.0001, 0], exact=True).status == "failed"


def test_a_known_value_has_its_own_tolerance():
    assert against_known("id", "", [2, 1], [2.09, 1], [0.1, 0]).status == "reproduced"
    assert against_known("id", "", [2, 1], [2, 1.09], [0.1, 0]).status == "failed"


def test_every_text_has_both_languages():
    def leaves(table):
        if isinstance(table, list) or not any(isinstance(v, str) for v in table.values()):
            for inner in table if isinstance(table, list) else table.values():
                yield from leaves(inner)
        else:
            yield table

    for topic in ("labels", "misprints", *MODULES):
        assert {tuple(sorted(words)) for words in leaves(texts(topic))} == {("en", "fr")}, topic
