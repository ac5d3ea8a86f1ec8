"""The numbers that the ITA report asks of a run, and their limits over many runs."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

PEAKS = {"I": "symptomatic", "H": "hospital", "L": "ICU"}
OUTPUTS = ["M", "D", *PEAKS]  # what `outcomes` reads
LIMITS = {"median": 0.5, "lowest": 0, "highest": 1}


def first_day(happened: np.ndarray, days: np.ndarray | None = None) -> np.ndarray:
    """The first day on which something is true, or infinity. The last axis runs over the days."""
    place = happened.argmax(axis=-1)
    return np.where(happened.any(axis=-1), place if days is None else days[place], np.inf)


def outcomes(
    run: Mapping[str, np.ndarray], icu_beds: ArrayLike, days: np.ndarray
) -> dict[str, np.ndarray]:
    """Totals, peaks and their days. A day that does not come within the run is infinity."""
    numbers = {"infections": run["M"][..., -1], "deaths": run["D"][..., -1]}
    for name, meaning in PEAKS.items():
        peak = run[name].max(axis=-1)
        has_passed = run[name][..., -1] < peak
        numbers[f"peak {meaning}"] = peak
        numbers[f"peak {meaning} day"] = np.where(has_passed, days[run[name].argmax(-1)], np.inf)
    numbers["ICU full on day"] = first_day(run["L"] > np.asarray(icu_beds)[..., None], days)
    return numbers


def limits(numbers: Mapping[str, Any]) -> pd.DataFrame:
    """The median, lowest and highest of each number over the runs. Each is some run's own."""
    columns = {
        name: np.quantile(runs, [*LIMITS.values()], method="lower")
        for name, runs in numbers.items()
    }
    return pd.DataFrame(columns, pd.Index(LIMITS, name="of the runs"), dtype=float).round()


def with_limits(central: Mapping[str, Any], runs: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """Each number, followed by its lowest and highest along the first axis of the runs."""
    columns = {}
    for name, value in central.items():
        columns[name] = np.round(value)
        columns[f"{name}, lowest"] = np.round(np.min(runs[name], axis=0))
        columns[f"{name}, highest"] = np.round(np.max(runs[name], axis=0))
    return columns


def as_dates(days: ArrayLike, day_zero: Any) -> pd.DatetimeIndex:
    """Days on the calendar. One that never comes is left blank."""
    finite = np.where(np.isfinite(days), days, np.nan)
    return pd.Timestamp(day_zero) + pd.to_timedelta(finite, unit="D")
