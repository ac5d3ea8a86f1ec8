"""Why a run failed, in the model's own names, and what to do about it."""

import sympy

from epilib.engine.endings import BAD_RATE, ENDINGS, STALLED
from epilib.engine.expressions import names_in, substitute, unmixed
from epilib.engine.functions import Comparison
from epilib.engine.model import Model


def explain(model: Model, status: int) -> str:
    place, ending = divmod(status, ENDINGS)
    if ending == BAD_RATE:
        return (
            "the rate of a flow was negative or not finite. In whole people a flow runs one way, "
            "so write one that can turn around as two flows"
        )
    if ending == STALLED:
        return _why_stalled(model)
    if not 0 < place <= len(model.states):
        return "a compartment went negative or without bound"
    state = model.states[place - 1]
    fault = f"{state} went negative or without bound"
    for name, flow in model.flows.items():
        if flow.source == state and _drains(model, name):
            return f"{fault}. {_taper(model, name)}"
    return f"{fault}. Check the rates that change it, and shorten `step` if you gave one"


def _why_stalled(model: Model) -> str:
    watched: set[str] = set()
    for name, flow in model.flows.items():
        compared = names_in(*model.expand(model.rates[name]).atoms(Comparison))
        if flow.source in compared and _drains(model, name):
            return f"{flow.source} empties and refills without end. {_taper(model, name)}"
        watched |= compared & {*model.states}
    fault = "its step size collapsed, so a rate is not finite or is far too fast"
    if not watched:
        return f"{fault}. Check the values, and whether a rate divides by zero"
    return (
        f"{fault}, or it switches on and off without end at a threshold of "
        f"{' or '.join(sorted(watched))}. For the last of these, give a fixed step, as step=0.01"
    )


def _drains(model: Model, flow: str) -> bool:
    """Whether a flow keeps its pace while its source runs out."""
    rate = _switched_on(model, flow)
    values = dict.fromkeys(names_in(rate), 0.5) | {str(model.flows[flow].source): 0}
    return bool(substitute(rate, values).is_positive)


def _switched_on(model: Model, flow: str) -> sympy.Expr:
    rate = unmixed(model.expand(model.rates[flow]))
    return rate.xreplace(dict.fromkeys(rate.atoms(Comparison), sympy.S.One))


def _taper(model: Model, flow: str) -> str:
    source, rate = model.flows[flow].source, model.rates[flow]
    guards = [part for part in rate.atoms(Comparison) if source in names_in(part)]
    pace = rate.xreplace(dict.fromkeys(guards, sympy.S.One))
    text = model.flows[flow].rate if pace.atoms(sympy.Function) else pace
    return (
        f"Flow {flow!r} does not slow down as {source} runs out. Write its rate as "
        f"min({text}, 100 * {source}), and give no fixed step"
    )
