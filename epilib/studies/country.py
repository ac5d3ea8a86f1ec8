"""One place's series and population, as notebook 12 is to see them."""

import os
import pickle
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from epilib.data.places import find_place
from epilib.data.series import Note, Series, clean, load_series, require_enough
from epilib.data.series.notes import day_of
from epilib.errors import EpilibError
from epilib.params.new_country import Params

__all__ = ["series_for", "weekly"]

_MOST_CASES_EACH = 5  # more than reinfection explains
HANDED_OVER = "EPILIB_SERIES"  # `epilib country` reads the data once, where the files are


def series_for(params: Params) -> Series:
    """The cleaned series between `start` and `end`, with a population, or the reason why not."""
    if path := os.environ.get(HANDED_OVER):
        return pickle.loads(Path(path).read_bytes())
    series = load_series(params.data, params.country, params.read)
    counts, reported, notes = series.counts, series.reported, series.notes
    if params.end:  # cleaning looks ahead, so it is done again without the later days
        stale, reported = clean(reported)[1], reported.loc[: str(params.end)]
        counts, fresh = clean(reported)
        notes = [note for note in notes if note not in stale] + fresh
    if params.start and params.start >= counts.index[-1].date():
        raise EpilibError(f"The data end on {day_of(counts.index[-1])}. Choose an earlier --start.")
    eve = (counts.cases > 0).idxmax() - pd.Timedelta(days=1)
    counts = counts.loc[max(eve, pd.Timestamp(params.start or eve)) :]
    require_enough(counts)
    if len(counts) > (most := params.flexible.most_days):
        counts = counts[-most:]
        notes = [
            *notes,
            Note(
                f"The series is longer than {most:,} days.",
                f"The fits begin on {day_of(counts.index[0])}; "
                "--start and --end choose other days.",
            ),
        ]

    population = params.population or series.population
    if not population:
        with suppress(EpilibError):
            population = find_place(series.place).population
    if not population:
        raise EpilibError(f"No population is known for {series.place}. Give it with --population.")
    if (cases := counts.cases.iloc[-1]) > _MOST_CASES_EACH * population:
        raise EpilibError(
            f"{cases:,} cases cannot be among {population:,.0f} people. Check --population."
        )
    reported = reported.loc[counts.index[0] : counts.index[-1]]
    return replace(
        series, counts=counts, reported=reported, notes=notes, population=round(population)
    )


def weekly(totals: pd.DataFrame) -> pd.DataFrame:
    """New counts in whole weeks, by the week's last day. The last week ends with the data."""
    return totals.iloc[(len(totals) - 1) % 7 :: 7].diff().iloc[1:]
