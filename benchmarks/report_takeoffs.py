"""What the report says when cases suddenly double: `python -m benchmarks.report_takeoffs`."""

from collections.abc import Iterator
from contextlib import suppress

import pandas as pd

from benchmarks.past_reports import SATURDAYS, analysis_on, part_of, series_of, with_all
from epilib.country.tables import forecast_by_week
from epilib.data.places import jhu_countries
from epilib.errors import EpilibError

LUMP = 0.4  # of a week's cases on one day


def doublings(country: str) -> Iterator[tuple[pd.Timestamp, str]]:
    """Saturdays with twice the cases of the week before, which had 200 and grew by under half."""
    totals = series_of(country).reported.cases.ffill()
    daily, week = totals.diff(), totals.diff(7)
    before = week.shift(7)
    sudden = (week >= 2 * before) & (before >= 200) & (before < 1.5 * week.shift(14))
    for day in SATURDAYS.intersection(week.index[sudden]):
        if daily[:day][-7:].max() >= LUMP * week[day]:
            yield day, "one lump"
        elif (daily[:day][-28:] > 0).sum() >= 20:
            yield day, "take-off"


def verdicts() -> Iterator[dict[str, object]]:
    for country in jhu_countries():
        for day, kind in doublings(country):
            with suppress(EpilibError):  # too few days for a report
                analysis = analysis_on(country, day)
                last_week = analysis.weeks.cases.iloc[-1]
                second_week = forecast_by_week(analysis, "cases")[0.5].iloc[1]
                yield {
                    "kind": kind,
                    "part": part_of(country, day),
                    "irregular": analysis.trend.doubt == "too irregular",
                    "growing": analysis.trend.course == "growing",
                    "forecast to fall": second_week < 0.9 * last_week,
                }


def main() -> None:
    groups = with_all(pd.DataFrame(verdicts())).groupby(["kind", "part"])
    print(groups.mean().round(3).assign(weeks=groups.size()).to_string())


if __name__ == "__main__":
    main()
