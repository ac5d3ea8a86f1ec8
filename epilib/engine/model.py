"""A compartmental model, declared once as named flows."""

import keyword
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, TypeVar

import sympy

from epilib.engine.expressions import names_in, parse, substitute
from epilib.engine.functions import aged_in, aged_out
from epilib.engine.parameters import Parameter
from epilib.engine.units import DAY, PEOPLE, Units, parse_unit, units_of
from epilib.errors import EpilibError, unknown

T = TypeVar("T")


@dataclass(frozen=True)
class Flow:
    """People per day from one compartment to another. None is the world outside the model.

    With `ageing`, they arrive in the next age band, and those of the oldest band stay put.
    """

    source: str | None
    target: str | None
    rate: str
    ageing: bool = False


@dataclass(frozen=True)
class Tracker:
    """A state that is no part of the population, such as a delayed policy or a count of beds.

    `initial` is its value before the outbreak, for runs and for R0.
    """

    meaning: str
    derivative: str
    unit: str = "people"
    initial: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Compartments, parameters and flows, checked for names and units as they are declared.

    `definitions` name formulas for later ones, for rates and for outputs. In an output, a flow's
    name stands for all who have passed through it. `infected` lists the compartments that the
    next-generation matrix follows, and `stationary` those whose people do not travel.
    """

    name: str
    compartments: Mapping[str, str]
    parameters: Mapping[str, Parameter]
    flows: Mapping[str, Flow]
    definitions: Mapping[str, str] = field(default_factory=dict)
    trackers: Mapping[str, Tracker] = field(default_factory=dict)
    infected: Sequence[str] = ()
    stationary: Sequence[str] = ()

    def __post_init__(self) -> None:
        self._check_kinds()
        self._check_names()
        self._check_compartments()
        self._check_units()
        if counted := names_in(*self.derivatives().values()) & set(self.flows):
            raise EpilibError(f"A rate in {self.name} uses {min(counted)!r}, which is a flow.")

    def __repr__(self) -> str:
        return f"<Model {self.name}: {', '.join(self.compartments)}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_derived"}

    @property
    def states(self) -> list[str]:
        return [*self.compartments, *self.trackers]

    @property
    def names(self) -> list[str]:
        return [*self.states, *self.parameters, *self.flows, *self.definitions]

    @cached_property
    def rates(self) -> dict[str, sympy.Expr]:
        """Each flow's rate, as it was written."""
        return {k: parse(v.rate, self.names, f"flow {k!r}") for k, v in self.flows.items()}

    @cached_property
    def defined(self) -> dict[str, sympy.Expr]:
        """Each definition, as it was written."""
        known = [name for name in self.names if name not in self.definitions]
        parsed: dict[str, sympy.Expr] = {}
        for name, formula in self.definitions.items():
            parsed[name] = parse(formula, [*known, *parsed], f"definition {name!r}")
        return parsed

    def expand(self, expression: sympy.Basic, keep: Sequence[str] = ()) -> sympy.Expr:
        """Write out the definitions in a formula, but for those to keep."""
        for name, definition in reversed(self.defined.items()):
            if name not in keep:
                expression = substitute(expression, {name: definition})
        return expression

    def leaving(self, flow: str) -> sympy.Expr:
        """The rate at which a flow takes people out of an age band."""
        return aged_out(self.rates[flow]) if self.flows[flow].ageing else self.rates[flow]

    def arriving(self, flow: str) -> sympy.Expr:
        """The rate at which a flow brings people into an age band."""
        return aged_in(self.rates[flow]) if self.flows[flow].ageing else self.rates[flow]

    def derivatives(self, expand: bool = True) -> dict[str, sympy.Expr]:
        """The right-hand side: what flows into each state, less what flows out."""
        change = dict.fromkeys(self.compartments, sympy.S.Zero)
        for name, flow in self.flows.items():
            if flow.source:
                change[flow.source] -= self.leaving(name)
            if flow.target:
                change[flow.target] += self.arriving(name)
        for name, tracker in self.trackers.items():
            change[name] = parse(tracker.derivative, self.names, f"tracker {name!r}")
        return {k: self.expand(v) for k, v in change.items()} if expand else change

    @cached_property
    def units(self) -> dict[str, sympy.Expr]:
        return {name: units[0] for name, units in self.possible_units.items()}

    @cached_property
    def possible_units(self) -> dict[str, Units]:
        declared = {"t": DAY} | dict.fromkeys([*self.compartments, *self.flows], PEOPLE)
        declared |= {name: parse_unit(item.unit, name) for name, item in self.parameters.items()}
        declared |= {name: parse_unit(item.unit, name) for name, item in self.trackers.items()}
        units: dict[str, Units] = {name: (unit,) for name, unit in declared.items()}
        for name, definition in self.defined.items():
            units[name] = units_of(definition, units, f"definition {name!r}")
        return units

    def _check_kinds(self) -> None:
        if not self.compartments or not isinstance(self.compartments, Collection):
            raise EpilibError(f"{self.name} needs compartments, as in {{'S': 'susceptible'}}.")
        for part, kind, example in [
            ("parameters", Parameter, "{'g': rate('recovery')}"),
            ("flows", Flow, "{'recovery': Flow('I', 'R', 'g * I')}"),
            ("trackers", Tracker, "{'W': Tracker('germs', 'k * (I - W)')}"),
            ("definitions", object, "{'C': 'I + R'}"),
        ]:
            given = getattr(self, part)
            is_named = isinstance(given, Mapping)
            if not (is_named and all(isinstance(item, kind) for item in given.values())):
                raise EpilibError(f"The {part} of {self.name} must be a dict such as {example}.")

    def _check_names(self) -> None:
        for name, uses in Counter(self.names).items():
            if uses > 1:
                raise EpilibError(f"{self.name} declares {name!r} twice.")
            if not str(name).isidentifier() or keyword.iskeyword(name) or name == "t":
                hint = " Write lamda for λ." if name == "lambda" else ""
                raise EpilibError(f"{name!r} cannot be a name in a formula.{hint}")

    def _check_compartments(self) -> None:
        mentions = {f"flow {k!r}": [v.source, v.target] for k, v in self.flows.items()}
        mentions["infected"] = [name for name in self.infected if name not in self.trackers]
        mentions["stationary"] = [*self.stationary]
        for where, names in mentions.items():
            for name in names:
                if name is not None and name not in self.compartments:
                    error = unknown("compartment", name, self.compartments)
                    raise EpilibError(f"In {where}: {error}")

    def _check_units(self) -> None:
        change = self.derivatives(expand=False)
        formulas = [(f"flow {k!r}", rate, PEOPLE / DAY) for k, rate in self.rates.items()]
        formulas += [(f"tracker {k!r}", change[k], self.units[k] / DAY) for k in self.trackers]
        for where, formula, wanted in formulas:
            units = units_of(formula, self.possible_units, where)
            if formula != 0 and wanted not in units:
                raise EpilibError(
                    f"The rate of {where} is in {units[0]}; it must be in {wanted}. Check it, and "
                    "the kinds of its parameters. A population needs a name, such as N, and the b "
                    "of b * S * I is a Parameter('spread', '1 / (people * day)')."
                )


def kept_with_model(function: Callable[..., T]) -> Callable[..., T]:
    """Cache a function of a model on the model itself, so that the results go when it does."""

    @wraps(function, updated=())
    def cached(model: Model, *arguments: Hashable) -> T:
        if not isinstance(model, Model):
            raise EpilibError(f"The first argument must be a Model, not {model!r}.")
        derived, key = vars(model).setdefault("_derived", {}), (function, *arguments)
        if key not in derived:
            derived.setdefault(key, function(model, *arguments))
        return derived[key]

    return cached
