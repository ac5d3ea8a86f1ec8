"""The bands of projected deaths, and a town that runs out of people to infect.

`python -m benchmarks.report_deaths` compares *as now* with the deaths that were then reported.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

import epilib
from benchmarks.past_reports import SATURDAYS, analysis_on, part_of, series_of, with_all
from epilib.country.params import AS_NOW
from epilib.country.tables import forecast_by_week
from epilib.data.places import jhu_countries
from epilib.errors import EpilibError
from epilib.inference.renewal import Timing

EVERY = 13  # weeks; each country starts on another, so that all Saturdays are used
FEWEST_DEATHS = 20  # in the week before


def origins() -> Iterator[tuple[str, pd.Timestamp]]:
    for number, country in enumerate(jhu_countries()):
        weeks = series_of(country).reported.deaths.ffill().diff(7)
        for day in SATURDAYS[number % EVERY :: EVERY]:
            if weeks[day] >= FEWEST_DEATHS:
                yield country, day


def interval_score(low: float, high: float, observed: float) -> float:
    """The width of a 95% interval, and 40 times the distance by which it misses."""
    return high - low + 40 * max(low - observed, observed - high, 0)


def bands(country: str, day: pd.Timestamp) -> Iterator[dict[str, object]]:
    analysis = analysis_on(country, day)
    days = analysis.projections.set_index("date").query(f"scenario == '{AS_NOW}'")
    reported = series_of(country).reported.deaths.ffill().diff(7).clip(lower=0)
    for week in 1, 2:
        end = analysis.today + pd.Timedelta(weeks=week)
        low, high = days.loc[:end, ["deaths_low", "deaths_high"]][-7:].sum()
        yield {
            "week": week,
            "part": part_of(country, day),
            "held": low <= reported[end] <= high,
            "score": interval_score(low, high, reported[end]),
            "score over last week's deaths": interval_score(low, high, reported[end])
            / reported[day],
            "score of logarithms": interval_score(*np.log1p([low, high, reported[end]])),
        }


def town(people: int = 20_000, r0: float = 2) -> pd.Series:
    """Synthetic daily cases with no noise, all reported, in a town where nobody takes care."""
    timing, infections = Timing(4.8, 10), np.zeros(160)
    infections[0] = 10
    for day in range(1, len(infections)):
        earlier = infections[:day][::-1][: len(timing.generation) - 1]
        infectious = earlier @ timing.generation[1 : len(earlier) + 1]
        infections[day] = (people - infections.sum()) * -np.expm1(-r0 * infectious / people)
    cases = np.convolve(infections, timing.delay)[: len(infections)]
    return pd.Series(cases, pd.date_range("2021-01-01", periods=len(cases)), name="total_cases")


def in_the_town() -> pd.DataFrame:
    """From the first day with 5,000 cases, which is made a Saturday."""
    totals = town().cumsum().round()
    totals = totals.shift(5 - (totals >= 5000).idxmax().day_of_week, "D")
    today = (totals >= 5000).idxmax()
    analysis = epilib.analyse(totals[:today].to_frame(), population=20_000, cases_reported=1)
    ours = forecast_by_week(analysis, "cases")[0.5].sum(), analysis.outlook.cases.iloc[0]
    truth = [totals[today + pd.Timedelta(weeks=weeks)] - totals[today] for weeks in (4, 8)]
    table = {"so far": totals[today], "ours": ours, "truth": truth}
    return pd.DataFrame(table, ["forecast, four weeks", "projection, eight weeks"]).round()


def main() -> None:
    rows = []
    for country, day in origins():
        with suppress(EpilibError):  # too few days for a report
            rows += bands(country, day)
    groups = with_all(pd.DataFrame(rows)).groupby(["part", "week"])
    print(groups.mean().round(3).assign(reports=groups.size()).to_string(), end="\n\n")
    print(in_the_town().to_string())


if __name__ == "__main__":
    main()
