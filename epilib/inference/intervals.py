"""The values of a fitted parameter that the data allow, found by searching along its profile."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from epilib.errors import unknown
from epilib.inference.fitting import Fit, Free, Residuals, refit

__all__ = ["Interval", "likelihood_interval"]

# Shares of the way from the estimate to a bound. Short steps come first, so that each refit starts
# near its answer and follows a ridge instead of falling off it.
_WALK = (1 / 16, 1 / 4, 1 / 2, 1)
_TOLERANCE = 1e-7  # a looser refit stalls on a ridge, which makes the interval too narrow
_MARGIN = 0.01  # of the distance between the bounds
_DECISIVE = 0.9  # of the way up to the limit
_PRECISION = 0.005  # of the limit, or of the step in which it is crossed


@dataclass(frozen=True)
class Interval:
    """An end that equals a bound is one that the data did not set."""

    low: float
    high: float
    sse: pd.Series  # the profile, by each value that was tried


def likelihood_interval(residuals: Residuals, best: Fit, name: str) -> Interval:
    """The stretch around the estimate over which refitting the rest keeps under `best.sse_limit`.

    Each end is searched for, because a profile that is flat and then steep, as along a ridge that
    runs into a bound, cannot be interpolated from a grid.
    """
    if name not in best.free:
        raise unknown("fitted parameter", name, best.free)
    estimate = best.values[name]
    values_at, sse_at = {estimate: best.values}, {estimate: best.sse}

    def add(value: float) -> None:
        # Beyond the limit the others may have left the ridge, so only points within it are starts.
        within = [tried for tried, sse in sse_at.items() if sse <= best.sse_limit]
        near = values_at[min(within, key=lambda tried: abs(tried - value))]
        values, sse = _refit_others(residuals, best, near | {name: value}, name)
        # A search that stalls would cut the interval short, so one that may end it is made again.
        if sse - best.sse > _DECISIVE * (best.sse_limit - best.sse):
            again = _refit_others(residuals, best, values, name)
            values, sse = min((values, sse), again, key=lambda found: found[1])
        values_at[value], sse_at[value] = values, sse

    def excess(value: float) -> float:
        """How far the profile is over the limit, on a scale where a parabola is straight."""
        if value not in sse_at:
            add(value)
        over = np.sqrt(max(sse_at[value] - best.sse, 0) / (best.sse_limit - best.sse)) - 1
        return 0 if abs(over) < _PRECISION else over

    def end_towards(bound: float) -> float:
        inside, walk = estimate, [*_WALK]
        while _is_tiny(best, name) and walk[0] * abs(bound - estimate) > abs(estimate) / 16:
            walk.insert(0, walk[0] / 4)
        for share in walk:
            value = (1 - share) * estimate + share * bound
            if excess(value) > 0:
                return brentq(excess, inside, value, xtol=_PRECISION * abs(value - inside))
            inside = value
        return bound

    low, high = end_towards(best.free[name].low), end_towards(best.free[name].high)
    return Interval(low, high, pd.Series(sse_at).sort_index())


def _refit_others(
    residuals: Residuals, best: Fit, values: dict[str, float], held: str
) -> tuple[dict[str, float], float]:
    """The values and the sum of squares at the end of a search from these values."""
    others = {k: _from(values[k], best, k) for k in best.free if k != held}
    return refit(residuals, {**values, **others}, _TOLERANCE)


def _from(start: float, best: Fit, name: str) -> Free:
    """A search that starts on a bound takes tiny steps and may stop early, so it starts inside."""
    free = best.free[name]
    margin = _MARGIN * (free.high - free.low)
    if _is_tiny(best, name):
        margin = _MARGIN * abs(best.values[name])
    return Free(np.clip(start, free.low + margin, free.high - margin), free.low, free.high)


def _is_tiny(best: Fit, name: str) -> bool:
    """Whether an estimate is far smaller than its bounds are wide, without lying on one."""
    free = best.free[name]
    return 0 < abs(best.values[name]) < 1e-3 * (free.high - free.low) and name not in best.at_bound
