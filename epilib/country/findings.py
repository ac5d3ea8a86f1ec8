"""What a country's report opens with: its findings, in plain sentences."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from epilib.country import tables
from epilib.country.analysis import Analysis
from epilib.country.params import AS_NOW
from epilib.country.patients import WARDS
from epilib.country.tables import about, per_100k, ranged, ranged_in
from epilib.data.series.notes import several
from epilib.report.text import day_of, escape, escape_around, short

_FEWEST_ORIGINS = 8  # past forecasts, for a verdict on them
_FEWEST_COMPARED = 20  # projected cases, for a percentage of them
_SLOWEST_DAYS = 100  # a doubling time beyond this is not worth stating
_WIDEST_RANGE = 50  # its upper end over its lower one, for a number of patients to be quoted
_FOUR_WEEKS = pd.Timedelta(weeks=4)  # no finding looks further ahead


def findings(analysis: Analysis) -> str:
    """A Markdown list."""
    parts = _stops, _reports, _trend, _forecast, _patients, _beds, _what_if, _burden, _cautions
    sentences = [sentence for part in parts for sentence in part(analysis)]
    return "\n".join("- " + " ".join(sentence.split()) for sentence in sentences)


def headline(analysis: Analysis) -> dict[str, Any]:
    """A few numbers, for the index of many reports."""
    totals, trend = analysis.reported[: analysis.series.counts.index[-1]], analysis.trend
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


def in_hand(analysis: Analysis) -> str:
    """What the forecast's first week holds already, if anything."""
    saturday, last = analysis.forecast.reference_date.iloc[0], analysis.series.counts.index[-1]
    totals = analysis.series.reported.cases.interpolate()
    if (cases := round(totals[last] - totals[saturday])) <= 0:
        return ""
    text = f"The first week includes the {several(cases, 'case')} already reported in it."
    ours = analysis.series.counts.cases
    if ours[last] - ours[saturday] < cases / 2:
        text += " We take most of those for a backlog from earlier weeks, and not for a rise."
    return text


def parting(analysis: Analysis) -> str:
    """Where *as now* leaves the forecast's range, after which it says nothing of what is likely."""
    if day := tables.parting_day(analysis):
        return f"""From the week to {day_of(day)}, the cases of *as now* lie outside the forecast's
            95% range. **Do not read its totals as what is likely to happen.** The table therefore
            only compares the plans."""
    return "The forecast ends after four weeks. Beyond that, use these only to compare the plans."


def reason(text: str) -> str:
    """Why something is left out, as Markdown: it may hold a user's text, and a `setting`."""
    return escape_around(text, r"`[a-z_]+`", "{}")


def _stops(analysis: Analysis) -> Iterator[str]:
    """Said first, since the whole report may then be about an earlier day than was asked for."""
    for note in analysis.series.notes:
        if note.found.startswith(("Reports of cases stop", "Reports of deaths stop")):
            yield f"**{note.found}** {note.done}"


def _reports(analysis: Analysis) -> Iterator[str]:
    days, table = analysis.series.counts.index, tables.reported(analysis)
    week, ours = table.Cases.iloc[0], analysis.weeks.cases.iloc[-1]
    place, when = escape(analysis.place), f"in the week to {day_of(analysis.today)}"
    if week < 0:
        text = f"{place} **lowered its total by {several(int(-week), 'case')}** {when}."
    else:
        text = f"""{place} reported **{several(int(week), "case")}** {when}, which is
            {per_100k(week, analysis)} per 100,000 people."""
    if ours != week:
        text += f" After mending the series (see *The data*), we count {ours:,.0f} for that week."
    elif not np.isclose(before := table.Cases.iloc[1], ours := analysis.weeks.cases.iloc[-2], 0.1):
        text += f""" For the week before it reported {before:,.0f}, but after mending the series
            (see *The data*) we count {ours:,.0f}."""
    totals = [several(int(table[n.capitalize()]["In all"]), n[:-1]) for n in analysis.counts]
    since = f" from {day_of(days[0])}" if analysis.params.start else ""
    yield f"{text} In all, it reported {' and '.join(totals)}{since} up to {day_of(days[-1])}."


def _trend(analysis: Analysis) -> Iterator[str]:
    trend = analysis.trend
    if trend.doubt:
        yield f"""The last weeks' reports are **{trend.doubt} to tell a trend**. No current Rt is
            given, and the forecast keeps to our count's mean over the last two weeks."""
        return
    course = f"is **{trend.course}**"
    if trend.course == "unclear":
        course, pace = "is **neither clearly growing nor shrinking**", ""
    elif _has_turned(analysis):
        course, more = f"was **{trend.course}**", "fewer" if trend.rt > 1 else "more"
        pace = f"But the last week had {more} cases than the one before, so it may have turned."
    else:
        verb, days = "double" if trend.doubling_days > 0 else "halve", abs(trend.doubling_days)
        time = f"about {several(round(days), 'day')}"
        time = time if days < _SLOWEST_DAYS else f"over {_SLOWEST_DAYS} days"
        pace = f"At that pace cases {verb} in {time}."
    later = "Later infections are mostly not reported yet." if trend.day < analysis.today else ""
    yield f"""The epidemic {course}. Around {day_of(trend.day)}, each infected person infected
        {trend.rt:.2f} others (**Rt {trend.rt:.2f}**, {trend.low:.2f} to {trend.high:.2f}).
        {pace} {later}"""


def _has_turned(analysis: Analysis) -> bool:
    """Whether the last week went against the course that Rt, which is older, tells."""
    before, last = analysis.weeks.cases.iloc[-2:]
    return (last - before) * (analysis.trend.rt - 1) < 0


def _forecast(analysis: Analysis) -> Iterator[str]:
    fourth = {name: tables.forecast_by_week(analysis, name).iloc[-1] for name in analysis.counts}
    counted = [
        f"**{about(middle, 3)} {name[:-1] if middle == 1 else name}** "
        f"({about(low, 3)} to {about(high, 3)})"
        for name, (middle, low, high) in fourth.items()
    ]
    record = "Treat it with caution." if analysis.trend.doubt else _track_record(analysis)
    yield f"""The forecast for the week to {day_of(fourth["cases"].name)} is
        {" and ".join(counted)}. {_fading(analysis, fourth["cases"])} {record}"""


def _fading(analysis: Analysis, week: pd.Series) -> str:
    """Why the forecast of a week is far from where the pace just stated would lead."""
    doublings = np.log2((week.iloc[0] + 1) / (analysis.weeks.cases.iloc[-1] + 1))
    if analysis.trend.course == "unclear" and abs(doublings) > 0.5:
        return f"It expects a {'rise' if doublings > 0 else 'fall'} that Rt does not show yet."
    if analysis.trend.course not in ("growing", "shrinking") or _has_turned(analysis):
        return ""
    pace_kept = doublings * analysis.trend.doubling_days / (week.name - analysis.today).days
    move, than = ("growth", "fewer") if analysis.trend.course == "growing" else ("fall", "more")
    if pace_kept < 0:
        return f"That is {than} cases than now: it does not expect the {move} to last."
    return f"It expects the {move} to slow, which may not happen." if pace_kept < 0.5 else ""


def _track_record(analysis: Analysis) -> str:
    scores = analysis.scores
    if (origins := scores.reference_date.nunique()) < _FEWEST_ORIGINS:
        return "There are too few past weeks to judge how good such forecasts are."
    inside = scores.covered_95.mean()
    narrow = ", so those were too narrow" if inside < 0.88 else ""
    return f"Over {origins} past weeks, {inside:.0%} of outcomes lay inside such ranges{narrow}."


def _patients(analysis: Analysis) -> Iterator[str]:
    for ward in analysis.patients:
        if why_not := analysis.why_no_forecast_of(ward):
            yield f"Your patients {WARDS[ward]} are not forecast, because {why_not}."
            continue
        counts, fourth = analysis.counts_of(ward), tables.forecast_by_week(analysis, ward).iloc[-1]
        yield f"""By your counts, patients {WARDS[ward]} numbered **{counts.iloc[-1]:,.0f}** on
            {day_of(counts.index[-1])}. The forecast for {day_of(fourth.name)} is
            **{about(fourth.iloc[0], 3)}** ({about(fourth.iloc[1], 3)} to
            {about(fourth.iloc[2], 3)})."""


def _beds(analysis: Analysis) -> Iterator[str]:
    """By the forecast if the user has counts, and by the first four weeks of *as now*."""
    has_counts = "icu" in analysis.current_patients
    now = (analysis.counts_of("icu") if has_counts else analysis.burden.icu).iloc[-1]
    if not (number := analysis.own_beds) or pd.isna(now):
        return
    beds = f"the {number:,.0f} beds in intensive care"
    if now >= number:
        source = "your counts" if has_counts else "our rough estimate from deaths"
        yield f"By {source}, {beds} are **already full**."
        return
    days = analysis.outlook.loc[0, ["icu_full", "icu_full_earliest"]]
    as_now, earliest = (day if day <= analysis.today + _FOUR_WEEKS else pd.NaT for day in days)
    if not has_counts:
        yield f"If transmission stayed as it is, {beds} {_filling(as_now, earliest, 'around')}."
        return
    weeks = tables.forecast_by_week(analysis, "icu")
    likely, at_worst = (weeks.index[weeks[level] > number].min() for level in (0.5, 0.975))
    text = f"By that forecast, {beds} {_filling(likely, at_worst, 'by')}."
    if pd.isna(likely) and pd.notna(as_now):
        text += f" But if transmission stayed as it is, they would fill around {day_of(as_now)}."
    yield text


def _filling(likely: pd.Timestamp, at_worst: pd.Timestamp, when: str) -> str:
    if pd.isna(at_worst):
        return "would not fill within four weeks"
    if pd.isna(likely):
        return f"would probably not fill within four weeks, but at worst {when} {day_of(at_worst)}"
    sooner = f", and at worst {when} {day_of(at_worst)}" if at_worst < likely else ""
    return f"would **fill {when} {day_of(likely)}**{sooner}"


def _what_if(analysis: Analysis) -> Iterator[str]:
    """Plans are only compared: their own totals rest on a condition that seldom holds for long."""
    table = analysis.projections.pivot(index="date", columns="scenario", values="cases")
    starts = [pd.Timestamp(plan[0].start) for plan in analysis.params.what_if.values()]
    totals = table[: (last := max([analysis.today, *starts]) + _FOUR_WEEKS)].sum()
    if totals[AS_NOW] < _FEWEST_COMPARED or len(totals) == 1:
        return
    changes = [
        f'{tables.more_or_fewer(totals[plan] / totals[AS_NOW])} with "{escape(plan)}"'
        for plan in analysis.outlook.scenario[1:]
    ]
    yield f"""**What if transmission changed?** Compared with no change, cases from
        {day_of(table.index[0])} to {day_of(last)} would be {"; ".join(changes)}. These are
        conditional statements, and not forecasts."""


def _burden(analysis: Analysis) -> Iterator[str]:
    if not (calibrated := analysis.calibrated):
        yield f"""There is no estimate of infections and patients from deaths, because
            {reason(analysis.why_no_burden)}."""
        return
    last = calibrated.table.iloc[-1]
    detected = calibrated.detected(analysis.history.counts.cases, analysis.timing.unknown_days)
    share, low, high = map(_percent, detected)
    if last.name < analysis.today:
        later = "The estimate stops there, because vaccines changed severity."
    elif "hospital" in analysis.current_patients:
        later = ""
    elif last.hospital_high > _WIDEST_RANGE * max(last.hospital_low, 1):
        later = "The number in hospital on that day is too uncertain to give."
    else:
        later = f"About {ranged_in(last, 'hospital')} were in hospital on that day."
    infections = last.infections, last.infections_low, last.infections_high
    yield f"""Judging by deaths, **{ranged(*infections)} people had been infected** by
        {day_of(last.name)}, or {_percent(last.infections / analysis.population)} of the
        population. {later} Allowing for the delay of reports, {share} ({low} to {high}) of
        infections were detected as cases. Read that share as "at most" and the numbers of people
        as "at least": they assume that {analysis.params.deaths_reported:.0%} of deaths are
        reported, and in many countries far fewer are."""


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
