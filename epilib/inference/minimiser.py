"""One descent by lmfit's trust-region method, with a Jacobian that the caller supplies."""

import re
from collections.abc import Callable, Mapping
from numbers import Real

import lmfit
import numpy as np
from lmfit.minimizer import MinimizerResult
from lmfit.parameter import valid_symbol_name

from epilib.params import Free

OfPoint = Callable[[np.ndarray], np.ndarray]


def minimise(
    residuals: OfPoint,
    jacobian: OfPoint,
    start: np.ndarray,
    parameters: Mapping[str, float | Free],
    tolerance: float,
    most_steps: int,
) -> MinimizerResult:
    """Descend from `start`, which like every point holds the free parameters in their order."""
    named, starts = lmfit.Parameters(), iter(start)
    for name, value in parameters.items():
        if isinstance(value, Free):
            named.add(_symbol(name, named), next(starts), min=value.low, max=value.high)
        elif isinstance(value, Real):
            named.add(_symbol(name, named), value, vary=False)

    def point(tried: lmfit.Parameters) -> np.ndarray:
        return np.array([parameter.value for parameter in tried.values() if parameter.vary])

    minimizer = lmfit.Minimizer(
        lambda tried: residuals(point(tried)), named, nan_policy="propagate"
    )
    # lmfit's own limit aborts at whatever point was tried last. SciPy's ends at the best one.
    minimizer.kws["max_nfev"] = most_steps
    result = minimizer.least_squares(
        max_nfev=most_steps + 2,
        jac=lambda tried: jacobian(point(tried)),
        x_scale="jac",
        ftol=tolerance,
        xtol=tolerance,
        gtol=None,
    )
    del result.call_kws["jac"]  # it would keep the fit from being pickled
    if result.nfree > 0 and result.jac.any(axis=0).all():
        set_errors(result, result.redchi * inverse_curvature(result.jac))
    return result


def inverse_curvature(jacobian: np.ndarray) -> np.ndarray:
    """The inverse of JᵀJ, found without that product, in which a ridge is lost to rounding."""
    lengths = np.linalg.norm(jacobian, axis=0)
    _, stiffness, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    spread = directions / np.maximum(stiffness, 1e-15)[:, None] / lengths
    return spread.T @ spread


def set_errors(result: MinimizerResult, covariance: np.ndarray) -> None:
    """Give lmfit's result the standard errors and correlations of this covariance."""
    errors = np.sqrt(np.diag(covariance))
    result.covar, result.errorbars = covariance, bool((errors > 0).all())
    for name, error, row in zip(result.var_names, errors, covariance, strict=True):
        correlations = dict(zip(result.var_names, (row / error / errors).tolist(), strict=True))
        del correlations[name]
        result.params[name].stderr, result.params[name].correl = float(error), correlations
    result.uvars = result.params.create_uvars(covariance)


def _symbol(name: str, taken: lmfit.Parameters) -> str:
    """A name that lmfit accepts: `lambda` becomes `lambda_`, and `day 7` becomes `day_7`."""
    symbol = re.sub(r"\W|^(?=\d)", "_", str(name), flags=re.ASCII)
    while symbol in taken or not valid_symbol_name(symbol):
        symbol += "_"
    return symbol
