"""Any columns of numbers by date, as they are written: nothing is added up or cleaned."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from epilib.data.series.choosing import apply_where
from epilib.data.series.columns import read_table
from epilib.data.series.date_columns import Sample, find_dates
from epilib.data.series.dating import check_dates, dated_rows
from epilib.data.series.headings import Layout
from epilib.data.series.loading import DEFAULTS, as_source, blamed_on
from epilib.data.series.notes import listed
from epilib.data.series.numbers import read_numbers
from epilib.data.series.request import Request, column_named, position
from epilib.errors import EpilibError
from epilib.params.reading import ReadOptions


def read_dated_table(
    source: Path | str | pd.DataFrame, columns: Collection[str], options: ReadOptions = DEFAULTS
) -> pd.DataFrame:
    """Those of `columns` that are present, as floats in order of date. A blank is NaN."""
    source, request = as_source(source), Request(options)

    def find_layout(headings: list[str], sample: Sample, request: Request) -> Layout:
        every = dict(enumerate(headings))
        found = {name: at for name in columns if (at := position(name, every)) is not None}
        if not found:
            wanted = " or ".join(map(repr, columns))
            raise EpilibError(f"It has no column {wanted} among the headings {listed(headings)}.")
        others = {at: heading for at, heading in every.items() if at not in found.values()}
        dates = find_dates(others, sample, headings, options.date_column)
        keys = [column_named(name, headings) for name, _, _ in request.conditions]
        return Layout(dates=dates, measures=found, keys=keys)

    with blamed_on(source):
        table = read_table(source, request, [], find_layout)
        cells, dates = dated_rows(table, request, [])
        cells = apply_where(cells, [], table.headings, request, []).cells
        check_dates(table, cells, dates, request)
        dates = dates[cells.index]
        if dates.duplicated().any():
            day = dates[dates.duplicated()].iloc[0]
            first, second = dates.index[dates == day][:2]
            raise EpilibError(
                f"Lines {first} and {second} repeat the date {day:%Y-%m-%d}. "
                "Keep one row for each date."
            )
        numbers = {
            name: read_numbers(cells[[at]], options.decimal, [], are_whole=False)[at]
            for name, at in table.layout.measures.items()
        }
    return pd.DataFrame(numbers).set_axis(pd.DatetimeIndex(dates, name="date")).sort_index()
