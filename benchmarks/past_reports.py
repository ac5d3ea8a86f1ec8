"""The report as it would have been on a past day, and which days and countries are held out.

Constants are chosen on every second country in 2020 and 2022. The held-out set shares neither a
country nor a year with that one.
"""

from functools import cache

import pandas as pd

from epilib.country.analysis import Analysis
from epilib.data.places import jhu_countries
from epilib.data.series import Series, load_series
from epilib.params import load_params

SATURDAYS = pd.date_range("2020-06-06", "2023-02-04", freq="7D")

_shipped, _countries = cache(load_params), cache(jhu_countries)


@cache
def series_of(country: str) -> Series:
    return load_series(None, country)


def analysis_on(country: str, day: pd.Timestamp, patients: pd.DataFrame | None = None) -> Analysis:
    params = _shipped("new_country").model_copy(update={"country": country, "end": day.date()})
    return Analysis(params, _shipped("ita"), series_of(country), patients)


def part_of(country: str, day: pd.Timestamp) -> str:
    """`training`, `held out`, or `mixed` for a country of the one in a year of the other."""
    odd = sorted(_countries()).index(country) % 2 + day.year % 2
    return ["training", "mixed", "held out"][odd]


def with_all(rows: pd.DataFrame) -> pd.DataFrame:
    """The training and the held-out rows, and every row again as the part `all`."""
    return pd.concat([rows[rows.part != "mixed"], rows.assign(part="all")])
