"""What a run's outputs mean: which can be added up over strata, and which move only one way."""

from contextlib import suppress

import numpy as np
import sympy

from epilib.engine.expressions import names_in, parse, substitute, unmixed
from epilib.engine.functions import Comparison
from epilib.engine.model import Model, kept_with_model
from epilib.engine.units import ONE, PEOPLE, units_of
from epilib.errors import EpilibError


@kept_with_model
def formula_of(model: Model, output: str) -> sympy.Expr:
    return parse(output, model.names, "the outputs")


@kept_with_model
def check_adds_up(model: Model, output: str, common: tuple[str, ...]) -> None:
    """Refuse a share of each stratum. A share of a number that is `common` to all does add up."""
    formula = model.expand(formula_of(model, output))
    formula = formula.xreplace(dict.fromkeys(formula.atoms(Comparison), ONE))  # these count strata
    if not names_in(formula) & {*model.states, *model.flows}:
        return
    readings, powers = [model.possible_units], []
    readings.append(model.possible_units | dict.fromkeys(common, (ONE,)))
    for known in readings:
        with suppress(EpilibError):  # an output's units need not match
            powers.append(units_of(formula, known, output)[0].as_coeff_exponent(PEOPLE)[1])
    if powers and max(powers) <= 0:
        raise EpilibError(
            f"{output!r} is a share or a rate within each stratum, and cannot be added up. "
            "Ask for its parts, such as 'R' and 'N', and divide the one sum by the other."
        )


@kept_with_model
def directions(model: Model, outputs: tuple[str, ...], apart: tuple[str, ...]) -> np.ndarray:
    return np.array([_direction(model, output, apart) for output in outputs], np.int64)


def _direction(model: Model, output: str, apart: tuple[str, ...]) -> int:
    """1 for a running total, which no flow lowers; -1 for what no flow raises; else 0.

    Between strata that are kept `apart`, by "age" or "region", people come and go as well.
    """
    formula = unmixed(model.expand(formula_of(model, output)))
    before = dict.fromkeys(names_in(formula), sympy.Rational(1, 2))
    moves: list[dict] = [{name: 1} for name in model.trackers]
    restless = {*model.compartments} - {*model.stationary} if "region" in apart else set()
    for name, flow in model.flows.items():
        if flow.ageing and "age" in apart:
            restless |= {str(flow.source), str(flow.target)}
        ends = {flow.source: -1, flow.target: 1} if flow.source != flow.target else {}
        moves.append(ends | {name: 1})
    if restless & before.keys():
        return 0
    level, signs = substitute(formula, before), set()
    for move in moves:
        if move.keys() & before:
            after = {k: v + sympy.Rational(move.get(k, 0), 8) for k, v in before.items()}
            signs.add(sympy.sign(substitute(formula, after) - level))
    return next((sign for sign in (1, -1) if signs - {0} == {sign}), 0)
