"""The tables of a country's report, with their numbers rounded and worded for reading."""

from typing import Any

import numpy as np
import pandas as pd

from epilib.country.analysis import Analysis
from epilib.country.history import weekly
from epilib.country.params import AS_NOW
from epilib.country.patients import WARDS
from epilib.inference.forecast import TARGETS
from epilib.inference.scores import summarise
from epilib.report.text import day_of, short

_INTERVAL = [0.5, 0.025, 0.975]


def about(value: float, digits: int = 2) -> str:
    """A count with no more digits than an estimate deserves: 12,000, or 2.4 million."""
    rounded = float(f"{value:.{digits}g}")
    return f"{rounded / 1e6:,g} million" if rounded >= 1e6 else f"{rounded:,.0f}"


def ranged(value: float, low: float, high: float, digits: int = 2) -> str:
    return f"{about(value, digits)} ({about(low, digits)} to {about(high, digits)})"


def ranged_in(row: Any, name: str) -> str:
    return ranged(row[name], row[f"{name}_low"], row[f"{name}_high"])


def more_or_fewer(ratio: float) -> str:
    if abs(ratio - 1) < 0.005:
        return "the same"
    if ratio >= 2:
        return f"{short(ratio, 2)} times as many"
    return f"{min(abs(ratio - 1), 0.99):.0%} {'more' if ratio > 1 else 'fewer'}"


def per_100k(count: float, analysis: Analysis) -> str:
    rate = 100_000 * count / analysis.population
    return (
        f"{rate:,.0f}"
        if abs(rate) >= 10
        else np.format_float_positional(rate, 2, False, False, "-")
    )


def forecast_by_week(analysis: Analysis, name: str) -> pd.DataFrame:
    """The median and the ends of the 95% interval, by the last day of each week."""
    rows = analysis.forecast[analysis.forecast.target == TARGETS.get(name, name)]
    return rows.pivot(index="target_end_date", columns="output_type_id", values="value")[_INTERVAL]


def forecast(analysis: Analysis) -> pd.DataFrame:
    columns = {}
    for name in analysis.counts:
        weeks = forecast_by_week(analysis, name)
        columns[name.capitalize()] = _in_words(weeks)
        columns[f"{name.capitalize()} per 100,000"] = [per_100k(n, analysis) for n in weeks[0.5]]
    return pd.DataFrame(columns).rename_axis("Week to")


def patients(analysis: Analysis) -> pd.DataFrame:
    """The user's last count of each ward, and its forecast."""
    columns = {}
    for ward, counts in analysis.current_patients.items():
        weeks = _in_words(forecast_by_week(analysis, ward))
        counted = {"Last count": f"{counts.iloc[-1]:,.0f} on {day_of(counts.index[-1])}"}
        columns[WARDS[ward].capitalize()] = counted | weeks.rename(day_of).to_dict()
    return pd.DataFrame(columns).rename_axis("Patients")


def reported(analysis: Analysis) -> pd.DataFrame:
    """The counts as they were reported, which the cleaning has not touched."""
    counts = analysis.reported.loc[analysis.series.counts.index]
    weeks = weekly(counts[: analysis.today])
    periods = {
        f"The week to {day_of(analysis.today)}": weeks.iloc[-1],
        "The week before": weeks.iloc[-2],
        "The highest week": weeks.max(),
        "In all": counts.iloc[-1] - (counts.iloc[0] if analysis.params.start else 0),
    }
    table = pd.DataFrame(index=pd.Index(periods, name="Reported"))
    for name in weeks:
        values = [period[name] for period in periods.values()]
        table[name.capitalize()] = values
        table[f"{name.capitalize()} per 100,000"] = [
            per_100k(n, analysis) if n >= 0 else "(total corrected)" for n in values
        ]
    return table


def parting_day(analysis: Analysis) -> pd.Timestamp | None:
    """The end of the first week in which the cases of *as now* leave the forecast's range."""
    cases = analysis.projections[analysis.projections.scenario == AS_NOW].set_index("date").cases
    for day, (_, low, high) in forecast_by_week(analysis, "cases")[1:].iterrows():
        if not low <= round(cases[:day][-7:].sum()) <= high:
            return day
    return None


def outlook(analysis: Analysis) -> pd.DataFrame:
    """Each plan's totals. Where *as now* is no longer likely, only how the others compare."""
    plans = analysis.outlook.set_index("scenario").rename_axis("Plan")
    headings = {
        "cases": "Cases",
        "deaths": "Deaths",
        "peak_hospital": "Most in hospital",
        "peak_icu": "Most in intensive care",
    }
    known = {name: heading for name, heading in headings.items() if plans[name].notna().any()}
    if parting_day(analysis):
        columns = {heading: _against_as_now(plans[name]) for name, heading in known.items()}
    else:
        columns = {h: plans.apply(ranged_in, axis=1, name=name) for name, h in known.items()}
    if analysis.own_beds and plans.peak_icu.notna().any():
        columns["Intensive care full on"] = plans.apply(_icu_full, axis=1)
    return pd.DataFrame(columns)


def skill(analysis: Analysis) -> pd.DataFrame:
    names = {target: name for name, target in TARGETS.items()}
    return summarise(analysis.scores).rename(names)


def track_record(analysis: Analysis) -> pd.DataFrame:
    scores = skill(analysis).rename(str.capitalize).rename_axis("Forecasts of")
    columns = {
        "Number": scores.forecasts,
        "Relative WIS": scores.relative_wis.round(2),
        "Inside the 50% interval": scores.coverage_50.map("{:.0%}".format),
        "Inside the 95% interval": scores.coverage_95.map("{:.0%}".format),
    }
    return pd.DataFrame(columns)


def assumptions(analysis: Analysis) -> pd.DataFrame:
    params, timing, severity = analysis.params, analysis.timing, analysis.params.severity
    rows = {
        "--population": ("Population", f"{analysis.population:,.0f}"),
        "--generation-days, generation_spread": (
            "Generation time: from one infection to those that it causes",
            _wait(timing.generation_days, timing.generation_spread),
        ),
        "--delay-days": (
            "Delay from infection to the report of a case",
            _wait(timing.delay_days, timing.delay_spread),
        ),
    }
    if "deaths" in analysis.counts:
        days = _days(analysis.death_days)
        if params.death_days is None and not params.as_covid:
            days += ", the best match to the reports"
        rows["death_days"] = ("From the report of a case to that of its death", days)
    if analysis.burden.infections.isna().any():
        share = 1 / analysis.immunity.per_case.iloc[-1]
        raised = "" if np.isclose(share, params.cases_reported) else ", raised to suit the cases"
        rows["cases_reported"] = (
            "Infections that are reported, which limits how far a projection can grow",
            f"{share:.0%}{raised}",
        )
    if analysis.calibrated or analysis.current_patients:
        rows["severity.hospital_days"] = ("Stay in hospital", _days(severity.hospital_days))
    if analysis.calibrated:
        fatality = analysis.calibrated.fatality
        rows |= {
            "deaths_reported": ("Deaths that are reported", f"{params.deaths_reported:.0%}"),
            "severity.fatality_percent": (
                "Infected people who die, if all ages here are infected alike",
                f"{fatality:.2%}, give or take a factor of {severity.fatality_uncertainty:g}",
            ),
            "severity.icu_share": ("Patients in intensive care", f"{severity.icu_share:.1%}"),
            "vaccines_from": ("Severity holds until", day_of(pd.Timestamp(params.vaccines_from))),
        }
    if analysis.own_beds:
        beds = f"{analysis.icu_beds:,.0f}, or {per_100k(analysis.icu_beds, analysis)} per 100,000"
        rows["icu_beds"] = ("Beds in intensive care, all free for these patients", beds)
    if params.ages_from and not analysis.why_no_scenarios:
        rows["ages_from"] = ("Ages and contacts", f"those of {params.ages_from}")
    if any(step.scenario for plan in params.what_if.values() for step in plan):
        now = (analysis.ita.scenarios | analysis.ita.testing)[params.scenario_now].label
        rows["scenario_now"] = ("The scenario now in force", f"{params.scenario_now}. {now}")
    lines = [(*row, key) for key, row in rows.items()]
    return pd.DataFrame(lines, columns=["Assumption", "Value", "Setting"])


def scenarios(analysis: Analysis) -> pd.DataFrame:
    headings = {
        "infections": "Infections",
        "deaths": "Deaths",
        "peak ICU": "Most in intensive care",
    }
    by_scenario = analysis.scenarios[[*headings]].groupby("scenario", sort=False)
    return (
        by_scenario.agg(lambda runs: ranged(*runs)).rename(columns=headings).rename_axis("Scenario")
    )


def families(analysis: Analysis) -> pd.DataFrame:
    waves, comparison = analysis.waves, analysis.families
    table = pd.DataFrame({"Peak": map(pd.Series.idxmax, waves), "Cases": map(sum, waves)})
    table.index = pd.RangeIndex(1, len(waves) + 1, name="Wave")
    table["Preferred"] = comparison.sort_values("BIC").groupby("wave").family.first()
    return table.join(comparison.pivot_table("error (%)", "wave", "family", sort=False).round())


def _in_words(weeks: pd.DataFrame) -> pd.Series:
    texts = [ranged(middle, low, high, 3) for middle, low, high in weeks.to_numpy()]
    return pd.Series(texts, weeks.index)


def _against_as_now(totals: pd.Series) -> pd.Series:
    ratios = (totals + 0.5) / (totals[AS_NOW] + 0.5)  # less than a person is no difference
    return ratios.map(more_or_fewer).mask(totals.index == AS_NOW, "(the yardstick)")


def _icu_full(plan: pd.Series) -> str:
    day, earliest = (
        "" if pd.isna(date) else f"{date.day} {date:%b %Y}"
        for date in (plan.icu_full, plan.icu_full_earliest)
    )
    at_worst = f" (at worst {earliest})" if earliest != day else ""
    return (day or "not in this period") + at_worst


def _days(count: float) -> str:
    return "1 day" if count == 1 else f"{count:g} days"


def _wait(mean: float, spread: float) -> str:
    return f"{_days(mean)} (standard deviation {mean * spread:.1f})"
