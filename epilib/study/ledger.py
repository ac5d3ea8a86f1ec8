"""The ledger of checked claims: its rows as a table to read, and an honest count of them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from epilib.data.series.notes import several
from epilib.report.text import escape, escape_around
from epilib.study.claims import COLUMNS, WEIGHTS, cautious_finding

LEGEND = """\
Each row is one check. `published` is what the paper prints, `reproduced` is what this run computed,
and `test` is the rule that the value had to meet. A `refit` value is estimated here from data, a
`replay` value comes from the published parameters, and a `derived` one from the equations or the
data alone. Where our value differs from the paper's, the test holds ours in place ("pinned").

| finding | meaning |
| :-- | :-- |
| holds | We get what the paper says. |
| error in the paper | A slip that a reader can verify, at the place that the note gives. |
| not supported | The data do not fix the result, so that other values fit as well. |
| unresolved | We get something else, and the cause may well be ours: we lack something that the \
authors had, or an optimiser stopped elsewhere. |
| ours | A check of our own. The paper makes no such claim. |

A row that holds is the *result of a model*, or else it *tests little*: it is a date or a count read
off the data, or a score to which we tuned the values. An error either *changes a result*, or is a
*misprint* that alters no conclusion. Rows that show the same finding share a topic, and are counted
once."""

_WORDING = {  # for one, and for several
    "holds": ("holds", "hold"),
    "error in the paper": ("is an error in the paper", "are errors in the paper"),
    "not supported": ("is not supported by the data", "are not supported by the data"),
    "unresolved": ("is unresolved", "are unresolved"),
    "result of a model": ("is the result of a model", "are results of a model"),
    "tests little": ("tests little", "test little"),
    "changes a result": ("changes a result", "change a result"),
    "misprint": (
        "is a misprint that alters no conclusion",
        "are misprints that alter no conclusion",
    ),
}


def from_rows(rows: Iterable[Mapping[str, str]]) -> pd.DataFrame:
    """The ledger. Rows that release 0.1.0 stored have no finding, and get a cautious one."""
    blank = dict.fromkeys(COLUMNS, "")
    filled = [
        {**blank, "finding": cautious_finding(r["verdict"], r["published"]), **r} for r in rows
    ]
    return pd.DataFrame(filled, columns=list(COLUMNS))


def findings(ledger: pd.DataFrame) -> Counter[str]:
    """How many findings of each kind the checked rows show, with each topic counted once."""
    return Counter(_counted(ledger).finding)


def _counted(ledger: pd.DataFrame) -> pd.DataFrame:
    rows = ledger[ledger.verdict.isin(["reproduced", "differs"])]
    has_topic = rows.topic.notna() & (rows.topic != "")
    repeated = has_topic & rows.duplicated(["paper", "topic", "finding"])
    return rows[~repeated]


def _weighed(ledger: pd.DataFrame) -> Iterator[str]:
    """How many of the findings count for much, where each of them has a weight."""
    rows = _counted(ledger).reindex(columns=["finding", "weight"])
    for finding, (heavy, light) in WEIGHTS.items():
        weights = rows.weight[rows.finding == finding]
        if len(weights) and weights.isin([heavy, light]).all():
            counts = Counter(weights)
            parts = [f"{n} {_WORDING[w][n > 1]}" for w in (heavy, light) if (n := counts[w])]
            which = "those that hold" if finding == "holds" else "the errors"
            yield f"Of {which}, {' and '.join(parts)}."


def tally(ledger: pd.DataFrame) -> str:
    """The count of the findings, in sentences."""
    counts = findings(ledger)
    ours = counts.pop("ours", 0)
    parts = [f"{n} {words[n > 1]}" for kind, words in _WORDING.items() if (n := counts[kind])]
    sentences = []
    if parts:
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
        sentences.append(f"Of {several(counts.total(), 'published claim')}, {listed}.")
        sentences += _weighed(ledger)
    if ours:
        sentences.append(f"{several(ours, 'check')} of our own passed.")
    if failed := (ledger.verdict == "failed").sum():
        sentences.append(f"{several(failed, 'check')} failed.")
    if unchecked := (ledger.verdict == "not checked").sum():
        sentences.append(f"{several(unchecked, 'check')} could not be made in this run.")
    return " ".join(sentences) or "No claims of a paper were checked."


def as_markdown(ledger: pd.DataFrame) -> str:
    """The rows for a reader: each with its finding, its note and where to verify it."""
    lines = [["claim", "basis", "published", "reproduced", "test", "finding", "note"], [":--"] * 7]
    for row in ledger.itertuples():
        finding = row.verdict if row.verdict in ("failed", "not checked") else row.finding
        if weight := getattr(row, "weight", ""):
            finding += f" ({weight})"
        cells = f"{row.claim} ({row.where})", row.basis, row.published, _rounded(row.reproduced)
        evidence = row.evidence and f"See: {row.evidence}"
        topic = row.topic and f"(Counted once with other rows on “{row.topic}”.)"
        note = _linked(f"{row.note} {topic} {evidence}")
        lines.append([*map(escape, [*cells, row.tolerance, finding]), note])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _rounded(text: object) -> str:
    """The text with its decimals cut to four significant digits. Whole numbers and dates stay."""

    def shorter(match: re.Match[str]) -> str:
        number = float(match[0])
        return format(number, ".0f" if 1e3 <= number < 1e9 else ".4g")

    return re.sub(r"\d+\.\d+(e[+-]\d+)?", shorter, str(text))


def _linked(text: str) -> str:
    return escape_around(text, r"https?://[^\s<>|]*[^\s<>|.,;:)]", "[link](<{}>)")
