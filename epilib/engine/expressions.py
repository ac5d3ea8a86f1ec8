"""Formulas as text, turned into SymPy once every name in them is known."""

import ast
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import sympy

from epilib.engine.functions import (
    Above,
    AcrossBands,
    AtLeast,
    Choice,
    Floor,
    Remainder,
    contacts,
    newborn,
)
from epilib.errors import EpilibError, unknown

t = sympy.Symbol("t")

FUNCTIONS = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": lambda x: sympy.sqrt(x),
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tanh": sympy.tanh,
    "min": sympy.Min,
    "max": sympy.Max,
    "abs": lambda x: sympy.Max(x, -x),
    "floor": lambda x: Floor(x),
    "contacts": lambda x: contacts(x),
    "newborn": lambda x: newborn(x),
}
_OPERATORS: dict[type, Callable[..., sympy.Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Mod: Remainder,
    ast.FloorDiv: lambda a, b: Floor(a / b),
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Gt: Above,
    ast.GtE: AtLeast,
    ast.Lt: lambda a, b: Above(b, a),
    ast.LtE: lambda a, b: AtLeast(b, a),
}


def parse(formula: str, names: Iterable[str], where: str) -> sympy.Expr:
    """Read a formula in which S, E, I, N, gamma and the like are plain symbols."""
    # A model may have a pi of its own, such as a birth rate.
    symbols = {"pi": sympy.pi} | {name: sympy.Symbol(name) for name in (*names, "t")}
    formula = " ".join(str(formula).split())
    try:
        return _read(ast.parse(formula.replace("^", "**"), mode="eval").body, symbols)
    except EpilibError as error:
        raise EpilibError(f"In {where}: {error}") from None
    except (SyntaxError, TypeError, ValueError):
        raise EpilibError(f"Cannot read the formula {formula!r} of {where}.") from None


def _read(node: ast.expr, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    def read(*nodes: ast.expr) -> list[sympy.Expr]:
        return [_read(part, symbols) for part in nodes]

    def conditions(*nodes: ast.expr) -> list[sympy.Expr]:
        for part in nodes:
            negation = isinstance(part, ast.UnaryOp) and isinstance(part.op, ast.Not)
            if not (negation or isinstance(part, ast.Compare | ast.BoolOp)):
                raise EpilibError(f"{ast.unparse(part)!r} must be a comparison, such as t > start.")
        return read(*nodes)

    match node:
        case ast.Constant(int() | float() as number):
            return sympy.sympify(number * 1)  # True is 1
        case ast.Name(name):
            if name not in symbols:
                raise unknown("symbol", name, symbols)
            return symbols[name]
        case ast.Call(ast.Name(name), arguments, []) if arguments:
            if name not in FUNCTIONS:
                raise unknown("function", name, FUNCTIONS)
            return FUNCTIONS[name](*read(*arguments))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](*read(left, right))
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](*read(operand))
        case ast.Compare(first, signs, others):
            if any(type(sign) not in _OPERATORS for sign in signs):
                raise EpilibError(
                    f"{ast.unparse(node)!r} would hold only for an instant. "
                    "Compare with <, <=, > or >=, as in 30 <= t < 31."
                )
            pairs = zip(signs, pairwise(read(first, *others)), strict=True)
            return sympy.Mul(*(_OPERATORS[type(sign)](*pair) for sign, pair in pairs))
        case ast.BoolOp(ast.And(), parts):
            return sympy.Mul(*conditions(*parts))
        case ast.BoolOp(ast.Or(), parts):
            return 1 - sympy.Mul(*(1 - part for part in conditions(*parts)))
        case ast.UnaryOp(ast.Not(), operand):
            return 1 - conditions(operand)[0]
        case ast.IfExp(condition, then, otherwise):
            return Choice(*conditions(condition), *read(then, otherwise))
    raise EpilibError(f"{ast.unparse(node)!r} is not plain arithmetic.")


def substitute(expression: sympy.Basic, values: Mapping[str, object]) -> sympy.Expr:
    """Replace symbols by name."""
    return expression.xreplace({sympy.Symbol(k): sympy.sympify(v) for k, v in values.items()})


def unmixed(expression: sympy.Basic) -> sympy.Expr:
    """The formula as it reads for a single population."""
    return expression.replace(
        lambda part: isinstance(part, AcrossBands), lambda part: part.alone * part.args[0]
    )


@lru_cache(256)
def as_function(formula: sympy.Expr, names: tuple[str, ...]) -> Callable[..., Any]:
    """The formula in NumPy, taking these names in this order."""
    return sympy.lambdify([sympy.Symbol(name) for name in names], formula, [np], dummify=True)


def names_in(*expressions: sympy.Basic) -> set[str]:
    return {symbol.name for expression in expressions for symbol in expression.free_symbols}


def factored(expression: sympy.Expr) -> sympy.Expr:
    """Factored as an epidemiologist would write it: with (1 - p), not -(p - 1)."""
    factors = []
    for factor in sympy.Mul.make_args(sympy.factor(expression)):
        base, power = factor.as_base_exp()
        flip = base.is_Add and power.is_Integer and base.as_coeff_Add()[0] < 0
        factors += [sympy.S.NegativeOne**power, (-base) ** power] if flip else [factor]
    return sympy.Mul(*factors)


def collected(expression: sympy.Expr, variables: Iterable[str]) -> sympy.Expr:
    """A sum with one term for each combination of the variables."""
    names = frozenset(variables)
    groups = sympy.sift(sympy.Add.make_args(expression), lambda term: names & names_in(term))
    return sum(terms[0] if len(terms) == 1 else factored(sum(terms)) for terms in groups.values())
