"""A four-week forecast of the patients in beds, from their own counts and a forecast of cases.

The *load* is the cases of earlier days, weighted by the chance that a patient who was admitted
then is still in. The logarithm of the change in patients is a weighted sum of the load's coming
change (a rise counts for more), its last week's change, and the patients' own last week's change.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epilib.inference.extrapolation import FASTEST, FEW, Array
from epilib.inference.forecast import SHAPE
from epilib.inference.renewal import spread_out

STALE_DAYS = 14  # an older count is not today's level
FEWEST_DAYS = 7  # from the first count to the last
FEW_PATIENTS = 5  # added to both sides of a ratio
HALF_BELIEVED = 100  # with this many patients, half of their own change is taken for chance
KEPT = 0.7  # the share of a week's change that is left a week later

# Fitted to COVID-19 by `python -m benchmarks.patients FILE --fit`.
WEIGHTS = np.array([0.33, 0.29, 0.16, 0.52])  # of the `signs`
ERRORS = np.array([0.07, 0.29, 0.32, 0.42])  # from time, the change itself, roughness and chance


@dataclass(frozen=True, eq=False)
class Outlook:
    """What the forecast of each day rests on."""

    level: float  # the last count
    signs: Array  # (days, 4): the changes
    weeks: Array  # from the last count to each day
    roughness: float  # how far the logarithm of a count has lately strayed from its neighbours'

    def change(self, weights: Array = WEIGHTS, errors: Array = ERRORS) -> tuple[Array, Array]:
        """The logarithm of each day's median over the last count, and the size of its error."""
        change = self.signs @ weights
        rough = np.sqrt(self.weeks) * self.roughness
        chance = np.sqrt(np.minimum(self.weeks, 1) / (self.level + FEW_PATIENTS))
        sources = np.column_stack([self.weeks, change, rough, chance])
        return change, np.linalg.norm(sources * errors, axis=1)

    def quantiles(self) -> Array:
        change, width = self.change()
        factors = np.exp(change[:, None] + width[:, None] * SHAPE)
        return np.round((self.level + FEW_PATIENTS) * factors - FEW_PATIENTS).clip(0)


def still_in(stay_days: float) -> Array:
    """The share of patients who are still in bed 0, 1, ... days after their admission."""
    return np.exp(-np.arange(6 * stay_days) / stay_days)


def why_no_forecast(patients: pd.Series, today: pd.Timestamp) -> str:
    """Empty if the counts, which have no blanks, are enough for a forecast."""
    if patients.empty or (today - patients.index[-1]).days > STALE_DAYS:
        return f"there is no count from the last {STALE_DAYS} days"
    if (patients.index[-1] - patients.index[0]).days < FEWEST_DAYS:
        return f"the counts span less than {FEWEST_DAYS} days"
    return ""


def outlook_of(
    patients: pd.Series, cases: pd.Series, cases_ahead: pd.Series, stay_days: float
) -> Outlook:
    """For the days on which the forecast weeks of `cases_ahead` end. `cases` are daily totals."""
    last = patients.index[-1]
    load = _log_load(cases, cases_ahead, stay_days).reindex(
        [last - pd.Timedelta(days=7), last, *cases_ahead.index], method="nearest"
    )
    own = np.log(patients.asfreq("D").interpolate().to_numpy()[-57:] + FEW_PATIENTS)
    weeks = (cases_ahead.index - last).days.to_numpy() / 7
    fading = KEPT * (1 - KEPT**weeks) / (1 - KEPT)
    lately = np.clip([load.iloc[1] - load.iloc[0], own[-1] - own[-8]], -FASTEST, FASTEST)
    lately[1] *= patients.iloc[-1] / (patients.iloc[-1] + HALF_BELIEVED)
    coming = load.iloc[2:].to_numpy() - load.iloc[1]
    signs = np.column_stack([coming, coming.clip(0), np.outer(fading, lately)])
    bends = np.diff(own[::-7], 2)
    roughness = np.sqrt((np.sum(bends**2) + 0.1**2) / (len(bends) + 1))
    return Outlook(patients.iloc[-1], signs, weeks, roughness)


def _log_load(cases: pd.Series, cases_ahead: pd.Series, stay_days: float) -> pd.Series:
    """By day. Each week's cases are placed on its middle day."""
    past = cases.diff(7).dropna()
    weeks = pd.concat([past, cases_ahead[cases_ahead.index > past.index[-1]]])
    logs = np.log(weeks + FEW).shift(-3, "D")
    stay = still_in(stay_days)
    days = pd.date_range(end=cases_ahead.index[-1], periods=len(stay) + 56)
    daily = np.exp(logs.asfreq("D").interpolate().reindex(days, method="nearest"))
    return pd.Series(np.log(spread_out(daily.to_numpy(), stay)), days)
