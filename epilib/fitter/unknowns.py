"""From the parameters that a user names, to the values and the starting state of a run."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import lmfit
import numpy as np
import pandas as pd

from epilib.engine import Model, Schedule, interpolated
from epilib.engine.conversion import is_dated
from epilib.engine.expressions import as_function, names_in, parse
from epilib.engine.inputs import by_name
from epilib.engine.schedules import EXTREMES
from epilib.errors import EpilibError, unknown
from epilib.inference.minimiser import Space
from epilib.params import Free

Theta = dict[str, np.ndarray]
_ANY = -np.inf, np.inf


class Unknowns:
    """`named` holds every number that has a name: fitted, fixed, or a formula of the others."""

    def __init__(self, model: Model, parameters: Any, initial: Any, day_zero: pd.Timestamp) -> None:
        self.model, self.day_zero = model, day_zero
        self._declared: dict[str, lmfit.Parameter] = {}
        self._ranges: dict[str, tuple[float, float]] = {}
        self._values: dict[str, Any] = {}
        self._initial: dict[str, Any] = {}

        given = by_name("The parameters", parameters, "{'g': Free(0.2, 0, 1), 'N': 1000}")
        for name, value in given.items():
            if isinstance(value, Real | str | Free | lmfit.Parameter):
                self._declare(name, value)
                value = name
            elif isinstance(value, tuple | dict):
                raise EpilibError(f"Give {name!r} as a number, or as Free(start, low, high).")
            if name in model.parameters:
                self._values[name] = self._recipe(name, value)
            elif name in model.states:
                self._initial[name] = self._recipe(name, value)
            elif name not in self._declared:
                raise EpilibError(
                    f"{name!r} is no parameter of {model.name}, so it must be a number or a Free."
                )
        for name, value in by_name("initial", initial or {}, "{'I': 10}").items():
            if name in self._initial:
                raise EpilibError(f"The start of {name!r} is in both the parameters and initial.")
            self._initial[name] = self._recipe(name, self._named(f"{name}_0", value))

        self.named = self._as_parameters(parameters)
        free = [item for item in self.named.values() if item.vary]
        if not free:
            raise EpilibError("Every parameter is fixed. Give one as Free(start, low, high).")
        self.start, low, high = np.array([(p.value, p.min, p.max) for p in free], float).T
        self.space = Space([item.name for item in free], low, high)
        self.derived = [name for name, item in self.named.items() if item.expr]
        self._numbers = self.named.valuesdict()

    def theta(self, points: np.ndarray) -> Theta:
        """Every named number, as an array over the points."""
        theta = {name: np.full(len(points), value, float) for name, value in self._numbers.items()}
        theta |= dict(zip(self.space.names, points.T, strict=True))
        for row, point in enumerate(points if self.derived else ()):
            for name, value in zip(self.space.names, point.tolist(), strict=True):
                self.named[name].value = value
            try:
                self.named.update_constraints()
                found = [self.named[name].value for name in self.derived]
            except (ArithmeticError, ValueError):
                found = [np.nan] * len(self.derived)
            for name, value in zip(self.derived, found, strict=True):
                theta[name][row] = value
        return theta

    def values(self, theta: Mapping[str, Any]) -> dict[str, Any]:
        return {name: _filled(recipe, theta) for name, recipe in self._values.items()}

    def initial(self, theta: Mapping[str, Any]) -> dict[str, Any]:
        return {name: _filled(recipe, theta) for name, recipe in self._initial.items()}

    def check_all_used(self, formulas: Iterable[str]) -> None:
        """Refuse a name that nothing reads, which is most likely a slip."""
        texts = [*formulas, *(item.expr or "" for item in self.named.values())]
        for recipe in (*self._values.values(), *self._initial.values()):
            if isinstance(recipe, Schedule):
                pieces = [values for values in recipe.coefficients.values() if values.ndim == 1]
                texts += [str(piece) for values in pieces for piece in values]
            elif callable(recipe):  # it may read any of them
                return
            else:
                texts.append(str(recipe))
        used = {*re.findall(r"\w+", " ".join(texts)), *self.derived}
        if idle := [name for name in self.named if name not in used]:
            error = unknown(f"parameter of {self.model.name}", idle[0], self.model.parameters)
            raise EpilibError(
                f"{error} To use it for something else, name it there, as in "
                f"initial={{'I': {idle[0]!r}}} or steps([30], [0.4, {idle[0]!r}])."
            )

    def _declare(self, name: str, value: Any) -> None:
        if name in self._declared:
            raise EpilibError(f"Two numbers to fit would be called {name!r}. Rename one.")
        if isinstance(value, Free):
            item = lmfit.Parameter(name, value.start, min=value.low, max=value.high)
        elif isinstance(value, lmfit.Parameter):
            vary = value.vary and not value.expr
            item = lmfit.Parameter(name, value.value, vary, value.min, value.max, value.expr)
        elif isinstance(value, str):
            item = lmfit.Parameter(name, 0, vary=False, expr=value)
        else:
            item = lmfit.Parameter(name, float(value), vary=False)
        if not np.isfinite(item.value):
            raise EpilibError(f"Parameter {name!r} needs a finite value to start from.")
        self._declared[name] = item

    def _named(self, name: str, value: Any) -> Any:
        """A number to fit gets this name, which then stands in its place."""
        if not isinstance(value, Free | lmfit.Parameter):
            return value
        if isinstance(value, lmfit.Parameter) and value.name in self._declared:
            return value.name
        self._declare(name, value)
        return name

    def _recipe(self, name: str, value: Any) -> Any:
        """What `_filled` needs. The names in it inherit the range that the model allows."""
        allowed = (0, np.inf) if name in self.model.compartments else _ANY
        if name in self.model.parameters:
            allowed = self.model.parameters[name].low, self.model.parameters[name].high
        if isinstance(value, str):
            self._ranges[value] = allowed
        if is_dated(value):
            return interpolated(value, start=self.day_zero)
        if not (isinstance(value, Schedule) and value.is_unfitted):
            return value
        coefficients = dict(value.coefficients)
        for key, pieces in value.coefficients.items():
            if pieces.dtype == object:
                stem = name if key == "level" else f"{name}_{key}"
                labels = (
                    [f"{stem}_{k}" for k in range(len(pieces))] if value.breaks.size else [stem]
                )
                coefficients[key] = np.fromiter(map(self._named, labels, pieces), object)
                if key in EXTREMES.get(value.formula, ()):
                    self._ranges |= {k: allowed for k in coefficients[key] if isinstance(k, str)}
        return replace(value, coefficients=coefficients)

    def _as_parameters(self, given: Any) -> lmfit.Parameters:
        for name, item in self._declared.items():
            low, high = self._ranges.get(name, _ANY)
            if item.vary and not low <= item.value <= high:
                raise EpilibError(
                    f"{name!r} must start in [{low:g}, {high:g}], not at {item.value:g}."
                )
            if item.vary:
                item.min, item.max = max(item.min, low), min(item.max, high)
            if states := {*re.findall(r"\w+", item.expr or "")} & {*self.model.states}:
                raise EpilibError(
                    f"{min(states)!r} is a compartment, so the formula for {name!r} cannot use "
                    "it as a parameter. Call the parameter something else, such as R0 for R."
                )
        # A copy keeps any functions that the user has given to the formulas.
        named = given.copy() if isinstance(given, lmfit.Parameters) else lmfit.Parameters()
        try:
            named.add_many(*self._declared.values())
            named.update_constraints()
        except (KeyError, NameError, SyntaxError, ArithmeticError, RecursionError) as error:
            raise EpilibError(f"lmfit cannot read the parameters: {error}") from None
        return named


def evaluated(expression: Any, known: Mapping[str, Any]) -> np.ndarray:
    names = tuple(sorted(names_in(expression)))
    return as_function(expression, names)(*(known[name] for name in names))


def _filled(recipe: Any, theta: Mapping[str, Any]) -> Any:
    """A name, a schedule that holds names, or a function of them, with the numbers put in."""
    if isinstance(recipe, str):
        return (
            theta[recipe] if recipe in theta else evaluated(parse(recipe, theta, "the fit"), theta)
        )
    if not isinstance(recipe, Schedule):
        return recipe(theta) if callable(recipe) else recipe
    coefficients = dict(recipe.coefficients)
    for key, pieces in recipe.coefficients.items():
        if pieces.dtype == object:
            numbers = np.broadcast_arrays(*(_filled(piece, theta) for piece in pieces))
            coefficients[key] = np.stack(numbers, axis=-1, dtype=float)
    return replace(recipe, coefficients=coefficients)
