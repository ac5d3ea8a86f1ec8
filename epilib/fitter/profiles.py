"""The interval of anything that depends on the parameters, from the profile of the likelihood.

One more residual pulls the quantity towards a target while all parameters are refitted. Wherever
that search ends, it ends on the profile. So a parameter, a formula and R0 are all treated alike.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from epilib.inference.minimiser import OfPoints, Space, minimise

Quantity = Callable[[np.ndarray], np.ndarray]  # one number for each point

_SLACK = 0.03  # of the distance from the estimate: a miss of the target that costs as much as 1
_PRECISION = 0.02  # of the limit's height; the rest of the way is taken as straight
_ENDLESS = 100  # times the size of the estimate


@dataclass(frozen=True)
class Profile:
    residuals: OfPoints
    space: Space
    best: np.ndarray
    deviance: float
    limit: float  # of the rise in the deviance

    def end(self, quantity: Quantity, step: float) -> float:
        """Where the profile reaches the limit, on the side of a first `step`.

        A profile that stays under it ends where the bounds stop the quantity, or at infinity.
        """
        estimate = quantity(self.best[None])[0]
        start, inside, reached = self.best, 0.0, 0.0  # the furthest that is known to be inside

        @cache
        def tried(target: float) -> tuple[np.ndarray, float, float]:
            """The point, how many steps it lies from the estimate, and the profile's height."""
            slack = _SLACK * abs(step) * max(1, reached)
            point, height = self._pulled(quantity, estimate + target * step, slack, start)
            return point, (quantity(point[None])[0] - estimate) / step, height

        def excess(target: float) -> float:
            over = tried(target)[2] - 1 if target else -1
            return 0 if abs(over) < _PRECISION else over

        target = 1.0
        while excess(target) < 0:
            point, steps, height = tried(target)
            if steps - reached < 0.01 * (target - inside):
                return estimate + max(steps, reached) * step
            if steps > _ENDLESS * max(1, abs(estimate / step)):
                return np.inf * step
            start, inside, reached = point, target, steps
            target /= max(height, 0.25)
        if excess(target) > 0:
            target = brentq(excess, inside, target, xtol=1e-9, rtol=0.002)
        _, steps, height = tried(target)
        return estimate + step * (steps if excess(target) else steps / height)

    def _pulled(
        self, quantity: Quantity, target: float, slack: float, start: np.ndarray
    ) -> tuple[np.ndarray, float]:
        """A point of the profile, and its height: 1 at the limit, and straight for a parabola."""

        def residuals(points: np.ndarray) -> np.ndarray:
            return np.column_stack([self.residuals(points), (quantity(points) - target) / slack])

        tolerance = min(1e-6, 1e-4 / self.deviance)
        found = minimise(residuals, self.space, start, tolerance, most_steps=300)
        rise = found.fun[:-1] @ found.fun[:-1] - self.deviance
        return found.x, np.sqrt(max(rise, 0) / self.limit)
