"""The state without infection, at which R0 is taken: worked out where a model fixes it."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
import sympy
from sympy.solvers.solveset import NonlinearError

from epilib.engine.expressions import names_in, t, unmixed
from epilib.engine.infection import infection, reachable
from epilib.engine.model import Model, kept_with_model
from epilib.errors import EpilibError, unknown

State = dict[str, sympy.Expr]


@kept_with_model
def starting_groups(model: Model) -> list[str]:
    """The susceptibles who are not, like the vaccinated, drawn from an earlier group."""
    groups: list[str] = []
    for name in infection(model).susceptible:
        if name not in reachable(model, groups):
            groups.append(name)
    first = model.states[0]
    return groups or ([] if first in infection(model).carriers else [first])


def default_group(model: Model) -> list[str]:
    """The one compartment that holds everyone unless `at` says otherwise, if there is any."""
    if len(groups := starting_groups(model)) > 1:
        raise needs(model, groups, f"it has {len(groups)} groups of susceptibles")
    first = model.states[0]
    if groups and groups[0] not in reachable(model, [first]):
        raise needs(model, groups, f"{groups[0]} is not of the same population as {first}")
    return groups


@kept_with_model
def state_given(model: Model, given: tuple[str, ...]) -> State:
    """The value of each state that is neither given nor a carrier."""
    found = infection(model)
    for name in given:
        if name not in model.states:
            raise unknown(f"compartment of {model.name}", name, model.states)
    others = [name for name in model.states if name not in (*given, *found.carriers)]
    used = names_in(*found.matrices)
    fed = reachable(model, starting_groups(model)) | found.downstream
    unfixed = {*starting_groups(model)} | {*model.compartments} - fed
    if missing := [name for name in others if name in used & unfixed]:
        raise needs(model, [*given, *missing], f"nothing fixes the size of {' or '.join(missing)}")

    state = {name: sympy.S.Zero for name in others if name in {*model.compartments, *found.empty}}
    for name, tracker in model.trackers.items():
        if name in others and tracker.initial is not None:
            state[name] = sympy.sympify(tracker.initial)
    unsettled = [name for name in others if name not in state]
    return state | _at_rest(model, state, unsettled, used, given)


def _at_rest(
    model: Model, state: State, trackers: Sequence[str], used: set[str], given: Sequence[str]
) -> State:
    """Where the trackers that matter come to rest, if that is one place."""
    found, change = infection(model), dict[str, sympy.Expr]()
    while wanted := [name for name in trackers if name in used and name not in change]:
        change |= {name: found.without(unmixed(found.change[name]), state) for name in wanted}
        used = used | names_in(*change.values())
    if not change:
        return {}
    unknowns = sympy.symbols(list(change))
    try:
        solutions = list(sympy.linsolve(list(change.values()), unknowns))
    except NonlinearError:
        solutions = []
    if not solutions or solutions[0].has(t, *unknowns):
        reason = f"{' and '.join(change)} can rest at more than one value, or at none"
        raise needs(model, [*given, *change], reason)
    return dict(zip(change, solutions[0], strict=True))


def check_lasts(
    model: Model,
    state: State,
    evaluate: Callable[[sympy.Expr], np.ndarray],
    size_is_free: bool,
) -> None:
    """Refuse to put everyone in one compartment if births or vaccination would soon undo that.

    Its size may drift if R0 does not depend on it, or if it was given (`size_is_free`).
    """
    found, flows = infection(model), model.flows
    for group in default_group(model):
        rates = {
            name: found.without(unmixed(found.rates[name]), state)
            for name, flow in flows.items()
            if flow.target not in found.carriers
        }
        # Where nobody comes back, a campaign only drains the group, and R0 is that before it.
        renewed = any(flow.target == group and not flow.ageing for flow in flows.values())
        for name, rate in rates.items():
            other = flows[name].target
            matters = renewed or other in found.susceptible
            if other not in (None, group) and matters and rate != 0 and evaluate(rate).any():
                reason = f"the flow {name!r} fills {other} while nobody is infected"
                raise needs(model, [group, other], reason)
        gain = sympy.Add(*(rate for name, rate in rates.items() if flows[name].target == group))
        loss = sympy.Add(*(rate for name, rate in rates.items() if flows[name].source == group))
        in_doubt = renewed and not size_is_free and sympy.expand(gain - loss) != 0
        if in_doubt and not np.allclose(evaluate(gain), evaluate(loss), rtol=1e-4, atol=0):
            raise needs(model, [group], f"arrivals and departures do not keep {group} at N")


def needs(model: Model, names: Collection[str], reason: str) -> EpilibError:
    example = ", ".join(f'"{name}": …' for name in names)
    return EpilibError(
        f"R0 of {model.name} needs the state without infection, since {reason}. "
        f"Give it as at={{{example}}}."
    )
