"""One fit of weekly cases and deaths over a whole period, with transmission and fatality free."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from epilib.country.history import timing_of, weekly
from epilib.country.params import Params
from epilib.engine import Flow, Parameter, reproduction_number, simulate
from epilib.inference.counting import count_residuals, draws_around, smoothed_growth
from epilib.inference.fitting import Fit, Free, least_squares
from epilib.inference.renewal import fit_renewal
from epilib.inference.splines import FreeSpline
from epilib.models.germany import SEIARD

__all__ = ["OPEN_SEIARD", "fit_flexible"]

# With no susceptibles to run out of. Over years, reinfection and vaccines make their number
# unknowable, so β stands for β S / N.
OPEN_SEIARD = replace(
    SEIARD,
    name="SEIARD without S",
    compartments={k: v for k, v in SEIARD.compartments.items() if k != "S"},
    parameters={k: v for k, v in SEIARD.parameters.items() if k != "N"}
    | {"imported": Parameter("infections from abroad", "people/day")},
    flows={**SEIARD.flows, "infection": Flow(None, "E", "beta * (I + q * I_D) + imported")},
)
_UNSEEN_DAYS = 14  # the last days' infections are not reported yet, so β is held level there
_DRAWS = 500


def fit_flexible(counts: pd.DataFrame, params: Params) -> tuple[Fit, pd.DataFrame]:
    """The fit and, by day, its totals, Rt and fatality, the last two with 95% intervals."""
    fit, table = fit_totals(counts, params)
    rt = fit_renewal(counts.cases, timing_of(params), params.seed).table()
    return fit, with_rt(table, rt)


def with_rt(table: pd.DataFrame, rt: pd.DataFrame) -> pd.DataFrame:
    """A fit's table with Rt, which rests on a stated generation time and not on SEIARD's rates."""
    totals, fatality = table.filter(["cases", "deaths"]), table.filter(like="fatality")
    return totals.join(rt[["rt", "rt_low", "rt_high"]]).join(fatality).join(rt.rt_extrapolated)


def with_durations(params: Params, generation_days: float, death_days: float) -> Params:
    """The params with the model's rates set from another disease's durations."""
    rates = dict.fromkeys(["sigma", "gamma"], 2 / generation_days)
    rates["gamma_D"] = 1 / max(death_days, 1)
    return params.model_copy(update={"disease": params.disease | rates})


def fit_totals(counts: pd.DataFrame, params: Params) -> tuple[Fit, pd.DataFrame]:
    """The fit and, by day, its totals, and its fatality with a 95% interval."""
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

    def residuals(theta: dict[str, np.ndarray]) -> np.ndarray:
        weeks = np.hstack(
            [np.diff(total)[:, -len(observed) :] for total in run(theta, days).values()]
        )
        parts = [count_residuals(weeks, observed.to_numpy().T.ravel(), settings.relative_noise)]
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
    if has_deaths:
        curves = delta.schedule(draws_around(fit, _DRAWS, params.seed))(np.arange(last + 1))
        table["fatality"] = curves[0]
        table[["fatality_low", "fatality_high"]] = np.quantile(curves, [0.025, 0.975], axis=0).T
    return fit, table


def _transmission_guess(cases: pd.Series, params: Params) -> np.ndarray:
    """The β that would give each week's smoothed growth rate."""
    disease = params.disease
    growth = smoothed_growth(cases)
    per_beta = reproduction_number(OPEN_SEIARD, {**disease, "beta": 1, "delta": 0})
    return (1 + growth / disease["sigma"]) * (1 + growth / disease["gamma"]) / per_beta
