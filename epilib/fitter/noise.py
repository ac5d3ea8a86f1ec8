"""How observations scatter about the model. Each series has a `scale` of its own.

Twice the negative log likelihood, the deviance, is the sum of the squared `residuals` plus the
`price` of the scale. So least squares finds the maximum of the likelihood.
"""

from typing import Any

import numpy as np
from scipy import optimize, special, stats

Scale = Any  # a number, or a column of them for a batch

_NEXT_TO_NOBODY = 1e-9  # an expected count of exactly 0 would make any report impossible


class Noise:
    name: str
    scale_name: str | None = None  # None where the scatter is known
    counts = True

    def residuals(self, seen: np.ndarray, expected: np.ndarray, scale: Scale) -> np.ndarray:
        raise NotImplementedError

    def variance(self, expected: np.ndarray, scale: float) -> np.ndarray:
        raise NotImplementedError

    def price(self, seen: np.ndarray, scale: Scale) -> Scale:
        return 0.0

    def best_scale(self, seen: np.ndarray, expected: np.ndarray) -> float:
        return 0.0

    def limit(self, observations: int, fitted: int) -> float:
        """How far the deviance may rise inside a 95% interval."""
        return stats.chi2.ppf(0.95, 1)

    def band(self, mean: np.ndarray, variance: np.ndarray, spare: int) -> np.ndarray:
        """The central 95% of observations with this mean and variance: the lows and the highs."""
        mean = np.maximum(mean, _NEXT_TO_NOBODY)
        share = np.minimum(mean / variance, 1 - 1e-9)
        return stats.nbinom.ppf([[0.025], [0.975]], mean * share / (1 - share), share)


class Normal(Noise):
    """The scale is the standard deviation."""

    name, scale_name, counts = "normal", "sd", False

    def residuals(self, seen: np.ndarray, expected: np.ndarray, scale: Scale) -> np.ndarray:
        return (expected - seen) / scale

    def variance(self, expected: np.ndarray, scale: float) -> np.ndarray:
        return np.full_like(expected, scale**2)

    def price(self, seen: np.ndarray, scale: Scale) -> Scale:
        return 2 * len(seen) * np.log(scale / self._least(seen))

    def best_scale(self, seen: np.ndarray, expected: np.ndarray) -> float:
        return max(np.sqrt(np.mean((expected - seen) ** 2)), self._least(seen))

    def limit(self, observations: int, fitted: int) -> float:
        """By the F test, which allows for the scale being estimated from the same few data."""
        spare = observations - fitted
        return observations * np.log1p(stats.f.ppf(0.95, 1, spare) / spare)

    def band(self, mean: np.ndarray, variance: np.ndarray, spare: int) -> np.ndarray:
        return mean + stats.t.ppf([[0.025], [0.975]], spare) * np.sqrt(variance)

    def _least(self, seen: np.ndarray) -> float:
        """A closer fit than this would be to the solver's error."""
        return 1e-6 * (abs(seen).max() or 1.0)


class Poisson(Noise):
    name = "poisson"

    def residuals(self, seen: np.ndarray, expected: np.ndarray, scale: Scale) -> np.ndarray:
        expected = np.maximum(expected, _NEXT_TO_NOBODY)
        return np.sign(expected - seen) * np.sqrt(_deviance(seen, expected))

    def variance(self, expected: np.ndarray, scale: float) -> np.ndarray:
        return np.maximum(expected, _NEXT_TO_NOBODY)


class NegativeBinomial(Noise):
    """The variance is μ + (cv μ)². The scale is that cv, and the usual k is 1 / cv²."""

    name, scale_name = "negative binomial", "cv"

    def residuals(self, seen: np.ndarray, expected: np.ndarray, scale: Scale) -> np.ndarray:
        expected, k = np.maximum(expected, _NEXT_TO_NOBODY), scale**-2
        squares = _deviance(seen, expected) - _deviance(seen + k, expected + k)
        return np.sign(expected - seen) * np.sqrt(np.maximum(squares, 0))

    def variance(self, expected: np.ndarray, scale: float) -> np.ndarray:
        return np.maximum(expected, _NEXT_TO_NOBODY) + (scale * expected) ** 2

    def price(self, seen: np.ndarray, scale: Scale) -> Scale:
        k = scale**-2
        ways = -special.betaln(k, seen + 1) - np.log(seen + k)
        chance = special.xlogy(seen, seen / (seen + k)) - k * np.log1p(seen / k)
        return -2 * (ways + chance).sum(axis=-1, keepdims=np.ndim(scale) > 0)

    def best_scale(self, seen: np.ndarray, expected: np.ndarray) -> float:
        expected = np.maximum(expected, _NEXT_TO_NOBODY)

        def slope(log_k: float) -> float:
            k = np.exp(log_k)
            terms = special.digamma(seen + k) - special.digamma(k) - np.log1p(expected / k)
            return k * (terms + (expected - seen) / (expected + k)).sum()

        least, most = np.log([0.01, 1e3 * (1 + seen.max())])  # the most is as good as Poisson
        if slope(most) >= 0:
            return np.exp(-most / 2)
        log_k = optimize.brentq(slope, least, most, xtol=1e-6) if slope(least) > 0 else least
        return np.exp(-log_k / 2)


NOISES = {noise.name: noise for noise in (Normal(), Poisson(), NegativeBinomial())}


def _deviance(seen: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """That of Poisson counts, in a form that keeps its digits where the two nearly agree."""
    some = np.where(seen > 0, seen, 1)
    excess = (expected - seen) / some
    logarithm = np.where(excess > -0.5, np.log1p(excess.clip(-0.5)), np.log(expected / some))
    return 2 * np.where(seen > 0, seen * (excess - logarithm), expected)
