"""What a country's report opens with: its findings, in plain sentences."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from epilib.country import tables
from epilib.country.analysis import Analysis
from epilib.country.tables import about, per_100k, ranged, ranged_in
from epilib.report.text import day_of, escape, escape_around, short

_FEWEST_ORIGINS = 8  # past forecasts, for a verdict on them
_SLOWEST_DAYS = 100  # a doubling time beyond this is not worth stating


def findings(analysis: Analysis) -> str:
    """A Markdown list."""
    parts = _reports, _trend, _forecast, _what_if, _burden, _cautions
    sentences = [sentence for part in parts for sentence in part(analysis)]
    return "\n".join("- " + " ".join(sentence.split()) for sentence in sentences)


def headline(analysis: Analysis) -> dict[str, Any]:
    """A few numbers, for the index of many reports."""
    totals, trend = analysis.series.counts.filter(["cases", "deaths"]), analysis.trend
    skill = tables.skill(analysis).relative_wis
    return {
        "place": analysis.place,
        "last_day": f"{totals.index[-1]:%Y-%m-%d}",
        **totals.iloc[-1],
        "waves": len(analysis.waves),
        "rt": None if trend.doubt else round(trend.rt, 2),
        **{f"relative_wis_{name}": round(ratio, 2) for name, ratio in skill.items()},
        "disease": analysis.disease,
    }


def plans(analysis: Analysis) -> str:
    """What each of the user's plans does, as a Markdown list."""
    known, lines = analysis.ita.scenarios | analysis.ita.testing, []
    for name, plan in analysis.params.what_if.items():
        steps = [
            f"from {day_of(pd.Timestamp(step.start))}, "
            + (
                f"scenario {escape(step.scenario)} ({escape(known[step.scenario].label)})"
                if step.scenario
                else f"transmission × {step.transmission:g}"
            )
            for step in plan
        ]
        lines.append(f"- **{escape(name)}**: {'; '.join(steps)}.")
    return "\n".join(lines)


def reason(text: str) -> str:
    """Why something is left out, as Markdown: it may hold a user's text, and a `setting`."""
    return escape_around(text, r"`[a-z_]+`", "{}")


def _reports(analysis: Analysis) -> Iterator[str]:
    counts, week = analysis.series.counts, analysis.weeks.cases.iloc[-1]
    new = tables.reported(analysis).loc["In all"]
    totals = " and ".join(f"{new[name.capitalize()]:,.0f} {name}" for name in analysis.counts)
    since = f" from {day_of(counts.index[0])}" if analysis.params.start else ""
    yield f"""{escape(analysis.place)} reported **{week:,.0f} cases** in the week to
        {day_of(analysis.today)}, which is {per_100k(week, analysis)} per 100,000 people. In all,
        it reported {totals}{since} up to {day_of(counts.index[-1])}."""


def _trend(analysis: Analysis) -> Iterator[str]:
    trend = analysis.trend
    if trend.doubt:
        yield f"""The last weeks' reports are **{trend.doubt} to tell a trend**. No current Rt is
            given, and the forecast and the projections keep to the mean of the last two weeks."""
        return
    course = "neither clearly growing nor shrinking" if trend.course == "unclear" else trend.course
    verb, days = "double" if trend.doubling_days > 0 else "halve", abs(trend.doubling_days)
    pace = f"in about {days:.0f} days" if days < _SLOWEST_DAYS else f"in over {_SLOWEST_DAYS} days"
    later = " Later infections are mostly not reported yet." if trend.day < analysis.today else ""
    yield f"""The epidemic is **{course}**. Around {day_of(trend.day)}, each infected person
        infected {trend.rt:.2f} others (**Rt {trend.rt:.2f}**, {trend.low:.2f} to {trend.high:.2f}).
        At that pace cases {verb} {pace}.{later}"""


def _forecast(analysis: Analysis) -> Iterator[str]:
    fourth = {name: tables.forecast_by_week(analysis, name).iloc[-1] for name in analysis.counts}
    counted = [
        f"**{about(middle, 3)} {name}** ({about(low, 3)} to {about(high, 3)})"
        for name, (middle, low, high) in fourth.items()
    ]
    record = "Treat it with caution." if analysis.trend.doubt else _track_record(analysis)
    yield f"""The forecast for the week to {day_of(fourth["cases"].name)} is
        {" and ".join(counted)}. {record}"""


def _track_record(analysis: Analysis) -> str:
    scores = analysis.scores
    if (origins := scores.reference_date.nunique()) < _FEWEST_ORIGINS:
        return "There are too few past weeks to judge how good such forecasts are."
    inside = scores.covered_95.mean()
    narrow = ", so those were too narrow" if inside < 0.88 else ""
    return f"Over {origins} past weeks, {inside:.0%} of outcomes lay inside such ranges{narrow}."


def _what_if(analysis: Analysis) -> Iterator[str]:
    plans, days = analysis.outlook, analysis.projections.date
    name = "deaths" if plans.deaths.iloc[0] >= 10 else "cases"
    now, others = plans.iloc[0], plans.iloc[1:]
    period = f"from {day_of(days.min())} to {day_of(days.max())}"
    condition = "cases stayed level" if analysis.trend.doubt else "transmission stayed as it is"
    text = f"""**If {condition}**, there would be about {about(now[name])} {name} {period}
        ({about(now[f"{name}_low"])} to {about(now[f"{name}_high"])})."""
    if len(others):
        totals = [f'{about(p[name])} with "{escape(p.scenario)}"' for _, p in others.iterrows()]
        text += f" That becomes {'; '.join(totals)}."
    yield f"{text} These projections are conditional, and are not forecasts."
    if pd.notna(now.peak_icu):
        yield _beds(analysis, now)


def _beds(analysis: Analysis, now: pd.Series) -> str:
    beds = f"the {analysis.icu_beds:,.0f} beds in intensive care (an assumed number)"
    if analysis.burden.icu.iloc[-1] > analysis.icu_beds:
        return f"By our estimate, {beds} are **already full**."
    if pd.isna(now.icu_full_earliest):
        return f"With no change, {beds} would not fill in that time."
    at_worst = day_of(now.icu_full_earliest)
    if pd.isna(now.icu_full):
        return f"With no change, {beds} would probably not fill, but at worst on {at_worst}."
    return f"With no change, {beds} would **fill on {day_of(now.icu_full)}**, at worst {at_worst}."


def _burden(analysis: Analysis) -> Iterator[str]:
    if not (calibrated := analysis.calibrated):
        yield f"""Hidden infections and hospital patients are left out, because
            {reason(analysis.why_no_burden)}."""
        return
    last = calibrated.table.iloc[-1]
    detected = calibrated.detected(analysis.history.counts.cases, analysis.timing.unknown_days)
    share, low, high = map(_percent, detected)
    if last.name < analysis.today:
        later = "Later infections and patients are left out, because vaccines changed severity."
    else:
        later = f"About {ranged_in(last, 'hospital')} were in hospital on that day."
    infections = last.infections, last.infections_low, last.infections_high
    yield f"""Judging by deaths, **{ranged(*infections)} people had been infected** by
        {day_of(last.name)}, or {_percent(last.infections / analysis.population)} of the
        population. Allowing for the delay of reports, {share} ({low} to {high}) were detected as
        cases. {later} Read these as "at least": they assume that
        {analysis.params.deaths_reported:.0%} of deaths are reported, and in many countries far
        fewer are."""


def _percent(share: float) -> str:
    return f"{short(100 * share, 2)}%"


def _cautions(analysis: Analysis) -> Iterator[str]:
    counts, timing, params = analysis.series.counts, analysis.timing, analysis.params
    if left_out := len(counts) - len(analysis.counts):
        yield f"""**The last {f"{left_out} days look" if left_out > 1 else "day looks"}
            incomplete**, so the analysis stops on {day_of(analysis.today)}, as with
            `--end {analysis.today:%Y-%m-%d}`."""
    if counts.cases.iloc[-1] > analysis.population:
        yield "**There are more cases than people.** Check the population."
    waits = f"""a generation time of {timing.generation_days:g} days and a delay of
        {timing.delay_days:g} days from infection to report"""
    if not analysis.disease:
        yield f"""No disease was named, so **COVID-19's values were assumed** wherever none were
            given: Rt rests on {waits}, and the projections and scenarios on COVID-19's durations
            and severity. For another disease, give `--disease`, `--generation-days` and
            `--delay-days`."""
    else:
        missing = not params.as_covid and params.delay_days is None
        hint = " No delay was given; set it with `--delay-days`." if missing else ""
        yield f"Rt assumes {waits}.{hint}"
    yield "The ranges in these findings are 95% intervals."
