"""A user's contact matrices: square or in long form, in one file or in one for each setting."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from epilib.data.columns_by_heading import OwnTable
from epilib.data.demography import SETTINGS
from epilib.data.places import plain
from epilib.data.series.numbers import is_number
from epilib.data.series.vocabulary import words
from epilib.errors import unknown

_SETTING_WORDS = {
    "home": "home household households",
    "work": "work workplace workplaces",
    "school": "school schools",
    "other": "other others community",
}
_USUAL_BANDS = {16: 5, 85: 1}  # years in each band of the published matrices of these sizes

Matrices = dict[str, pd.DataFrame]  # by setting, with first ages for labels


def read_contacts(path: Path) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The first age of each band, and a matrix for each setting, from one file or from four."""
    table = OwnTable(path, "contacts")
    matrices = _matrices(table)
    if "" in matrices:
        files = _setting_files(path)
        if len(files) < len(SETTINGS):
            raise table.fault(
                f"it holds one matrix, but the scenarios need one each for {', '.join(SETTINGS)}. "
                "Add a column setting, or give four files with those words in their names"
            )
        matrices = {
            name: next(iter(_matrices(OwnTable(file, "contacts")).values()))
            for name, file in files.items()
        }
    for name in SETTINGS:
        if name not in matrices:
            raise table.fault(f"it has no rows for the setting {name!r}")
        rows, columns = list(matrices[name].index), list(matrices["home"].columns)
        if rows != columns or list(matrices[name].columns) != columns:
            raise table.fault(
                f"the matrix for {name!r} is not square: its rows begin at ages {rows}, "
                f"and its columns at {columns}"
            )
    bands = matrices["home"].columns.to_numpy()
    return bands, {name: matrices[name].to_numpy() for name in SETTINGS}


def _setting_of(text: str) -> str | None:
    found = [name for name, known in _SETTING_WORDS.items() if words(text) & set(known.split())]
    return found[0] if len(found) == 1 else None


def _setting_files(path: Path) -> dict[str, Path]:
    """The files beside this one whose names differ from its own only in the setting."""
    setting = f"(?i)({'|'.join(' '.join(_SETTING_WORDS.values()).split()[::-1])})(?![a-z])"
    pattern = re.sub(setting, "*", path.name)
    alike = [file for file in path.parent.iterdir() if re.sub(setting, "*", file.name) == pattern]
    return {name: file for file in sorted(alike) if (name := _setting_of(file.stem))}


def _matrices(table: OwnTable) -> Matrices:
    """The matrices in a file. One whose setting is not named is under the empty name."""
    cells = table.cells
    named = [at for at in cells if any(map(_setting_of, cells[at].unique()))]
    setting = named[0] if named else table.find("setting")
    settings = pd.Series("", cells.index)
    if setting is not None:
        table.drop_totals([setting])
        for text in table.cells[setting].unique():
            if not _setting_of(text):
                raise table.fault(unknown("setting", text, SETTINGS))
        settings = table.cells[setting].map(_setting_of)
    if table.find("met") is not None and not table.age_columns():
        return _long_matrices(table, settings, [] if setting is None else [setting])
    return {name: _square(table, rows.index, setting) for name, rows in settings.groupby(settings)}


def _long_matrices(table: OwnTable, settings: pd.Series, setting: list[int]) -> Matrices:
    """From a row for each pair of bands."""
    ages = table.require("age", "met")
    rest = [at for at in table.cells if at not in ages + setting and table.headings[at]]
    numeric = [at for at in rest if any(map(is_number, table.cells[at][:5]))]
    means = [at for at in numeric if words(table.headings[at]) & {"mean", "contacts", "value"}]
    if len(column := means or numeric) != 1:
        raise table.fault("it needs one column, such as mean, with the number of contacts a day")
    table.refuse_repeats(ages + setting, column)
    rows, columns = (_first_ages(table, table.cells[at]) for at in ages)
    long = pd.DataFrame({"row": rows, "column": columns, "mean": table.numbers(column)[column[0]]})
    matrices = {}
    for name, pairs in long.groupby(settings):
        matrices[name] = pairs.groupby(["row", "column"])["mean"].sum().unstack()
        lacking = matrices[name].isna().stack()
        if lacking.any():
            row, met = lacking.idxmax()
            raise table.fault(f"it has no {name} contacts of age {row} with age {met}")
    return matrices


def _first_ages(table: OwnTable, labels: pd.Series) -> pd.Series:
    return labels.map(dict(zip(labels.unique(), table.ages(labels.unique()), strict=True)))


def _square(table: OwnTable, lines: pd.Index, setting: int | None) -> pd.DataFrame:
    """A matrix with ages on its rows, its columns, both or neither."""
    headings = table.headings
    free = [at for at in table.cells if at != setting and any(table.cells[at])]
    # Columns without names are numbered: X1, X2 or V1, V2 by R, and 0, 1 by pandas.
    numbered = [at for at in free if re.fullmatch(r"[vx]?\d+", plain(headings[at]))]
    numbers = [int(re.sub(r"\D", "", headings[at])) for at in numbered]
    are_positions = numbers in (list(range(1, len(numbers) + 1)), list(range(16)))
    columns = [] if numbers and are_positions else table.age_columns()
    age = table.find("age")
    body = columns or (numbered if len(numbered) > 1 else [at for at in free if at != age])
    if age is None and len(body) == len(lines) + 1 and not columns:
        age, *body = body
    if age is None and body and (before := [at for at in free if at < body[0]]):
        age = before[-1] if not table.cells.at[lines[-1], before[-1]].isdecimal() else None
    matrix = table.numbers(body).loc[lines]
    row_ages = None if age is None else table.ages(table.cells[age][lines])
    column_ages = table.ages(headings[at] for at in columns) if columns else None
    if not (row_ages and column_ages):
        if len(lines) != len(body):
            raise table.fault(
                "it needs a column for each band that is met, or else one headed age_contact"
            )
        row_ages = column_ages = row_ages or column_ages or _usual_bands(table, len(body))
    return matrix.set_axis(row_ages).set_axis(column_ages, axis=1).sort_index().sort_index(axis=1)


def _usual_bands(table: OwnTable, size: int) -> list[int]:
    if size not in _USUAL_BANDS:
        raise table.fault(f"it does not say which ages its {size} bands hold. Add them as headings")
    table.note(f"names no ages, so its bands are taken to span {_USUAL_BANDS[size]} years each")
    return [_USUAL_BANDS[size] * band for band in range(size)]
