"""Central forecasts of weekly counts, from every day of a series at once.

Each function takes cumulative daily counts. After the first three weeks, row `t` of its result
uses only days up to `t`: the last row is the forecast, and the others are its track record.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

__all__ = [
    "HORIZONS",
    "MEMORY",
    "Array",
    "damped_trend",
    "deaths_from_cases",
    "last_days",
    "steadied",
]

Array = NDArray[np.float64]

HORIZONS = np.arange(1, 5)
MEMORY = 56  # days in which the weight of a past error halves
IMMUNE_DAYS = 365  # for which a person who has been counted is taken not to be counted again

# The share of a weekly growth rate that is left a week later. A rise fades sooner than a fall:
# it provokes a response and uses up susceptibles.
RISE_KEPT, FALL_KEPT = 0.6, 0.8
FASTEST = np.log(2)  # a change beyond doubling or halving in a week is not extrapolated
FEW = 10  # added to both sides of a ratio, so that a handful of cases is not a trend

# The share of deaths that come 0, 1, ... 4 weeks after the case was reported: two on average.
DELAY = np.array([0.1, 0.3, 0.3, 0.2, 0.1])
CASES_SHARE = 0.85  # of the death forecast; the deaths' own trend is the rest
# Deaths follow a rise in cases to this power, since part of any rise is more testing.
RISE_FOLLOWED = 0.8


def last_days(total: Array, days: int = 7) -> Array:
    """The count in the `days` that end on each day. The first full count stands in before it."""
    return np.pad(np.maximum(total[days:] - total[:-days], 0), (days, 0), mode="edge")


def damped_trend(total: Array) -> Array:
    """Last week's count, carried on by a growth rate that fades. Shape (days, horizons)."""
    # The last three days show a turn first, but one holiday or backlog can swamp them.
    weekly = growth_over(total, 7)
    latest = np.clip(growth_over(total, 3), weekly - 0.3, weekly + 0.3)
    growth = np.clip((weekly + latest) / 2, -FASTEST, FASTEST)[:, None]
    kept = np.where(growth > 0, RISE_KEPT, FALL_KEPT)
    return last_days(total)[:, None] * np.exp(growth * np.cumsum(kept**HORIZONS, axis=1))


def carried_on(total: Array, days: int) -> Array:
    """The next days' totals: each day adds what it did a week before, grown at the trend."""
    growth = np.exp(np.clip(growth_over(total, 7)[-1], -FASTEST, FASTEST))
    weeks_on = np.arange(days) // 7 + 1
    new = np.resize(np.diff(total[-8:]), days) * growth**weeks_on
    return total[-1] + np.cumsum(new)


def not_yet_counted(total: Array, population: float) -> Array:
    """The people who can still be counted. Everyone, once more than everyone has been."""
    counted = total - np.pad(total, (IMMUNE_DAYS, 0))[: len(total)]
    return np.where(counted > population, population, population - counted)


def running_short(central: Array, cases: Array, population: float) -> Array:
    """A forecast in which infections that fall on somebody already infected are lost."""
    left = np.maximum(not_yet_counted(cases, population), 1)[:, None]
    return np.diff(-left * np.expm1(-central.cumsum(axis=1) / left), prepend=0)


def deaths_from_cases(cases: Array, deaths: Array, cases_ahead: Array | None = None) -> Array:
    """Deaths that follow past and forecast cases at the recent fatality. Shape (days, horizons)."""
    ahead = damped_trend(cases) if cases_ahead is None else cases_ahead
    past = [_earlier(last_days(cases), 7 * back) for back in range(len(DELAY) + 1, -1, -1)]
    weeks = np.column_stack([*past, ahead]) + FEW
    # The cases whose outcome falls due in each of the last three weeks and the next four.
    due = np.lib.stride_tricks.sliding_window_view(weeks, len(DELAY), axis=1) @ DELAY[::-1]
    died = np.column_stack([_earlier(last_days(deaths), 7 * back) for back in (2, 1, 0)])
    recent = np.array([1, 2, 4]) / 7  # fatality drifts with testing, vaccines and variants
    change = np.log(due[:, 3:] / (due[:, :3] @ recent)[:, None])
    change = np.where(change > 0, RISE_FOLLOWED * change, change)
    limit = FASTEST * (HORIZONS + 1)
    following = (died @ recent)[:, None] * np.exp(np.clip(change, -limit, limit))
    return CASES_SHARE * following + (1 - CASES_SHARE) * damped_trend(deaths)


def steadied(total: Array, central: Array) -> Array:
    """A forecast, blended with the mean of the last three weeks as far as that has done better.

    Where reports come in irregular lumps the apparent trend is noise, and the mean takes over.
    """
    level = last_days(total, 21) / 3

    def miss(next_week: Array) -> Array:
        error = np.abs(np.sqrt(last_days(total)) - np.sqrt(_earlier(next_week, 7)))
        error[:28] = 0
        return pd.Series(error).ewm(halflife=MEMORY).mean().to_numpy() + 0.01

    # A steep switch: the one with a quarter less error gets nine tenths of the weight.
    share = 1 / (1 + (miss(level) / miss(central[:, 0])) ** 8)[:, None]
    share[:28] = 0  # the mean has no record yet
    return share * level[:, None] + (1 - share) * central


def growth_over(total: Array, days: int) -> Array:
    """The log ratio of the last days to the same weekdays a week before."""
    count = last_days(total, days) + FEW
    return np.log(count / _earlier(count, 7))


def _earlier(values: Array, days: int) -> Array:
    """The value so many days before each day, or the first value where the series is too short."""
    return values[np.maximum(np.arange(len(values)) - days, 0)]
