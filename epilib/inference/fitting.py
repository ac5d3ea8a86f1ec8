"""Bounded least squares through lmfit, from several starts, and profiles of the result."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.stats import f, qmc

from epilib.errors import EpilibError, require_within, unknown
from epilib.inference.batches import called, one_row_each
from epilib.params import Free

if TYPE_CHECKING:
    from lmfit.minimizer import MinimizerResult

__all__ = ["Fit", "Free", "least_squares", "profile", "supported_range"]

# Takes each free parameter as an array over a batch, and returns (batch, observations).
Residuals = Callable[[dict[str, np.ndarray]], np.ndarray]
Parameters = Mapping[str, float | Free]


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
        low, high = np.array([(free.low, free.high) for free in self.free.values()]).T
        found = on_bounds(self.estimates.to_numpy(), low, high, self.residuals, self.jacobian)
        return [name for name, is_on in zip(self.free, found, strict=True) if is_on]

    @property
    def sse_limit(self) -> float:
        """The largest sum of squares inside a 95% likelihood interval, for independent errors.

        The F test allows for the errors' size being estimated from the same few data.
        """
        spare = len(self.residuals) - len(self.free)
        return self.sse * (1 + f.ppf(0.95, 1, spare) / spare) if spare > 0 else np.inf

    def __str__(self) -> str:
        text = f"The fit {'converged' if self.converged else 'did not converge'}"
        if (starts := len(self.sse_by_start)) > 1:
            agreeing = sum(sse <= 1.01 * self.sse for sse in self.sse_by_start)
            text += f"; {agreeing} of {starts} starts ended within 1% of its sum of squares"
        return f"{text}. On a bound: {', '.join(f'`{k}`' for k in self.at_bound) or 'nothing'}."


def on_bounds(
    x: np.ndarray, low: np.ndarray, high: np.ndarray, residuals: np.ndarray, jacobian: np.ndarray
) -> np.ndarray:
    """Which estimates lie on a bound. Near zero only the fit can tell, since 0.0003 may be much."""
    nearest = np.where(x - low < high - x, low, high)
    nearest = np.where(np.isfinite(nearest), nearest, np.nan)
    gap, span = nearest - x, high - low
    is_close = abs(gap) <= 1e-3 * np.minimum(span, abs(nearest))
    is_near = abs(gap) < 1e-3 * np.minimum(span, abs(nearest) + 1)
    changes = jacobian * gap  # of the residuals, if each went all the way
    sse = residuals @ residuals
    rounding = (1e-7 * np.linalg.norm(abs(jacobian) @ abs(x))) ** 2
    fits_as_well = ((residuals[:, None] + changes) ** 2).sum(axis=0) <= sse * (1 + 1e-6) + rounding
    return is_close | (is_near & fits_as_well)


def least_squares(
    residuals: Residuals,
    parameters: Parameters,
    starts: int = 1,
    seed: int = 0,
    tolerance: float = 1e-8,
    most_steps: int = 400,
) -> Fit:
    """The best fit from the given start and from `starts - 1` seeded ones within the bounds.

    `residuals` gets a point and the finite differences around it as one batch, and returns a row
    for each. It may return NaN for a failed run, and the search then backs away from that point.
    """
    from epilib.inference import minimiser  # so that only a run that fits loads lmfit

    _check(parameters, starts, tolerance, most_steps)
    free = {name: value for name, value in parameters.items() if isinstance(value, Free)}
    fixed = {name: value for name, value in parameters.items() if not isinstance(value, Free)}
    first, low, high = np.array([(one.start, one.low, one.high) for one in free.values()]).T
    constants = {name: np.asarray(value) for name, value in fixed.items()}

    def evaluate(points: np.ndarray, width: int | None = None) -> np.ndarray:
        found = called(residuals, constants | dict(zip(free, points.T, strict=True)))
        return one_row_each("The residuals", found, len(points), width)

    others = qmc.LatinHypercube(len(free), rng=seed).random(starts - 1) if starts > 1 else []
    points = [first, *(low + (high - low) * shares for shares in others)]
    at_starts = [evaluate(x[None]) for x in points]
    usable = [x for x, found in zip(points, at_starts, strict=True) if np.isfinite(found).all()]
    if not usable:
        raise EpilibError("The residuals are not finite at any start. Check the data and bounds.")

    space = minimiser.Space(list(free), low, high)
    checked = partial(evaluate, width=at_starts[0].size)
    results = [minimiser.minimise(checked, space, x, tolerance, most_steps) for x in usable]
    sums = tuple(float(result.fun @ result.fun) for result in results)
    # Along a ridge the starts tie; the earliest then wins, rather than rounding errors.
    best = results[np.argmax(np.array(sums) <= min(sums) * (1 + 1e-4))]
    for name, value in fixed.items():
        if isinstance(value, Real):
            best.params.add(minimiser.symbol(name, best.params), value, vary=False)
    if best.nfree > 0 and best.jac.any(axis=0).all():
        minimiser.set_errors(best, best.redchi * minimiser.inverse_curvature(best.jac))
    values: dict[str, Any] = {**parameters, **dict(zip(free, best.x.tolist(), strict=True))}
    return Fit(values, free, best.fun, best.jac, bool(best.success), sums, best)


def _check(parameters: Parameters, starts: int, tolerance: float, most_steps: int) -> None:
    if not isinstance(parameters, Mapping):
        raise EpilibError("The parameters must be a dict, such as {'a': Free(1, 0, 5), 'b': 2}.")
    if not any(isinstance(value, Free) for value in parameters.values()):
        raise EpilibError(
            "Every parameter is fixed. Give one as Free(start, low, high) to fit it. "
            "For lmfit.Parameters, use epilib.fit."
        )
    require_within("starts", starts, 0, np.inf, "a number of searches")
    require_within("most_steps", most_steps, 1, np.inf, "a number of steps")
    require_within("tolerance", tolerance, 1e-15, 1, "a relative change")


def refit(
    residuals: Residuals, parameters: Parameters, tolerance: float
) -> tuple[dict[str, Any], float]:
    """The best values and their sum of squares, even if no parameter is left to fit."""
    if any(isinstance(value, Free) for value in parameters.values()):
        fit = least_squares(residuals, parameters, tolerance=tolerance)
        return fit.values, fit.sse
    gaps = residuals({name: np.atleast_1d(np.asarray(value)) for name, value in parameters.items()})
    return dict(parameters), float(np.sum(np.square(gaps)))


def profile(
    residuals: Residuals, best: Fit, name: str, grid: Iterable[float], tolerance: float = 1e-6
) -> pd.DataFrame:
    """Hold one parameter at each value of a grid and refit the rest: their values, and the SSE."""
    if name not in best.values:
        raise unknown("parameter", name, best.values)
    ordered, centre, rows = sorted(grid), best.values[name], {}
    # Walking outward from the best fit lets each search start next to its answer.
    for side in [v for v in ordered if v >= centre], [v for v in ordered if v < centre][::-1]:
        values = best.values
        for value in side:
            warm = {k: Free(values[k], free.low, free.high) for k, free in best.free.items()}
            values, sse = refit(residuals, {**values, **warm, name: value}, tolerance)
            rows[value] = values | {"sse": sse}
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
