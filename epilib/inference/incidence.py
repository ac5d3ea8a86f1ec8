"""How the number of cases per head bends a forecast of COVID-19 cases.

Where many people are falling ill, a rise ends sooner: the susceptible run short, people take care
and governments act. A trend cannot see that, so its quantiles are multiplied by a factor.
"""

import numpy as np

from epilib.inference.extrapolation import FASTEST, FEW, Array, last_days

# Cases a week per head. Below this, a country's incidence says more of its testing than of its
# epidemic, and constants fitted in some countries made the forecasts of others worse.
HIGH_INCIDENCE = 100 / 100_000

# A row for each week ahead, and a column for each of the `signs`. They were fitted to forecasts
# made before March 2021. `python -m benchmarks.forecast_constants` fits them again, to within
# 0.06 of each: the optimum is flat, and moves with small changes to the cleaning.
WEIGHTS = np.array(
    [
        [0.0, -0.18, -0.06, 0.08],
        [0.0, -0.24, -0.14, 0.0],
        [-0.01, -0.27, -0.21, -0.15],
        [-0.02, -0.34, -0.29, -0.32],
    ]
)


def signs(cases: Array, median: Array, population: float) -> Array:
    """What the factor depends on, from daily totals and the forecast's medians. Shape (4, 4)."""
    weekly = last_days(cases) + FEW
    expected_change = np.log((median + FEW) / weekly[-1])
    excess = max(np.log(weekly[-1] / population / HIGH_INCIDENCE), 0)
    rise = np.clip(np.log(weekly[-1] / weekly[-8]), 0, FASTEST)
    return np.column_stack(np.broadcast_arrays(1, expected_change, excess, rise * excess))


def factor(cases: Array, median: Array, population: float) -> Array:
    """What to multiply each week's quantiles by."""
    return np.exp((WEIGHTS * signs(cases, median, population)).sum(axis=1))
