"""Grundmann and Michels's way of fitting: one interval at a time, each from the last one's end."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from epilib.engine import simulate
from epilib.engine.solver import Run
from epilib.models.italy import SEIRD, forced

Rates = Mapping[str, float]

_BOUNDS = {"beta": (0, None), "u": (0, None), "v": (1, 30)}  # the others lie between 0 and 1


@dataclass(frozen=True)
class Interval:
    """One stretch of days, with the state on its first, in shares of the population."""

    first: int
    last: int
    state: Mapping[str, Any]

    def solve(self, rates: Rates, tau: float, infectious_days: float) -> Run:
        """The model on these days, with a β that decays rationally from day `tau`."""
        beta = forced("rational", [self.first], [rates["beta"]], [rates["rho"]], [tau])
        values: dict[str, Any] = {"beta": beta, "alpha": rates["alpha"], "f": rates["f"]}
        values |= {"N": 1, "T_I": infectious_days}
        days = np.arange(self.first, self.last + 1)
        return simulate(SEIRD, values, self.state, days, [*SEIRD.states, "C"], rtol=1e-10)


def fit_in_turn(
    misfit: Callable[[Rates, Interval], float], guess: Rates, knots: list[int], params: Any
) -> pd.DataFrame:
    """Each interval's rates, by its first day, that SLSQP finds for a misfit.

    After the first interval β must begin where the printed formula left it. A guess with the
    authors' two extra unknowns is handed on as in their code: u as T_I, and v as tau."""
    names, best = list(guess), dict(guess)
    bounds = [_BOUNDS.get(name, (0, 1)) for name in names]
    state: Mapping[str, Any] = {"I": params.as_run.infected}
    held: dict[str, float] = {}
    rows = {}

    def named(x: np.ndarray) -> dict[str, float]:
        return dict(zip(names, x, strict=True))

    def broken(x: np.ndarray) -> list[float]:
        return [named(x)[name] - value for name, value in held.items() if name in names]

    for first, last in pairwise(knots):
        interval = Interval(first, last, state)
        found = minimize(
            lambda x, interval: misfit(named(x), interval),
            np.array(list(best.values())),
            args=(interval,),
            method="SLSQP",
            bounds=bounds,
            constraints={"type": "eq", "fun": broken} if held else (),
            tol=params.as_run.tolerance,
        )
        best = named(found.x)
        tau, infectious_days = best.get("v", first), best.get("u", params.infectious_days)
        rows[first] = {name: best[name] for name in ("beta", "alpha", "rho", "f")} | {"tau": tau}
        state = interval.solve(best, tau, infectious_days).last(SEIRD.states)
        held["beta"] = best["beta"] * (1 - best["rho"] * (last - first) / last)
        held["v"] = params.infectious_days
    return pd.DataFrame.from_dict(rows, "index").rename_axis("day")
