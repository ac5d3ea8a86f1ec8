"""One place's series, population and disease, as the country analysis is to see them."""

from dataclasses import replace

import pandas as pd

from epilib.country import handover
from epilib.country.params import Params
from epilib.data.places import find_place
from epilib.data.series import Note, Series, load_series, require_enough
from epilib.data.series.loading import require_plausible
from epilib.data.series.notes import day_of
from epilib.errors import EpilibError
from epilib.inference.renewal import Timing

__all__ = ["series_for", "weekly"]

_COVID = Timing(generation_days=4.8, delay_days=10)


def series_for(params: Params) -> Series:
    """The cleaned series between `start` and `end`, with a population, or the reason why not."""
    return window(history_for(params), params)


def history_for(params: Params, read: Series | None = None) -> Series:
    """Everything that was known by `end`, with a population. `read` stands in for the data."""
    if not read and (handed := handover.received(params)):
        return handed
    series = read or load_series(params.data, params.country, params.read, params.population)
    if params.end:
        series = series.until(params.end)
    population = params.population or series.population
    if not population and series.code:
        population = find_place(series.code).population
    return replace(series, population=round(population) if population else None)


def window(series: Series, params: Params) -> Series:
    """The days of a history that are to be fitted, or the reason why they cannot be."""
    counts, notes, population = series.counts, series.notes, series.population
    if params.start and params.start >= counts.index[-1].date():
        raise EpilibError(f"The data end on {day_of(counts.index[-1])}. Choose an earlier --start.")
    eve = (counts.cases > 0).idxmax() - pd.Timedelta(days=1)
    counts = counts.loc[max(eve, pd.Timestamp(params.start or eve)) :]
    require_enough(counts)
    if len(counts) > (most := params.flexible.most_days):
        counts = counts[-most:]
        done = f"The fits begin on {day_of(counts.index[0])}; --start and --end choose other days."
        notes = [*notes, Note(f"The series is longer than {most:,} days.", done)]

    if not population:
        raise EpilibError(f"No population is known for {series.place}. Give it with --population.")
    require_plausible(counts.cases.iloc[-1], population)
    reported = series.reported.loc[counts.index[0] : counts.index[-1]]
    return replace(series, counts=counts, reported=reported, notes=notes)


def timing_of(params: Params) -> Timing:
    """The generation time and the delay that were given, else COVID-19's."""
    delay = _COVID.delay_days if params.delay_days is None else params.delay_days
    generation = params.generation_days or _COVID.generation_days
    return Timing(generation, delay, params.generation_spread)


def weekly(totals: pd.DataFrame) -> pd.DataFrame:
    """New counts in whole weeks, by the week's last day. The last week ends with the data."""
    return totals.iloc[(len(totals) - 1) % 7 :: 7].diff().iloc[1:]
