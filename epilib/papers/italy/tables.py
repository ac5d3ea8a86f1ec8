"""What notebooks 05 and 11 say of their results: tables, and warnings for any place."""

from collections.abc import Mapping

import pandas as pd

from epilib.inference.measures import mape
from epilib.papers.italy.reviewed_charts import Results
from epilib.report.text import day_of, say, show
from epilib.study import Study

# By cut and then by method: a forecast of the totals C, and perhaps D, from the cut on.
Forecasts = Mapping[pd.Timestamp, Mapping[str, pd.DataFrame]]


def judge(study: Study, totals: pd.Series, weeks: pd.Series, deaths: float) -> None:
    """Warn of large errors in the totals or the weekly counts, or of too few deaths to fit."""
    advice = (
        "Small or erratic counts cannot be followed closely. Otherwise try another "
        "`constrained.start` or `end`, or an `infectious_days` nearer the delay from report to "
        "death."
    )
    if deaths < 50:
        totals, weeks = totals.drop("deaths"), weeks.drop("deaths")
        study.warn(f"There are too few deaths to fit: {deaths:.0f}.", "Disregard f and the deaths.")
    study.judge_fit(totals.add_prefix("total ").to_dict(), advice)
    study.judge_fit(weeks.add_prefix("weekly ").to_dict(), advice, limit=0.2)


def compare_active(known: pd.DataFrame, infectious: pd.Series) -> None:
    """Set the model's infectious beside the reports' active cases, where there are any."""
    day = known.index[-1]
    if "recovered" in known and (active := known.eval("cases - deaths - recovered")[day]) >= 0:
        say(f"""On {day_of(day)} the reports have {active:,} cases that are neither recovered nor
            dead, and the model has {infectious[day]:,.0f} infectious people.""")
    else:
        say("There is no usable count of recoveries here, so $I$ and $R$ go unchecked.")


def first_and_last(runs: Mapping[float, pd.DataFrame]) -> pd.DataFrame:
    """Rt and f where each run begins and ends, by infectious period. Blank days do not count."""
    days = pd.concat(runs, names=["infectious days"]).assign(f=lambda run: 100 * run.f)
    ends = days.groupby(level=0, sort=False)[["Rt", "f"]].agg(["first", "last"])
    return ends.set_axis(["first Rt", "last Rt", "first f (%)", "last f (%)"], axis=1)


def new_counts(study: Study, forecasts: Forecasts, reports: pd.DataFrame) -> pd.DataFrame:
    """Save and show what followed each cut, and how far the model and the line were from it."""
    rows = {}
    for cut, runs in forecasts.items():
        last = min(reports.index[-1], runs["recommended"].index[-1])
        totals = {
            "cases reported": reports.cases,
            "cases forecast": runs["recommended"].C,
            "cases by straight line": runs["straight line"].C,
            "deaths reported": reports.deaths,
            "deaths forecast": runs["recommended"].D,
        }
        rows[cut] = {name: total[last] - total[cut] for name, total in totals.items()}
    table = pd.DataFrame.from_dict(rows, "index").rename_axis("cut")
    if table.empty:
        say("No reports follow any cut, so the forecasts could not be tested.")
        return table
    caption = f"New cases and deaths in up to {study.params.forecast_days} days after each cut."
    study.table(table.round(), "extra_forecasts", caption)

    truth, rivals = table["cases reported"], table[["cases forecast", "cases by straight line"]]
    miss = 100 * rivals.sub(truth, axis=0).abs().div(truth.clip(lower=1), axis=0)
    summary = {"median miss (%)": miss.median(), "worst miss (%)": miss.max()}
    summary["cuts at which it is the nearer"] = miss.lt(miss.max(axis=1), axis=0).sum()
    show(pd.DataFrame(summary).round().rename_axis("new cases"))
    return table


def total_errors(study: Study, forecasts: Forecasts, reports: pd.DataFrame) -> pd.DataFrame:
    """Save and show each method's mean error of total cases after each cut, in percent."""
    table = pd.DataFrame().rename_axis("cut")
    for cut, runs in forecasts.items():
        later = reports.cases[cut:].iloc[1 : study.params.forecast_days + 1]
        for name, run in runs.items():
            table.loc[cut, name] = float(mape(run.C[later.index], later))
    if forecasts:
        caption = "The mean error of total cases, in percent, over the days forecast from each cut."
        study.table(table.round(1), "extra_holdouts", caption)
    return table


def regional_rates(
    study: Study, regions: Mapping[str, pd.DataFrame], results: Results
) -> pd.DataFrame:
    """Save and show how well each fit follows the active cases, and what its rates come to."""
    rows, misses = {}, {}
    for (region, form), result in results.items():
        values, active = result["fit"].estimates, regions[region].active
        miss = (result["run"].I - active).abs().sum() / active.sum()
        misses[f"active cases in {region} ({form})"] = miss
        rows[region, form] = {
            "days in an interval": result["length"],
            "error of active cases (%)": 100 * miss,
            "R0 at first": values.beta * values.T_I,
            "infectious days": values.T_I,
            "least f": values.filter(like="f[").min(),
            "greatest f": values.filter(like="f[").max(),
        }
    table = pd.DataFrame.from_dict(rows, "index").rename_axis(["region", "form"])
    study.table(table.round(2), "extra_fseird_rates", "What the forced SEIRD refits imply.")
    study.judge_fit(misses, "Try other `forced.interval_days`, or an earlier `forced.end`.")
    if not all(result["fit"].converged for result in results.values()):
        study.warn("A chosen fit did not converge.", "Try other starts in `forced.parameters`.")
    return table


def regional_forecasts(
    study: Study, regions: Mapping[str, pd.DataFrame], results: Results, cut: pd.Timestamp
) -> pd.DataFrame:
    """Save and show each forecast of active cases, as a multiple of the reports."""
    horizons = {cut + pd.Timedelta(days=n): f"after {n} days" for n in (7, 14, 30)}
    ratios = {key: result["run"].I / regions[key[0]].active for key, result in results.items()}
    table = pd.DataFrame(ratios).reindex(horizons).rename(horizons).T
    caption = "Forecast active cases as a multiple of those reported, by days past the last fitted."
    study.table(table.rename_axis(["region", "form"]).round(2), "extra_fseird_forecast", caption)
    return table
