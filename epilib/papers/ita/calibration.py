"""Fit an ITA model in age bands to reports: to early cases, or to deaths over many months.

Both fits begin some weeks before the reports, from a fitted number of people in I, spread over the
bands by their size. By the first report the model has then settled into steady growth.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import Model, Run, Strata, reproduction_number, simulate
from epilib.errors import EpilibError
from epilib.inference.counting import count_residuals, draws_around, smoothed_growth
from epilib.inference.fitting import Fit, Free, least_squares
from epilib.inference.splines import FreeSpline

Theta = Mapping[str, Any]  # each unknown as one number, or as an array over a batch
Misses = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of modelled and reported new counts

_FIRST_DEATHS = 10  # a fit to deaths begins _LEAD_DAYS before this many were reported
_LEAD_DAYS = 30
_UNSEEN_DAYS = 21  # the last weeks' infections have caused no deaths yet, so β is held level
_KNOT_DAYS = 14
_DRIFT = 0.4  # the usual change of log β from one knot to the next
_FIRST_GROWTH = 0.2  # a day; a weak prior for the weeks before there are deaths to go by
DAILY_MISSES: Misses = partial(count_residuals, relative_noise=0.3)
_WEEKLY_MISSES: Misses = partial(count_residuals, relative_noise=0.12)


@dataclass(frozen=True, eq=False)
class Setup:
    """A model with all its values but β, in one population's age bands, from a first day."""

    model: Model
    values: Mapping[str, Any]
    strata: Strata
    start: pd.Timestamp
    spline: FreeSpline | None = None  # of β; without one, β is constant

    @cached_property
    def r0_per_beta(self) -> float:
        return float(reproduction_number(self.model, {**self.values, "beta": 1}, self.strata))

    def beta_for(self, growth: ArrayLike) -> np.ndarray:
        """Roughly the β that gives a daily growth rate."""
        stages = [np.mean(self.values[rate]) for rate in ("a", "gamma") if rate in self.values]
        factors = [np.maximum(1 + np.asarray(growth) / rate, 0.3) for rate in stages]
        return np.prod(factors, axis=0) / self.r0_per_beta

    def run(self, theta: Theta, days: ArrayLike, outputs: Sequence[str], **options: Any) -> Run:
        by_band = {name: np.asarray(value)[..., None] for name, value in theta.items()}
        beta = self.spline.schedule(by_band) if self.spline else np.exp(by_band["log_beta"])
        people = self.strata.population
        initial = {"I": np.exp(by_band["log_seeds"]) * people / people.sum()}
        values = {**self.values, "beta": beta}
        return simulate(self.model, values, initial, days, outputs, strata=self.strata, **options)

    def seeds_near(self, guess: float) -> dict[str, Free]:
        most = np.log(self.strata.population.sum() / 10)
        return {"log_seeds": Free(float(np.clip(np.log(guess), -19, most - 1)), -20, most)}


@dataclass(frozen=True, eq=False)
class Calibration:
    setup: Setup
    fit: Fit
    compared: pd.DataFrame  # new counts, `reported` and `fitted`, by each period's last day

    @property
    def start(self) -> pd.Timestamp:
        """The date of the model's day 0."""
        return self.setup.start

    @property
    def seeds(self) -> float:
        """How many are in I on day 0."""
        return float(np.exp(self.fit.values["log_seeds"]))

    @property
    def beta(self) -> float:
        """β on day 0."""
        spline, best = self.setup.spline, self.fit.values
        return float(spline.schedule(best)(0) if spline else np.exp(best["log_beta"]))

    @property
    def r0(self) -> float:
        return self.beta * self.setup.r0_per_beta

    @property
    def error(self) -> float:
        """The sum of the absolute errors, as a share of all that was reported."""
        reported, fitted = self.compared.reported, self.compared.fitted
        return float((fitted - reported).abs().sum() / reported.sum())

    def draws(self, count: int, seed: int) -> dict[str, np.ndarray]:
        """Values of the unknowns that fit about as well. The first are the best."""
        return draws_around(self.fit, count, seed)

    def run(
        self, until: Any, outputs: Sequence[str], draws: Theta | None = None, **options: Any
    ) -> Run:
        """The best fit, or a batch of draws, from day 0 to a date. Options go to `simulate`."""
        days = (pd.Timestamp(until) - self.start).days
        return self.setup.run(draws or self.fit.values, days, outputs, **options)


def fit_cases(
    model: Model,
    values: Mapping[str, Any],
    strata: Strata,
    cases: pd.Series,
    *,
    counted: str = "M",
    share_reported: float = 1,
    lead_days: int = 14,
    misses: Misses = DAILY_MISSES,
) -> Calibration:
    """Fit a constant β and the starting infections to an early window, as the ITA report does.

    `cases` are totals by date. Their increases are taken to be `share_reported` of the increases
    of `counted`, a formula in the model's names. The run begins `lead_days` before the window.
    """
    cases = cases.dropna()
    new = cases.diff().iloc[1:].clip(lower=0)
    if (new > 0).sum() < 3:
        raise EpilibError(
            "A fit of β and the starting infections needs new cases on three days or more. "
            "Choose a later or a longer window."
        )
    setup = Setup(model, values, strata, cases.index[0] - pd.Timedelta(days=lead_days))
    days = (cases.index - setup.start).days.to_numpy()
    growth = np.clip(np.polyfit(days[1:], np.log(new + 1), 1)[0], -0.05, 0.5)
    first = new.sum() / share_reported / np.exp(growth * days[1:]).sum()
    beta = np.log(setup.beta_for(growth))
    unknowns = setup.seeds_near(3 * first) | {"log_beta": Free(beta, beta - 4, beta + 4)}
    return _calibrate(setup, unknowns, cases, counted, share_reported, misses)


def fit_deaths(
    model: Model,
    values: Mapping[str, Any],
    strata: Strata,
    deaths: pd.Series,
    *,
    share_reported: float = 1,
) -> Calibration:
    """Fit a smoothly changing β and the starting infections to weekly deaths.

    `deaths` are totals for every day, taken to be `share_reported` of the model's.
    """
    if deaths.iloc[-1] < _FIRST_DEATHS:
        raise EpilibError(f"A fit to deaths needs {_FIRST_DEATHS} of them or more.")
    start = (deaths >= _FIRST_DEATHS).idxmax() - pd.Timedelta(days=_LEAD_DAYS)
    last = (deaths.index[-1] - start).days
    spline = FreeSpline("beta", last - _UNSEEN_DAYS, _KNOT_DAYS, "log")
    setup = Setup(model, values, strata, start, spline)
    week_ends = pd.date_range(end=deaths.index[-1], periods=last // 7 + 1, freq="7D")
    totals = deaths.reindex(week_ends, fill_value=0)

    # Deaths show the growth of two weeks before. Until they do, the prior stands in.
    growth = smoothed_growth(totals.diff().iloc[1:])[2:]
    growth[:1] = _FIRST_GROWTH
    unit = 1 / setup.r0_per_beta
    unknowns = spline.parameters(setup.beta_for(growth), 0.05 * unit, 20 * unit)
    unknowns |= setup.seeds_near(_FIRST_DEATHS / share_reported)
    return _calibrate(setup, unknowns, totals, "D", share_reported, _WEEKLY_MISSES)


def _calibrate(
    setup: Setup,
    unknowns: dict[str, Free],
    totals: pd.Series,
    counted: str,
    share_reported: float,
    misses: Misses,
) -> Calibration:
    days = np.union1d(0, (totals.index - setup.start).days)
    reported = totals.diff().iloc[1:].clip(lower=0)

    def modelled(theta: Theta) -> np.ndarray:
        run = setup.run(theta, days, [counted], sum_over="age", rtol=1e-6, flag_failures=True)
        return share_reported * np.diff(run[counted])[..., -len(reported) :]

    def residuals(theta: Theta) -> np.ndarray:
        parts = [misses(modelled(theta), reported.to_numpy())]
        if spline := setup.spline:
            opening = theta[spline.names[1]] - np.log(setup.beta_for(_FIRST_GROWTH))
            parts += [spline.roughness(theta) / _DRIFT, opening[:, None] / _DRIFT]
        return np.hstack(parts)

    fit = least_squares(residuals, unknowns, tolerance=1e-4, most_steps=100)
    compared = pd.DataFrame({"reported": reported, "fitted": modelled(fit.values)})
    return Calibration(setup, fit, compared)
