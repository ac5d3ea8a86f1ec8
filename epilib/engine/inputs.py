"""Check what a run was given, and lay it out by cell: one age band of one region in one run."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from epilib.engine.model import Model
from epilib.engine.schedules import Schedule, Values, as_schedule
from epilib.engine.strata import Strata
from epilib.errors import EpilibError, unknown


def as_schedules(model: Model, values: Values, needed: Iterable[str]) -> dict[str, Schedule]:
    """The needed parameters as schedules. An unknown or a missing one is refused."""
    for name in values:
        if name not in model.parameters:
            raise unknown(f"parameter of {model.name}", name, model.parameters)
    if missing := [name for name in needed if name not in values]:
        listed = ", ".join(f"{name!r} ({model.parameters[name].meaning})" for name in missing)
        raise EpilibError(f"{model.name} needs a value for {listed}.")
    return {name: as_schedule(name, values[name]) for name in needed}


class Inputs:
    def __init__(
        self, model: Model, values: Values, initial: Values, days: ArrayLike, strata: Strata | None
    ) -> None:
        self.model, self.strata = model, strata
        self.axes, self.grid = (strata.axes, strata.grid) if strata else ((), (1, 1))
        self.days = _as_days(days)
        if strata and "N" in model.parameters:
            values = {"N": strata.population, **values}
        self.schedules = as_schedules(model, values, model.parameters)
        self.forms = tuple((k, v.formula, tuple(v.coefficients)) for k, v in self.schedules.items())
        contacts = strata.contacts if strata else None
        self.mixing = as_schedule("contacts", 0 if contacts is None else contacts)

        breaks = np.unique(
            np.concatenate([s.breaks for s in (*self.schedules.values(), self.mixing)])
        )
        first, last = self.days[[0, -1]]
        self.edges = np.concatenate([[first], breaks[(breaks > first) & (breaks <= last)], [last]])
        for name, schedule in self.schedules.items():
            constant = schedule.formula == "level"
            levels = schedule.coefficients["level"] if constant else schedule(self.edges)
            if not levels.size:
                raise EpilibError(f"Parameter {name!r} is an empty array.")
            model.parameters[name].check(name, levels)
        self.initial = self._complete(initial)
        self.shape = self._common_shape()
        self.batch = self.shape[: len(self.shape) - len(self.axes)]

    def initial_states(self, states: Sequence[str]) -> np.ndarray:
        start = np.zeros((*self.shape, len(states)))
        for name, value in self.initial.items():
            start[..., states.index(name)] = value
        return start.reshape(-1, len(states))

    def coefficients(self) -> np.ndarray:
        """[cell, segment, coefficient], where a segment runs from one break to the next."""
        starts = self.edges[:-1]
        columns = [
            column
            for s in self.schedules.values()
            for column in (s.coefficients_at(starts) if len(s.breaks) else s.coefficients.values())
        ]
        packed = np.empty((*self.shape, len(starts), len(columns)))
        for k, column in enumerate(columns):
            packed[..., k] = column
        return packed.reshape(math.prod(self.shape), len(starts), len(columns))

    def contacts(self) -> np.ndarray:
        """[segment, region * band met * band meeting]."""
        (regions, ages), starts = self.grid, self.edges[:-1]
        packed = np.empty((len(starts), regions, ages, ages))
        packed.transpose(1, 3, 2, 0)[:] = self.mixing.coefficients_at(starts)[0]
        return packed.reshape(len(starts), -1)

    def travel(self, width: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The compartments that travel, the linked regions, and the people swapped in each lane."""
        moves = [name not in self.model.stationary for name in self.model.compartments]
        none = np.empty((0, 2), np.int64), np.empty((0, 1))
        links, swapped = self.strata.exchanges if self.strata else none
        return np.flatnonzero(moves), links, swapped * np.ones(width)

    def rows(self, sum_over: Sequence[str]) -> tuple[tuple[int, ...], np.ndarray]:
        """The shape of an output but for its days, and the row of it that each cell adds to."""
        summed = [sum_over] if isinstance(sum_over, str) else sum_over
        for axis in summed:
            if axis not in self.axes:
                raise EpilibError(f"Cannot sum over {axis!r}: this run's strata are {self.axes}.")
        kept = [True] * len(self.batch) + [axis not in summed for axis in self.axes]
        sizes = [size if keep else 1 for size, keep in zip(self.shape, kept, strict=True)]
        rows = np.empty(self.shape, np.int64)
        rows[...] = np.arange(math.prod(sizes)).reshape(sizes)
        return tuple(size for size, keep in zip(sizes, kept, strict=True) if keep), rows.ravel()

    def _complete(self, initial: Values) -> dict[str, np.ndarray]:
        model = self.model
        for name in initial:
            if name not in model.states:
                raise unknown(f"compartment of {model.name}", name, model.states)
        states = {k: as_schedule(k, v).coefficients["level"][..., 0] for k, v in initial.items()}
        if (first := next(iter(model.compartments))) not in states:
            if not self.strata and "N" not in self.schedules:
                raise EpilibError(f"{model.name} has no parameter N, so give {first} at the start.")
            total = self.strata.population if self.strata else self.schedules["N"](self.days[0])
            states[first] = total - sum(v for k, v in states.items() if k in model.compartments)
        for name, value in states.items():
            if not np.isfinite(value).all() or (name in model.compartments and (value < 0).any()):
                raise EpilibError(f"Compartment {name!r} cannot start at {np.min(value):g}.")
        return states

    def _common_shape(self) -> tuple[int, ...]:
        shapes = {name: np.shape(value) for name, value in self.initial.items()}
        for name, schedule in self.schedules.items():
            for key, value in schedule.coefficients.items():
                shapes[name if key == "level" else f"{name}.{key}"] = value.shape[:-1]
        own = self.strata.population.shape if self.strata else ()
        try:
            shape = np.broadcast_shapes(own, *set(shapes.values()))
            if shape[len(shape) - len(own) :] == own:
                return shape
        except ValueError:
            pass
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        target = ", ".join(["runs", *map(str, own)])
        raise EpilibError(f"These shapes do not broadcast to ({target}): {listed}.")


def _as_days(days: ArrayLike) -> np.ndarray:
    given = np.array(days, float)
    times = np.arange(given + 1.0) if given.ndim == 0 and np.isfinite(given) else given
    if times.ndim != 1 or not len(times) or not (np.diff(times, append=np.inf) > 0).all():
        raise EpilibError("days must be the last day, or the days to report in rising order.")
    return times
