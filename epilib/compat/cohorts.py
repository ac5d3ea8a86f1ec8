"""How notebook 10 of release 0.2.0 ran the package's cohort model. Today's declares its own."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import simulate
from epilib.inference.mcmc import LogLikelihood, Posterior
from epilib.models.cohorts import COHORTS
from epilib.papers.cohorts import posterior
from epilib.papers.cohorts.posterior import Theta


def solve(theta: Theta, days: ArrayLike, outputs: Sequence[str], step: float | None) -> np.ndarray:
    """The outputs as an array (..., output, day), by Euler's method or, with no step, exactly."""
    values = {**theta, "h": step or 1e-9}
    first = values.pop("n_0")
    initial = {"I_1": theta["f"] * first, "I_2": (1 - theta["f"]) * first}
    run = simulate(COHORTS, values, initial, days, outputs, step=step, flag_failures=True)
    return np.stack([run[name] for name in outputs], axis=-2)


def sample_posterior(
    log_density: LogLikelihood, fixed: Theta, cases: pd.Series, params: Any
) -> Posterior:
    """`cases` holds the reported totals on the first and the last day scored, by their numbers."""

    def expected(theta: Theta) -> np.ndarray:
        return np.diff(solve(theta, [0, *cases.index], ["C"], params.step)[..., 1:])

    observed = np.diff([cases.to_numpy()])
    return posterior.sample_posterior(log_density, expected, observed, fixed, params.ranges, params)
