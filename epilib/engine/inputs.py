"""Check what a run was given, and lay it out by cell: one age band of one region in one run."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epilib.engine.conversion import as_days, as_numbers, is_dated
from epilib.engine.functions import contacts
from epilib.engine.model import Model, kept_with_model
from epilib.engine.schedules import EXTREMES, Forms, Schedule, Values, as_schedule
from epilib.engine.strata import Strata
from epilib.errors import EpilibError, require_within, unknown


def by_name(what: str, given: Any, example: str) -> Mapping[str, Any]:
    if not hasattr(given, "items"):  # a row or a table of pandas will do
        raise EpilibError(f"{what} must be a dict by name, such as {example}.")
    return dict(given.items())


def check_names(model: Model, values: Values, needed: Iterable[str]) -> None:
    """Refuse an unknown parameter, or a missing one."""
    for name in values:
        if name not in model.parameters:
            raise unknown(f"parameter of {model.name}", name, model.parameters)
    if missing := [name for name in needed if name not in values]:
        listed = ", ".join(f"{name!r} ({model.parameters[name].meaning})" for name in missing)
        raise EpilibError(f"{model.name} needs a value for {listed}.")


def check_mixing(model: Model) -> None:
    if not any(rate.has(contacts) for rate in model.derivatives().values()):
        raise EpilibError(
            f"{model.name} has no contacts(...) in a rate, so age bands cannot mix. Most models "
            "need exactly one contacts(...), as in beta * S * contacts(I / N)."
        )


class Inputs:
    """Fits make thousands of small runs, so this makes as few NumPy calls as it can."""

    def __init__(
        self, model: Model, values: Values, initial: Values, days: ArrayLike, strata: Strata | None
    ) -> None:
        if strata is not None and not isinstance(strata, Strata):
            raise EpilibError("strata must be a Strata(population, contacts, travel).")
        values = by_name("values", values, "{'N': 1000, 'g': 0.2}")
        initial = by_name("initial", initial, "{'I': 10}")
        self.model, self.strata = model, strata
        self.axes, self.grid = (strata.axes, strata.grid) if strata else ((), (1, 1))
        self.days = _days_to_report(days)
        if strata and "N" in model.parameters:
            values = {"N": strata.population, **values}
        check_names(model, values, model.parameters)
        self.schedules: dict[str, Schedule] = {}
        self.constants: dict[str, np.ndarray] = {}
        for name in model.parameters:
            if isinstance(value := values[name], float):
                self.constants[name] = np.array(value)
            elif isinstance(value, Schedule):
                self.schedules[name] = as_schedule(name, value)
            elif is_dated(value):
                raise EpilibError(
                    f"{name!r} is given by date, but an array makes a batch of constant values. "
                    "Give interpolated(series) to let it change in time, or else series.to_numpy()."
                )
            else:
                self.constants[name] = as_numbers(name, value)
        self.forms = tuple((k, v.formula, tuple(v.coefficients)) for k, v in self.schedules.items())
        matrices = strata.contacts if strata else None
        self.mixing = None if matrices is None else as_schedule("contacts", matrices)

        self.edges = self._edges()
        self.first_takes_rest = next(iter(model.compartments)) not in initial
        self.initial = self._given_states(initial)
        self.shape = self._common_shape()
        self.batch = self.shape[: len(self.shape) - len(self.axes)]
        self.coefficients = self._coefficients()
        self._check_ranges()

    def problem(self, states: Sequence[str], order: np.ndarray) -> tuple[np.ndarray, ...]:
        """What `lanes.PROBLEM` describes, for a solver that holds the regions in this order."""
        return self._start(states), self.coefficients, self._contacts(order), self.edges, self.days

    @property
    def has_empty(self) -> bool:
        """Whether some run, region or band has no people."""
        people = self.strata.population if self.strata else self.constants.get("N")
        return people is not None and bool(np.count_nonzero(people) < people.size)

    def rows(self, summed: Sequence[str]) -> tuple[tuple[int, ...], np.ndarray]:
        """The shape of an output but for its days, and the row of it that each cell adds to."""
        for axis in summed:
            if axis not in self.axes:
                raise EpilibError(f"Cannot sum over {axis!r}: this run's strata are {self.axes}.")
        if not summed:
            return self.shape, np.arange(len(self.coefficients))
        kept = [True] * len(self.batch) + [axis not in summed for axis in self.axes]
        sizes = [size if keep else 1 for size, keep in zip(self.shape, kept, strict=True)]
        rows = np.empty(self.shape, np.int64)
        rows[...] = np.arange(math.prod(sizes)).reshape(sizes)
        return tuple(size for size, keep in zip(sizes, kept, strict=True) if keep), rows.ravel()

    def _edges(self) -> np.ndarray:
        """The first day, the breaks and the last day. A segment runs from one to the next."""
        first, last = self.days.item(0), self.days.item(-1)
        changing = [*self.schedules.values(), *([self.mixing] if self.mixing else [])]
        breaks = {day for schedule in changing for day in schedule.breaks.tolist()}
        return np.array([first, *sorted(day for day in breaks if first < day <= last), last])

    def _coefficients(self) -> np.ndarray:
        """[cell, segment, coefficient]: the constants, then those of the schedules."""
        starts = self.edges[:-1]
        columns = [value[..., None] if value.ndim else value for value in self.constants.values()]
        for s in self.schedules.values():
            columns += s.coefficients_at(starts) if len(s.breaks) else s.coefficients.values()
        packed = np.empty((*self.shape, len(starts), len(columns)))
        for k, column in enumerate(columns):
            packed[..., k] = column
        return packed.reshape(math.prod(self.shape), len(starts), len(columns))

    def _check_ranges(self) -> None:
        """All coefficients at once. Only what that leaves in doubt is checked by name."""
        low, high = _ranges(self.model, self.forms)
        inside = (low <= self.coefficients) & (self.coefficients <= high)
        in_range = np.count_nonzero(inside) == inside.size
        if not in_range:
            for name, value in self.constants.items():
                self.model.parameters[name].check(name, value)
        for name, schedule in self.schedules.items():
            if not (in_range and schedule.formula in EXTREMES):
                self.model.parameters[name].check(name, schedule(self.edges))

    def _contacts(self, order: np.ndarray) -> np.ndarray:
        """[segment, region * band met * band meeting]."""
        (regions, ages), starts = self.grid, self.edges[:-1]
        packed = np.empty((len(starts), regions, ages, ages))
        if self.mixing:
            packed.transpose(1, 3, 2, 0)[:] = self.mixing.coefficients_at(starts)[0]
            packed = packed.take(order, axis=1)
        return packed.reshape(len(starts), -1)

    def _given_states(self, initial: Values) -> dict[str, np.ndarray]:
        model = self.model
        for name in initial:
            if name not in model.compartments and name not in model.trackers:
                raise unknown(f"compartment of {model.name}", name, model.states)
        declared = {k: v.initial for k, v in model.trackers.items() if v.initial is not None}
        return {name: as_numbers(name, value) for name, value in {**declared, **initial}.items()}

    def _start(self, states: Sequence[str]) -> np.ndarray:
        """[cell, state]."""
        start, compartments = np.zeros((*self.shape, len(states))), len(self.model.compartments)
        for name, value in self.initial.items():
            start[..., states.index(name)] = value
        if self.first_takes_rest:
            start[..., 0] = self._population() - start[..., :compartments].sum(axis=-1)
        start = start.reshape(-1, len(states))
        if not (start[:, :compartments].min() >= 0 and math.isfinite(start.sum())):
            for k in [*range(1, len(states)), 0]:  # the first may only inherit another's fault
                is_negative = k < compartments and start[:, k].min() < 0
                if is_negative or not np.isfinite(start[:, k]).all():
                    raise EpilibError(
                        f"Compartment {states[k]!r} cannot start at {start[:, k].min():g}."
                    )
        return start

    def _population(self) -> np.ndarray:
        if self.strata:
            return self.strata.population
        if "N" in self.schedules:
            return self.schedules["N"](self.days[0])
        if "N" not in self.constants:
            first = self.model.states[0]
            raise EpilibError(
                f"{self.model.name} has no parameter N, so give {first} at the start."
            )
        return self.constants["N"]

    def _common_shape(self) -> tuple[int, ...]:
        shapes = {k: v.shape for k, v in (self.initial | self.constants).items() if v.ndim}
        for name, schedule in self.schedules.items():
            for key, value in schedule.coefficients.items():
                if value.ndim > 1:
                    shapes[name if key == "level" else f"{name}.{key}"] = value.shape[:-1]
        own = self.strata.population.shape if self.strata else ()
        if not (shapes or own):
            return ()
        distinct = {own, *shapes.values()} - {()}
        with suppress(ValueError):
            shape = np.broadcast_shapes(*distinct) if len(distinct) > 1 else distinct.pop()
            if shape[len(shape) - len(own) :] == own and 0 not in shape:
                return shape
        if empty := [name for name, shape in shapes.items() if 0 in shape]:
            raise EpilibError(f"{empty[0]!r} is an empty array.")
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        target = ", ".join(["runs", *map(str, own)])
        raise EpilibError(f"These shapes do not broadcast to ({target}): {listed}.")


@kept_with_model
def _ranges(model: Model, forms: Forms) -> tuple[np.ndarray, ...]:
    """For each coefficient, the least and the greatest finite value that is sure to be allowed."""
    allowed = {name: (p.low, p.high) for name, p in model.parameters.items()}
    scheduled = []
    for name, formula, keys in forms:
        own, extremes = allowed.pop(name), EXTREMES.get(formula, [])
        scheduled += [own if key in extremes else (-np.inf, np.inf) for key in keys]
    ends = np.nan_to_num(np.array([*allowed.values(), *scheduled], float).reshape(-1, 2))
    return tuple(ends.T.copy()[:, None, None])  # shaped like one cell's, which compares quickest


def _days_to_report(days: ArrayLike) -> np.ndarray:
    times = as_days("days", days)
    if times.ndim == 0 and 0 <= (last := float(times)) < math.inf:
        require_within("days", last, 0, 1e7, "the last day")
        return np.arange(last + 1)
    rising = times.ndim == 1 and np.count_nonzero(times[1:] > times[:-1]) == len(times) - 1
    if not (rising and math.isfinite(times[-1] - times[0])):
        raise EpilibError("days must be the last day, or the days to report in rising order.")
    return times.copy()
