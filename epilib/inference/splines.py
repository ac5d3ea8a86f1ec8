"""A parameter that is free to rise and fall: a spline whose coefficients are fitted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logit

from epilib.engine import Schedule, spline
from epilib.params import Free

__all__ = ["FreeSpline"]


@dataclass(frozen=True)
class FreeSpline:
    """A positive rate (link "log") or a share ("logit") from day 0 to `last_day`, then level."""

    name: str
    last_day: float
    knot_days: float
    link: Literal["log", "logit"]

    @property
    def names(self) -> list[str]:
        intervals = max(1, round(self.last_day / self.knot_days))
        return [f"{self.name}[{k}]" for k in range(intervals + 3)]

    def parameters(self, guess: ArrayLike, low: float, high: float) -> dict[str, Free]:
        """The coefficients to fit. `guess` is one value, or values spread evenly over the days."""
        link = np.log if self.link == "log" else logit
        guesses = np.clip(np.atleast_1d(guess), low * 1.01, high / 1.01)
        places = np.linspace(-1, len(self.names) - 2, len(self.names)) / (len(self.names) - 3)
        starts = np.interp(places, np.linspace(0, 1, len(guesses)), link(guesses))
        return {k: Free(x, link(low), link(high)) for k, x in zip(self.names, starts, strict=True)}

    def schedule(self, theta: Mapping[str, ArrayLike]) -> Schedule:
        return spline(0, self.last_day, self._coefficients(theta), self.link)

    def roughness(self, theta: Mapping[str, ArrayLike]) -> np.ndarray:
        """Steps between neighbouring coefficients, as residuals that keep the curve smooth."""
        return np.diff(self._coefficients(theta), axis=0).T

    def _coefficients(self, theta: Mapping[str, ArrayLike]) -> np.ndarray:
        return np.array([theta[name] for name in self.names])
