"""Coordinates that suit notebook 10's posterior. The notebook gives its model and likelihood."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from epilib.inference.mcmc import LogLikelihood, Posterior
from epilib.inference.ridge_mcmc import sample_guided

Theta = Mapping[str, Any]  # the model's parameters, and the first cases n_0

_POSITIVE = ("R_0", "T_inc", "T_dur", "T_r1", "T_r2", "f", "T_b")
_CUTS = ("b", "L")
_ENDLESS = 1e100  # a population that no epidemic depletes


def sample_posterior(
    log_density: LogLikelihood,
    expected: Callable[[Theta], np.ndarray],
    observed: np.ndarray,
    fixed: Theta,
    ranges: Mapping[str, tuple[float, float]],
    params: Any,
) -> Posterior:
    """Sample the parameters in `ranges`, and n_0, with the `fixed` ones held.

    `log_density` is that of the parameters and of log n_0. The counts `expected` and `observed`
    are arrays (..., series, week), and the sum of their first series is the size of the wave.

    The data fix products of the parameters, so the chains move in their logarithms, where products
    are sums. They fix the size of the wave most tightly of all, so that size takes the place of
    n_0, which a first run works out. The posterior is the same in any coordinates.
    """
    reported = observed[0].sum()

    def natural(point: Theta) -> dict[str, Any]:
        theta = {name: _from_scale(name, point[name]) for name in ranges}
        from_one = expected({**fixed, **theta, "N": _ENDLESS, "n_0": 1})
        per_first_case = np.fmax(from_one[:, 0].sum(axis=-1), 1 / _ENDLESS)
        return theta | {"n_0": np.exp(point["size"]) * reported / per_first_case}

    def log_density_of(point: Theta) -> np.ndarray:
        theta = natural(point)
        possible = theta["n_0"] < fixed["N"] / 2
        theta["n_0"] = np.where(possible, theta["n_0"], 1)
        log_jacobian = sum(point[name] for name in _POSITIVE) - sum(point[name] for name in _CUTS)
        return np.where(possible, log_density({**fixed, **theta}) + log_jacobian, -np.inf)

    scaled = {name: tuple(_to_scale(name, np.array(ends))) for name, ends in ranges.items()}
    # The first run knows no immunity, so it overshoots by more where more people were infected.
    scaled["size"] = -2, 2 + 100 * reported / fixed["N"]
    sampled = sample_guided(log_density_of, scaled, params.walkers, params.steps, params.seed)

    # Most steps stay put, and only a new point needs its first run.
    walks = sampled.chain.swapaxes(0, 1)
    moved = np.diff(walks, axis=1, prepend=np.nan).any(axis=2)
    visited = natural(dict(zip(scaled, walks[moved].T, strict=True)))
    latest = moved.cumsum().reshape(moved.shape).T - 1
    return replace(sampled, names=list(visited), chain=np.column_stack([*visited.values()])[latest])


def _to_scale(name: str, value: np.ndarray) -> np.ndarray:
    if name in _CUTS:
        return -np.log1p(-value)
    return np.log(value) if name in _POSITIVE else value


def _from_scale(name: str, value: np.ndarray) -> np.ndarray:
    if name in _CUTS:
        return -np.expm1(-value)
    return np.exp(value) if name in _POSITIVE else value
