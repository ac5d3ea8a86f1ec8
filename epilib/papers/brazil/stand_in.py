"""A stand-in for Brazil's counts: the published parameters, replayed with seeded noise."""

import pandas as pd

from epilib.data.stand_ins import LAST_DAY, with_noise
from epilib.models.brazil import cumulative_cases
from epilib.params.loading import shipped_params


def counts() -> pd.DataFrame:
    """Cumulative cases, deaths and recovered."""
    params = shipped_params("brazil")
    dates = pd.date_range(params.start, LAST_DAY, name="date")
    cases = cumulative_cases(params.published, params.population, len(dates) - 1)
    return with_noise(pd.DataFrame({"cases": cases, "deaths": 0.0, "recovered": 0.0}, dates))
