"""Rules for every report, checked in every country: `python -m benchmarks.report_rules`."""

import re
from collections import defaultdict
from contextlib import suppress

import pandas as pd

from benchmarks.past_reports import analysis_on
from epilib.country.analysis import Analysis
from epilib.country.findings import findings
from epilib.country.tables import forecast_by_week
from epilib.data.places import jhu_countries
from epilib.errors import EpilibError

DAYS = pd.to_datetime(["2020-11-13", "2021-07-17", "2022-01-11", "2023-03-09"])


def kept(analysis: Analysis) -> dict[str, bool]:
    """Each rule, and whether this report keeps it."""
    text, trend, rows = findings(analysis), analysis.trend, analysis.forecast
    totals, today = analysis.series.reported.cases.ffill(), analysis.today
    week = totals.diff(7)[today]
    before, last = analysis.weeks.cases.iloc[-2:]
    first = rows[(rows.target == "inc case") & (rows.horizon == 1)].value
    weeks = [forecast_by_week(analysis, name) for name in analysis.counts]
    large = pd.concat(weeks)[lambda table: table[0.5] >= 500]
    plans = analysis.outlook
    room = analysis.population - analysis.counts.cases.diff().iloc[-365:].sum()
    is_ordered = rows.groupby(["target", "horizon"]).value.is_monotonic_increasing.all()
    return {
        "the week is quoted as reported": f"{abs(week):,.0f} case" in text,
        "a mended week is pointed out": ("for that week" in text) == (week != last),
        "no quantile is below what is counted": first.min()
        >= totals.iloc[-1] - totals[rows.reference_date.iloc[0]],
        "quantiles are in order": is_ordered,
        "with a trend, no lower bound is under 1% of a median of 500": bool(trend.doubt)
        or (large[0.025] >= large[0.5] / 100).all(),
        "a pace is given only with a clear course": ("At that pace" in text)
        == ("is **growing" in text or "is **shrinking" in text),
        "no Rt is given without a trend": ("**Rt" in text) != bool(trend.doubt),
        "not growing after a fall": "is **growing" not in text or last >= before,
        "not shrinking after a rise": "is **shrinking" not in text or last <= before,
        "nothing exceeds the population": max(plans.cases_high.max(), weeks[0][0.5].sum())
        <= room + 1,
        "a cut lowers cases": (plans.cases.diff().dropna() <= 1e-6).all(),
        "no day is given for assumed beds": "beds" not in text and plans.icu_full.isna().all(),
        "no number is missing": not re.search(r"\b(nan|inf|NaT|None)\b", text),
    }


def main() -> None:
    broken, reports = defaultdict(list), 0
    for day in DAYS:
        for country in jhu_countries():
            analysis = None
            with suppress(EpilibError):  # too few cases for a report
                analysis = analysis_on(country, day)
            if analysis:
                reports += 1
                for rule, is_kept in kept(analysis).items():
                    broken[rule] += [] if is_kept else [f"{country} {day:%F}"]
    print(f"{reports} reports")
    for rule, places in broken.items():
        print(f"{len(places):>4} break: {rule}. {', '.join(places[:12])}")


if __name__ == "__main__":
    main()
