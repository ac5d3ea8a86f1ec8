"""The series behind the papers, uncleaned, as their authors had them, and Germany's official Rt."""

import datetime
from typing import Any

import pandas as pd

from epilib.data import synthetic
from epilib.data.places import country_code, find_place
from epilib.data.series import load_series
from epilib.data.sources import fetch
from epilib.data.stand_ins import real_or_stand_in
from epilib.errors import EpilibError, unknown

__all__ = ["brazil_by_state", "civil_protection", "population_of", "reported"]

_SIMULATED = "a series simulated from published parameters, with seeded noise"

# The place whose counts the open study takes from a user's file, and not from Johns Hopkins.
from_own_file: set[str] = set()


def reported(
    country: str, release: str, start: datetime.date, end: datetime.date | None = None
) -> pd.DataFrame:
    """Cumulative cases, deaths and recovered by date, from a release of the Johns Hopkins data."""
    if country in from_own_file:
        raise EpilibError(
            "This notebook reads the Johns Hopkins series, so it cannot use `data`. "
            "Let it call `study.counts`, as the notebooks from `epilib init` do."
        )
    return between(johns_hopkins(country, release), start, end, country, release)


def johns_hopkins(country: str, release: str) -> pd.DataFrame:
    """The whole of a country's series in one release."""
    read = _final_release if release == "final" else _january_release
    return real_or_stand_in(lambda: read(country), lambda: synthetic.series(country), _SIMULATED)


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


def population_of(params: Any) -> float:
    """The population in a params file or, where it gives none, Johns Hopkins's for its country."""
    if population := params.population or find_place(params.country).population:
        return float(population)
    raise EpilibError(f"No population is known for {params.country}. Set `population`.")


def civil_protection(region: str | None = None) -> pd.DataFrame:
    """Active cases, recovered, deaths and cumulative cases in Italy or in one of its regions."""
    columns = {
        "totale_positivi": "active",
        "dimessi_guariti": "recovered",
        "deceduti": "deaths",
        "totale_casi": "cases",
    }

    def read() -> pd.DataFrame:
        table = pd.read_csv(
            fetch(f"dpc-covid19-ita-{'regioni' if region else 'andamento-nazionale'}.csv")
        )
        if region:
            if region not in set(table.denominazione_regione):
                raise unknown("Italian region", region, table.denominazione_regione.unique())
            table = table[table.denominazione_regione == region]
        dates = pd.DatetimeIndex(table.data.str[:10], name="date")
        return table.set_index(dates)[list(columns)].rename(columns=columns)

    return real_or_stand_in(read, lambda: synthetic.civil_protection(region), _SIMULATED)


def brazil_by_state() -> pd.DataFrame:
    """Cumulative cases by date, a column for each state. A day with no report is NaN."""

    def read() -> pd.DataFrame:
        table = pd.read_csv(fetch("COVID-19_Brazil_CONFIRMED.csv"), index_col="Province")
        cases = table.filter(regex=r"^\d{4}-").T
        return cases.set_index(pd.DatetimeIndex(cases.index, name="date"))

    return real_or_stand_in(read, lambda: synthetic.series("Brazil")[["cases"]], _SIMULATED)


def official_reproduction_number() -> pd.Series:
    """The Robert Koch Institute's 7-day estimate for Germany, by the day that symptoms began."""

    def read() -> pd.Series:
        table = pd.read_csv(fetch("Nowcast_R_aktuell.csv"), index_col="Datum", parse_dates=True)
        return table["PS_7_Tage_R_Wert"].dropna()

    def nothing() -> pd.Series:
        return pd.Series(index=pd.DatetimeIndex([]), dtype=float)

    return real_or_stand_in(read, nothing, "an empty series")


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


def _final_release(country: str) -> pd.DataFrame:
    return load_series(None, country).reported
