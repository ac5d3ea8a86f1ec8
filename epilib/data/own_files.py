"""A user's own ages, contacts, regions and flows, from CSV files, checked for shape and sign."""

import codecs
import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from epilib.data.demography import SETTINGS
from epilib.data.places import plain
from epilib.data.regions import Regions, links
from epilib.data.series.numbers import read_number
from epilib.errors import EpilibError, unknown

__all__ = ["read_ages", "read_contacts", "read_links", "read_regions"]

_AGE = re.compile(
    r"a?(\d{1,3})(\.0+|,0+|\s*(\+|(-|–|to)\s*\d{1,3}))?", re.IGNORECASE
)  # 5, a5, 5-9, 75+


def read_ages(path: Path) -> pd.DataFrame:
    """Columns age and population, as a pyramid of one row."""
    table = _Table(path, ["age", "population"])
    people = table.numbers(["population"]).population.set_axis(table.ages(table.cells.age))
    if not people.any():
        raise table.fault("the population is zero")
    return pd.DataFrame([people.sort_index()])


def read_contacts(path: Path) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Columns setting and age, then one for each band that is met: the bands and the matrices."""
    table = _Table(path, ["setting", "age"])
    numbers = table.by_age()
    settings = table.cells.setting.str.lower().replace({"others": "other", "community": "other"})
    for name in set(settings) - set(SETTINGS):
        raise table.fault(unknown("setting", name, SETTINGS))
    matrices = {}
    for name in SETTINGS:
        rows = settings == name
        if not rows.any():
            raise table.fault(f"it has no rows for the setting {name!r}")
        matrix = numbers[rows].set_axis(table.ages(table.cells.age[rows])).sort_index()
        if list(matrix.index) != list(numbers.columns):
            raise table.fault(
                f"the matrix for {name!r} is not square: its rows begin at ages "
                f"{list(matrix.index)}, and its columns at {list(numbers.columns)}"
            )
        matrices[name] = matrix.to_numpy()
    return numbers.columns.to_numpy(), matrices


def read_regions(path: Path) -> Regions:
    """Columns code, name, lat and lon, then population or one column for each age group."""
    table = _Table(path, ["code", "name", "lat", "lon"])
    ages = table.by_age() if any(map(_AGE.fullmatch, table.cells.columns)) else None
    if ages is None and "population" not in table.cells:
        raise table.fault("it needs a column population, or a column for each age group")
    regions = table.numbers(["lat", "lon"], signed=True).assign(name=table.cells.name)
    regions["population"] = table.numbers(["population"]) if ages is None else ages.sum(axis=1)
    for line in regions.index[(regions.lat.abs() > 90) | (regions.lon.abs() > 360)]:
        raise table.fault(f"line {line} has no lat and lon in degrees")
    for line, code in table.cells.code[table.cells.code.duplicated()].items():
        raise table.fault(f"line {line} repeats the code {code!r}")
    for line in table.cells.index[table.cells.code.map(plain).isin(["", "total", "sum"])]:
        raise table.fault(f"line {line} is a total, or has no code. Remove it")
    codes = pd.Index(table.cells.code)
    return Regions(
        regions.set_axis(codes),
        links(codes, [], []),
        None if ages is None else ages.set_axis(codes),
    )


def read_links(path: Path, codes: pd.Index, weighted: bool) -> sparse.csr_array:
    """Columns origin and destination, and for flows people (a day). A border works both ways."""
    table = _Table(path, ["origin", "destination", *["people"] * weighted])
    codes, ends = codes.astype(str), table.cells[["origin", "destination"]]
    for (line, _), code in ends.stack()[~ends.stack().isin(codes)].items():
        raise table.fault(f"line {line}: {unknown('region code', code, codes)}")
    if weighted:
        return links(codes, ends.origin, ends.destination, table.numbers(["people"]).people)
    one_way = links(codes, ends.origin, ends.destination)
    return (one_way + one_way.T).sign()


class _Table:
    """Text cells by line and heading, whatever the encoding, the separator or a title above."""

    def __init__(self, path: Path, required: Sequence[str]) -> None:
        self.path, content = path, path.read_bytes()
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = content.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeError:
            text = content.decode("cp1252", "replace")
            print(f"Note: {path.name} is not in UTF-8. If a name looks garbled, save it as UTF-8.")
        for self.separator in ",;\t|":
            reader = csv.reader(
                io.StringIO(text, None), delimiter=self.separator, skipinitialspace=True
            )
            try:
                rows = {k: [cell.strip() for cell in row] for k, row in enumerate(reader, 1)}
            except csv.Error:
                continue
            found = [line for line, row in rows.items() if set(required) <= set(map(plain, row))]
            if found:
                break
        else:
            raise self.fault(f"it needs to be a CSV file with the headings {', '.join(required)}")
        headings = [cell if _AGE.fullmatch(cell) else plain(cell) for cell in rows[found[0]]]
        body = {line: row for line, row in rows.items() if line > found[0] and any(row)}
        for line, row in body.items():
            if any(row[len(headings) :]):
                raise self.fault(f"line {line} has more cells than there are headings")
            body[line] = (row + [""] * len(headings))[: len(headings)]
        self.cells = pd.DataFrame.from_dict(body, "index", columns=headings).drop(
            columns="", errors="ignore"
        )
        if not body or self.cells.columns.has_duplicates:
            raise self.fault("it needs rows of data, under headings that differ from each other")

    def fault(self, reason: object) -> EpilibError:
        return EpilibError(f"{self.path}: {reason}{'' if str(reason)[-1] in '.?…' else '.'}")

    def numbers(self, columns: Sequence[str], signed: bool = False) -> pd.DataFrame:
        cells = self.cells[list(columns)]
        point, comma = (
            cells.map(read_number, decimal=mark).astype(float) for mark in ("point", "comma")
        )
        numbers = min(point, comma, key=lambda reading: reading.isna().sum(axis=None))
        for line, column in numbers.stack().index[~(numbers.stack() >= (-np.inf if signed else 0))]:
            wanted = "a number" if signed else "a number from 0 up"
            raise self.fault(
                f"line {line}, column {column}: {cells.at[line, column]!r} is not {wanted}"
            )
        if (
            comma.notna().all(axis=None)
            and point.notna().all(axis=None)
            and not point.equals(comma)
        ):
            line, column = (point != comma).stack().idxmax()
            if self.separator != "," or "," in cells.at[line, column]:
                raise self.fault(
                    f"line {line}: {cells.at[line, column]!r} is ambiguous. "
                    "Save it with commas between cells, decimal points and no thousands marks"
                )
        return numbers

    def ages(self, labels: Sequence[str]) -> list[int]:
        """The first age of each group."""
        firsts = []
        for label in labels:
            if not (match := _AGE.fullmatch(label)):
                raise self.fault(f"{label!r} is no age group such as 5, 5-9 or 75+")
            firsts.append(int(match[1]))
        if min(firsts, default=None) != 0 or len(set(firsts)) < len(firsts):
            raise self.fault(
                f"the age groups must begin at 0 and not repeat; they begin at {firsts}"
            )
        return firsts

    def by_age(self) -> pd.DataFrame:
        """The columns that are headed by an age group."""
        columns = [name for name in self.cells if name[0].isdigit() or _AGE.fullmatch(name)]
        return self.numbers(columns).set_axis(self.ages(columns), axis=1).sort_index(axis=1)
