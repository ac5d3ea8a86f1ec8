"""The forecast of patients beside "no change": `python -m benchmarks.patients FILE [--fit]`.

FILE has the columns country, date, hospital and icu, as Our World in Data gives them. `--fit`
prints the constants of epilib/inference/occupancy.py, from the training set alone.
"""

import argparse
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.stats import t as student

from benchmarks.past_reports import SATURDAYS, analysis_on, part_of, with_all
from epilib.country.tables import forecast_by_week
from epilib.data.places import find_place
from epilib.errors import EpilibError
from epilib.inference.occupancy import ERRORS, FEW_PATIENTS, WEIGHTS, outlook_of


def forecasts(table: pd.DataFrame, only_training: bool) -> Iterator[dict[str, Any]]:
    """Each ward on every third Saturday (on all for training), with the counts that followed."""
    for name, rows in table.groupby("country"):
        country, counts = find_place(name).name, rows.set_index("date")[["hospital", "icu"]]
        # Gaps of a week are bridged.
        truth = counts.asfreq("D").interpolate(limit=6, limit_area="inside")
        for day in SATURDAYS if only_training else SATURDAYS[::3]:
            if only_training and part_of(country, day) != "training":
                continue
            with suppress(EpilibError):  # too few cases for a report
                analysis = analysis_on(country, day, counts)
                for ward in analysis.current_patients:
                    weeks = forecast_by_week(analysis, ward)
                    yield {
                        "part": part_of(country, day),
                        "country": country,
                        "ward": ward,
                        "analysis": analysis,
                        "weeks": weeks.assign(observed=truth[ward].reindex(weeks.index)),
                    }


def errors(forecast: dict[str, Any]) -> pd.DataFrame:
    weeks, last = forecast["weeks"], forecast["analysis"].counts_of(forecast["ward"]).iloc[-1]
    columns = {
        **{key: forecast[key] for key in ("part", "country", "ward")},
        "week": [1, 2, 3, 4],
        "ours": (weeks[0.5] - weeks.observed).abs(),
        "no_change": (last - weeks.observed).abs(),
        "held": weeks.observed.between(weeks[0.025], weeks[0.975]),
    }
    return pd.DataFrame(columns).dropna()


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """Our absolute error over that of no change: pooled, and as a geometric mean of countries."""
    keys = ["part", "ward", "week"]
    pooled = rows.groupby(keys)[["ours", "no_change"]].sum()
    each = rows.groupby([*keys, "country"])[["ours", "no_change"]].sum()
    columns = {
        "pooled": pooled.ours / pooled.no_change,
        "by country": np.exp(np.log(each.ours / each.no_change).groupby(keys).mean()),
        "95% coverage": rows.groupby(keys).held.mean(),
        "forecasts": rows.groupby(keys).size(),
    }
    return pd.DataFrame(columns)


def best_constants(training: Iterator[dict[str, Any]]) -> np.ndarray:
    """The weights and the errors under which the outcomes are likeliest."""
    cases = []
    for forecast in training:
        analysis, observed = forecast["analysis"], forecast["weeks"].observed.to_numpy()
        ahead = forecast_by_week(analysis, "cases")[0.5]
        counts, stay = analysis.counts_of(forecast["ward"]), analysis.params.severity.hospital_days
        outlook = outlook_of(counts, analysis.counts.cases, ahead, stay)
        cases.append((outlook, np.log((observed + FEW_PATIENTS) / (outlook.level + FEW_PATIENTS))))
    outcomes = np.concatenate([outcome for _, outcome in cases])

    def surprise(constants: np.ndarray) -> float:
        weights, sizes = np.split(constants, [len(WEIGHTS)])
        change, width = np.hstack([outlook.change(weights, sizes) for outlook, _ in cases])
        return -np.nanmean(student.logpdf(outcomes, 5, change, width + 1e-9))

    return minimize(surprise, np.full(len(WEIGHTS) + len(ERRORS), 0.2)).x


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--fit", action="store_true")
    options = parser.parse_args()
    made = forecasts(pd.read_csv(options.file, parse_dates=["date"]), options.fit)
    if options.fit:
        print(best_constants(made).round(2).tolist())
    else:
        print(summary(with_all(pd.concat(map(errors, made)))).round(3).to_string())


if __name__ == "__main__":
    main()
