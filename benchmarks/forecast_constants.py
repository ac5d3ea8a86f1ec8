"""Fit the weights in epilib/inference/incidence.py: `python -m benchmarks.forecast_constants`.

Only forecasts made before March 2021 are used. Every later one belongs to a test set.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from epilib.data.places import jhu_countries
from epilib.data.series import clean, load_series
from epilib.errors import EpilibError
from epilib.inference.extrapolation import HORIZONS, Array
from epilib.inference.forecast import MEDIAN, forecast
from epilib.inference.incidence import signs
from epilib.inference.scores import wis

ORIGINS = pd.date_range("2020-06-06", "2021-02-27", freq="7D")
FEWEST_CASES = 10_000


def past_forecasts() -> Iterator[tuple[str, Array, Array, Array]]:
    """The country, uncorrected quantiles, signs and outcomes of each forecast of cases."""
    for name in jhu_countries():
        series = load_series(None, name)
        reported = series.reported[["cases"]]
        if not series.population or reported.cases[: ORIGINS[-1]].max() <= FEWEST_CASES:
            continue
        weekly = reported.cases.ffill().diff(7).clip(lower=0)
        for origin in ORIGINS:
            with suppress(EpilibError):  # the series is still too short
                counts, _ = clean(reported[:origin])
                rows = forecast(counts, name, origin)
                quantiles = rows.value.to_numpy().reshape(len(HORIZONS), -1)
                seen = signs(counts.cases.to_numpy(float), quantiles[:, MEDIAN], series.population)
                yield name, quantiles, seen, weekly[rows.target_end_date.unique()].to_numpy()


def best_weights(countries: Array, quantiles: Array, seen: Array, outcomes: Array) -> Array:
    """The weights for one horizon that give the least geometric mean of the countries' scores."""

    def score(weights: Array) -> float:
        corrected = quantiles * np.exp(seen @ weights)[:, None]
        return np.log(np.bincount(countries, wis(corrected, outcomes))).mean()

    return minimize(score, np.zeros(seen.shape[1])).x


def main() -> None:
    names, quantiles, seen, outcomes = map(np.array, zip(*past_forecasts(), strict=True))
    countries, _ = pd.factorize(names)
    print(f"{len(names)} forecasts in {len(set(names))} countries")
    for week in range(len(HORIZONS)):
        weights = best_weights(countries, quantiles[:, week], seen[:, week], outcomes[:, week])
        print(weights.round(2).tolist())


if __name__ == "__main__":
    main()
