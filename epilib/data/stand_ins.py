"""Synthetic data in place of an input that is out of reach, always labelled as such."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from epilib import run_state, settings
from epilib.data.sources import Unavailable

T = TypeVar("T")

SIMULATED = "a series simulated from published parameters, with seeded noise"
LAST_DAY = pd.Timestamp("2021-01-02")  # of the release that the papers' counts come from


def real_or_stand_in(real: Callable[[], T], stand_in: Callable[[], T], description: str) -> T:
    """Only a notebook that is about a paper's own country allows stand-ins."""
    try:
        return real()
    except Unavailable as missing:
        run = run_state.current()
        if not run.rules.may_stand_in or settings.requires_data():
            raise
        if missing.name not in dict(run.stand_ins):
            print(f"STAND-IN for {missing.name}: {description}. What follows from it is no result.")
        run.stand_ins.append((missing.name, description))
        return stand_in()


def with_noise(totals: pd.DataFrame) -> pd.DataFrame:
    """Each day's count drawn around its mean, with 20% of spread beyond Poisson's."""
    random = np.random.default_rng(0)
    daily = totals.diff().fillna(0).clip(lower=0)
    counts = random.poisson(daily * random.gamma(25, 1 / 25, daily.shape))
    return (
        np.ceil(totals.iloc[0]).astype(int)
        + pd.DataFrame(counts, totals.index, totals.columns).cumsum()
    )
