"""What notebooks 05 and 11 of 0.2.0 import, and today's hold themselves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from epilib.engine import simulate, steps
from epilib.engine.solver import Run
from epilib.inference.fitting import Free
from epilib.models.italy import SEIRD, forced
from epilib.models.italy_reviewed import SEPIAHQRD, SIDARTHE
from epilib.papers.italy.params import Params
from epilib.papers.italy.reviewed_charts import flow_chart

Rates = Mapping[str, float]

_BOUNDS = {"beta": (0, None), "u": (0, None), "v": (1, 30)}  # the others lie between 0 and 1


def slsqp(
    misfit: Callable[..., float], guess: Rates, held: Rates, tolerance: float, *arguments: Any
) -> dict[str, float]:
    """The rates that make `misfit(rates, *arguments)` small, within the authors' bounds.

    Those in `held` are tied to their values by constraints, as in the authors' code."""

    def named(x: np.ndarray) -> dict[str, float]:
        return dict(zip(guess, x, strict=True))

    def broken(x: np.ndarray) -> list[float]:
        return [named(x)[name] - value for name, value in held.items() if name in guess]

    found = minimize(
        lambda x: misfit(named(x), *arguments),
        np.array(list(guess.values())),
        method="SLSQP",
        bounds=[_BOUNDS.get(name, (0, 1)) for name in guess],
        constraints={"type": "eq", "fun": broken} if held else (),
        tol=tolerance,
    )
    return named(found.x)


def still_infectious(cases: pd.Series, day: pd.Timestamp, infectious_days: float) -> float:
    """How many of the cases up to a day the model has in I, which they leave at a steady rate.

    A series may begin in mid-epidemic. The cases of its first total are then taken to have come
    at the pace of its first week, so that the old ones do not count as infectious."""
    new = cases.diff().fillna(0)
    new.iloc[0] = min(cases.iloc[0], new.iloc[1:8].mean() * infectious_days)
    recent = new[:day]
    ages = (day - recent.index).days.to_numpy() + 0.5
    return recent.to_numpy() @ np.exp(-ages / infectious_days)


class Design(NamedTuple):
    """The shape of β inside an interval, and about how many days an interval lasts."""

    shape: str
    days: int

    def __str__(self) -> str:
        return f"{self.shape}, {self.days} days"


@dataclass(frozen=True)
class ForcedModel:
    """The forced SEIRD model from `constrained.start` to the last day of `counts`."""

    counts: pd.DataFrame  # total cases and deaths by date, with any days before the start
    design: Design
    params: Params
    population: float

    @cached_property
    def reported(self) -> pd.DataFrame:
        """The totals that are fitted: as many whole weeks as lie between the start and the end."""
        totals = self.counts.loc[str(self.params.constrained.start) :, ["cases", "deaths"]]
        return totals.iloc[(len(totals) - 1) % 7 :]

    @cached_property
    def days(self) -> np.ndarray:
        """The same days, counted from `day_zero`."""
        return (self.reported.index - pd.Timestamp(self.params.day_zero)).days.to_numpy()

    @cached_property
    def starts(self) -> np.ndarray:
        """Each interval's first day. They are laid out from the end, since a forecast rests on
        the last one. The first also takes what is left over: a short one could not tell its β
        from the number exposed at the start."""
        count = max(1, (self.days[-1] - self.days[0]) // self.design.days)
        later = self.days[-1] - self.design.days * np.arange(count - 1, 0, -1)
        return np.r_[self.days[0], later]

    @cached_property
    def first_state(self) -> dict[str, float]:
        """I, R and D on the first day, from cases and deaths alone: no recoveries are needed."""
        first = self.reported.iloc[0]
        infectious = still_infectious(self.counts.cases, first.name, self.params.infectious_days)
        infectious = min(infectious, first.cases - first.deaths)
        return {"I": infectious, "R": first.cases - first.deaths - infectious, "D": first.deaths}

    @cached_property
    def unknowns(self) -> dict[str, Free]:
        """Each interval's level of β, its f and any decay ρ, and the exposed on the first day."""
        settings = self.params.constrained
        names = ["level", "f"] if self.design.shape == "constant" else ["level", "f", "rho"]
        unknowns = {f"{name}[{k}]": getattr(settings, name) for name in names for k in self.starts}
        first_week = self.reported.cases.iloc[7] - self.reported.cases.iloc[0] + 1
        most = min(20 * first_week, (self.population - self.reported.cases.iloc[0]) / 2)
        return unknowns | {"E_0": Free(min(first_week / 2, most), 0, most)}

    @property
    def is_too_flexible(self) -> bool:
        """Whether there are more than two unknowns for every three weekly counts."""
        weekly_counts = 2 * (len(self.days) // 7)
        return 3 * len(self.unknowns) > 2 * weekly_counts

    def run(self, theta: Mapping[str, Any], days: ArrayLike, outputs: Sequence[str]) -> Run:
        """Solve the model for these values of the unknowns."""
        return self._solve(self._rates(theta), theta["E_0"], days, outputs)

    def forecast(self, theta: Mapping[str, float], until: pd.Timestamp) -> pd.DataFrame:
        """The run by date, carried on past the data with β and f held at their last values."""
        last, rates = self.days[-1], self._rates(theta)
        held = {"level": rates["beta"](last), "rho": 0, "f": rates["f"](last)}
        theta = {**theta, **{f"{name}[{last}]": value for name, value in held.items()}}
        rates = self._rates(theta, np.r_[self.starts, last])
        days = np.arange(self.days[0], (until - pd.Timestamp(self.params.day_zero)).days + 1)
        run = self._solve(rates, theta["E_0"], days, [*SEIRD.states, "C", "Rt", "f"])
        return run.dated(self.params.day_zero)

    def _rates(self, theta: Mapping[str, Any], starts: np.ndarray | None = None) -> dict[str, Any]:
        starts = self.starts if starts is None else starts

        def by_interval(name: str) -> np.ndarray:
            return np.array([theta.get(f"{name}[{k}]", 0) for k in starts])

        beta = forced(self.design.shape, starts, by_interval("level"), by_interval("rho"))
        return {"beta": beta, "f": steps(starts[1:], by_interval("f"))}

    def _solve(
        self, rates: dict[str, Any], exposed: Any, days: ArrayLike, outputs: Sequence[str]
    ) -> Run:
        alpha = 1 / self.params.constrained.incubation_days
        values = rates | {"N": self.population, "T_I": self.params.infectious_days, "alpha": alpha}
        return simulate(SEIRD, values, self.first_state | {"E": exposed}, days, outputs, rtol=1e-6)


def with_shorter_infection(params: Params, times: float) -> Params:
    """The params with an infectious period this many times shorter, and room for β to make up."""
    level = params.constrained.level
    faster = Free(times * level.start, times * level.low, times * level.high)
    constrained = params.constrained.model_copy(update={"level": faster})
    changes = {"infectious_days": params.infectious_days / times, "constrained": constrained}
    return params.model_copy(update=changes)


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
    best = dict(guess)
    state: Mapping[str, Any] = {"I": params.as_run.infected}
    held: dict[str, float] = {}
    rows = {}
    for first, last in pairwise(knots):
        interval = Interval(first, last, state)
        best = slsqp(misfit, best, held, params.as_run.tolerance, interval)
        tau, infectious_days = best.get("v", first), best.get("u", params.infectious_days)
        rows[first] = {name: best[name] for name in ("beta", "alpha", "rho", "f")} | {"tau": tau}
        state = interval.solve(best, tau, infectious_days).last(SEIRD.states)
        held["beta"] = best["beta"] * (1 - best["rho"] * (last - first) / last)
        held["v"] = params.infectious_days
    return pd.DataFrame.from_dict(rows, "index").rename_axis("day")


def sepiahqrd() -> Figure:
    return flow_chart(SEPIAHQRD)


def sidarthe() -> Figure:
    return flow_chart(SIDARTHE)
