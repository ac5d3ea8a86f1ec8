"""The case series behind the papers, uncleaned, as their authors had them."""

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


def reported(
    country: str, release: str, start: datetime.date, end: datetime.date | None = None
) -> pd.DataFrame:
    """Cumulative cases, deaths and recovered by date, from a release of the Johns Hopkins data."""
    read = _final_release if release == "final" else _january_release
    series = real_or_stand_in(lambda: read(country), lambda: synthetic.series(country), _SIMULATED)
    last = series.index[-1].date()
    if max(start, end or start) > last:
        hint = "" if release == "final" else " The release `final` goes on to March 2023."
        raise EpilibError(f"The series of {country} ends on {last}, before {end or start}.{hint}")
    return series.reindex(pd.date_range(start, end or last, name="date"), fill_value=0)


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


def _january_release(country: str) -> pd.DataFrame:
    table = pd.read_csv(fetch("countries-aggregated.csv"), index_col="Date", parse_dates=True)
    names = table.Country.unique()
    code = country_code(country)
    matches = [name for name in names if name == country or (code and country_code(name) == code)]
    if not matches:
        raise unknown("country in the release of 2021-01-02", country, names)
    rows = table[table.Country == matches[0]].rename_axis("date")
    return rows.rename(columns=str.lower).rename(columns={"confirmed": "cases"})[
        ["cases", "deaths", "recovered"]
    ]


def _final_release(country: str) -> pd.DataFrame:
    return load_series(None, country).reported
