"""Posterior samples with flat priors, and a plain verdict on their convergence.

`sample` explores around a good point through emcee. `ridge_mcmc.sample_guided` needs no such point,
and is far quicker where the data tie the parameters to a thin ridge.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import emcee
import numpy as np
import pandas as pd
from scipy.special import ndtri
from scipy.stats import rankdata

from epilib.errors import EpilibError
from epilib.inference.batches import called, check_ranges, one_row_each

__all__ = ["Posterior", "sample"]

ENOUGH_TIMES = 50  # emcee's rule: a shorter chain cannot even estimate its autocorrelation time
LARGEST_R_HAT = 1.02

# Takes each parameter as an array over a batch, and returns a number for each member.
LogLikelihood = Callable[[dict[str, np.ndarray]], np.ndarray]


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
        with np.errstate(invalid="ignore"):  # a walker that never moved has no such time
            times = emcee.autocorr.integrated_time(kept, tol=0)
        table["autocorrelation time"] = times
        table["effective sample size"] = kept[..., 0].size / times
        table["R-hat"] = [r_hat(walks) for walks in np.moveaxis(kept, 2, 0)]
        return table

    @property
    def length_in_times(self) -> float:
        """The kept chain's length, in autocorrelation times of its slowest parameter."""
        times = self.summary["autocorrelation time"].to_numpy()
        return (len(self.chain) - self.burn_in) / times.max()

    @property
    def r_hat(self) -> float:
        """The R-hat of the parameter on which the walkers agree least."""
        return self.summary["R-hat"].to_numpy().max()

    @property
    def converged(self) -> bool:
        return bool(self.length_in_times >= ENOUGH_TIMES and self.r_hat <= LARGEST_R_HAT)

    def draws(self, count: int, seed: int = 0) -> pd.DataFrame:
        kept = self.chain[self.burn_in :].reshape(-1, len(self.names))
        return pd.DataFrame(np.random.default_rng(seed).choice(kept, count), columns=self.names)

    def __str__(self) -> str:
        verdict = "has converged" if self.converged else "**has not converged**"
        return (
            f"The chain {verdict}: after burn-in it is {self.length_in_times:.0f} autocorrelation "
            f"times long, where {ENOUGH_TIMES} are needed, and its largest R-hat is "
            f"{self.r_hat:.3f}, where {LARGEST_R_HAT} is allowed. The smallest effective sample "
            f"size is {self.summary['effective sample size'].min():,.0f}, and "
            f"{self.acceptance:.0%} of proposals were accepted."
        )


def r_hat(walks: np.ndarray) -> float:
    """How much wider all chains [step, chain] spread than a half of one does; 1 if they agree.

    As Vehtari et al. (2021) advise, it is taken on ranks, both of the values and of their
    distances from the median, so that it sees chains that differ in place or in width.
    """
    walks = walks[:: 1 + len(walks) // 2000]  # ranking more steps would only cost time
    half = len(walks) // 2
    if half < 2:
        return np.inf
    halves = np.hstack([walks[:half], walks[-half:]])
    ratios = []
    for values in halves, abs(halves - np.median(halves)):
        scores = ndtri((rankdata(values).reshape(values.shape) - 3 / 8) / (values.size + 1 / 4))
        within = scores.var(axis=0, ddof=1).mean()
        between = scores.mean(axis=0).var(ddof=1)
        ratios.append((half - 1) / half + between / within if within else np.inf)
    return float(np.sqrt(max(ratios)))


def within_ranges(
    log_likelihood: LogLikelihood, ranges: Mapping[str, tuple[float, float]]
) -> Callable[[np.ndarray], np.ndarray]:
    """The log posterior of points, one to a row. Outside the ranges, or if NaN, it is -inf."""
    low, high = np.array(list(ranges.values())).T

    def log_posterior(points: np.ndarray) -> np.ndarray:
        result = np.full(len(points), -np.inf)
        if (inside := ((low <= points) & (points <= high)).all(axis=1)).any():
            found = called(log_likelihood, dict(zip(ranges, points[inside].T, strict=True)))
            found = one_row_each("The log likelihood", found, inside.sum(), width=1)[:, 0]
            result[inside] = np.where(np.isnan(found), -np.inf, found)
        return result

    return log_posterior


def sample(
    log_likelihood: LogLikelihood,
    ranges: Mapping[str, tuple[float, float]],
    start: Mapping[str, float],
    walkers: int,
    steps: int,
    seed: int = 0,
    strides: Sequence[float] = (0.1, 0.2, 0.4),
) -> Posterior:
    """Start the walkers around a good point, and drop the first fifth of the steps.

    A walker moves by one of the `strides` times the gap between two others.
    """
    check_ranges(ranges)
    if missing := [name for name in ranges if name not in start]:
        raise EpilibError(f"The start needs a value for {missing[0]!r}.")
    if walkers < 2 * len(ranges):
        raise EpilibError(f"{len(ranges)} parameters need at least {2 * len(ranges)} walkers.")
    low, high = np.array(list(ranges.values())).T
    jitter = 1e-3 * (high - low)
    centre = np.clip([start[name] for name in ranges], low + jitter, high - jitter)
    first = centre + jitter * np.random.default_rng(seed).uniform(-1, 1, (walkers, len(ranges)))
    # Differential evolution follows a narrow ridge far better than the default stretch move.
    moves = [emcee.moves.DEMove(gamma0=stride) for stride in strides]
    sampler = emcee.EnsembleSampler(
        walkers, len(ranges), within_ranges(log_likelihood, ranges), moves=moves, vectorize=True
    )
    state = emcee.State(first, random_state=np.random.RandomState(seed).get_state())
    sampler.run_mcmc(state, steps)
    return Posterior(
        list(ranges), sampler.get_chain(), steps // 5, sampler.acceptance_fraction.mean()
    )
