"""A user's table or file, as numbers by date. NaN stands for what was not observed."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epilib.data.series.dated_table import read_dated_table
from epilib.data.series.dates import read_dates
from epilib.data.series.notes import without_options
from epilib.data.series.numbers import CODE, is_missing
from epilib.errors import EpilibError, unknown


def observations(source: Any, columns: Sequence[str]) -> pd.DataFrame:
    """These columns, in the order of their dates."""
    if isinstance(source, str | os.PathLike):
        source = _from_file(Path(source).expanduser(), columns)
    elif isinstance(source, pd.Series):
        source = source.to_frame(columns[0] if source.name is None else source.name)
    elif not isinstance(source, pd.DataFrame):
        raise EpilibError("The table must be a pandas DataFrame with dates, or the path of a file.")

    dates = _dates(source)
    table = pd.DataFrame({column: _numbers(source, column, dates) for column in columns}, dates)
    table = table[dates.notna() | table.notna().any(axis=1)]
    if table.index.hasnans:
        raise EpilibError("A row of the table has numbers, but no date.")
    if table.index.has_duplicates:
        repeated = table.index[table.index.duplicated()][0]
        raise EpilibError(f"{repeated:%Y-%m-%d} is in the table twice. Give one row for each date.")
    return table.sort_index()


def as_date(name: str, value: Any) -> pd.Timestamp:
    if not isinstance(value, int | float | np.number):
        with suppress(TypeError, ValueError):
            return _as_dates(pd.Index([value]))[0].as_unit("us")
    raise EpilibError(f"{name} must be a date such as '2020-03-31', not {value!r}.")


def _from_file(path: Path, columns: Sequence[str]) -> pd.DataFrame:
    if not path.is_file():
        raise EpilibError(f"There is no file {path}.")
    try:
        table = read_dated_table(path, list(map(str, columns)), are_reports=False)
    except EpilibError as error:
        raise EpilibError(without_options(error)) from None
    return table.rename(columns={str(name): name for name in columns})


def _dates(table: pd.DataFrame) -> pd.DatetimeIndex:
    headed = [name for name in table if str(name).strip().casefold() == "date"]
    labels = pd.Index(table[headed[0]]) if headed else table.index
    if isinstance(labels, pd.MultiIndex) or (not headed and labels.dtype.kind in "iufm"):
        raise EpilibError(
            "The table needs dates, as its index or in a column 'date'. Numbered days become "
            "dates by pd.Timestamp('2020-01-01') + pd.to_timedelta(days, 'D')."
        )
    return _as_dates(labels).rename("date")


def _as_dates(labels: pd.Index) -> pd.DatetimeIndex:
    if isinstance(labels, pd.PeriodIndex):  # a week's count is complete on its last day
        return labels.to_timestamp(how="end").normalize()
    if isinstance(labels, pd.DatetimeIndex):
        return labels.tz_localize(None)
    texts = pd.Series(labels.astype(str), range(1, len(labels) + 1)).fillna("").str.strip()
    given = texts[texts != ""]
    if given.str.fullmatch(r"\d{4}-\d\d-\d\d").all():
        with suppress(ValueError):
            return pd.DatetimeIndex(pd.to_datetime(texts, format="%Y-%m-%d"))
    try:
        return pd.DatetimeIndex(texts.map(read_dates(given, set(), [], [])))
    except EpilibError as error:
        raise EpilibError(without_options(error).replace("Line", "Row")) from None


def _numbers(table: pd.DataFrame, column: str, dates: pd.DatetimeIndex) -> np.ndarray:
    if column not in table:
        raise unknown("column", column, map(str, table.columns))
    cells = table[column]
    if cells.ndim > 1 or cells.dtype.kind in "mM":
        raise EpilibError(f"{column!r} must be one column of numbers.")
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan)
    for date, cell, number in zip(dates, cells, numbers, strict=True):
        is_sound = np.isfinite(number) and not (number < 0 and CODE.fullmatch(str(number)))
        if not (is_sound or is_missing(str(cell))):
            raise EpilibError(
                f"{column!r} is {cell} on {date.date()}. Give a number, or leave the cell blank if "
                "that day was not observed."
            )
    if np.isnan(numbers).all():
        raise EpilibError(f"The column {column!r} has no numbers.")
    return numbers
