"""A small table of the user's, such as one of ages, with columns found by their usual headings."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import pandas as pd
import yaml

from epilib.data.age_bands import read_band
from epilib.data.series.notes import Note, listed, without_options
from epilib.data.series.numbers import is_number, read_number
from epilib.data.series.request import squeezed
from epilib.data.series.tables import HEAD, Search, read_cells
from epilib.data.series.vocabulary import is_subtotal, is_whole
from epilib.data.series.workbooks import NO_VALUE, Row
from epilib.errors import EpilibError

_HEADINGS = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes())


class OwnTable:
    """Text cells by line and position, whatever the format, the encoding or a title above."""

    def __init__(self, path: Path, kind: str) -> None:
        self.path = path
        self._roles = {role: names.split() for role, names in _HEADINGS[kind].items()}
        notes: list[Note] = []
        search = Search(lambda head: max(self._scores(head), default=(0, 0)))
        try:
            rows, self._separator = read_cells(path, search, notes, _stripped)
        except EpilibError as error:
            raise self.fault(without_options(error)) from None
        if notes:
            self.note("is not in UTF-8. If a name looks garbled, save it as UTF-8")
        if not rows:
            raise self.fault("it has no rows")
        self.headings, body = self._split(rows)
        width = len(self.headings)
        for line, row in body:
            if any(row[width:]):
                raise self.fault(f"line {line} has more cells than there are headings")
        cells = {line: (row + [""] * width)[:width] for line, row in body}
        self.cells = pd.DataFrame.from_dict(cells, "index", dtype=object)
        # A footnote is a lone text below the last full row.
        while width > 1 and len(self.cells) and _is_footnote(self.cells.iloc[-1]):
            self.cells = self.cells[:-1]
        if self.cells.empty:
            raise self.fault("it needs rows of data under its headings")

    def fault(self, reason: object) -> EpilibError:
        return EpilibError(f"{self.path}: {reason}{'' if str(reason)[-1] in '.?…' else '.'}")

    def note(self, remark: str) -> None:
        print(f"Note: {self.path.name} {remark}.")

    def find(self, role: str) -> int | None:
        """The column that has the likeliest heading for this role."""
        headings = [squeezed(heading) for heading in self.headings]
        for name in self._roles[role]:
            if headings.count(name) > 1:
                raise self.fault(f"several columns are headed {name!r}. Keep one")
            if name in headings:
                return headings.index(name)
        return None

    def require(self, *roles: str) -> list[int]:
        found = [at for role in roles if (at := self.find(role)) is not None]
        if len(found) < len(roles):
            raise self.fault(
                f"it needs to be a table with the headings {', '.join(roles)}, "
                f"but has {listed(self.headings)}"
            )
        return found

    def age_columns(self) -> list[int]:
        """The columns that are headed by an age group, or by what is meant as one."""
        return [
            at for at, text in enumerate(self.headings) if text[:1].isdigit() or read_band(text)
        ]

    def drop_totals(self, columns: Iterable[int]) -> pd.DataFrame:
        """Take out, and return, the rows that one of these columns calls a total."""
        labels = self.cells[list(columns)]
        is_total = labels.map(lambda text: is_whole(text) or is_subtotal(text)).any(axis=1)
        totals, self.cells = self.cells[is_total], self.cells[~is_total]
        return totals

    def refuse_repeats(self, groups: list[int], numbers: list[int]) -> None:
        """Rows of several years or countries are no parts of one population."""
        cells = self.cells
        if not (repeats := cells.duplicated(groups)).any():
            return
        others = [at for at in cells if at not in groups + numbers and cells[at].nunique() > 1]
        for at in sorted(others, key=lambda at: cells[at].nunique()):
            if cells.duplicated([*groups, at]).sum() < repeats.sum():
                values = listed(list(cells[at].unique()), 6)
                raise self.fault(
                    f"it has several values of {self.headings[at]!r}: {values}. Keep one"
                )
        raise self.fault(f"line {repeats.idxmax()} repeats an age group")

    def numbers(
        self, columns: Sequence[int], of_people: bool = False, signed: bool = False
    ) -> pd.DataFrame:
        cells = self.cells[list(columns)]
        if cells.empty:
            raise self.fault("it has no numbers under its headings")
        point, comma = (
            cells.map(read_number, decimal=mark).astype(float) for mark in ("point", "comma")
        )
        numbers = min(point, comma, key=lambda reading: reading.isna().sum(axis=None))
        is_sound = numbers.stack() >= (-math.inf if signed else 0)
        if not is_sound.all():
            line, at = is_sound.idxmin()
            text = cells.at[line, at]
            wanted = "is not a number" if signed else "is not a number from 0 up"
            why = NO_VALUE if text.startswith("=") else wanted
            raise self.fault(f"line {line}, column {self.headings[at] or at + 1}: {text!r} {why}")
        differing = (point != comma).stack()
        if point.isna().any(axis=None) or comma.isna().any(axis=None) or not differing.any():
            return numbers
        # Every mark is followed by three digits, so it may separate thousands or decimals.
        line, at = differing.idxmax()
        text = cells.at[line, at]
        decimals, thousands = (comma, point) if "," in text else (point, comma)
        if not of_people or (self._separator == "," and "." in text):
            return decimals
        if differing.sum() > 1 or self._separator == ",":
            return thousands
        raise self.fault(
            f"line {line}: {text!r} is ambiguous. "
            "Save it with commas between cells, decimal points and no thousands marks"
        )

    def ages(self, labels: Iterable[str]) -> list[int]:
        """The first age of each group. The groups must cover every age once."""
        bands = []
        for label in labels:
            if not (band := read_band(label)):
                raise self.fault(f"{label!r} is no age group such as 5, 5-9, [5,10) or 75+")
            bands.append((band, label))
        firsts = [band.first for band, _ in bands]
        if min(firsts, default=None) != 0:
            raise self.fault(f"the age groups must begin at 0; they begin at {firsts}")
        pairs = list(pairwise(sorted(bands, key=lambda item: (item[0].first, item[0].end or 0))))
        overlaps = [a.end - b.first for (a, _), (b, _) in pairs if a.end]
        # In 0-5, 5-10, 10-15 an age is only a border. The first group may be <5.
        border = int(len(overlaps) > 1 and set(overlaps[len(overlaps) > 2 :]) == {1})
        for (before, first), (after, second) in pairs:
            overlap = before.end - after.first if before.end else 0
            if overlap > border or before.first == after.first:
                raise self.fault(f"the age groups {first!r} and {second!r} overlap")
            if overlap < 0:
                raise self.fault(f"the age groups leave a gap between {first!r} and {second!r}")
        return firsts

    def _scores(self, head: list[Row]) -> list[tuple[int, int]]:
        known = {name for names in self._roles.values() for name in names}
        return [
            (sum(squeezed(cell) in known for cell in row), sum(map(bool, row))) for _, row in head
        ]

    def _split(self, rows: list[Row]) -> tuple[list[str], list[Row]]:
        """The headings, which are all empty if the file has none, and the rows below them."""
        scores = self._scores(rows[:HEAD])
        if max(scores)[0]:
            at = scores.index(max(scores))
        else:
            widest = max(count for _, count in scores)
            at = next(at for at, (_, count) in enumerate(scores) if count >= max(widest - 1, 1))
        headings, body = rows[at][1], rows[at + 1 :]
        numbers = [cell for cell in headings if is_number(cell)]
        ages = [band.first for cell in numbers if (band := read_band(cell))]
        are_rising_ages = len(ages) == len(numbers) and ages == sorted(set(ages))
        if not max(scores)[0] and numbers and not are_rising_ages:  # this row is data already
            return [""] * len(headings), rows[at:]
        one_more = all(len(row) == len(headings) + 1 and row[-1] for _, row in body)
        if one_more and len(body) > 1 and self._separator != ",":
            return ["", *headings], body  # R's write.table gives the names of its rows no heading
        return headings, body


def _stripped(rows: Iterator[Row], separator: str) -> tuple[list[Row], str]:
    return [(line, list(map(_tidy, row))) for line, row in rows], separator


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).replace("\ufeff", "").split())


def _is_footnote(row: pd.Series) -> bool:
    texts = [text for text in row if text]
    return len(texts) == 1 and not texts[0].isalnum() and not read_band(texts[0])
