"""Forecasts from past Saturdays, each made from what had been reported by then."""

from contextlib import suppress

import pandas as pd

from epilib.data.series import clean
from epilib.errors import EpilibError
from epilib.inference.forecast import MIN_DAYS, forecast, require_totals

__all__ = ["backtest", "forecast_from"]


def backtest(
    reported: pd.DataFrame,
    location: str,
    weeks: int = 26,
    population: float | None = None,
    *,
    covid: bool = True,
    zeros_are_real: bool = False,
) -> pd.DataFrame:
    """Hub rows from each of the last Saturdays that have a week of outcome after them."""
    require_totals(reported)
    days = reported.loc[: reported["cases"].last_valid_index()].index[:-7]
    rows, options = [], {"covid": covid, "zeros_are_real": zeros_are_real}
    for saturday in days[days.day_of_week == 5][::-1][:weeks]:
        with suppress(EpilibError):  # too early: the series is still too short
            rows.append(forecast_from(reported, location, saturday, population, **options))
    if not rows:
        raise EpilibError(
            f"A backtest needs {MIN_DAYS} days of counts up to a Saturday, and a week after it. "
            "Give a longer series, or widen --start and --end."
        )
    return pd.concat(rows[::-1], ignore_index=True)


def forecast_from(
    reported: pd.DataFrame,
    location: str,
    saturday: pd.Timestamp,
    population: float | None = None,
    *,
    covid: bool = True,
    zeros_are_real: bool = False,
) -> pd.DataFrame:
    """The forecast that could have been made on that day. Cleaning looks ahead, so it is redone."""
    known = reported.loc[:saturday]
    require_totals(known)  # cleaning would take every fall for a correction
    counts, _ = clean(known, zeros_are_real)
    return forecast(counts, location, saturday, population, covid=covid)
