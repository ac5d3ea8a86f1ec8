"""A country's series in a release of the Johns Hopkins data, uncleaned, as the papers had it."""

import datetime

import pandas as pd

from epilib import run_state
from epilib.data.places import country_code
from epilib.data.series import load_series
from epilib.data.sources import fetch
from epilib.data.stand_ins import SIMULATED, real_or_stand_in
from epilib.errors import EpilibError, unknown


def johns_hopkins(country: str, release: str) -> pd.DataFrame:
    """Cumulative cases, deaths and recovered by date."""

    def stand_in() -> pd.DataFrame:
        if simulated := run_state.current().rules.stand_in_counts.get(country):
            return simulated()
        raise EpilibError(f"There is no stand-in for {country}. Give the data with --data-dir.")

    if release == "final":
        return real_or_stand_in(lambda: load_series(None, country).reported, stand_in, SIMULATED)
    return real_or_stand_in(lambda: _january_release(country), stand_in, SIMULATED)


def between(
    series: pd.DataFrame,
    start: datetime.date | None,
    end: datetime.date | None,
    place: str,
    release: str | None,
) -> pd.DataFrame:
    """The totals on these days. A release begins with the pandemic, but a file may begin later."""
    first, last = series.index[0].date(), series.index[-1].date()
    start, end = pd.Timestamp(start or first).date(), pd.Timestamp(end or last).date()
    if max(start, end) > last:
        hint = " The release `final` goes on to March 2023." if release == "2021-01-02" else ""
        raise EpilibError(f"The series of {place} ends on {last}, before {max(start, end)}.{hint}")
    if start < first and release is None and series.cases.iloc[0] > 0:
        raise EpilibError(f"The series of {place} begins on {first}, after {start}.")
    return series.reindex(pd.date_range(start, end, name="date"), fill_value=0)


def _january_release(country: str) -> pd.DataFrame:
    table = pd.read_csv(fetch("countries-aggregated.csv"), index_col="Date", parse_dates=True)
    names = table.Country.unique()
    code = country_code(country)
    matches = [name for name in names if name == country or (code and country_code(name) == code)]
    if not matches:
        raise unknown("country in the release of 2021-01-02", country, names)
    rows = table[table.Country == matches[0]].rename_axis("date")
    columns = {"Confirmed": "cases", "Deaths": "deaths", "Recovered": "recovered"}
    return rows[list(columns)].rename(columns=columns)
