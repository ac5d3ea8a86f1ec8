"""What the days after a Saturday add to a forecast: `python -m benchmarks.forecast_midweek`."""

import numpy as np
import pandas as pd

from benchmarks.forecast_skill import FEWEST_CASES
from epilib.data.places import jhu_countries
from epilib.data.series import clean, load_series
from epilib.inference.forecast import forecast, latest_forecast
from epilib.inference.scores import wis

DAYS = pd.date_range("2020-07-05", "2023-01-30", freq="43D")  # so that the weekday moves on
METHODS = {"from Saturday": forecast, "latest": latest_forecast}


def scores_of(country: str) -> list[dict[str, object]]:
    """A row for each forecast of a week's cases."""
    series = load_series(None, country)
    reported = series.reported.loc[: series.counts.index[-1]]
    if reported["cases"].max() < FEWEST_CASES:
        return []
    outcomes = reported["cases"].ffill().diff(7).clip(lower=0)
    days = DAYS[(DAYS.day_of_week != 5) & (reported.index[-1] >= DAYS + pd.Timedelta(days=28))]
    rows = []
    for day in days:
        counts, _ = clean(reported.loc[:day])
        for name, method in METHODS.items():
            made = method(counts, country, population=series.population)
            for horizon, week in made[made.target == "inc case"].groupby("horizon"):
                observed = outcomes[week.target_end_date.iloc[0]]
                low, high = week.set_index("output_type_id").value[[0.025, 0.975]]
                score = {"wis": float(wis(week.value, observed)), "inside": low <= observed <= high}
                rows.append({"country": country, "method": name, "horizon": horizon, **score})
    return rows


def main() -> None:
    scores = pd.DataFrame(row for country in jhu_countries()[::2] for row in scores_of(country))
    sums = scores.groupby(["horizon", "country", "method"]).wis.sum().unstack()
    ratios = np.log(sums["latest"] / sums["from Saturday"]).groupby("horizon").mean()
    table = scores.pivot_table("inside", "horizon", "method").add_prefix("95% coverage, ")
    print(f"Every second country with over {FEWEST_CASES:,} cases: {scores.country.nunique()}")
    print(table.assign(relative_wis=np.exp(ratios)).round(2).to_string())


if __name__ == "__main__":
    main()
