"""What would follow if transmission stayed as it is, or changed by a plan.

The fitted renewal equation is run on. All plans share the same draws, so that they differ only by
what they do. A plan that starts in the past scales the transmission that was fitted for those days.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epilib.country.burden import Burden
from epilib.country.delayed_outcomes import Link
from epilib.country.params import AS_NOW
from epilib.country.plans import Plans
from epilib.country.trend import RECENT_DAYS
from epilib.inference.extrapolation import not_yet_counted
from epilib.inference.forecast import TARGETS
from epilib.inference.occupancy import STALE_DAYS
from epilib.inference.renewal import Renewal, spread_out

OUTCOMES = ("cases", "deaths", "hospital", "icu")
_DOUBTFUL_LEVEL, _DOUBTFUL_GROWTH = 0.4, 0.02  # standard deviations, where no trend can be told
# The quantiles of the forecast between which the first week of `as now` is kept.
_KEPT_BETWEEN = {"cases": [0.05, 0.95], "deaths": [0.4, 0.6]}
_LEAST_WIDTH = 1.1  # of a band, over that of the forecast for next week
_MOST_ASSUMED_IMMUNE = 0.5


@dataclass(frozen=True, eq=False)
class Immunity:
    """Every infection leaves one person fewer to infect."""

    population: float
    infected: pd.Series  # so far, by date
    per_case: pd.Series  # infections for each one that is reported
    unreported: float  # the people who are not yet among the reported cases


@dataclass(frozen=True)
class NextWeek:
    """What the forecast says of an outcome's next seven days."""

    least: float
    most: float
    below: float  # the ends of its 95% interval, as logarithmic distances from its median
    above: float


def assumed_immunity(
    cases: pd.Series, population: float, share_reported: float, delay_days: int
) -> Immunity:
    """From the totals of reported cases, and an assumed share of infections that they are.

    An assumption alone is not trusted to make most people immune: it would end a real epidemic.
    """
    left = pd.Series(not_yet_counted(cases.to_numpy(float), population), cases.index)
    counted = population - left
    most = _MOST_ASSUMED_IMMUNE * population / max(counted.iloc[-1], 1)
    per_case = np.clip(most, 1, 1 / share_reported)
    infected = per_case * counted.shift(-delay_days, "D")
    return Immunity(population, infected, pd.Series(per_case, cases.index), left.iloc[-1])


def immunity_from_deaths(burden: Burden, assumed: Immunity) -> Immunity:
    """By the infections that deaths imply. The assumption fills the days without an estimate."""
    return replace(
        assumed,
        infected=burden.table.infections.combine_first(assumed.infected),
        per_case=burden.links["infections"].ratio.fillna(assumed.per_case.iloc[-1]),
    )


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


def next_week(forecast: pd.DataFrame, level: pd.Series | None) -> dict[str, NextWeek]:
    """From a forecast made on the last day. `level` has the counts to keep if there is no trend."""
    found = {}
    for name, target in TARGETS.items():
        rows = forecast[(forecast.target == target) & (forecast.horizon == 1)]
        if len(rows):
            week = rows.set_index("output_type_id").value
            least, most = week[_KEPT_BETWEEN[name]] if level is None else [level[name]] * 2
            below, above = np.diff(np.log1p(week[[0.025, 0.5, 0.975]]))
            found[name] = NextWeek(least, max(most, 1), below, above)  # 0 times a curve stays 0
    return found


def project(
    renewal: Renewal,
    plans: Plans,
    links: Mapping[str, Link],
    immunity: Immunity,
    forecast: Mapping[str, NextWeek],
    seed: int,
) -> pd.DataFrame:
    """Each outcome by plan and date, with its 95% interval."""
    # Earlier infections have no effect on any day that is shown.
    timing = renewal.timing
    memory = max(len(timing.generation), *(len(link.shares) for link in links.values()))
    memory += max(timing.unknown_days, STALE_DAYS)
    renewal = renewal.since(plans.first_day - pd.Timedelta(days=memory))
    dates = pd.date_range(renewal.dates[0], plans.last_day, name="date")
    today, shown = len(renewal.dates), dates >= plans.first_day
    ahead = dates[shown] > renewal.dates[-1]
    noise = np.random.default_rng(seed).standard_normal((len(OUTCOMES), len(renewal.r), 1))
    noise[:, 0] = 0
    factors, tables = {}, {}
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
            if plan == AS_NOW:  # it comes first, and the other plans get its factors
                factors[name] = np.ones(len(dates)) * link.uncertainty(runs, dates, draw)
                if name in forecast:
                    week = runs[0, today : today + 7].sum()
                    kept = np.clip(week, forecast[name].least, forecast[name].most)
                    factors[name][:, today:] *= kept / max(week, 1e-300)
            band = _band((runs * factors[name])[:, shown])
            if name in forecast:
                band[ahead] = _as_reported(band[ahead], forecast[name])
                most = immunity.unreported if name == "cases" else immunity.population
                band[ahead] = _summing_to_at_most(most, band[ahead])
            table[columns] = band.clip(max=immunity.population)
    return pd.concat(tables, names=["scenario"]).reset_index()


def outlook(projections: pd.DataFrame, icu_beds: float | None) -> pd.DataFrame:
    """For each plan: its totals, its peaks, and the first day with more patients than ICU beds.

    That day is blank where the number of beds is not known.
    """
    rows = {}
    for plan, days in projections.set_index("date").groupby("scenario", sort=False):
        row = days.filter(regex="^(cases|deaths)").sum(min_count=1).to_dict()
        row |= days.filter(regex="^(hospital|icu)").max().add_prefix("peak_").to_dict()
        for when, column in {"": "icu", "_earliest": "icu_high", "_latest": "icu_low"}.items():
            row[f"icu_full{when}"] = days.index[days[column] > (icu_beds or np.inf)].min()
        rows[plan] = row
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("scenario").reset_index()


def _band(runs: np.ndarray) -> np.ndarray:
    """By day: the best run, and the ends of the 95% interval of them all."""
    best, (low, high) = runs[0], np.quantile(runs, [0.025, 0.975], axis=0)
    return np.column_stack([best, np.minimum(low, best), np.maximum(high, best)])


def _as_reported(band: np.ndarray, week: NextWeek) -> np.ndarray:
    """Wider than the range of next week's forecast, since reports stray from any curve."""
    best, low, high = np.log1p(7 * band.T)
    low = np.minimum(low, best - _LEAST_WIDTH * week.below)
    high = np.maximum(high, best + _LEAST_WIDTH * week.above)
    return np.column_stack([band[:, 0], np.expm1(np.column_stack([low, high])).clip(0) / 7])


def _summing_to_at_most(most: float, band: np.ndarray) -> np.ndarray:
    """The upper ends of all days come from different runs, so together they can be too many."""
    best, low, high = band.T * min(1, most / max(band[:, 0].sum(), 1e-300))
    room = max(most - best.sum(), 0) / max((high - best).sum(), 1e-300)
    return np.column_stack([best, low, best + min(room, 1) * (high - best)])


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
    # The fit holds R level over the unknown days, but immunity grows in them, so they are run too.
    known = max(today - renewal.timing.unknown_days, len(generation))
    fitted = np.pad(fitted[:, :known], [(0, 0), (0, len(dates) - known)])
    per_case = immunity.per_case.reindex(dates, method="nearest").to_numpy()
    infected = immunity.infected.reindex(dates[:known], method="nearest").reindex(dates).ffill()
    left = (immunity.population - infected).clip(lower=1).to_numpy()

    infections = np.repeat(fitted[..., None], len(plans.people), axis=2)
    shares, matrix, extra = plans.people / plans.people.sum(), plans.now, np.zeros(len(fitted))
    weights = generation[:0:-1]
    for day in range(min([known, *map(dates.get_loc, steps)]), len(dates)):
        matrix = steps.get(dates[day], matrix)
        susceptible = np.clip(left[day] - extra, 0, immunity.population)
        r_now = (r[:, day] * susceptible / left[day])[:, None]
        from_earlier = r_now * (weights @ infections[:, day - len(weights) : day] @ matrix.T)
        # Some infect others on their own first day, and those others again.
        same_day = np.minimum(generation[0] * r_now * matrix.sum(axis=1), 0.99)
        most = susceptible / per_case[day] + fitted[:, day]
        infections[:, day] = np.minimum(from_earlier / (1 - same_day), most[:, None])
        extra += per_case[day] * (infections[:, day] @ shares - fitted[:, day])
    return infections
