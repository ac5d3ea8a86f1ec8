"""Run a model for a whole batch of parameter sets, on all cores."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import drivers
from epilib.engine.failures import explain
from epilib.engine.inputs import Inputs
from epilib.engine.model import Model
from epilib.engine.outputs import check_adds_up, directions
from epilib.engine.program import program
from epilib.engine.reproduction import rt_from_parts
from epilib.engine.schedules import Values
from epilib.engine.strata import Strata
from epilib.errors import EpilibError, require_within, unknown


class SolverError(EpilibError):
    """A run that could not be carried to its last day."""


class Run(dict[str, np.ndarray]):
    """Outputs by name, each shaped (*replicates, *batch, *strata, days)."""

    days: np.ndarray
    failed: np.ndarray  # shaped like the batch; a failed run's outputs are NaN

    def __missing__(self, name: str) -> np.ndarray:
        raise unknown("output", name, self)

    def last(self, names: Iterable[str]) -> dict[str, np.ndarray]:
        """These outputs on the last day, ready to start another run."""
        return {name: self[name][..., -1] for name in names}

    def dated(self, day_zero: Any) -> pd.DataFrame:
        """A single run of one population, as a table by date."""
        if any(output.ndim > 1 for output in self.values()):
            raise EpilibError("Only a single run of one population makes a table by date.")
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
    atol: float | None = None,
    max_step: float | None = None,
    replicates: int | None = None,
    seed: int | None = 0,
    flag_failures: bool = False,
) -> Run:
    """Integrate a model, with error control or, given a `step`, by forward Euler.

    `values` and `initial` hold numbers or arrays, which broadcast to (*batch, *strata); a value
    may also be a schedule. States left out start at zero, except that the first compartment takes
    the rest of the population. `days` is the last day, or all the days to report. The run starts
    on the first of those, so `initial` is the state on day 7 if they are [7, 14, 21].

    `outputs` are formulas in the model's names (by default, the states). A flow's name counts all
    who have passed through it, and "Rt" is the effective reproduction number of one population.
    `sum_over` adds up "age", "region" or both. A failed run raises SolverError, unless
    `flag_failures` asks for NaN in its place.

    An error of `atol` people is allowed beside the relative one. By default a compartment that
    falls is followed to `rtol` however small it gets. No step is longer than `max_step` days.

    `replicates` makes that many stochastic runs in whole people, on a new leading axis. The same
    `seed` gives the same runs. Their steps adapt, unless `step` asks for a chain-binomial model.
    """
    _check_options(rtol, replicates, seed, step=step, atol=atol, max_step=max_step)
    if not isinstance(model, Model):
        raise EpilibError(f"The first argument must be a Model, not {model!r}.")
    names = _as_names(outputs) or tuple(model.states)
    given = Inputs(model, values, initial, days, strata)
    by_age = "age" in given.axes
    with_rt = "Rt" in names and "Rt" not in model.names
    if with_rt and (by_age or sum_over):
        raise EpilibError(
            "'Rt' is that of one population, and cannot be added up. With age bands, ask "
            "reproduction_number() for R instead."
        )
    sum_over = _as_names(sum_over)
    plain = tuple(name for name in names if name != "Rt") if with_rt else names
    code = program(model, given.forms, plain, with_rt, by_age, given.has_empty)

    shape, rows = given.rows(sum_over)
    summed = math.prod(shape) < len(rows)
    if summed:
        common = tuple(name for name, value in given.constants.items() if value.size == 1)
        for name in plain:
            check_adds_up(model, name, common)
    # In memory the days stand between the runs that are solved in turn and those solved together.
    leading = () if replicates is None else (replicates,)
    in_turn = len(given.batch) if by_age or leading else 0
    blocks, together = math.prod(shape[:in_turn]), math.prod(shape[in_turn:])
    blank = np.zeros if summed else np.empty
    out = blank((replicates or 1, len(code.outputs), blocks, len(given.days), together))
    if replicates is None:
        status = drivers.integrate(code, given, (out[0], rows, summed), step, max_step, rtol, atol)
        apart = tuple(axis for axis in given.axes if axis not in sum_over)
        drivers.level_out(out[0], directions(model, plain, apart), rtol, atol)
    else:
        status = drivers.sample(code, given, (out, rows, summed), step, max_step, seed)
    columns = [*out.transpose(1, 0, 2, 4, 3).reshape(len(code.outputs), *leading, *shape, -1)]

    failed = status.astype(bool).reshape((*leading, *given.batch))
    if np.count_nonzero(status):
        if not flag_failures:
            first = failed.argmax()
            which = f"Run {first} of {len(status)}" if failed.ndim else "The run"
            raise SolverError(f"{which} of {model.name} failed: {explain(model, status[first])}.")
        for column in columns:
            column[failed] = np.nan

    run = Run(zip(plain, columns, strict=False))
    if with_rt:
        run["Rt"] = rt_from_parts(model, columns[len(plain) :])
        run = Run({name: run[name] for name in names})
    run.days, run.failed = given.days, failed
    return run


def _check_options(
    rtol: float, replicates: int | None, seed: int | None, **sizes: float | None
) -> None:
    for name, size in {"rtol": rtol, **sizes}.items():
        if size is None and name != "rtol":
            continue
        if not isinstance(size, float) and (size is None or np.ndim(size) or not np.isreal(size)):
            raise EpilibError(f"{name} must be one number, not {size!r}.")
        require_within(name, float(size), 0, np.inf, "a size", "(]")
    require_within("rtol", rtol, 0, 1, "a relative error", "()")
    if replicates is not None:
        for name, count, least in ("replicates", replicates, 1), ("seed", seed or 0, 0):
            if not isinstance(count, int | np.integer) or count < least:
                raise EpilibError(f"{name} must be a whole number from {least} up, not {count!r}.")


def _as_names(given: Sequence[str] | None) -> tuple[str, ...]:
    if given is None:
        return ()
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    return (str(given),) if is_one else tuple(map(str, given))
