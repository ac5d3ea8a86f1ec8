"""What a paper claims, and the verdict that a computed value earns."""

import datetime
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, TypeAdapter, model_validator

from epilib import settings
from epilib.errors import EpilibError, unknown
from epilib.params.files import read_yaml
from epilib.params.schema import Section, validated

COLUMNS = (
    "paper",
    "claim",
    "where",
    "basis",
    "published",
    "reproduced",
    "tolerance",
    "verdict",
    "note",
    "finding",
    "evidence",
    "topic",
    "weight",
)
Finding = Literal["holds", "error in the paper", "not supported", "unresolved", "ours"]
# How much a finding counts for, by the findings that can be weighed.
WEIGHTS = {
    "holds": ("result of a model", "tests little"),
    "error in the paper": ("changes a result", "misprint"),
}

_Value = Annotated[float | datetime.date | bool | str, Field(union_mode="left_to_right")]
_Values = _Value | list[_Value]


class Claim(Section, frozen=True):
    """One row of params/claims/. The test is `tolerance` around a value, or bounds."""

    claim: str
    where: str
    basis: Literal["refit", "replay", "derived"]
    published: _Values | None = None  # only what the paper prints
    expected: _Values | None = None  # what to test against, where that is not `published`
    tolerance: str | list[str] | None = None  # in the value's unit (days for a date), or "2%"
    at_least: _Values | None = None
    at_most: _Values | None = None
    differs: str | None = None  # why the paper's number does not hold; our own is then pinned
    note: str = ""
    needs_data: bool = True
    finding: Finding | None = None
    evidence: str = ""  # a link, or the place in the paper, where a reader can verify the finding
    topic: str = ""  # rows of a paper that share one show the same finding, and count once
    weight: str = ""

    @model_validator(mode="after")
    def _can_fail(self) -> Self:
        if not self.bounded and (self.target is None or _is_text(self.target)):
            raise EpilibError("give `expected`, `at_least` or `at_most`: text cannot be tested")
        return self

    @model_validator(mode="after")
    def _is_fair(self) -> Self:
        if self.published is None and self.finding != "ours":
            raise EpilibError("give what the paper prints as `published`, or `finding: ours`")
        if self.differs and self.finding in ("holds", "ours"):
            raise EpilibError(f"a row with the finding `{self.finding}` cannot have `differs`")
        if self.finding == "error in the paper" and not (self.differs and self.evidence):
            raise EpilibError(
                "an error in the paper needs `differs`, which says what it is, and `evidence`, "
                "a link or a place in the paper where a reader can verify it"
            )
        if self.weight and self.weight not in (weights := WEIGHTS.get(self.finding or "", ())):
            raise unknown(f"weight for the finding `{self.finding}`", self.weight, weights)
        if self.finding in ("not supported", "unresolved") and not (self.differs or self.note):
            raise EpilibError(f"say why it is {self.finding}, in `differs` or `note`")
        return self

    @cached_property
    def bounded(self) -> bool:
        return self.at_least is not None or self.at_most is not None

    @cached_property
    def target(self) -> Any:
        return self.published if self.expected is None else self.expected

    def verdict(self, value: Any) -> str:
        numbers = _numbers(value)
        if self.differs and not _is_text(self.published) and self._near(numbers, self.published):
            return "reproduced"
        if self.bounded:
            low = -np.inf if self.at_least is None else _numbers(self.at_least)
            high = np.inf if self.at_most is None else _numbers(self.at_most)
            holds = len(numbers) > 0 and bool(((low <= numbers) & (numbers <= high)).all())
        else:
            holds = self._near(numbers, self.target)
        if not holds:
            return "failed"
        return "differs" if self.differs else "reproduced"

    def row(self, paper: str, value: Any = None, unchecked: str | None = None) -> dict[str, str]:
        """The ledger's row for a value, or for the reason why it was not checked."""
        verdict = "not checked" if unchecked else self.verdict(value)
        note = unchecked or " ".join(filter(None, [self.differs, self.note]))
        test = f"ours is pinned: {self._test()}" if self.differs else self._test()
        published = "" if self.published is None else _text(self.published)
        shown = published, "" if unchecked else _text(value), test
        cells = paper, self.claim, self.where, self.basis, *shown, verdict, note
        finding = self._finding(verdict, published)
        judged = finding, self.evidence, self.topic, self.weight if finding == self.finding else ""
        return dict(zip(COLUMNS, (*cells, *judged), strict=True))

    def _finding(self, verdict: str, published: str) -> str:
        """The stated finding, provided that the run came out as the claims file foresaw."""
        foreseen = "differs" if self.differs else "reproduced"
        if self.finding and (verdict == foreseen or self.finding == "ours"):
            return self.finding
        return cautious_finding(verdict, published)

    def _near(self, numbers: np.ndarray, target: Any) -> bool:
        wanted, given = _numbers(target), _items(self.tolerance or "0")
        if wanted.shape != numbers.shape:
            return False
        sizes = np.array([float(item.removesuffix("%")) for item in given])
        allowed = np.where([item.endswith("%") for item in given], sizes * abs(wanted) / 100, sizes)
        return bool((abs(numbers - wanted) <= allowed).all())

    def _test(self) -> str:
        if self.bounded:
            bounds = {"≥": self.at_least, "≤": self.at_most}
            return ", ".join(f"{k} {_text(v)}" for k, v in bounds.items() if v is not None)
        margin = f"± {_text(self.tolerance)}" if self.tolerance else "exactly"
        if self.expected is None or self.expected is True:
            return margin
        return f"{_text(self.expected)} {margin}"


def cautious_finding(verdict: str, published: str) -> str:
    """The finding of a row that states none. A gap may be ours, so it accuses nobody."""
    if published == "none":
        return "ours"
    return "holds" if verdict == "reproduced" else "unresolved"


def claims_of(notebook: str, paper: str) -> dict[str, Claim]:
    """The claims of a paper that one notebook is to check."""
    path = settings.workspace() / "params" / "claims" / f"{paper}.yaml"
    listed = read_yaml(path).get(notebook, {}) if path.is_file() else {}
    return validated(TypeAdapter(dict[str, Claim]).validate_python, listed, f"claims/{path.name}")


def _items(value: Any) -> list[Any]:
    if np.ndim(value):
        return list(value)
    return [value[()] if isinstance(value, np.ndarray) else value]


def _is_text(value: Any) -> bool:
    return any(isinstance(item, str) for item in _items(value))


def _numbers(value: Any) -> np.ndarray:
    """Dates count in days, and a value that was not found as NaN."""
    dated = [v.toordinal() if isinstance(v, datetime.date) else v for v in _items(value)]
    return np.array(dated, float)


def _text(value: Any) -> str:
    def one(item: Any) -> str:
        if isinstance(item, bool | np.bool_):
            return "true" if item else "false"
        if isinstance(item, datetime.date):
            return f"{item:%Y-%m-%d}"
        if isinstance(item, str | None):
            return item or "none"
        return format(float(item), ".0f" if 1e5 <= abs(item) < 1e9 else ".6g")

    return " / ".join(map(one, _items(value)))
