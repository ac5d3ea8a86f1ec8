"""Print a model's formulas as a loop that the compiler turns into vector instructions.

A kernel's arrays are laid out as [region, variable, lane]. A lane is an age band or, where there
are no bands, one run of a batch. The width is printed as a constant, which is what lets LLVM see
that lanes do not overlap.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy
from sympy.printing.pycode import pycode

from epilib.engine import compiling
from epilib.engine.analysis import effective_reproduction_number
from epilib.engine.expressions import contacts, names_in, newborn, parse, substitute, unmixed
from epilib.engine.model import Model
from epilib.engine.schedules import as_expression
from epilib.errors import EpilibError

RUNS_SIDE_BY_SIDE = 16

_MODULE = """\
import math
from numba import cfunc, types

array = types.CPointer(types.float64)
signature = types.void(types.float64, types.int64, types.int64, array, array, array, array, array)

@cfunc(signature, cache=True, error_model="numpy", fastmath={{"contract", "arcp", "nsz"}})
def compiled(t, regions, lanes, y, p, c, met, out):
    for region in range(regions):
{body}
"""

# For each parameter: its name, its schedule's formula and the names of the coefficients.
Forms = tuple[tuple[str, str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Program:
    rates: Any
    outputs: Any
    states: list[str]  # the model's, then a running total for each flow that an output names
    width: int


@cache
def program(model: Model, forms: Forms, outputs: tuple[str, ...], ages: int) -> Program:
    """The compiled right-hand side and outputs of a model under these kinds of schedule."""
    observed = [model.expand(_output(model, name)) for name in outputs]
    counted = [name for name in model.flows if name in names_in(*observed)]
    rates = [*model.derivatives().values(), *(model.expand(model.rates[k]) for k in counted)]
    if ages and not any(rate.has(contacts) for rate in rates):
        raise EpilibError(f"{model.name} has no contacts(...) in a rate, so age bands cannot mix.")

    states = [*model.states, *counted]
    replacements = {name: sympy.Symbol(f"y{index}") for index, name in enumerate(states)}
    slots = 0
    for name, formula, coefficients in forms:
        numbered = {key: sympy.Symbol(f"p{slots + k}") for k, key in enumerate(coefficients)}
        replacements[name] = substitute(as_expression(formula, coefficients), numbered)
        slots += len(coefficients)

    width = ages or RUNS_SIDE_BY_SIDE

    def compile_(formulas: list[sympy.Expr]) -> Any:
        formulas = [substitute(f if ages else unmixed(f), replacements) for f in formulas]
        return compiling.load(_source(formulas, {"y": len(states), "p": slots}, width))

    return Program(compile_(rates), compile_(observed), states, width)


def _output(model: Model, name: str) -> sympy.Expr:
    if name == "Rt" and name not in model.names:
        return effective_reproduction_number(model)
    return parse(name, model.names, "the outputs")


def _source(formulas: Sequence[sympy.Expr], sizes: dict[str, int], width: int) -> str:
    def lane_loop(array: str, start: str, values: Sequence[sympy.Expr], first: list[str]) -> str:
        lines = [
            f"{name}{k} = {name}[region * {size * width} + {k * width} + lane]"
            for name, size in sizes.items()
            for k in range(size)
            if f"{name}{k}" in names_in(*values)
        ]
        shared, results = sympy.cse(values, sympy.numbered_symbols("x"))
        lines += first + [f"{symbol} = {pycode(value)}" for symbol, value in shared]
        for k, result in enumerate(results):
            lines.append(f"value = {pycode(result)}")
            if array == "met":
                lines.append("value = value if value == value else 0.0  # 0/0 in an empty band")
            lines.append(f"{array}[{start} + {k * width} + lane] = value")
        return "for lane in range(lanes):\n" + textwrap.indent("\n".join(lines), "    ") + "\n"

    sums = sorted({atom for f in formulas for atom in f.atoms(contacts, newborn)}, key=str)
    totals = []
    for k, atom in enumerate(sums):
        terms = [f"met[{k * width + j}]" for j in range(width)]
        if atom.func == contacts:
            weights = [f"c[region * {width**2} + {j * width} + lane]" for j in range(width)]
            totals.append(f"m{k} = " + " + ".join(map("{} * {}".format, weights, terms)))
        else:
            totals.append(f"m{k} = (lane == 0) * ({' + '.join(terms)})")
    named = {atom: sympy.Symbol(f"m{k}") for k, atom in enumerate(sums)}
    body = lane_loop("met", "0", [atom.args[0] for atom in sums], []) if sums else ""
    start = f"region * {len(formulas) * width}"
    body += lane_loop("out", start, [f.xreplace(named) for f in formulas], totals)
    return _MODULE.format(body=textwrap.indent(body, " " * 8))
