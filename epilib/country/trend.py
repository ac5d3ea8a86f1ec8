"""Whether the last reports show a trend: one verdict for the chart, the text and projections."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epilib.country.history import weekly
from epilib.inference.renewal import Renewal

RECENT_DAYS = 28
_FEWEST_A_WEEK = 10
_MOST_MISSED = 0.25  # of the recent weeks' cases, or of the last week's, by the fit


@dataclass(frozen=True)
class Trend:
    """Rt on the last day for which it is known, or why the reports do not tell it."""

    day: pd.Timestamp
    rt: float
    low: float
    high: float
    doubling_days: float  # negative for halving
    doubt: str  # empty where there is a trend to tell

    @property
    def course(self) -> str:
        if self.doubt:
            return "unknown"
        return "growing" if self.low > 1 else "shrinking" if self.high < 1 else "unclear"


def doubt_about(renewal: Renewal, cases: pd.Series, period: str) -> str:
    """What keeps the last reports from showing a trend, if anything does."""
    reported = weekly(cases.to_frame()).cases[-RECENT_DAYS // 7 :]
    fitted = renewal.cases.rolling(7).sum()[reported.index]
    # Chance alone moves a count by its square root.
    missed = ((fitted - reported).abs() - np.sqrt(fitted)).clip(lower=0)
    if period == "monthly":
        return "too far apart"
    if reported.mean() < 2 * _FEWEST_A_WEEK:
        return "too few"
    if (
        reported[-2:].min() < _FEWEST_A_WEEK
        or missed.sum() > _MOST_MISSED * reported.sum()
        or missed.iloc[-1] > _MOST_MISSED * fitted.iloc[-1]
    ):
        return "too irregular"
    return ""


def rt_table(renewal: Renewal, doubt: str) -> pd.DataFrame:
    """Rt with its doubling time. Where the trend is in doubt, its last intervals take in 1."""
    table = renewal.table()
    with np.errstate(divide="ignore"):
        table["doubling_days"] = np.log(2) / renewal.timing.growth(table.rt.to_numpy())
    if doubt:
        recent = table.index[-RECENT_DAYS:]
        table.loc[recent, "rt_low"] = table.rt_low[recent].clip(upper=0.8).cummin()
        table.loc[recent, "rt_high"] = table.rt_high[recent].clip(lower=1.25).cummax()
        table.loc[recent, "doubling_days"] = np.nan
    return table


def trend_of(rt: pd.DataFrame, doubt: str) -> Trend:
    known = rt[~rt.rt_extrapolated]
    last = known.iloc[-1] if len(known) else rt.iloc[0]
    return Trend(last.name, last.rt, last.rt_low, last.rt_high, last.doubling_days, doubt)
