"""Notebook 10's plumbing: runs of the cohort model, and coordinates that suit its posterior."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import simulate
from epilib.inference.mcmc import LogLikelihood, Posterior
from epilib.inference.ridge_mcmc import sample_guided
from epilib.models.cohorts import COHORTS

Theta = Mapping[str, Any]  # the model's parameters but for h, and the first cases n_0

_POSITIVE = ("R_0", "T_inc", "T_dur", "T_r1", "T_r2", "f", "T_b")
_CUTS = ("b", "L")
_ENDLESS = 1e100  # a population that no epidemic depletes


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
    """Sample the parameters in `params.ranges`, and n_0, with the `fixed` ones held.

    `log_density` is that of the parameters and of log n_0. `cases` holds the reported totals on
    the first and the last day that it scores, by their numbers.

    The data fix products of the parameters, so the chains move in their logarithms, where products
    are sums. They fix the size of the wave most tightly of all, so that size takes the place of
    n_0, which a first run works out. The posterior is the same in any coordinates.
    """
    reported = cases.iloc[-1] - cases.iloc[0]

    def natural(point: Theta) -> dict[str, Any]:
        theta = {name: _from_scale(name, point[name]) for name in params.ranges}
        from_one = {**fixed, **theta, "N": _ENDLESS, "n_0": 1}
        totals = solve(from_one, [0, *cases.index], ["C"], params.step)[:, 0]
        per_first_case = np.fmax(totals[:, -1] - totals[:, 1], 1 / _ENDLESS)
        return theta | {"n_0": np.exp(point["size"]) * reported / per_first_case}

    def log_density_of(point: Theta) -> np.ndarray:
        theta = natural(point)
        possible = theta["n_0"] < fixed["N"] / 2
        theta["n_0"] = np.where(possible, theta["n_0"], 1)
        log_jacobian = sum(point[name] for name in _POSITIVE) - sum(point[name] for name in _CUTS)
        return np.where(possible, log_density({**fixed, **theta}) + log_jacobian, -np.inf)

    ranges = {name: tuple(_to_scale(name, np.array(ends))) for name, ends in params.ranges.items()}
    # The first run knows no immunity, so it overshoots by more where more people were infected.
    ranges["size"] = -2, 2 + 100 * reported / fixed["N"]
    sampled = sample_guided(log_density_of, ranges, params.walkers, params.steps, params.seed)

    visited, order = np.unique(sampled.chain.reshape(-1, len(ranges)), axis=0, return_inverse=True)
    converted = pd.DataFrame(natural(dict(zip(ranges, visited.T, strict=True))))
    chain = converted.to_numpy()[order].reshape(sampled.chain.shape)
    return replace(sampled, names=list(converted), chain=chain)


def _to_scale(name: str, value: np.ndarray) -> np.ndarray:
    if name in _CUTS:
        return -np.log1p(-value)
    return np.log(value) if name in _POSITIVE else value


def _from_scale(name: str, value: np.ndarray) -> np.ndarray:
    if name in _CUTS:
        return -np.expm1(-value)
    return np.exp(value) if name in _POSITIVE else value
