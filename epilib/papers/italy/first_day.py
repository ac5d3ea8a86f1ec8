"""The state on the first day of notebook 05's own fit, from cases and deaths alone."""

import numpy as np
import pandas as pd

from epilib.inference.fitting import Free


def first_state(counts: pd.DataFrame, day: pd.Timestamp, infectious_days: float) -> dict:
    """I, R and D on a day, and the total cases C. No count of recoveries is needed."""
    cases, deaths = counts.cases[day], counts.deaths[day]
    infectious = min(still_infectious(counts.cases, day, infectious_days), cases - deaths)
    return {"I": infectious, "R": cases - deaths - infectious, "D": deaths, "C": cases}


def first_exposed(cases: pd.Series, population: float) -> Free:
    """Where to search for the number exposed on the first day, to judge by the first week."""
    first_week = cases.iloc[7] - cases.iloc[0] + 1
    most = min(20 * first_week, (population - cases.iloc[0]) / 2)
    return Free(min(first_week / 2, most), 0, most)


def still_infectious(cases: pd.Series, day: pd.Timestamp, infectious_days: float) -> float:
    """How many of the cases up to a day the model has in I, which they leave at a steady rate.

    A series may begin in mid-epidemic. The cases of its first total are then taken to have come
    at the pace of its first week, so that the old ones do not count as infectious."""
    new = cases.diff().fillna(0)
    new.iloc[0] = min(cases.iloc[0], new.iloc[1:8].mean() * infectious_days)
    recent = new[:day]
    ages = (day - recent.index).days.to_numpy() + 0.5
    return recent.to_numpy() @ np.exp(-ages / infectious_days)
