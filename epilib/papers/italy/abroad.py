"""Notebook 05 fits about nine months of weekly cases and deaths, and tests forecasts on more."""

import datetime

import pandas as pd

from epilib.data.series import clean
from epilib.errors import EpilibError
from epilib.study.place import Place

_WEEK = datetime.timedelta(7)
_SHORTEST = 5 * _WEEK  # that is fitted
_ESTABLISHED = 100  # cases
_CUTS = 6


def choose(place: Place) -> None:
    place.find_counts()
    paper = place.paper
    cases = clean(place.counts)[0].cases  # it ends where the reports do
    start = place.choose("constrained.start", *_start(place, cases))
    lead = paper.constrained.start - paper.day_zero
    place.choose("day_zero", start - lead, "as long before the start as in the paper")

    last = cases.index[-1].date()
    spare = (last - start - _SHORTEST).days
    if spare < 7:
        raise EpilibError(
            f"The fit would start on {start} and the reports end on {last}, but it needs six "
            "weeks of them. Set an earlier `constrained.start`, or try notebook 06."
        )
    if spare < paper.forecast_days:
        place.choose("forecast_days", spare, "the days that the series can spare")
    ahead = datetime.timedelta(place.params.forecast_days)
    length = paper.end - paper.constrained.start
    end = max(min(start + length, last - ahead), start + _SHORTEST)
    reason = f"at most {length.days} days are fitted, and the days after them test the forecast"
    end = place.choose("end", end, reason)

    earlier = [end - k * max(ahead, _WEEK) for k in range(_CUTS - 1, 0, -1)]
    cuts = [cut for cut in earlier if cut >= start + _SHORTEST]
    reason = "counted back from the end, so that no two forecasts overlap"
    place.choose("constrained.holdout_dates", [*cuts, end], reason)
    if (total := cases[: str(end)].max()) >= place.population:
        raise EpilibError(
            f"The model infects nobody twice, so it cannot give {total:,.0f} cases among "
            f"{place.population:,.0f} people. Check `population`, or set an earlier `end`."
        )


def _start(place: Place, cases: pd.Series) -> tuple[datetime.date, str]:
    if place.own_series and len(cases) > 16 * 7:
        first_week, second_week = cases.iloc[[0, 7, 14]].diff().dropna()
        if first_week >= _ESTABLISHED and second_week < 2 * first_week:
            reason = "the file begins in mid-epidemic, so four weeks go to learn who is infectious"
            return cases.index[0].date() + 4 * _WEEK, reason
    steady = cases[str(place.takeoff()) :]
    enough = min(_ESTABLISHED, round(steady.iloc[-1] / 10))
    established = (steady >= enough).idxmax()
    latest = max(steady.index[0], steady.index[-1] - _SHORTEST - _WEEK)
    if latest < established:
        return latest.date(), "reports are steady, and a later day would leave too few of them"
    return established.date(), f"reports are steady, and have reached {enough} cases"
