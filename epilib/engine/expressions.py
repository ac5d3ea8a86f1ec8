"""Formulas as text, turned into SymPy once every name in them is known."""

import ast
from collections.abc import Iterable, Mapping

import sympy

from epilib.errors import EpilibError, unknown

t = sympy.Symbol("t")

# The two ways in which age bands meet. In a single population both are the identity.
contacts = sympy.Function("contacts")  # summed over the bands met, weighted by daily contacts
newborn = sympy.Function("newborn")  # summed over all bands, and credited to the first

FUNCTIONS = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "min": sympy.Min,
    "max": sympy.Max,
    "contacts": contacts,
    "newborn": newborn,
}
_ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop, ast.Call, ast.Name, ast.Load)


def parse(formula: str, names: Iterable[str], where: str) -> sympy.Expr:
    """Read a formula in which S, E, I, N, gamma and the like are plain symbols."""
    symbols = {name: sympy.Symbol(name) for name in (*names, "t")}
    formula = " ".join(formula.split())
    try:
        nodes = list(ast.walk(ast.parse(formula, mode="eval").body))
    except SyntaxError:
        raise EpilibError(f"Cannot read the formula {formula!r} of {where}.") from None
    called = [node.func for node in nodes if isinstance(node, ast.Call)]
    for node in nodes:
        is_number = isinstance(node, ast.Constant) and isinstance(node.value, int | float)
        if not (is_number or isinstance(node, _ARITHMETIC)):
            raise EpilibError(f"The formula {formula!r} of {where} is not plain arithmetic.")
        kind, known = ("function", FUNCTIONS) if node in called else ("symbol", symbols)
        if isinstance(node, ast.Name) and node.id not in known:
            raise EpilibError(f"In {where}: {unknown(kind, node.id, known)}")
    return sympy.sympify(formula, locals=FUNCTIONS | symbols)


def substitute(expression: sympy.Basic, values: Mapping[str, object]) -> sympy.Expr:
    """Replace symbols by name."""
    return expression.xreplace({sympy.Symbol(k): sympy.sympify(v) for k, v in values.items()})


def unmixed(expression: sympy.Basic) -> sympy.Expr:
    """The formula as it reads for a single population."""
    return expression.replace(contacts, sympy.Id).replace(newborn, sympy.Id)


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
