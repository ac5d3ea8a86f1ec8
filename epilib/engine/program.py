"""A model under given kinds of schedule, as the formulas that a solver needs, compiled."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import sympy

from epilib.engine.expressions import names_in, substitute, t, unmixed
from epilib.engine.functions import Comparison
from epilib.engine.inputs import check_mixing
from epilib.engine.kernels import Layout, formula_kernel, travel_kernel
from epilib.engine.landmarks import phases
from epilib.engine.model import Model, kept_with_model
from epilib.engine.outputs import formula_of
from epilib.engine.reproduction import rt_parts
from epilib.engine.schedules import GRADUAL, Forms, as_expression
from epilib.engine.units import PEOPLE
from epilib.engine.vectors import MachineCode


class Program:
    def __init__(
        self,
        model: Model,
        forms: Forms,
        outputs: tuple[str, ...],
        with_rt: bool,
        by_age: bool,
        has_empty: bool,
    ) -> None:
        self.model, self.by_age, self.has_empty = model, by_age, has_empty
        formulas = [formula_of(model, output) for output in outputs]
        formulas += rt_parts(model) if with_rt else ()
        self.outputs = [model.expand(formula) for formula in formulas]
        counted = [name for name in model.flows if name in names_in(*self.outputs)]
        # The model's states, then a running total for each flow that an output names.
        self.states = [*model.states, *counted]
        self.rates = [*model.derivatives().values()]
        self.rates += [model.expand(model.leaving(name)) for name in counted]
        if by_age:
            check_mixing(model)

        scheduled = {name for name, _, _ in forms}
        self.coefficients = [name for name in model.parameters if name not in scheduled]
        self.parameters: dict[str, sympy.Expr] = {}
        for name, formula, keys in forms:
            own = {key: sympy.Symbol(f"{name}.{key}") for key in keys}
            self.parameters[name] = substitute(as_expression(formula, keys), own)
            self.coefficients += [symbol.name for symbol in own.values()]
        self._gradual = [name for name, formula, _ in forms if formula in GRADUAL]
        self._compiled: dict[tuple[str, int, bool, bool], MachineCode] = {}

        moves = [name not in model.stationary for name in model.compartments]
        self.mobile = np.flatnonzero(moves)

    @cached_property
    def phases(self) -> list[sympy.Expr]:
        rates = self._for_these_bands(self.rates)
        return phases(self.model, rates, self.parameters, self._gradual)

    @cached_property
    def events(self) -> list[sympy.Expr]:
        """For stochastic runs: each flow's rate, then each tracker's derivative."""
        model = self.model
        flows = [model.expand(model.leaving(name)) for name in model.flows]
        return flows + self.rates[len(model.compartments) : len(model.states)]

    @cached_property
    def moves(self) -> np.ndarray:
        """The flows as the table that `jumps` describes."""
        place: dict[str | None, int] = defaultdict(
            lambda: -1, {name: k for k, name in enumerate(self.states)}
        )
        rows = [
            (k, place[flow.source], place[flow.target], place[name], flow.ageing)
            for k, (name, flow) in enumerate(self.model.flows.items())
        ]
        return np.array(sorted(rows, key=lambda row: row[1]), np.int64).reshape(-1, 5)

    @cached_property
    def drifts(self) -> bool:
        """Whether rates can change while nobody moves, other than at a break."""
        used = names_in(*self.events)
        varying = any(self.parameters[name].has(t) for name in used & {*self.parameters})
        return varying or "t" in used or bool(self.model.trackers)

    @cached_property
    def has_thresholds(self) -> bool:
        """Whether a rate jumps when a compartment passes some level."""
        comparisons = [part for rate in self.events for part in rate.atoms(Comparison)]
        return bool(names_in(*comparisons) & {*self.model.compartments})

    @cached_property
    def shares(self) -> list[sympy.Expr]:
        """Each compartment that travels, as a share of all who do."""
        people = [sympy.Symbol(self.states[place]) for place in self.mobile]
        return [count / (sum(people) + 1e-300) for count in people]

    def kernel(self, formulas: str, width: int, *, mid_step: bool, travel: bool = False) -> int:
        """The address of the kernel for "rates", "outputs", "phases" or "events"."""
        key = formulas, width, mid_step, travel
        if key not in self._compiled:
            chosen = self._for_these_bands(getattr(self, formulas))
            if self.has_empty and formulas != "outputs":
                chosen = [self._defined_without_people(formula) for formula in chosen]
            self._compiled[key] = formula_kernel(
                chosen,
                Layout(self.states, self.coefficients, self.parameters),
                width,
                mid_step=mid_step,
                aside=self.shares if travel else (),
                not_negative=[*self.model.compartments] if formulas == "outputs" else (),
            )
        return self._compiled[key].address

    def travel_kernel(self, width: int) -> int:
        return travel_kernel(len(self.states), tuple(self.mobile.tolist()), width).address

    def _defined_without_people(self, formula: sympy.Expr) -> sympy.Expr:
        """With a trace added to each divisor that counts people, so that S * I / N can be 0."""
        people = {name for name, unit in self.model.units.items() if unit == PEOPLE}
        return formula.replace(
            lambda part: part.is_Pow and part.exp.is_negative and names_in(part.base) & people,
            lambda part: (part.base + 1e-100) ** part.exp,
        )

    def _for_these_bands(self, formulas: Sequence[sympy.Expr]) -> list[sympy.Expr]:
        return [formula if self.by_age else unmixed(formula) for formula in formulas]


program = kept_with_model(Program)
