"""Notebook 06 fits the first months of an epidemic that is still growing."""

import datetime

from epilib.errors import EpilibError
from epilib.study.onset import counted_from
from epilib.study.place import Place

_SHORTEST = 28  # days


def choose(place: Place) -> None:
    place.find_counts()
    if place.params.by_state:
        raise EpilibError("`by_state` reads the states of Brazil. Set it to false for other data.")
    cases, paper = place.counts.cases, place.paper
    start = place.choose("start", place.takeoff(), "the first of the steady reports of cases")
    place.counts_between(start, None)  # refuses a start outside the series

    length = paper.end - paper.start
    weekly = cases.diff(7)[str(start + datetime.timedelta(_SHORTEST)) : str(start + length)]
    if weekly.empty:
        raise EpilibError(f"Fewer than {_SHORTEST} days of data follow {start}. Set `start`.")
    reason = f"the busiest week of the first {length.days + 1} days, since the fit is of a rise"
    end = place.choose("end", weekly[::-1].idxmax().date(), reason)

    fitted, known = (end - start).days, (cases.index[-1].date() - start).days
    ahead = max(paper.forecast_days, fitted + _SHORTEST)
    if fitted < known < ahead:
        place.choose("forecast_days", known, "up to the last day of the data")
    elif ahead != paper.forecast_days:
        place.choose("forecast_days", ahead, "four weeks past the end")

    total = max(counted_from(place.counts, start).cases[: str(end)].max(), 100)
    tenth, millionth = round(total / 10), max(round(place.population / 1e6), 10)
    place.choose("sir.i_0.high", tenth, "a tenth of the cases reported by the end")
    for name in "r_0", "a_0":
        reason = "a millionth of the population, as in the paper, and at least 10"
        place.choose(f"sir.{name}.high", millionth, reason)
    pool = {"start": 2 * total, "low": 10, "high": max(place.population, 4 * total)}
    place.choose("si.N", pool, "from twice the cases reported, up to the population")
    place.choose("si.i_0.high", max(1e4, tenth), "room for the first count")
