"""What would follow if transmission stayed as it is, or changed by a plan.

The fitted renewal equation is run on. All plans share the same draws, so that they differ only by
what they do. A plan that starts in the past scales the transmission that was fitted for those days.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epilib.country.delayed_outcomes import Link
from epilib.country.params import AS_NOW
from epilib.country.plans import Plans
from epilib.country.trend import RECENT_DAYS
from epilib.inference.forecast import TARGETS
from epilib.inference.renewal import Renewal, spread_out

OUTCOMES = ("cases", "deaths", "hospital", "icu")
_DOUBTFUL_LEVEL, _DOUBTFUL_GROWTH = 0.4, 0.02  # standard deviations, where no trend can be told


@dataclass(frozen=True, eq=False)
class Immunity:
    """Every infection beyond the fitted ones leaves one person fewer to infect."""

    population: float
    infected: pd.Series  # so far, by date; 0 where it is not known
    per_case: pd.Series  # infections for each one that is reported


def without_trend(renewal: Renewal, cases: pd.Series, seed: int) -> Renewal:
    """The fit with its last weeks made level, at the mean of the recent reports."""
    timing, recent = renewal.timing, cases.diff().iloc[1:][-RECENT_DAYS:]
    noise = np.random.default_rng(seed).standard_normal((2, len(renewal.r), 1))
    noise[:, 0] = 0
    infections, r = renewal.infections.copy(), renewal.r.copy()
    days = max(len(timing.delay), len(timing.generation))
    infections[:, -days:] = max(recent.mean(), 0.01) * np.exp(_DOUBTFUL_LEVEL * noise[0])
    r[:, -days:] = np.exp(_DOUBTFUL_GROWTH * timing.generation_days * noise[1])
    return replace(renewal, infections=infections, r=r)


def first_week(
    forecast: pd.DataFrame, today: pd.Timestamp, has_trend: bool
) -> dict[str, tuple[float, float]]:
    """Where the forecast puts the next seven days: its 90% interval, or with no trend its level.

    Unless the data end on a Saturday, those days lie across the forecast's first two weeks. The
    bounds are kept inside the first week's 95% interval too, since a reader compares with that.
    """
    horizon = 1 + (today - forecast.reference_date.iloc[0]).days / 7
    bounds = {}
    for name, target in TARGETS.items():
        rows = forecast[forecast.target == target]
        if len(rows):
            weeks = rows.pivot(index="horizon", columns="output_type_id", values="value")
            if has_trend:
                ends = [np.interp(horizon, weeks.index, weeks[level]) for level in (0.05, 0.95)]
            else:
                ends = [weeks[0.5].iloc[-1]] * 2
            just_inside = np.interp([0.03, 0.97], weeks.columns, weeks.loc[1])
            low, high = np.clip(ends, *just_inside)
            bounds[name] = low, high
    return bounds


def project(
    renewal: Renewal,
    plans: Plans,
    links: Mapping[str, Link],
    immunity: Immunity,
    bounds: Mapping[str, tuple[float, float]],
    seed: int,
) -> pd.DataFrame:
    """Each outcome by plan and date. `bounds` limit the sums of the next seven days as now."""
    # Earlier infections have no effect on any day that is shown.
    memory = max(len(renewal.timing.generation), *(len(link.shares) for link in links.values()))
    renewal = renewal.since(plans.first_day - pd.Timedelta(days=memory))
    dates = pd.date_range(renewal.dates[0], plans.last_day, name="date")
    today, shown = len(renewal.dates), dates >= plans.first_day
    noise = np.random.default_rng(seed).standard_normal((len(OUTCOMES), len(renewal.r), 1))
    noise[:, 0] = 0
    corrections, tables = dict.fromkeys(OUTCOMES, 1.0), {}
    for plan, steps in plans.steps.items():
        infections = _infections(renewal, dates, plans, steps, immunity)
        table = tables[plan] = pd.DataFrame(index=dates[shown])
        for name, draw in zip(OUTCOMES, noise, strict=True):
            columns = [name, f"{name}_low", f"{name}_high"]
            if not (link := links.get(name)):
                table[columns] = np.nan
                continue
            weights = plans.people * (link.by_age if len(plans.people) > 1 else 1)
            runs = link.outcome(infections @ weights / weights.sum(), dates)
            runs *= np.exp(link.spread * draw)
            if plan == AS_NOW and name in bounds:
                week = runs[0, today : today + 7].sum()
                corrections[name] = np.clip(week, *bounds[name]) / max(week, 1e-300)
            runs[:, today:] *= corrections[name]
            best, (low, high) = runs[0, shown], np.quantile(runs[:, shown], [0.025, 0.975], axis=0)
            table[columns] = np.column_stack([best, np.minimum(low, best), np.maximum(high, best)])
    return pd.concat(tables, names=["scenario"]).reset_index()


def outlook(projections: pd.DataFrame, icu_beds: float) -> pd.DataFrame:
    """For each plan: its totals, its peaks, and the first day with more patients than ICU beds."""
    rows = {}
    for plan, days in projections.set_index("date").groupby("scenario", sort=False):
        row = days.filter(regex="^(cases|deaths)").sum(min_count=1).to_dict()
        row |= days.filter(regex="^(hospital|icu)").max().add_prefix("peak_").to_dict()
        for when, column in {"": "icu", "_earliest": "icu_high", "_latest": "icu_low"}.items():
            row[f"icu_full{when}"] = days.index[days[column] > icu_beds].min()
        rows[plan] = row
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("scenario").reset_index()


def _infections(
    renewal: Renewal,
    dates: pd.DatetimeIndex,
    plans: Plans,
    steps: Mapping[pd.Timestamp, np.ndarray],
    immunity: Immunity,
) -> np.ndarray:
    """Reported infections as (draws, days, bands), each band scaled up to the whole population."""
    fitted, generation = renewal.infections, renewal.timing.generation
    today, future = fitted.shape[1], [(0, 0), (0, len(dates) - fitted.shape[1])]
    # R as each draw's own infections imply it, so that a plan that changes nothing repeats them.
    r = np.pad(fitted / spread_out(fitted, generation).clip(1e-300), future)
    r[:, today:] = renewal.r[:, -1:]
    fitted = np.pad(fitted, future)
    per_case = immunity.per_case.reindex(dates, method="nearest").to_numpy()
    left = immunity.population - immunity.infected.reindex(dates, method="nearest").to_numpy()

    infections = np.repeat(fitted[..., None], len(plans.people), axis=2)
    shares, matrix, extra = plans.people / plans.people.sum(), plans.now, np.zeros(len(fitted))
    weights = generation[:0:-1]
    for day in range(min([today, *map(dates.get_loc, steps)]), len(dates)):
        matrix = steps.get(dates[day], matrix)
        susceptible = np.clip(left[day] - extra, 0, immunity.population)
        infectious = weights @ infections[:, day - len(weights) : day]
        new = (r[:, day] * susceptible / left[day])[:, None] * (infectious @ matrix.T)
        most = susceptible / per_case[day] + fitted[:, day]
        infections[:, day] = np.minimum(new, most[:, None])
        extra += per_case[day] * (infections[:, day] @ shares - fitted[:, day])
    return infections
