"""Bounded least squares through lmfit, from several starts, and profiles of the result."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.stats import chi2, qmc

from epilib.engine.kernels import RUNS_SIDE_BY_SIDE
from epilib.errors import EpilibError, unknown
from epilib.params import Free

if TYPE_CHECKING:
    from lmfit.minimizer import MinimizerResult

__all__ = ["Fit", "Free", "least_squares", "profile", "supported_range"]

# Takes each free parameter as an array over a batch, and returns (batch, observations).
Residuals = Callable[[dict[str, np.ndarray]], np.ndarray]
Parameters = Mapping[str, float | Free]

_STEP = 1e-6  # of a parameter's size: well above the solver's error, well below any curvature


@dataclass(frozen=True)
class Fit:
    values: dict[str, float]  # the fixed parameters too
    free: dict[str, Free]
    residuals: np.ndarray
    jacobian: np.ndarray
    converged: bool
    sse_by_start: tuple[float, ...] = ()
    result: "MinimizerResult" = field(default=None, repr=False, compare=False)  # lmfit's own

    @property
    def sse(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def rmse(self) -> float:
        return float(np.sqrt(self.sse / len(self.residuals)))

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, for Gaussian errors of one unknown size."""
        count = len(self.residuals)
        return count * np.log(self.sse / count) + len(self.free) * np.log(count)

    @property
    def estimates(self) -> pd.Series:
        return pd.Series({name: self.values[name] for name in self.free})

    @property
    def at_bound(self) -> list[str]:
        return [
            name
            for name, free in self.free.items()
            for bound in (free.low, free.high)
            if abs(self.values[name] - bound) < 1e-3 * min(free.high - free.low, abs(bound) + 1)
        ]

    @property
    def sse_limit(self) -> float:
        """The largest sum of squares inside a 95% likelihood interval, for independent errors."""
        return self.sse * np.exp(chi2.ppf(0.95, 1) / len(self.residuals))

    def __str__(self) -> str:
        text = f"The fit {'converged' if self.converged else 'did not converge'}"
        if (starts := len(self.sse_by_start)) > 1:
            agreeing = sum(sse <= 1.01 * self.sse for sse in self.sse_by_start)
            text += f"; {agreeing} of {starts} starts ended within 1% of its sum of squares"
        return f"{text}. On a bound: {', '.join(f'`{k}`' for k in self.at_bound) or 'nothing'}."


def least_squares(
    residuals: Residuals,
    parameters: Parameters,
    starts: int = 1,
    seed: int = 0,
    tolerance: float = 1e-8,
    most_steps: int = 400,
) -> Fit:
    """The best fit from the given start and from `starts - 1` seeded ones within the bounds.

    `residuals` gets a point and the finite differences around it as one batch. It may return NaN
    for a failed run, and the search then backs away from that point.
    """
    from epilib.inference.minimiser import minimise  # so that only a run that fits loads lmfit

    free = {name: value for name, value in parameters.items() if isinstance(value, Free)}
    fixed = {name: value for name, value in parameters.items() if not isinstance(value, Free)}
    if not free:
        raise EpilibError("Every parameter is fixed. Give one a start, a low and a high to fit it.")
    first, low, high = np.array([(f.start, f.low, f.high) for f in free.values()]).T

    constants = {name: np.asarray(value) for name, value in fixed.items()}
    least_size = np.minimum(1, 0.01 * (high - low))
    # Runs that are integrated side by side share their steps, so the solver's error cancels in a
    # difference only if each group of lanes has its own copy of the centre.
    nudges = np.insert(np.eye(len(free)), range(0, len(free), RUNS_SIDE_BY_SIDE - 1), 0, axis=0)
    nudged = np.flatnonzero(nudges.any(axis=1))
    centres = nudged - nudged % RUNS_SIDE_BY_SIDE

    def evaluate(points: np.ndarray) -> np.ndarray:
        return residuals(constants | dict(zip(free, points.T, strict=True)))

    @lru_cache(1)
    def linearised(point: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
        """The residuals at a point, and their Jacobian."""
        x = np.array(point)
        step = _STEP * np.maximum(abs(x), least_size)
        step = np.where(x + step > high, -step, step)
        found = evaluate(x + nudges * step)
        slopes = (found[nudged] - found[centres]).T / step
        return found[0], slopes if np.isfinite(slopes).all() else np.nan_to_num(slopes)

    def trial(x: np.ndarray) -> np.ndarray:
        if not np.isfinite(x).all():  # SciPy can propose this where nothing has a slope
            return at_starts[0] * np.nan
        # One group of lanes costs little more than one run, and most trials are accepted. So the
        # Jacobian that SciPy will then ask for comes along.
        return linearised(tuple(x))[0] if len(free) < RUNS_SIDE_BY_SIDE else evaluate(x[None])[0]

    def jacobian(x: np.ndarray) -> np.ndarray:
        return linearised(tuple(x))[1]

    def descend(start: np.ndarray) -> Fit:
        if np.allclose(start, 0):  # SciPy's first step is as long as the start: it would not move
            start = start + 0.01 * ((low + high) / 2 - start)
        result = minimise(trial, jacobian, start, parameters, tolerance, most_steps)
        values = fixed | dict(zip(free, result.x.tolist(), strict=True))
        in_order = {name: values[name] for name in parameters}
        return Fit(in_order, free, result.fun, result.jac, bool(result.success), result=result)

    others = qmc.LatinHypercube(len(free), rng=seed).random(starts - 1) if starts > 1 else []
    points = [first, *(low + (high - low) * shares for shares in others)]
    at_starts = [evaluate(x[None])[0] for x in points]
    usable = [x for x, found in zip(points, at_starts, strict=True) if np.isfinite(found).all()]
    if not usable:
        raise EpilibError("The residuals are not finite at any start. Check the data and bounds.")

    with np.errstate(invalid="ignore", divide="ignore"):  # SciPy divides by a slope of zero
        fits = [descend(start) for start in usable]
    sums = tuple(fit.sse for fit in fits)
    # Along a ridge the starts tie; the earliest then wins, rather than rounding errors.
    return replace(
        next(fit for fit in fits if fit.sse <= min(sums) * (1 + 1e-4)), sse_by_start=sums
    )


def profile(
    residuals: Residuals, best: Fit, name: str, grid: Iterable[float], tolerance: float = 1e-6
) -> pd.DataFrame:
    """Hold one parameter at each value of a grid and refit the rest: their values, and the SSE."""
    if name not in best.values:
        raise unknown("parameter", name, best.values)
    ordered, centre, rows = sorted(grid), best.values[name], {}
    # Walking outward from the best fit lets each search start next to its answer.
    for side in [v for v in ordered if v >= centre], [v for v in ordered if v < centre][::-1]:
        fit = best
        for value in side:
            warm = {k: Free(fit.values[k], free.low, free.high) for k, free in best.free.items()}
            fit = least_squares(residuals, {**fit.values, **warm, name: value}, tolerance=tolerance)
            rows[value] = fit.values | {"sse": fit.sse}
    return pd.DataFrame([rows[value] for value in ordered]).set_index(name, drop=False)


def supported_range(sse: pd.Series, limit: float) -> tuple[float, float]:
    """Where a profile lies under a limit. Between grid points it is taken as a parabola.

    The range is only as fine as the grid, and comes out too narrow along a ridge.
    `intervals.likelihood_interval` searches for the crossings instead.
    """
    values = np.linspace(sse.index[0], sse.index[-1], 2001)
    height = np.interp(values, sse.index, np.sqrt(sse - sse.min()))
    inside = values[height <= max(np.sqrt(limit - sse.min()), height.min())]
    return inside[0], inside[-1]
