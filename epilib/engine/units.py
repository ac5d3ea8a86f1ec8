"""Dimensional analysis in people and days.

A number in a formula may have a unit that nobody wrote down, as the 5 of I / 5 is in days. So a
formula has several possible units, of which the first takes every number as plain.
"""

from collections.abc import Mapping
from itertools import product

import sympy

from epilib.engine.expressions import parse
from epilib.engine.functions import AcrossBands, Choice, Comparison, Remainder
from epilib.errors import EpilibError

PEOPLE, DAY = sympy.symbols("people day")
ONE = sympy.S.One

Units = tuple[sympy.Expr, ...]

# No factor counts people or shares them out, so that a forgotten S or / N is still caught.
_OF_A_FACTOR = ONE, 1 / DAY, 1 / (PEOPLE * DAY), PEOPLE / DAY
_OF_ONE = ONE, DAY, PEOPLE, PEOPLE / DAY  # the 1 of 1 - x is no rate
_OF_A_TERM = *_OF_ONE, 1 / DAY


def parse_unit(unit: str, name: str) -> sympy.Expr:
    return parse(unit, ["people", "day"], f"the unit of {name!r}")


def units_of(expression: sympy.Expr, known: Mapping[str, Units], where: str) -> Units:
    """The units that a formula can have. Adding unlike terms, or exp() of a unit, is refused."""
    if expression.is_number:
        return _OF_ONE if abs(expression) == 1 else _OF_A_TERM
    if expression.is_Symbol:
        return known[expression.name]
    if expression.is_Mul:
        number, rest = expression.as_independent(*expression.free_symbols)
        factors = [units_of(factor, known, where) for factor in sympy.Mul.make_args(rest)]
        if number not in (1, -1):
            factors.append(_OF_A_FACTOR)
        return tuple(dict.fromkeys(sympy.Mul(*units) for units in product(*factors)))
    if expression.is_Pow and expression.exp.is_number:
        power = sympy.nsimplify(expression.exp)
        return tuple(unit**power for unit in units_of(expression.base, known, where))

    terms = list(expression.args)
    if isinstance(expression, Choice):
        units_of(terms.pop(0), known, where)
    terms = [term for term in terms if term != 0]  # zero fits any unit
    if isinstance(expression, Comparison | Remainder):  # and so does the number in t > 30
        terms = [term for term in terms if not term.is_number]
    terms.sort(key=lambda term: bool(term.is_number))
    alike = sympy.Add, sympy.Min, sympy.Max, Comparison, Remainder, Choice, AcrossBands
    shared: Units = () if isinstance(expression, alike) else (ONE,)
    for term in terms:
        own = units_of(term, known, where)
        if shared and not {*shared} & {*own}:
            raise EpilibError(
                f"Units do not match in {where}: {term} is in {own[0]}, "
                f"where {expression} needs {shared[0]}."
            )
        shared = tuple(unit for unit in shared or own if unit in own)
    return (ONE,) if isinstance(expression, Comparison) else shared
