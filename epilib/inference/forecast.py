"""Four-week quantile forecasts of weekly cases and deaths, and the forecast hubs' baseline."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import inv_boxcox, stdtrit

from epilib.data.series import without_incomplete
from epilib.errors import EpilibError
from epilib.inference import extrapolation, incidence
from epilib.inference.extrapolation import HORIZONS, Array

__all__ = ["MIN_DAYS", "QUANTILES", "TARGETS", "baseline", "forecast"]

QUANTILES = np.array([0.01, 0.025, *(np.arange(1, 20) / 20), 0.975, 0.99])
MEDIAN = len(QUANTILES) // 2
TARGETS = {"cases": "inc case", "deaths": "inc death"}
MIN_DAYS = 22  # totals that span three whole weeks
STOPPED = 14  # days without a report, after which no more are expected

# The mean relative error of forecasts for each week ahead, over many countries.
USUAL_ERROR = {"cases": 0.24 * HORIZONS**0.75, "deaths": 0.165 * HORIZONS**0.75}
SHAPE = stdtrit(5, QUANTILES)  # Student's t: heavy tails, and a mean size close to 1
LOWER_WIDTH = 1.1  # of the upper one, since a fall by factors starts out more slowly
SURGE = 0.3  # of a weekly rise: what each week ahead adds to the upper width, as it may not fade
SILENT_POWER = 0.35  # of the lower tail, if nearly every day is without a report


@dataclass(frozen=True, eq=False)
class _Spread:
    """The medians of four weeks, and how far an outcome may lie from them."""

    median: Array
    error: Array  # relative
    surge: Array  # a further relative error, upward only
    noise: Array  # the variance of the square root of a week's count
    lower_power: float  # from 0, where reports are regular, to 1/2, where a week may be empty

    def quantiles(self) -> Array:
        """Spread evenly in a power of the count. Above the median, that is the square root.

        Below it, 0 stands for the logarithm. An epidemic shrinks by factors and does not vanish,
        so only a gap in the reports brings a large count close to zero.
        """
        median = self.median[:, None] + 1e-9
        width = np.sqrt(self.error[:, None] ** 2 + 4 * self.noise[:, None] / median)
        upper_width = np.hypot(width, self.surge[:, None])
        change = np.where(SHAPE < 0, LOWER_WIDTH * width, upper_width) * SHAPE
        power = np.where(SHAPE < 0, self.lower_power, 1 / 2)
        return np.round(median * np.nan_to_num(inv_boxcox(change, power)))


def forecast(
    counts: pd.DataFrame,
    location: str,
    reference_date: pd.Timestamp | None = None,
    population: float | None = None,
    *,
    covid: bool = True,
) -> pd.DataFrame:
    """Hub rows for the four weeks after a Saturday, by default the last one in `counts`.

    `counts` holds cleaned cumulative `cases`, and perhaps `deaths`, for every day. Given a
    `population`, many cases per head pull the forecast down, as they did for COVID-19 in whole
    countries. For anything else set `covid=False`, and it only runs short of people to infect.
    """
    require_totals(counts)
    saturday, totals = _known(_completed(counts.loc[:reference_date]), reference_date)
    quantiles = {
        TARGETS[name]: _possible(spread, totals[name], population)
        for name, spread in _spreads(totals, population, covid).items()
    }
    return hub_rows(quantiles, saturday, location)


def latest_forecast(
    counts: pd.DataFrame,
    location: str,
    population: float | None = None,
    level: bool = False,
    *,
    covid: bool = True,
    reported: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The same four weeks as `forecast` gives, but informed by the days after the Saturday too.

    The forecast is made from the last day, and its weeks are moved back to end on Saturdays. The
    first week is what has been `reported` in it (by default, as in `counts`) and a forecast of the
    rest. `level` is for reports that show no trend: it centres on the mean of the last two weeks.
    """
    require_totals(counts)
    completed, today = _completed(counts), counts.index[-1]
    saturday, _ = _known(completed, None)
    _, totals = _known(completed, today)
    days_in = (today - saturday).days
    so_far = (counts if reported is None else reported).filter(totals).interpolate()
    in_hand = (so_far.loc[today] - so_far.loc[saturday]).fillna(0).clip(lower=0).round()
    weeks_ahead, quantiles = HORIZONS - days_in / 7, {}
    for name, spread in _spreads(totals, population, covid).items():
        total = totals[name]
        if level:
            median = np.full(len(HORIZONS), _weeks(total)[-2:].mean())
        else:
            course = [_weeks(total)[-1], *spread.median]
            median = np.interp(weeks_ahead, range(len(course)), course)
        median[0] = max(median[0] - in_hand[name], median[0] * _share_to_come(total, days_in))
        error, surge = (np.interp(weeks_ahead, HORIZONS, e) for e in (spread.error, spread.surge))
        moved = replace(spread, median=median, error=error, surge=surge)
        quantiles[TARGETS[name]] = _possible(moved, total, population)
        quantiles[TARGETS[name]][0] += in_hand[name]
    return hub_rows(quantiles, saturday, location)


def baseline(
    counts: pd.DataFrame, location: str, reference_date: pd.Timestamp | None = None
) -> pd.DataFrame:
    """Last week's count plus a sum of past weekly changes of either sign, cut at zero."""
    saturday, totals = _known(counts, reference_date)
    quantiles = {TARGETS[name]: _random_walk(_weeks(total)) for name, total in totals.items()}
    return hub_rows(quantiles, saturday, location)


def require_totals(counts: pd.DataFrame) -> None:
    """Refuse daily counts. A total falls at a rare correction, and a daily count every few days."""
    if "cases" not in counts or not isinstance(counts.index, pd.DatetimeIndex):
        raise EpilibError("A forecast needs a table with dates as its index and a column `cases`.")
    for name, column in counts.filter(TARGETS).items():
        changes = column.dropna().diff()
        falls, rises = (changes < 0).sum(), (changes > 0).sum()
        if falls >= 5 and falls > rises / 3:
            raise EpilibError(
                f"The column `{name}` falls on {falls} days, so it seems to hold each day's new "
                "counts. A forecast needs running totals, which `counts.cumsum()` gives."
            )


def _spreads(totals: dict[str, Array], population: float | None, covid: bool) -> dict[str, _Spread]:
    """For each column, the four weeks after its last day."""
    if population is not None and not population > 0:
        raise EpilibError(f"The population must be above zero, not {population}.")
    cases = totals["cases"]
    ahead = extrapolation.damped_trend(cases)
    if population and not covid:
        ahead = extrapolation.running_short(ahead, cases, population)
    surge = SURGE * np.clip(extrapolation.growth_over(cases, 7)[-1], 0, extrapolation.FASTEST)
    spread = _spread(cases, ahead, USUAL_ERROR["cases"], surge * HORIZONS)
    if population and covid:
        factor = incidence.factor(cases, spread.median, population)
        spread = replace(spread, median=factor * spread.median, noise=factor * spread.noise)
        ahead[-1] *= factor  # so that deaths follow the cases that are forecast
    if "deaths" not in totals:
        return {"cases": spread}
    dying = extrapolation.deaths_from_cases(cases, totals["deaths"], ahead)
    of_deaths = _spread(totals["deaths"], dying, USUAL_ERROR["deaths"], surge * (HORIZONS - 1))
    return {"cases": spread, "deaths": of_deaths}


def _possible(spread: _Spread, total: Array, population: float | None) -> Array:
    """Quantiles that count nobody whom the reports, or an earlier week's median, have counted."""
    if not population:
        return spread.quantiles()
    left = extrapolation.not_yet_counted(total, population)[-1]
    earlier = np.r_[0, np.cumsum(spread.median.round())[:-1]]
    return np.minimum(spread.quantiles(), np.floor(left - earlier).clip(0)[:, None])


def _share_to_come(total: Array, days_in: int) -> float:
    """The share of a week's reports that lately fell on the weekdays left in this one."""
    by_weekday = np.diff(total[-MIN_DAYS:]).clip(0).reshape(-1, 7).sum(axis=0) + 1e-9
    return by_weekday[: 7 - days_in].sum() / by_weekday.sum()


def _completed(counts: pd.DataFrame) -> pd.DataFrame:
    """Totals in which last days that look incomplete follow the trend of the days before them."""
    complete = without_incomplete(counts)
    if len(complete) == len(counts):
        return complete
    complete = complete.filter(TARGETS)
    missing = counts.index[len(complete) :]
    carried_on = {
        name: extrapolation.carried_on(total.to_numpy(float), len(missing))
        for name, total in complete.items()
    }
    return pd.concat([complete, pd.DataFrame(carried_on, missing)])


def _known(
    counts: pd.DataFrame, saturday: pd.Timestamp | None
) -> tuple[pd.Timestamp, dict[str, Array]]:
    """The reference date, and each column's totals up to it."""
    if saturday is None:
        saturday = counts.index[counts.index.day_of_week == 5].max()
    # The baseline may be given uncleaned totals, which have blanks.
    known = counts[counts.index <= saturday].filter(TARGETS).ffill()
    known = known.dropna(subset="cases").dropna(axis="columns", how="all").bfill()
    # After a short silence, as between weekly reports, the last week reported stands for this one.
    silence = (saturday - known.index[-1]).days if len(known) else 0
    padding = silence if silence >= STOPPED else 0
    if len(known) + padding < MIN_DAYS:
        raise EpilibError(
            f"A forecast needs {MIN_DAYS} days of counts up to a Saturday, and there are "
            f"{len(known)}. Give a longer series, or widen --start and --end."
        )
    return saturday, {
        name: np.pad(known[name].to_numpy(float), (0, padding), mode="edge") for name in known
    }


def _weeks(total: Array) -> Array:
    """The counts in whole weeks, the last of which ends on the last day."""
    return np.maximum(np.diff(total[(len(total) - 1) % 7 :: 7]), 0)


def _spread(total: Array, central: Array, usual_error: Array, surge: Array) -> _Spread:
    """A spread about the last central forecast, as wide as the earlier ones were wrong."""
    central = extrapolation.steadied(total, central)
    start, observed = MIN_DAYS - 1, extrapolation.last_days(total)
    own_error = [
        _past_error(central[start : -7 * h, h - 1], observed[start + 7 * h :], usual_error[h - 1])
        for h in HORIZONS
    ]
    error = np.sqrt(own_error * usual_error)  # one wave's misses say only so much of the next
    # Lumpy reports show as zigzags in the last weeks. Poisson counts alone would give 1/4.
    weeks = _weeks(total)[-8:]
    noise = max(np.mean(np.diff(np.sqrt(weeks), 2) ** 2) / 6, 1 / 4)
    dips = weeks[1:-1] < np.minimum(weeks[:-2], weeks[2:]) / 4
    silent_share = np.mean(np.diff(total[-29:]) <= 0)
    lower_power = 1 / 2 if dips.any() else SILENT_POWER * float(silent_share)
    return _Spread(central[-1], error, surge, np.full(len(HORIZONS), noise), lower_power)


def _past_error(predicted: Array, observed: Array, usual: float) -> float:
    """The mean relative error of past forecasts, with four weeks of the usual error mixed in."""
    size = (predicted + observed) / 2
    error = 2 * np.abs(np.sqrt(observed) - np.sqrt(predicted)) / np.sqrt(size + 1)
    age = np.arange(len(size))[::-1]
    weight = 0.5 ** (age / extrapolation.MEMORY) * size / (size + 100)  # small counts say little
    return (weight @ error + 28 * usual) / (weight.sum() + 28)


def _random_walk(weeks: Array) -> Array:
    """Quantiles over every sequence of past changes: enumerated, so that nothing is random."""
    changes = np.concatenate([np.diff(weeks), -np.diff(weeks)])
    sums, quantiles = np.zeros(1), []
    for _ in HORIZONS:
        if len(sums) > 500:  # the middles of 500 equal slices stand for them all
            sums = _sorted_quantiles(sums, (np.arange(500) + 0.5) / 500)
        sums = np.sort(np.add.outer(sums, changes), axis=None)
        quantiles.append(_sorted_quantiles(sums, QUANTILES))
    return np.maximum(weeks[-1] + np.array(quantiles), 0).round(3)


def _sorted_quantiles(values: Array, levels: Array) -> Array:
    return np.interp(levels * (len(values) - 1), np.arange(len(values)), values)


def hub_rows(quantiles: dict[str, Array], saturday: pd.Timestamp, location: str) -> pd.DataFrame:
    """The hubs' table, from each target's quantiles by week."""
    target, horizon, level = np.meshgrid([*quantiles], HORIZONS, QUANTILES, indexing="ij")
    return pd.DataFrame(
        {
            "reference_date": saturday,
            "target": target.ravel(),
            "horizon": horizon.ravel(),
            "target_end_date": saturday + pd.to_timedelta(7 * horizon.ravel(), unit="D"),
            "location": location,
            "output_type": "quantile",
            "output_type_id": level.ravel(),
            "value": np.ravel(list(quantiles.values())),
        }
    )
