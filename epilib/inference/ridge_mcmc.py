"""MCMC for a posterior that lies along a thin, curved ridge, guided by a pilot sample.

A random walk must creep along such a ridge in steps as short as the ridge is thin. Here a pilot
sample finds the ridge, a change of coordinates straightens it, and independent Metropolis-Hastings
chains take long steps in the new coordinates. The pilot only shapes the proposals: a poor one makes
the chains slow, which their diagnostics show, and leaves their target as it is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import cycle, islice

import numpy as np
from scipy.optimize import brentq

from epilib.errors import EpilibError
from epilib.inference.mcmc import (
    ENOUGH_TIMES,
    LARGEST_R_HAT,
    LogLikelihood,
    Posterior,
    within_ranges,
)

_FIRST_CHECK = 3000  # steps
_PILOT_SIZE = 500
_PILOT_MOVES = 8  # of each point, after each rise in the likelihood's weight
_GUIDES = 12  # each straightens the ridge its own way, and frees chains that stick in another's
_SHUFFLE = 1.5  # how much their orders of the parameters differ
_REDRAWN = 0.15, 0.55  # the least and greatest share of coordinates that a step draws afresh
_LEVELS = np.array([0, 0.005, 0.02, 0.05, *np.linspace(0.1, 0.9, 9), 0.95, 0.98, 0.995, 1])
_WILD = 0.05  # the share of those that come from a Cauchy distribution, and not a histogram

# Takes points of the unit cube, one to a row, and returns their log densities.
_Density = Callable[[np.ndarray], np.ndarray]


def sample_guided(
    log_likelihood: LogLikelihood,
    ranges: Mapping[str, tuple[float, float]],
    chains: int,
    most_steps: int,
    seed: int = 0,
) -> Posterior:
    """Independent chains, with the ranges as flat priors and the first tenth as burn-in.

    Two pilots search the whole of the ranges, each on its own. The even chains start in one and
    the odd chains in the other, so that R-hat also tells if the two found different answers.
    The chains stop once they have converged with room to spare, or else after `most_steps`.
    """
    rng = np.random.default_rng(seed)
    low, high = np.array(list(ranges.values()), float).T
    log_posterior = within_ranges(log_likelihood, ranges)

    def density(points: np.ndarray) -> np.ndarray:
        return log_posterior(low + (high - low) * points)

    pilots = [_pilot(density, len(ranges), rng) for _ in range(2)]
    guides = [_Straightener(np.concatenate(pilots), rng) for _ in range(_GUIDES)]
    starts = np.array([rng.choice(pilots[k % 2]) for k in range(chains)])
    steps = _walk(density, guides, starts, density(starts), most_steps, rng)
    walk = (points for points, _ in steps)
    visited = list(islice(walk, _FIRST_CHECK))
    while True:
        chain = low + (high - low) * np.stack(visited)
        acceptance = np.diff(chain, axis=0, prepend=chain[:1]).any(axis=2).mean()
        posterior = Posterior(list(ranges), chain, len(chain) // 10, acceptance)
        if len(chain) == most_steps or _has_room_to_spare(posterior):
            return posterior
        visited += islice(walk, len(visited) // 2)


def _has_room_to_spare(posterior: Posterior) -> bool:
    """Stopping at the first bare pass would favour chains whose diagnostics were just lucky."""
    long_enough = posterior.length_in_times >= 1.3 * ENOUGH_TIMES
    return long_enough and posterior.r_hat - 1 <= 0.8 * (LARGEST_R_HAT - 1)


class _Histograms:
    """Proposes each coordinate as it is spread in a sample, with tails that can reach anywhere."""

    def __init__(self, sample: np.ndarray) -> None:
        spread = np.quantile(sample, _LEVELS, axis=0).T
        self._edges = spread + 0.1 * (_LEVELS - 0.5)  # no bin is empty, even if points repeat
        self._widths = np.diff(self._edges)
        self._heights = np.pad(np.diff(_LEVELS) / self._widths, ((0, 0), (1, 1)))
        self._axes = np.arange(len(spread))

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        level, place, wild = rng.random((3, count, len(self._axes)))
        bins = self._axes, np.searchsorted(_LEVELS, level, side="right") - 1
        usual = self._edges[bins] + place * self._widths[bins]
        return np.where(wild < _WILD, np.tan(np.pi * (place - 0.5)), usual)

    def log_density(self, points: np.ndarray) -> np.ndarray:
        usual = self._heights[self._axes, (points[..., None] >= self._edges).sum(axis=-1)]
        return np.log((1 - _WILD) * usual + _WILD / (np.pi * (1 + points**2))).sum(axis=-1)


class _Straightener:
    """Coordinates in which a sample is round: each is what remains of one parameter after a
    quadratic regression on those before it. That is a shear, so densities keep their ratios."""

    def __init__(self, sample: np.ndarray, rng: np.random.Generator) -> None:
        size = sample.shape[1]
        self._mean, self._spread = sample.mean(axis=0), sample.std(axis=0)
        # The parameters that the others fix most tightly come last, where most can explain them.
        tightness = np.diag(np.linalg.pinv(np.atleast_2d(np.cov(sample.T))))
        self._order = np.argsort(tightness * rng.lognormal(0, _SHUFFLE, size))
        self._forms, self._scales = np.zeros((size, size + 1, size + 1)), np.zeros(size)
        columns = self._standardised(sample)
        for k in range(size):
            i, j = np.triu_indices(k + 1)
            terms, target = columns[:, i] * columns[:, j], columns[:, k + 1]
            weights = np.linalg.lstsq(terms.T @ terms, terms.T @ target)[0]
            self._forms[k, i, j] = weights
            self._scales[k] = max((target - terms @ weights).std(), 1e-9)
        self.proposals = _Histograms(self.straighten(sample))

    def straighten(self, points: np.ndarray) -> np.ndarray:
        columns = self._standardised(points)
        explained = (columns @ self._forms * columns).sum(axis=2).T
        return (columns[:, 1:] - explained) / self._scales

    def bend(self, straight: np.ndarray) -> np.ndarray:
        """The inverse of `straighten`."""
        columns = np.ones((len(straight), len(self._forms) + 1))
        columns[:, 1:] = straight * self._scales
        for k, form in enumerate(self._forms):
            columns[:, k + 1] += np.einsum("ij,ij->i", columns @ form, columns)
        return self._mean + self._spread * columns[:, 1 + np.argsort(self._order)]

    def _standardised(self, points: np.ndarray) -> np.ndarray:
        """A column of ones, and then the parameters in their order."""
        scaled = (points - self._mean) / self._spread
        return np.column_stack([np.ones(len(points)), scaled[:, self._order]])


def _walk(
    density: _Density,
    guides: Sequence[_Straightener],
    points: np.ndarray,
    heights: np.ndarray,
    steps: int,
    rng: np.random.Generator,
    weight: float = 1,
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Metropolis-Hastings steps, each of which draws some straightened coordinates afresh.

    Points go in and come out with their `heights`, or log densities, which are costly to find.
    """
    for guide in islice(cycle(guides), steps):
        straight = guide.straighten(points)
        redrawn = rng.random(points.shape) < rng.uniform(*_REDRAWN, (len(points), 1))
        new_straight = np.where(redrawn, guide.proposals.draw(len(points), rng), straight)
        forth, back = guide.proposals.log_density(np.stack([new_straight, straight]))
        with np.errstate(over="ignore", invalid="ignore"):  # a wild proposal is simply refused
            new_points = guide.bend(new_straight)
        new_heights = density(new_points)
        with np.errstate(invalid="ignore"):  # and so is a move between two impossible points
            log_odds = weight * (new_heights - heights) + back - forth
        accepted = (log_odds > -rng.exponential(size=len(points))) & redrawn.any(axis=1)
        points = np.where(accepted[:, None], new_points, points)
        heights = np.where(accepted, new_heights, heights)
        yield points, heights


def _pilot(density: _Density, size: int, rng: np.random.Generator) -> np.ndarray:
    """A rough sample by tempering: the likelihood's weight rises in stages from 0 to 1."""
    points, weight = rng.random((_PILOT_SIZE, size)), 0.0
    heights = density(points)
    while weight < 1:
        possible = np.flatnonzero(np.isfinite(heights))
        if len(possible) < _PILOT_SIZE / 10:
            raise EpilibError("The likelihood is finite on too little of the ranges. Narrow them.")
        below_best = heights[possible] - heights[possible].max()
        rise = _bearable_rise(below_best, 1 - weight)
        weight = 1 if rise == 1 - weight else weight + rise
        chances = np.exp(rise * below_best)
        kept = rng.choice(possible, _PILOT_SIZE, p=chances / chances.sum())
        points, heights = points[kept], heights[kept]
        guides = [_Straightener(points, rng)]
        *_, (points, heights) = _walk(density, guides, points, heights, _PILOT_MOVES, rng, weight)
    settling = _walk(density, [_Straightener(points, rng)], points, heights, 3 * _PILOT_MOVES, rng)
    return np.concatenate([points for points, _ in settling][_PILOT_MOVES::3])


def _bearable_rise(heights: np.ndarray, most: float) -> float:
    """The rise in weight that leaves half of the points effective."""

    def surplus(rise: float) -> float:
        chances = np.exp(rise * heights)
        return chances.sum() ** 2 / (chances @ chances) - len(heights) / 2

    return most if surplus(most) >= 0 else brentq(surplus, 0, most, xtol=1e-300, rtol=1e-3)
