"""Notebook 10 fits one wave: a rise, and a cut in transmission that bends it or ends it.

The paper's ranges place that cut on Germany's dates, and make it larger than the earlier, gradual
one. Elsewhere neither is known, so its day is left to the data and both cuts get the same range.
"""

import datetime

import pandas as pd

from epilib.errors import EpilibError
from epilib.study.onset import counted_from
from epilib.study.place import Place

_WEEK = datetime.timedelta(7)
_SHORTEST = 10 * _WEEK


def choose(place: Place) -> None:
    place.find_counts()
    start = place.choose("start", place.takeoff(), "the first of the steady reports of cases")
    place.counts_between(start, start + _SHORTEST)  # refuses a series that is too short
    counts = counted_from(place.counts, start, mend=True)
    longest = place.paper.end - place.paper.start
    end = _end_of_first_wave(counts.cases[: str(start + longest)])
    reason = f"the lull after the first wave, or else day {longest.days}, as in the paper"
    end = place.choose("end", max(end, start + _SHORTEST), reason)
    if end < start + _SHORTEST:
        raise EpilibError(f"A wave needs {_SHORTEST.days} days. Set `end` later after {start}.")
    counts = counts[: str(end)]
    if "deaths" not in counts or counts.deaths.iloc[-1] < 1:
        raise EpilibError(
            f"{place.params.country} reports no deaths from {start} to {end}, and this study fits "
            "them. Set `start` and `end` around another wave, or try notebook 06."
        )
    _choose_dates(place, counts)
    _choose_ranges(place, counts)


def _end_of_first_wave(cases: pd.Series) -> datetime.date:
    """The low point between the first wave that has halved and a second one, if there is any."""
    fortnightly = cases.diff(14).fillna(cases)
    highest = fortnightly.cummax()
    halved = (fortnightly < highest / 2) & (highest >= highest.iloc[-1] / 20)
    if halved.any():
        after = fortnightly[halved.idxmax() :]
        rebound = after > after.cummin() + highest[halved.idxmax()] / 4
        if rebound.any():
            return after[: rebound.idxmax()].idxmin().date()
    return cases.index[-1].date()


def _choose_dates(place: Place, counts: pd.DataFrame) -> None:
    start, end = counts.index[0].date(), counts.index[-1].date()

    def first_day(reached: pd.Series, latest: datetime.date) -> datetime.date:
        return min(max(reached.idxmax().date(), start + _WEEK), latest)

    enough = min(100, counts.cases.iloc[-1] / 20)
    established = first_day(counts.cases >= enough, end - 8 * _WEEK)
    reason = "past the first scattered cases"
    place.choose("likelihood_from", established, reason)
    place.choose("harder_score_from", established, reason)
    tenth = (counts / counts.iloc[-1])[["cases", "deaths"]].min(axis=1) >= 0.1
    reason = "a tenth of the cases and of the deaths had been reported"
    place.choose("score_from", first_day(tenth, end - 2 * _WEEK), reason)

    fortnightly = counts.cases.diff(14)
    busiest = first_day(fortnightly == fortnightly.max(), end - 4 * _WEEK)
    reason = "the day of the cut is fitted: any day up to the busiest fortnight"
    _, latest = place.choose("ranges.T_L", [0, (busiest - start).days], reason)
    halfway = start + datetime.timedelta((latest + (end - start).days) // 2)
    place.choose("lift_on", min(halfway, end - _WEEK), "halfway from the latest cut to the end")


def _choose_ranges(place: Place, counts: pd.DataFrame) -> None:
    first = max(1, round(counts.cases.iloc[:7].max() / 2))
    place.choose("first_cases", first, "half of the cases of the first week")
    place.choose("ranges.R_0", [1, 10], "wide, because growth differs between places")
    reason = "the same for both cuts, so that their order is not assumed"
    place.choose("ranges.b", [0, 0.95], reason)
    place.choose("ranges.L", [0, 0.95], reason)
    place.choose("ranges.T_b", [7, 60], "wide, because nothing is known of it here")
    place.choose("ranges.T_d", [1, 21], "wide, because nothing is known of it here")

    fatality = min(counts.deaths.iloc[-1] / counts.cases.iloc[-1], 0.45)
    shares = place.paper.ranges["f"]
    if fatality > shares[0] / 2:
        shares = round(2 * fatality, 2), round(2.2 * fatality, 2)
    reason = "Germany's, or twice deaths over cases if that is more, since only the old die"
    share, _ = place.choose("ranges.f", list(shares), reason)
    odds = max(share / fatality - 1, 0.5)  # of recovery against death, for the old
    shortest, longest = place.params.ranges["T_r1"]
    times = [round(shortest * odds / 2, 1), round(longest * odds * 2, 1)]
    place.choose("ranges.T_dur", times, "wide enough to give the reported deaths over cases")
