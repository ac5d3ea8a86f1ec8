"""Whether the last reports show a trend: one verdict for the chart, the text and projections."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epilib.country.history import weekly
from epilib.data.series import Series
from epilib.inference.renewal import Renewal, Timing

RECENT_DAYS = 28
_FEWEST_A_WEEK = 10
_LONGEST_WAIT = 21  # days between two rows of a file
_MOST_MENDED = 0.25  # of the last two weeks' cases, by the cleaning
_LUMP, _LARGE_LUMP = 0.4, 0.7  # of a week's cases, on one day
_ZIGZAG, _CHANGE_OF_COURSE = np.log(1.8), np.log(1.3)  # in the growth from one week to the next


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
        low, high = round(self.low, 2), round(self.high, 2)  # as the report prints them
        return "growing" if low > 1 else "shrinking" if high < 1 else "unclear"


def doubt_about(series: Series, cases: pd.Series) -> str:
    """What keeps the last reports from showing a trend. `cases` are the series' complete totals.

    Only the way in which the reports arrived is judged. How well a curve fits them is not, since
    a smooth curve fits worst just when an epidemic takes off.
    """
    weeks = weekly(cases.to_frame()).cases.to_numpy()[-RECENT_DAYS // 7 :]
    reported = series.reported.cases[: cases.index[-1]]
    if series.period == "monthly" or _longest_wait(series.reported.cases) > _LONGEST_WAIT:
        return "too far apart"
    if len(weeks) < 3 or weeks.mean() < 2 * _FEWEST_A_WEEK:
        return "too few"
    # New cases by week and weekday. A report after blank days is shared among them.
    days = reported.interpolate().diff().fillna(0).to_numpy()[-21:].reshape(3, 7)
    mended = abs(days.sum(axis=1) - weeks[-3:])[1:].sum() > _MOST_MENDED * weeks[-2:].sum()
    if mended or weeks[-2:].min() < _FEWEST_A_WEEK or _jumps_by_chance(weeks[-3:], days):
        return "too irregular"
    return ""


def _longest_wait(reported: pd.Series) -> int:
    """The most days for which a row of the last two weeks was awaited."""
    rows = reported.dropna().index
    return rows.diff()[rows > rows[-1] - pd.Timedelta(days=14)].max().days


def _jumps_by_chance(weeks: np.ndarray, days: np.ndarray) -> bool:
    """Whether three weeks zigzag, or change course where their reports came in lumps."""
    before, last = np.diff(np.log(weeks + 1))
    chance = np.sqrt(np.sum([1, 4, 1] / (weeks + 1)))  # of the difference between those two
    if before * last < 0 and min(abs(before), abs(last)) > _ZIGZAG + chance:
        return True
    shares = days / np.maximum(weeks, 1)[:, None]
    # Monday may hold the weekend's cases each week, and that is no lump.
    unusual = (shares[2] >= _LUMP) & (shares[2] > 1.25 * shares[1])
    silent = (days <= 0).sum(axis=1)
    lumpy = unusual.any() or shares[1:].max() >= _LARGE_LUMP or silent[2] >= silent[1] + 3
    return lumpy and abs(last - before) > _CHANGE_OF_COURSE + chance


def days_without_trend(series: Series, timing: Timing, doubt: str) -> pd.DatetimeIndex:
    """The days of infection for which the reports do not tell Rt.

    Within a long wait for a report, the cleaning spreads cases evenly, which looks like an Rt of 1.
    """
    cases = series.complete.cases
    totals = series.reported.cases[cases.index].ffill()
    waits = cases.groupby(totals.diff().ne(0).cumsum())  # each runs from one report to the next
    is_long = waits.transform("size") > _LONGEST_WAIT
    was_filled = waits.transform("last") - waits.transform("first") >= _FEWEST_A_WEEK
    days = cases.index[is_long & was_filled] - pd.Timedelta(days=timing.unknown_days)
    return days.union(cases.index[-RECENT_DAYS:]) if doubt else days


def rt_table(renewal: Renewal, untold: pd.DatetimeIndex) -> pd.DataFrame:
    """Rt with its doubling time. On `untold` days there is none, and the interval takes in 1."""
    table = renewal.table()
    with np.errstate(divide="ignore"):
        table["doubling_days"] = np.log(2) / renewal.timing.growth(table.rt.to_numpy())
    is_untold = table.index.isin(untold)
    spells = table[is_untold].groupby((~is_untold).cumsum()[is_untold])
    table.loc[is_untold, "rt_low"] = spells.rt_low.cummin().clip(upper=0.8)
    table.loc[is_untold, "rt_high"] = spells.rt_high.cummax().clip(lower=1.25)
    table.loc[is_untold, "doubling_days"] = np.nan
    return table


def trend_of(rt: pd.DataFrame, doubt: str) -> Trend:
    known = rt[~rt.rt_extrapolated]
    last = known.iloc[-1] if len(known) else rt.iloc[0]
    return Trend(last.name, last.rt, last.rt_low, last.rt_high, last.doubling_days, doubt)
