"""One descent by lmfit's trust-region method, in which a Jacobian is one call on a batch."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

import lmfit
import numpy as np
from lmfit.minimizer import MinimizerResult
from lmfit.parameter import valid_symbol_name

from epilib.engine.kernels import RUNS_SIDE_BY_SIDE

# Takes points, one to a row, and returns a row for each. The first is the point that is being
# tried, and any others lie just beside it.
OfPoints = Callable[[np.ndarray], np.ndarray]

_STEP = 1e-6  # of a parameter's size: well above the solver's error, well below any curvature
_TINY = 1e-4  # SciPy's margins and tolerances are too coarse for a parameter under this


@dataclass(frozen=True)
class Space:
    """The parameters of a search. The bounds may be infinite."""

    names: Sequence[str]
    low: np.ndarray
    high: np.ndarray

    def in_units(self, units: np.ndarray) -> "Space":
        return Space(self.names, self.low / units, self.high / units)


def minimise(
    residuals: OfPoints, space: Space, start: np.ndarray, tolerance: float, most_steps: int
) -> MinimizerResult:
    """Descend from a start. NaN stands for a failed run, from which the search backs away."""
    units = natural_units(residuals, space, start)
    result = _descend(residuals, space, start, units, tolerance, most_steps)
    better = natural_units(residuals, space, result.x)
    if (abs(np.log2(better / units)) > 7).any():  # a parameter ended on quite another scale
        result = _descend(residuals, space, result.x, better, tolerance, most_steps)
    return result


def natural_units(function: OfPoints, space: Space, x: np.ndarray) -> np.ndarray:
    """1 for most parameters, and its own size for one that is tiny and yet matters.

    The b of b * S * I is such a one. A rate that has merely come to rest on a bound of 0 is not.
    """
    units = np.ones(len(x))
    for k in np.flatnonzero((abs(x) < _TINY) & (x != 0)):
        beside = x.copy()
        has_room = space.low[k] <= 1.01 * x[k] <= space.high[k]
        beside[k] = np.clip(x[k] * (1.01 if has_room else 0.99), space.low[k], space.high[k])
        here, there = function(np.array([x, beside]))
        if np.linalg.norm(there - here) > 1e-5 * np.linalg.norm(here):
            units[k] = 2.0 ** np.round(np.log2(abs(x[k])))  # a power of two changes no digit
    return units


def linearise(
    function: OfPoints, space: Space, x: np.ndarray, units: np.ndarray | float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """A function's values at a point, and its Jacobian."""
    nudges, nudged, centres = _nudges(len(x))
    step = _STEP * np.maximum(abs(x), np.minimum(units, 0.01 * (space.high - space.low)))
    step = np.where(x + step > space.high, -step, step)
    found = function(x + nudges * step)
    slopes = (found[nudged] - found[centres]).T / step
    return found[0], slopes if np.isfinite(slopes).all() else np.nan_to_num(slopes)


@lru_cache
def _nudges(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which parameter each row of a batch moves, the rows that move one, and their centres.

    Runs that are integrated side by side share their steps, so the solver's error cancels in a
    difference only if each group of lanes has its own copy of the centre.
    """
    nudges = np.insert(np.eye(count), range(0, count, RUNS_SIDE_BY_SIDE - 1), 0, axis=0)
    nudged = np.flatnonzero(nudges.any(axis=1))
    return nudges, nudged, nudged - nudged % RUNS_SIDE_BY_SIDE


def _descend(
    residuals: OfPoints,
    space: Space,
    start: np.ndarray,
    units: np.ndarray,
    tolerance: float,
    most_steps: int,
) -> MinimizerResult:
    space, start = space.in_units(units), start / units
    if np.allclose(start, 0):  # SciPy's first step is as long as the start: it would not move
        low, high = np.nan_to_num([space.low, space.high], neginf=-1, posinf=2)
        start = start + 0.01 * ((low + high) / 2 - start)

    @lru_cache(4)  # lmfit asks for the best point once more at the end
    def linearised(*x: float) -> tuple[np.ndarray, np.ndarray]:
        return linearise(lambda points: residuals(points * units), space, np.array(x))

    def trial(tried: lmfit.Parameters) -> np.ndarray:
        x = np.array([*tried.valuesdict().values()])
        if not np.isfinite(x).all():  # SciPy can propose this where nothing has a slope
            return linearised(*start)[0] * np.nan
        # One group of lanes costs little more than one run, and most trials are accepted. So the
        # Jacobian that will then be asked for comes along.
        return linearised(*x)[0] if len(x) < RUNS_SIDE_BY_SIDE else residuals(x[None] * units)[0]

    named = lmfit.Parameters()
    for name, value, low, high in zip(space.names, start, space.low, space.high, strict=True):
        named.add(symbol(name, named), value, min=low, max=high)
    minimizer = lmfit.Minimizer(trial, named, nan_policy="propagate")
    # lmfit's own limit aborts at whatever point was tried last. SciPy's ends at the best one.
    minimizer.kws["max_nfev"] = most_steps
    with np.errstate(invalid="ignore", divide="ignore"):  # SciPy divides by a slope of zero
        result = minimizer.least_squares(
            max_nfev=most_steps + 2,
            jac=lambda tried: linearised(*tried.valuesdict().values())[1],
            x_scale="jac",
            ftol=tolerance,
            xtol=tolerance,
            gtol=None,
        )
    del result.call_kws["jac"]  # it would keep the fit from being pickled
    _restore(result, units)
    return result


def _restore(result: MinimizerResult, units: np.ndarray) -> None:
    """From the units of the search to those of the user."""
    result.x, result.jac = result.x * units, result.jac / units
    for parameter, value, unit in zip(result.params.values(), result.x, units, strict=True):
        parameter.min, parameter.max = parameter.min * unit, parameter.max * unit
        parameter.value, parameter.init_value = float(value), parameter.init_value * unit
        parameter.stderr = parameter.correl = None
    result.init_values = {name: item.init_value for name, item in result.params.items()}
    result.init_vals = [*result.init_values.values()]
    result.covar, result.errorbars = None, False  # until `set_errors`


def inverse_curvature(jacobian: np.ndarray) -> np.ndarray:
    """The inverse of JᵀJ, found without that product, in which a ridge is lost to rounding."""
    lengths = np.linalg.norm(jacobian, axis=0)
    _, stiffness, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    spread = directions / np.maximum(stiffness, 1e-15)[:, None] / lengths
    return spread.T @ spread


def set_errors(result: MinimizerResult, covariance: np.ndarray) -> None:
    """Give lmfit's result the standard errors and correlations of this covariance."""
    errors = np.sqrt(np.diag(covariance))
    if not (np.isfinite(errors) & (errors > 0)).all():
        return
    result.covar, result.errorbars = covariance, True
    for name, error, row in zip(result.var_names, errors, covariance, strict=True):
        correlations = dict(zip(result.var_names, (row / error / errors).tolist(), strict=True))
        del correlations[name]
        result.params[name].stderr, result.params[name].correl = float(error), correlations
    with np.errstate(invalid="ignore"):
        result.uvars = result.params.create_uvars(covariance)


def symbol(name: str, taken: Collection[str]) -> str:
    """A name that lmfit accepts: `lambda` becomes `lambda_`, and `day 7` becomes `day_7`."""
    accepted = re.sub(r"\W|^(?=\d)", "_", str(name))
    if not valid_symbol_name(accepted + "_"):
        accepted = "parameter"
    while accepted in taken or not valid_symbol_name(accepted):
        accepted += "_"
    return accepted
