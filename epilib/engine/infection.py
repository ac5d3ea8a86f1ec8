"""Read from a model's flows who can catch the infection, who carries it, and how it passes on."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

import sympy

from epilib.engine.expressions import factored, names_in, substitute, unmixed
from epilib.engine.functions import Comparison
from epilib.engine.model import Model, kept_with_model
from epilib.errors import EpilibError

TRACE = 1e-100  # people: stands for "just above none" where a formula switches at zero


class Infection:
    """The infected part of a model, completed from what `infected` declares.

    Throughout, N is held still, and so are the other totals that divide a rate: their own slope is
    multiplied by the infected, who are none.
    """

    def __init__(self, model: Model) -> None:
        if not model.infected:
            raise EpilibError(f"Declare which compartments of {model.name} are `infected`.")
        self.model = model
        self.rates = {name: model.expand(model.leaving(name), keep=["N"]) for name in model.flows}
        change = model.derivatives(expand=False)
        self.change = {name: model.expand(rate, keep=["N"]) for name, rate in change.items()}
        self._held: dict[sympy.Expr, sympy.Dummy] = {}

    @cached_property
    def susceptible(self) -> list[str]:
        """The compartments that people leave by meeting others, or what others have shed."""
        found = set()
        for name, flow in self.model.flows.items():
            rate = unmixed(self.rates[name])
            partners = _factors(rate) & self._living - {flow.source}
            crowding = flow.target is None and substitute(rate, dict.fromkeys(partners, 0)) != 0
            if partners and not crowding:
                found.add(flow.source)
        return [name for name in self.model.compartments if name in found - {*self.model.infected}]

    @cached_property
    def downstream(self) -> set[str]:
        """The infected, and the states that they feed, other than susceptibles."""
        model = self.model

        def is_fed(name: str, fed: set[str]) -> bool:
            if name in model.trackers:
                return bool(_factors(substitute(unmixed(self.change[name]), {name: 0})) & fed)
            inflows = [k for k, flow in model.flows.items() if flow.target == name]
            return any({model.flows[k].source, *_factors(self.rates[k])} & fed for k in inflows)

        return _grown(model.infected, {*model.states} - {*self.susceptible}, is_fed)

    @cached_property
    def empty(self) -> set[str]:
        """Those downstream, less the trackers that move away from zero without any infection."""

        def stirs(name: str, stirred: set[str]) -> bool:
            none = dict.fromkeys(self.downstream - stirred, 0)
            return substitute(unmixed(self.change[name]), none) != 0

        return self.downstream - _grown([], self.downstream & {*self.model.trackers}, stirs)

    @cached_property
    def carriers(self) -> list[str]:
        """The infected, then every state by which infection comes back to them.

        Those can be a stage that `infected` leaves out, the recovered who relapse, or water.
        """

        def leads_back(name: str, found: set[str]) -> bool:
            zeros = {*self.empty, name}
            return any(self._slope(self.change[other], name, zeros) != 0 for other in found)

        declared = list(dict.fromkeys(self.model.infected))
        added = _grown(declared, self.downstream, leads_back) - {*declared}
        return declared + [name for name in self.model.states if name in added]

    @cached_property
    def reservoirs(self) -> set[str]:
        """Carriers that hold germs and not people. Filling one is no new infection."""
        entered = {flow.target for flow in self.model.flows.values() if flow.source}
        unlisted = {*self.carriers} - {*self.model.infected} - entered
        return unlisted | {*self.carriers} & {*self.model.trackers}

    @cached_property
    def new(self) -> list[sympy.Expr]:
        """For each carrier, its new infections a day."""
        model, none = self.model, dict.fromkeys(self.carriers, 0)
        new = dict.fromkeys(self.carriers, sympy.S.Zero)
        for name, flow in model.flows.items():
            if flow.target in new.keys() - self.reservoirs and flow.source not in new:
                new[flow.target] += model.expand(model.arriving(name), keep=["N"])
                # What is left without carriers is an import, which has no bearing on R0.
                imports = substitute(unmixed(self.rates[name]), none)
                own = {flow.source} & {*self.susceptible}
                if hidden := _factors(imports) & self._living - own:
                    raise EpilibError(
                        f"In {model.name}, {min(hidden)} adds to {flow.target} while nobody is "
                        f"infected, through the flow {name!r}. List {min(hidden)} in `infected`."
                    )
        return list(new.values())

    @cached_property
    def moves(self) -> list[sympy.Expr]:
        """For each carrier, what it loses a day in all other ways."""
        return [new - self.change[name] for name, new in zip(self.carriers, self.new, strict=True)]

    @cached_property
    def matrices(self) -> tuple[sympy.Matrix, sympy.Matrix]:
        """F and V: the slopes of `new` and of `moves`, where there are no carriers."""
        F, V = (
            sympy.Matrix(
                [[self._slope(rate, k, self.carriers) for k in self.carriers] for rate in rates]
            )
            for rates in (self.new, self.moves)
        )
        if any(matrix.has(sympy.nan, sympy.zoo, sympy.oo) for matrix in (F, V)):
            raise EpilibError(
                f"{self.model.name} has no reproduction number: with few infected, its rates are "
                "not in proportion to them."
            )
        if not any(F):
            raise EpilibError(
                f"No flow of {self.model.name} brings new infections into "
                f"{', '.join(self.carriers)}. `infected` must list infected stages only."
            )
        return F.applyfunc(factored), V.applyfunc(factored)

    def without(self, formula: sympy.Basic, state: Mapping[str, sympy.Expr]) -> sympy.Expr:
        """A formula at a state with no carriers."""
        trace = dict.fromkeys(self.carriers, TRACE)
        formula = self.model.expand(formula).replace(
            lambda part: isinstance(part, Comparison), lambda part: substitute(part, trace)
        )
        return substitute(formula, {**state, **dict.fromkeys(self.carriers, 0)})

    def around(self, rate: sympy.Expr, state: Mapping[str, sympy.Expr]) -> sympy.Expr:
        """A rate as a function of the carriers alone, near a state without them."""
        rate = self._hold(rate)
        held = {dummy: self.without(part, state) for part, dummy in self._held.items()}
        return substitute(rate, state).xreplace(held)

    @cached_property
    def _living(self) -> set[str]:
        """The compartments, and the trackers that follow them."""
        return _grown(
            self.model.compartments,
            self.model.trackers,
            lambda name, found: bool(names_in(self.change[name]) & found),
        )

    def _slope(self, rate: sympy.Expr, name: str, zeros: Collection[str]) -> sympy.Expr:
        trace = dict.fromkeys(zeros, TRACE)
        slope = self._hold(unmixed(rate)).diff(sympy.Symbol(name))
        slope = slope.replace(sympy.Heaviside, lambda x, _: sympy.Heaviside(substitute(x, trace)))
        slope = substitute(slope, dict.fromkeys(zeros, 0))
        return slope.xreplace({dummy: part for part, dummy in self._held.items()})

    def _hold(self, rate: sympy.Expr) -> sympy.Expr:
        """Hide N, totals that divide, and comparisons, so that they keep the value they have."""
        totals = [part for part in _divisors(rate) if names_in(part) & {*self.susceptible}]
        parts = [sympy.Symbol("N"), *totals, *rate.atoms(Comparison)]
        return rate.xreplace({part: self._held.setdefault(part, sympy.Dummy()) for part in parts})


infection = kept_with_model(Infection)


def reachable(model: Model, start: Iterable[str]) -> set[str]:
    """The compartments to which flows can take the people of these, and these."""
    steps = [(flow.source, flow.target) for flow in model.flows.values()]
    return _grown(
        start, model.compartments, lambda name, found: any((old, name) in steps for old in found)
    )


def _grown(
    start: Iterable[str], candidates: Iterable[str], joins: Callable[[str, set[str]], bool]
) -> set[str]:
    """Add the candidates that join those found so far, until none does."""
    found = set(start)
    while new := {name for name in candidates if name not in found and joins(name, found)}:
        found |= new
    return found


def _divisors(rate: sympy.Expr) -> list[sympy.Expr]:
    return [part for part in rate.atoms(sympy.Pow) if part.exp.is_negative]


def _factors(rate: sympy.Expr) -> set[str]:
    """The names in a rate, but for those that only divide or switch it."""
    return names_in(
        rate.xreplace({k: sympy.Dummy() for k in (*_divisors(rate), *rate.atoms(Comparison))})
    )
