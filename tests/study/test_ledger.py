"""Claims, their verdicts and findings, and the count of them."""

import datetime

import numpy as np
import pytest

from epilib.study import ledger
from epilib.study.claims import Claim


def row(value, unchecked=None, paper="p", **fields):
    return Claim(claim="c", where="w", basis="refit", **fields).row(paper, value, unchecked)


@pytest.mark.parametrize(
    ("fields", "value", "verdict"),
    [
        ({"published": "5.63", "tolerance": "0.01"}, 5.625, "reproduced"),
        ({"published": "5.63", "tolerance": "0.01"}, 5.641, "failed"),
        ({"published": "5.63", "tolerance": "0.01"}, np.nan, "failed"),
        ({"published": ["100", "10"], "tolerance": "2%"}, [101, 10.3], "failed"),
        ({"published": ["100", "10"], "tolerance": "2%"}, [101], "failed"),
        ({"published": "2021-02-10", "tolerance": "1"}, datetime.date(2021, 2, 11), "reproduced"),
        ({"published": "2021-02-10", "tolerance": "1"}, None, "failed"),
        ({"published": "true"}, False, "failed"),
        ({"published": "small", "at_most": "3"}, [1, 4], "failed"),
        ({"published": "small", "at_most": "3"}, [], "failed"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 23, "differs"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 24, "failed"),
        ({"published": "25", "expected": "23", "differs": "a slip"}, 25, "reproduced"),
    ],
)
def test_verdicts(fields, value, verdict):
    assert row(value, **fields)["verdict"] == verdict


def test_a_claim_that_could_not_fail_is_refused():
    with pytest.raises(ValueError, match="text cannot be tested"):
        Claim(claim="", where="", basis="refit", published="a good fit")


SLIP = {"published": "25", "expected": "23", "differs": "a slip"}
ERROR = SLIP | {"finding": "error in the paper", "evidence": "Table 2"}
OURS = {"finding": "ours", "expected": "1"}


@pytest.mark.parametrize(
    ("fields", "value", "finding"),
    [
        ({"published": "25"}, 25, "holds"),
        (SLIP, 23, "unresolved"),  # as in a claims file of release 0.1.0
        ({"published": "none", "expected": "1"}, 1, "ours"),
        (ERROR, 23, "error in the paper"),
        (ERROR, 25, "holds"),  # the paper was right after all
        (ERROR, 24, "unresolved"),  # our own pin failed, so we charge nothing
        ({"published": "25", "finding": "holds"}, 24, "unresolved"),
        (OURS, 1, "ours"),
    ],
)
def test_findings(fields, value, finding):
    assert row(value, **fields)["finding"] == finding


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (ERROR | {"evidence": ""}, "where a reader can verify it"),
        ({"expected": "1"}, "what the paper prints"),
        (SLIP | {"finding": "holds"}, "cannot have `differs`"),
        ({"published": "1", "finding": "unresolved"}, "say why"),
    ],
)
def test_an_unfair_claim_is_refused(fields, message):
    with pytest.raises(ValueError, match=message):
        row(1, **fields)


def test_the_tally_counts_a_topic_once_and_our_own_checks_apart():
    rows = [row(23, **ERROR, topic="the sign", paper=paper) for paper in ("a", "a", "b")]
    rows += [row(25, published="25"), row(1, **OURS), row(23, "No data.", **ERROR)]
    assert ledger.tally(ledger.from_rows(rows)) == (
        "Of 3 published claims, 1 holds and 2 are errors in the paper. "
        "1 check of our own passed. 1 check could not be made in this run."
    )


def test_a_table_shows_the_note_and_links_to_the_evidence():
    fields = ERROR | {"evidence": "https://example.org/a_b#L3, cell 4"}
    table = ledger.as_markdown(ledger.from_rows([row(23, **fields)]))
    assert (
        "| error in the paper | a slip See: [link](<https://example.org/a_b#L3>), cell 4" in table
    )


def test_the_tally_tells_misprints_from_mistakes_and_models_from_readings():
    def row(finding, weight):
        return {"verdict": "reproduced", "published": "1", "finding": finding, "weight": weight}

    rows = [row("holds", "result of a model")] * 2 + [row("holds", "tests little")]
    rows += [row("error in the paper", "misprint")]
    assert ledger.tally(ledger.from_rows(rows)).endswith(
        "Of those that hold, 2 are results of a model and 1 tests little. "
        "Of the errors, 1 is a misprint that alters no conclusion."
    )
    assert "Of those" not in ledger.tally(ledger.from_rows([*rows, row("holds", "")]))
