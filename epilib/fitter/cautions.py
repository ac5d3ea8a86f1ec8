"""The reasons not to trust a fit, each as a sentence that says what to do."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy import stats

from epilib.inference.fitting import on_bounds

if TYPE_CHECKING:
    from epilib.fitter.result import ModelFit

_TANGLED = 10  # times the standard error that a parameter would have if the others were known
_LOOSE = 0.3  # of its size: a standard error this large leaves a parameter open
_ENOUGH = 5  # observations for each parameter, where the limit makes no allowance for few
_RARE = 0.001  # a sound fit raises a false alarm about its residuals this seldom


def cautions(fit: "ModelFit") -> list[str]:
    return [*_of_the_search(fit), *_of_the_parameters(fit), *_of_the_series(fit)]


def _of_the_search(fit: "ModelFit") -> Iterator[str]:
    result, space = fit.result, fit.likelihood.unknowns.space
    if not fit.converged:
        yield "The fit did not converge. Start from other values, or allow more `most_steps`."
    if fit.likelihood.noise.name == "negative binomial" and result.ndata < _ENOUGH * result.nvarys:
        yield "With so few counts for each parameter, the intervals are somewhat too narrow."
    is_on = on_bounds(result.x, space.low, space.high, result.fun, result.jac)
    if names := _listed(fit, is_on):
        yield (
            f"The fit ended on a bound of {names}. The bound has set that value, and not the data, "
            "and standard errors do not hold there."
        )


def _of_the_parameters(fit: "ModelFit") -> Iterator[str]:
    with np.errstate(divide="ignore"):
        alone = 1 / np.linalg.norm(fit.information, axis=0)
    errors = np.sqrt(np.diag(fit.covariance))
    is_idle = alone > 10 * fit.sizes
    is_loose = (errors > _TANGLED * alone) & (
        errors > _LOOSE * np.maximum(abs(fit.result.x), alone)
    )
    is_tangled = ~is_idle & (is_loose | (errors > 1000 * _TANGLED * alone))
    if names := _listed(fit, is_idle):
        yield (
            f"The data cannot identify {names}, on which the fitted series hardly depend. "
            "Fix such a parameter, or start from other values."
        )
    if names := _listed(fit, is_tangled):
        yield (
            f"The data cannot tell apart the effects of {names}: a change in one is made up for "
            "by the others. Fix one of them, or fit another series as well."
        )


def _of_the_series(fit: "ModelFit") -> Iterator[str]:
    likelihood, noise = fit.likelihood, fit.likelihood.noise
    residuals = likelihood.gaps(fit.expected[None], [*fit.scales.values()])
    for k, column in enumerate(likelihood.table):
        seen, expected = likelihood.seen[k], fit.expected[k, likelihood.compared[k]]
        gaps, count = residuals[k][0], len(seen)
        if likelihood.left_out[k].any():
            yield (
                f"The first count of {column!r} was left out, since no time has passed by then. "
                "Give an earlier `start` to use it."
            )
        if noise.counts and ((seen >= 1) & (expected < 1e-6)).any():
            yield f"{column!r} has counts where the model expects none. Check `initial`."
        if noise.scale_name and count <= len(fit.sizes):
            yield f"{column!r} has too few values to tell their scatter, and may weigh too much."
        if not noise.scale_name and stats.chi2.sf(gaps @ gaps, count) < _RARE:
            yield (
                f"{column!r} scatters more than Poisson noise allows, so the intervals are too "
                "narrow. Try noise='negative binomial'."
            )
        is_exact = np.allclose(seen, expected, rtol=0, atol=1e-4 * abs(seen).max())
        if not is_exact and _run_in_streaks(gaps[(seen != 0) | (expected > 1)]):
            yield (
                f"The model misses {column!r} on the same side for many rows in a row, so the "
                "intervals are too narrow. The model may not suit the data, or the search needs "
                "other starting values. If these are running totals, fit the new counts instead."
            )


def _run_in_streaks(gaps: np.ndarray) -> bool:
    """Whether each residual is more like the one before than chance would make it."""
    return gaps[1:] @ gaps[:-1] * np.sqrt(len(gaps)) > stats.norm.isf(_RARE) * (gaps @ gaps)


def _listed(fit: "ModelFit", chosen: np.ndarray) -> str:
    return ", ".join(np.array(fit.result.var_names)[chosen])
