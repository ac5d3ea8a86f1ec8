"""Notebooks 01 to 04 cut an epidemic into two waves, in each of which transmission changes once.

Every rule here reads the counts alone. None looks at how well a fit turns out.
"""

import datetime

import numpy as np
import pandas as pd
import scipy  # its parts load on first use, which a run for Germany is spared

from epilib.errors import EpilibError
from epilib.params.schema import in_order
from epilib.study.place import Place

_FIRST_CASES = 100  # below this many, imports and chance outweigh the spread that is modelled
_TROUGH_DEPTH = 1.5  # a trough has this many times as many cases a day on both sides of it
_DEATH_DELAY = 10  # days from the report of a case to the report of a death, roughly
_LEAST_FITTED = 28  # days that a fit must have, beside those that are held out


def choose(place: Place) -> None:
    place.find_counts()
    start, split, end = _choose_waves(place)
    _choose_test_dates(place, start, split, end)
    _choose_people(place, start, end)
    _choose_transmission(place, "wave1", ("beta_0", "beta_1"), (split - start).days)
    _choose_transmission(place, "wave2", ("beta_6", "beta_5"), (end - split).days)
    _choose_fatality(place, start, split, end)


def _days(count: int) -> datetime.timedelta:
    return datetime.timedelta(count)


def _choose_waves(place: Place) -> tuple[datetime.date, datetime.date, datetime.date]:
    """The first day, the day between the waves, and the last day."""
    shortest = _days(place.params.holdout_days + _LEAST_FITTED)
    start = _choose_start(place)
    end, why_end = _latest_end(place, start, shortest)
    if end - start < 2 * shortest and not place.is_given("wave1.end"):
        raise EpilibError(
            f"Two waves need {2 * shortest.days} days, and there are fewer from {start} to {end}. "
            "Set an earlier `wave1.start` or fewer `holdout_days`, or try notebook 06, which fits "
            "a single rise."
        )
    if place.is_given("wave1.end"):
        in_order(**{"wave1.start": start, "wave1.end": place.params.wave1.end, "wave2.end": end})

    troughs = _troughs(place.counts_between(start, end).cases)
    if between := [day for day in troughs if start + shortest <= day <= end - shortest]:
        split = place.choose("wave1.end", between[0], "the first trough in new cases")
    else:
        reason = "halfway, for want of a trough: the data do not show two clear waves"
        split = place.choose("wave1.end", start + (end - start) // 2, reason)
    if later := [day for day in troughs if day >= split + shortest]:
        end, why_end = later[0], "the next trough, since the model cannot follow a third wave"
    return start, split, place.choose("wave2.end", end, why_end)


def _choose_start(place: Place) -> datetime.date:
    if place.is_given("wave1.start"):
        return place.params.wave1.start
    steady = place.counts.cases[str(place.takeoff()) :]
    enough = min(_FIRST_CASES, steady.max() / 10)
    reason = f"the first day of steady reports with a total of at least {enough:.0f} cases"
    return place.choose("wave1.start", (steady >= enough).idxmax().date(), reason)


def _latest_end(
    place: Place, start: datetime.date, shortest: datetime.timedelta
) -> tuple[datetime.date, str]:
    """The last day that the waves may reach, and why."""
    if place.is_given("wave2.end"):
        return place.params.wave2.end, "given"
    paper = place.paper
    split = place.params.wave1.end if place.is_given("wave1.end") else start + 2 * shortest
    if not place.own_series and split + shortest <= paper.wave2.end:
        return paper.wave2.end, "the paper's own last day"
    end = max(start + (paper.wave2.end - paper.wave1.start), split + 2 * shortest)
    if not place.own_series and end > place.counts.index[-1].date():
        place.choose("release", "final", "the paper's release ends too soon after the start")
    reason = "room for two waves like the paper's, as far as the data go"
    return min(end, place.counts.index[-1].date()), reason


def _troughs(cases: pd.Series) -> list[datetime.date]:
    """The days on which new cases, smoothed over some weeks, reach a low between two highs."""
    daily = scipy.ndimage.gaussian_filter1d(
        cases.diff().dropna().clip(lower=0).astype(float), sigma=7, mode="reflect"
    )
    floor = 1 + daily.max() / 100  # so that ripples among a handful of cases make no wave
    lows, _ = scipy.signal.find_peaks(-np.log(daily + floor), prominence=np.log(_TROUGH_DEPTH))
    return list(cases.index[lows + 1].date)


def _choose_test_dates(
    place: Place, start: datetime.date, split: datetime.date, end: datetime.date
) -> None:
    for wave, first, last in ("wave1", start, split), ("wave2", split, end):
        pieces = len(getattr(place.paper, wave).step_dates) + 1
        dates = [first + (last - first) * k // pieces for k in range(1, pieces)]
        reason = "evenly spaced, since the dates of the measures are not known"
        place.choose(f"{wave}.step_dates", dates, reason)

    held = _days(place.params.holdout_days)
    cuts = [end - k * held for k in range(len(place.paper.flexible.holdout_dates), 0, -1)]
    cuts = [cut for cut in cuts if cut >= start + _days(_LEAST_FITTED)]
    place.choose("flexible.holdout_dates", cuts, f"every {held.days} days, back from the end")


def _choose_people(place: Place, start: datetime.date, end: datetime.date) -> None:
    """Who is detected, and who is infected on the first day."""
    cases, assumed = place.counts_between(start, end).cases, place.params.flexible.fixed
    p = assumed["p"]
    if (least := 2 * cases.iloc[-1] / place.population) > p:
        reason = "with fewer infections detected, too few people would be left to infect"
        p = place.choose("flexible.fixed.p", round(min(least, 1), 2), reason)
    for wave in "wave1", "wave2":
        reason = "assumed, since counts cannot tell it from the transmission rate"
        place.choose(f"{wave}.parameters.p", p, reason)
        place.choose(f"{wave}.parameters.q", assumed["q"], reason)

    around = place.counts.cases[str(start - _days(7)) : str(start + _days(7))]
    daily = np.nanmax([around.diff().mean(), 0.2])
    unseen = round(daily / (p * assumed["sigma"]))
    place.choose("wave1.unseen", unseen, "as many as would give the daily cases of that time")
    active = min(round(daily / assumed["gamma_D"]), int(cases.iloc[0]))
    place.choose("wave1.active", active, "the cases of one infectious period")


def _choose_transmission(place: Place, wave: str, levels: tuple[str, str], days: int) -> None:
    room = {"start": 0.3, "low": 0.01, "high": 2}
    for key in *(f"parameters.{level}" for level in levels), "step_level":
        place.choose(f"{wave}.{key}", room, "wide enough for a faster rise than the paper's")
    anywhere = {"start": days // 3, "low": 0, "high": days}
    place.choose(f"{wave}.parameters.x_0", anywhere, "any day of the wave")
    pace = {"start": 0.1, "low": 0.02, "high": 0.5}
    place.choose(f"{wave}.parameters.k", pace, "fitted, since the change may take days or months")


def _choose_fatality(
    place: Place, start: datetime.date, split: datetime.date, end: datetime.date
) -> None:
    reason = "the paper tunes fatality by hand; here the deaths are fitted along with the cases"
    room = 2 if place.choose("deaths_weight", 1, reason) else 1.04  # the paper leaves 4%
    middle = split + (end - split) // 2
    periods = {
        "wave1.parameters.delta": (start, split),
        "wave2.parameters.delta_0": (split, middle),
        "wave2.parameters.delta_1": (middle, end),
    }
    for key, (first, last) in periods.items():
        ratio = _fatality(place.counts, first, last)
        bounds = {"start": ratio, "low": ratio / room, "high": min(ratio * room, 0.95)}
        place.choose(key, bounds, f"around deaths over cases from {first} to {last}")
    days = (end - split).days
    anywhere = {"start": days // 2, "low": 0, "high": days}
    place.choose("wave2.parameters.dat", anywhere, "any day of the wave")
    for wave in "wave1", "wave2":
        delay = {"start": 1 / _DEATH_DELAY, "low": 0.04, "high": 0.5}
        reason = "deaths may follow reports by 2 to 25 days"
        place.choose(f"{wave}.parameters.gamma_D", delay, reason)


def _fatality(counts: pd.DataFrame, first: datetime.date, last: datetime.date) -> float:
    """The deaths of a period over the cases that they came from, which were reported earlier."""
    deaths = counts.deaths.diff()[str(first) : str(last)].sum()
    cases = counts.cases.diff().shift(_DEATH_DELAY)[str(first) : str(last)].sum()
    return float(f"{min(max(deaths, 0.5) / max(cases, 1), 0.9):.3g}")
