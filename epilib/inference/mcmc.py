"""Posterior samples through emcee, with flat priors, and a plain verdict on convergence."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import emcee
import numpy as np
import pandas as pd

from epilib.errors import EpilibError

__all__ = ["Posterior", "sample"]

ENOUGH_TIMES = 50  # emcee's rule: a shorter chain cannot even estimate its autocorrelation time


@dataclass(frozen=True)
class Posterior:
    names: list[str]
    chain: np.ndarray  # [step, walker, parameter], burn-in included
    burn_in: int
    acceptance: float

    @cached_property
    def summary(self) -> pd.DataFrame:
        kept = self.chain[self.burn_in :]
        quantiles = np.quantile(kept, [0.5, 0.05, 0.95], axis=(0, 1)).T
        table = pd.DataFrame(
            quantiles, pd.Index(self.names, name="parameter"), ["median", "5%", "95%"]
        )
        times = emcee.autocorr.integrated_time(kept, tol=0)
        table["autocorrelation time"] = times
        table["effective sample size"] = kept[..., 0].size / times
        return table

    @property
    def length_in_times(self) -> float:
        """The kept chain's length, in autocorrelation times of its slowest parameter."""
        times = self.summary["autocorrelation time"].to_numpy()
        return (len(self.chain) - self.burn_in) / times.max()

    @property
    def converged(self) -> bool:
        return bool(self.length_in_times >= ENOUGH_TIMES)

    def draws(self, count: int, seed: int = 0) -> pd.DataFrame:
        kept = self.chain[self.burn_in :].reshape(-1, len(self.names))
        return pd.DataFrame(np.random.default_rng(seed).choice(kept, count), columns=self.names)

    def __str__(self) -> str:
        verdict = "has converged" if self.converged else "**has not converged**"
        return (
            f"The chain {verdict} by emcee's rule: after burn-in it is {self.length_in_times:.0f} "
            f"autocorrelation times long, and the rule asks for {ENOUGH_TIMES}. The smallest "
            f"effective sample size is {self.summary['effective sample size'].min():,.0f}, and "
            f"{self.acceptance:.0%} of proposals were accepted."
        )


def sample(
    log_likelihood: Callable[[dict[str, np.ndarray]], np.ndarray],
    ranges: Mapping[str, tuple[float, float]],
    start: Mapping[str, float],
    walkers: int,
    steps: int,
    seed: int = 0,
) -> Posterior:
    """Start the walkers around a good point, and drop the first fifth of the steps."""
    if walkers < 2 * len(ranges):
        raise EpilibError(f"{len(ranges)} parameters need at least {2 * len(ranges)} walkers.")
    low, high = np.array(list(ranges.values())).T

    def log_posterior(points: np.ndarray) -> np.ndarray:
        result = np.full(len(points), -np.inf)
        if (inside := ((low <= points) & (points <= high)).all(axis=1)).any():
            found = log_likelihood(dict(zip(ranges, points[inside].T, strict=True)))
            result[inside] = np.where(np.isnan(found), -np.inf, found)
        return result

    jitter = 1e-3 * (high - low)
    centre = np.clip([start[name] for name in ranges], low + jitter, high - jitter)
    first = centre + jitter * np.random.default_rng(seed).uniform(-1, 1, (walkers, len(ranges)))
    # Differential evolution follows a narrow ridge far better than the default stretch move.
    moves = [emcee.moves.DEMove(gamma0=scale) for scale in (0.1, 0.2, 0.4)]
    sampler = emcee.EnsembleSampler(
        walkers, len(ranges), log_posterior, moves=moves, vectorize=True
    )
    state = emcee.State(first, random_state=np.random.RandomState(seed).get_state())
    sampler.run_mcmc(state, steps)
    return Posterior(
        list(ranges), sampler.get_chain(), steps // 5, sampler.acceptance_fraction.mean()
    )
