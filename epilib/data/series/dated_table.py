"""Any columns of numbers by date, as they are written: nothing is added up or cleaned."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from epilib.data.series.choosing import apply_where
from epilib.data.series.columns import read_table
from epilib.data.series.date_columns import Sample, find_dates
from epilib.data.series.dates import readable
from epilib.data.series.dating import check_dates, dated_rows
from epilib.data.series.headings import Layout
from epilib.data.series.loading import DEFAULTS, as_source, blamed_on
from epilib.data.series.notes import Caution, Note, listed, warn
from epilib.data.series.numbers import likeliest_mark, read_numbers
from epilib.data.series.request import Request, column_named, position, squeezed
from epilib.data.series.vocabulary import known, words
from epilib.errors import EpilibError
from epilib.params.reading import ReadOptions


def read_dated_table(
    source: Path | str | pd.DataFrame,
    columns: Collection[str],
    options: ReadOptions = DEFAULTS,
    are_reports: bool = True,
) -> pd.DataFrame:
    """Those of `columns` that are present, as floats in order of date. A blank is NaN.

    Unless they `are_reports`, they are a study's data: every column must be there, each number
    needs a date, and the dates may be of any age and any distance apart.
    """
    source = as_source(source)
    request = Request(options, columns=tuple(columns), are_reports=are_reports)
    notes: list[Note] = []
    with blamed_on(source):
        table = read_table(source, request, [], _find_layout)
        choice = apply_where(dated_rows(table, request, []), request, [])
        check_dates(choice, request)
        cells, dates, numbers = choice.cells, choice.own_dates, {}
        if dates.duplicated().any():
            day = dates[dates.duplicated()].iloc[0]
            first, second = dates.index[dates == day][:2]
            raise EpilibError(
                f"Lines {first} and {second} repeat the date {day:%Y-%m-%d}. "
                "Keep one row for each date."
            )
        for name, at in table.layout.measures.items():
            mark = None if are_reports else likeliest_mark(cells[at], table.separator)
            numbers[name] = read_numbers(cells[[at]], options.decimal or mark, notes, False)[at]
    for note in notes:
        warn(str(note), Caution)
    index = pd.DatetimeIndex(dates, name="date").as_unit("ns" if are_reports else "us")
    return pd.DataFrame(numbers).set_axis(index).sort_index()


def _find_layout(headings: list[str], sample: Sample, request: Request) -> Layout:
    every = dict(enumerate(headings))
    present = [name for name in request.columns if position(name, every) is not None]
    wanted = present if request.are_reports else request.columns
    if not (found := {name: column_named(name, headings) for name in wanted}):
        names = " or ".join(map(repr, request.columns))
        raise EpilibError(f"It has no column {names} among the headings {listed(headings)}.")
    for name in found:
        if headings.count(name) != 1 and list(map(squeezed, headings)).count(squeezed(name)) > 1:
            raise EpilibError(f"Several columns are headed {name!r}. Keep one.")
    others = {at: heading for at, heading in every.items() if at not in found.values()}
    dates = {} if request.are_reports else _plain_dates(others, sample)
    dates = dates or find_dates(others, sample, headings, request.options.date_column)
    keys = [column_named(name, headings) for name, _, _ in request.conditions]
    return Layout(dates=dates, measures=found, keys=keys)


def _plain_dates(headings: dict[int, str], sample: Sample) -> dict[str, int]:
    """The column that is headed date or day, or else the first, if it holds dates."""
    dated = [at for at in headings if any(map(readable, sample[at]))]
    named = [at for at in dated if squeezed(headings[at]) in known.dates | known.days]
    first = [0] if 0 in dated and not words(headings[0]) & (known.starts | known.codes) else []
    return {"date": found[0]} if len(found := named or first) == 1 else {}
