"""One fit of weekly cases and deaths over a whole period, with transmission and fatality free."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from epilib.engine import Flow, Parameter, reproduction_number, simulate
from epilib.inference.fitting import Fit, Free, least_squares
from epilib.inference.splines import FreeSpline
from epilib.models.germany import SEIARD
from epilib.params.new_country import Params
from epilib.studies.country import weekly

__all__ = ["OPEN_SEIARD", "fit_flexible"]

# With no susceptibles to run out of. Over years, reinfection and vaccines make their number
# unknowable, so β stands for β S / N, and Rt needs nothing more.
OPEN_SEIARD = replace(
    SEIARD,
    name="SEIARD without S",
    compartments={k: v for k, v in SEIARD.compartments.items() if k != "S"},
    parameters={k: v for k, v in SEIARD.parameters.items() if k != "N"}
    | {"imported": Parameter("infections from abroad", "people/day")},
    flows={**SEIARD.flows, "infection": Flow(None, "E", "beta * (I + q * I_D) + imported")},
)
_OUTLIER = 3  # residuals beyond this many standard deviations count in proportion, not squared
_UNSEEN_DAYS = 14  # the last days' infections are not reported yet, so β is held level there
_DRAWS = 500


def fit_flexible(counts: pd.DataFrame, params: Params) -> tuple[Fit, pd.DataFrame]:
    """The fit and, by day, its totals, Rt and fatality, the last two with 95% intervals."""
    settings, last = params.flexible, len(counts) - 1
    observed = weekly(counts.filter(["cases", "deaths"]))
    outputs = ["C", "D"][: observed.shape[1]]
    days = np.union1d(0, np.arange(last % 7, last + 1, 7))
    beta = FreeSpline("beta", last - _UNSEEN_DAYS, settings.transmission_knot_days, "log")
    delta = FreeSpline("delta", last, settings.fatality_knot_days, "logit")
    has_deaths = "deaths" in observed

    def run(theta: dict[str, Any], days: Any) -> dict[str, np.ndarray]:
        rates = {"beta": beta.schedule(theta), "delta": delta.schedule(theta) if has_deaths else 0}
        values = {**params.disease, **rates, "imported": settings.imported}
        initial = dict.fromkeys(["E", "I", "I_D"], np.exp(theta["seed"]))
        return simulate(OPEN_SEIARD, values, initial, days, outputs, flag_failures=True)

    def evened(count: Any) -> np.ndarray:
        """A scale on which Poisson noise plus relative noise has a standard deviation of 1."""
        root = np.sqrt(np.maximum(count, 0) + 3 / 8)
        return 2 * np.arcsinh(settings.relative_noise * root) / settings.relative_noise

    def residuals(theta: dict[str, np.ndarray]) -> np.ndarray:
        weeks = np.hstack(
            [np.diff(total)[:, -len(observed) :] for total in run(theta, days).values()]
        )
        gaps = evened(weeks) - evened(observed.to_numpy().T.ravel())
        parts = [gaps * np.sqrt(2 / (1 + np.hypot(1, gaps / _OUTLIER)))]
        parts.append(beta.roughness(theta) / settings.transmission_drift)
        if has_deaths:
            parts.append(delta.roughness(theta) / settings.fatality_drift)
        return np.hstack(parts)

    unknowns = {"seed": Free(np.log(observed.cases.iloc[0] + 1), -10, 25)}
    unknowns |= beta.parameters(_transmission_guess(observed.cases, params), 1e-3, 10)
    if has_deaths:
        unknowns |= delta.parameters(
            observed.deaths.sum() / max(observed.cases.sum(), 1), 1e-6, 0.95
        )
    fit = least_squares(residuals, unknowns, tolerance=1e-5, most_steps=150)

    totals = pd.DataFrame(run(fit.values, last), counts.index).set_axis(observed.columns, axis=1)
    table = totals - totals.iloc[0] + counts[totals.columns].iloc[0]
    draws, every_day = _draws(fit, params.seed), np.arange(last + 1)
    fatality = delta.schedule(draws)(every_day) if has_deaths else np.zeros(())
    values = {**params.disease, "beta": beta.schedule(draws)(every_day), "delta": fatality}
    rates = {"rt": reproduction_number(OPEN_SEIARD, values)} | (
        {"fatality": fatality} if has_deaths else {}
    )
    for name, curves in rates.items():
        table[name] = curves[0]
        table[[f"{name}_low", f"{name}_high"]] = np.quantile(curves, [0.025, 0.975], axis=0).T
    return fit, table


def _transmission_guess(cases: pd.Series, params: Params) -> np.ndarray:
    """The β that would give each week's smoothed growth rate."""
    disease = params.disease
    logs = gaussian_filter1d(np.log(cases.to_numpy() + 1.0), 1.5, mode="nearest")
    growth = np.clip(np.gradient(logs) / 7, -0.1, 0.3)
    per_beta = reproduction_number(OPEN_SEIARD, {**disease, "beta": 1, "delta": 0})
    return (1 + growth / disease["sigma"]) * (1 + growth / disease["gamma"]) / per_beta


def _draws(fit: Fit, seed: int) -> dict[str, np.ndarray]:
    """The best fit, then draws from the normal approximation to the posterior around it."""
    low, high = np.array([(free.low, free.high) for free in fit.free.values()]).T
    # The bounds act as a weak prior, which keeps the matrix invertible where there are no data.
    precision = fit.jacobian.T @ fit.jacobian + np.diag((high - low) ** -2.0)
    misfit = max(1, fit.sse / max(1, len(fit.residuals) - len(fit.free)))
    noise = np.random.default_rng(seed).standard_normal((len(low), _DRAWS))
    noise[:, 0] = 0
    shifts = np.linalg.solve(np.linalg.cholesky(precision / misfit).T, noise)
    draws = np.clip(fit.estimates.to_numpy() + shifts.T, low, high)
    return dict(zip(fit.free, draws.T, strict=True))
