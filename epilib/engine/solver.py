"""Run a model for a whole batch of parameter sets, on all cores."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib import settings
from epilib.engine import compiling
from epilib.engine.inputs import Inputs
from epilib.engine.kernels import program
from epilib.engine.model import Model
from epilib.engine.schedules import Values
from epilib.engine.strata import Strata
from epilib.errors import EpilibError, unknown

_FAULTS = {
    1: "its step size collapsed, so a rate is not finite or is far too fast",
    2: "a compartment went negative or without bound",
}


class SolverError(EpilibError):
    """A run that could not be carried to its last day."""


class Run(dict[str, np.ndarray]):
    """Outputs by name, each shaped (*batch, *strata, days)."""

    days: np.ndarray
    failed: np.ndarray  # shaped like the batch; a failed run's outputs are NaN

    def __missing__(self, name: str) -> np.ndarray:
        raise unknown("output", name, self)

    def last(self, names: Iterable[str]) -> dict[str, np.ndarray]:
        """These outputs on the last day, ready to start another run."""
        return {name: self[name][..., -1] for name in names}

    def dated(self, day_zero: Any) -> pd.DataFrame:
        """A single run of one population, as a table by date."""
        dates = pd.Timestamp(day_zero) + pd.to_timedelta(self.days, unit="D")
        return pd.DataFrame(dict(self), index=dates.rename("date"))


def simulate(
    model: Model,
    values: Values,
    initial: Values,
    days: ArrayLike,
    outputs: Sequence[str] | None = None,
    *,
    strata: Strata | None = None,
    sum_over: Sequence[str] = (),
    step: float | None = None,
    rtol: float = 1e-8,
    flag_failures: bool = False,
) -> Run:
    """Integrate a model, with error control or, given a `step`, by forward Euler.

    `values` and `initial` hold numbers or arrays, which broadcast to (*batch, *strata); a value
    may also be a schedule. States left out start at zero, except that the first compartment takes
    the rest of the population. `days` is the last day, or all the days to report, from the start.

    `outputs` are formulas in the model's names (by default, the states). A flow's name counts all
    who have passed through it, and "Rt" is the effective reproduction number of one population.
    `sum_over` adds up "age", "region" or both. A failed run raises SolverError, unless
    `flag_failures` asks for NaN in its place.
    """
    if not 0 < rtol < 1 or not (step is None or step > 0):
        raise EpilibError(f"rtol must lie in (0, 1) and step above 0, not {rtol} and {step}.")
    names = (outputs,) if isinstance(outputs, str) else tuple(outputs or model.states)
    given = Inputs(model, values, initial, days, strata)
    by_age = "age" in given.axes
    if by_age and "Rt" in names:
        raise EpilibError("With age bands, ask reproduction_number() for R instead of 'Rt'.")
    runs, (regions, ages) = math.prod(given.batch), given.grid
    code = program(model, given.forms, names, ages * by_age)

    start = given.initial_states(code.states)
    floor = np.full((regions, len(code.states), code.width), -np.inf)
    floor[:, : len(model.compartments)] = 0
    shape, rows = given.rows(sum_over)
    out = np.zeros((math.prod(shape), len(names), len(given.days)))
    problem = (start, given.coefficients(), given.contacts(), given.edges, given.days)
    # A hundred-millionth of the largest compartment is still followed to the relative tolerance.
    slack = rtol * max(start.max(), 1e-100)
    integrate = partial(
        _integrator(),
        code.rates,
        code.outputs,
        (*problem, floor.ravel(), rows, out),
        given.travel(code.width),
        (float(step or 0), rtol, slack * 1e-8, slack),
    )

    cells = np.arange(runs * regions * ages).reshape(runs, regions, ages)
    by_run = out.reshape(runs, -1)
    if by_age:
        status = _in_threads(integrate, cells)
    else:
        status = _side_by_side(integrate, cells, code.width)
        if (again := status != 0).any():  # alone, so that one bad run does not fail its group
            by_run[again] = 0
            status[again] = _in_threads(integrate, cells[again])
    if status.any():
        if not flag_failures:
            first = status.nonzero()[0][0]
            which = f"Run {first} of {runs}" if given.batch else "The run"
            raise SolverError(f"{which} of {model.name} failed: {_FAULTS[status[first]]}.")
        by_run[status != 0] = np.nan

    run = Run({name: out[:, k].reshape(*shape, -1) for k, name in enumerate(names)})
    run.days, run.failed = given.days, (status != 0).reshape(given.batch)
    return run


@cache
def _integrator() -> Any:
    dispatcher = compiling.load(Path(__file__).with_name("integrator.py").read_text("utf-8"))
    return dispatcher.overloads[dispatcher.signatures[0]].entry_point  # skips typing each call


def _side_by_side(integrate: Callable[..., None], cells: np.ndarray, width: int) -> np.ndarray:
    """Give each run a lane. The groups depend on the batch alone, never on the number of cores."""
    runs, regions, _ = cells.shape
    whole, status = runs - runs % width, []
    for part, lanes in (cells[:whole], width), (cells[whole:], runs - whole):
        if len(part):
            groups = part.reshape(-1, lanes, regions).transpose(0, 2, 1).copy()
            status.append(_in_threads(integrate, groups).repeat(lanes))
    return np.concatenate(status)


def _in_threads(integrate: Callable[..., None], groups: np.ndarray) -> np.ndarray:
    status = np.zeros(len(groups), np.int64)
    threads = min(settings.cores(), len(groups) // 2)
    if threads < 2:
        integrate(groups, status)
    else:
        parts = min(len(groups), 4 * threads)
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(integrate, np.array_split(groups, parts), np.array_split(status, parts)))
    return status
