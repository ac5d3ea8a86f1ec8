"""The compiled loops that the solvers call: a list of formulas, and travel.

A kernel's arrays are laid out as [region, variable, lane]. A lane is an age band or, where there
are no bands, one run of a batch.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce

import sympy

from epilib.engine.expressions import names_in, t
from epilib.engine.functions import AcrossBands, aged_in, contacts, newborn
from epilib.engine.vectors import ARRAY, REAL, WHOLE, MachineCode, Vector, Writer

RUNS_SIDE_BY_SIDE = 16


@dataclass(frozen=True)
class Layout:
    """Where a formula's names are found: among the states, the coefficients or the schedules."""

    states: Sequence[str]
    coefficients: Sequence[str]
    schedules: Mapping[str, sympy.Expr]


def formula_kernel(
    formulas: Sequence[sympy.Expr],
    layout: Layout,
    width: int,
    *,
    mid_step: bool,
    aside: Sequence[sympy.Expr] = (),
    not_negative: Sequence[str] = (),
) -> MachineCode:
    """Compile kernel(t, first region, end region, y, coefficients, contacts, out).

    A `mid_step` kernel also takes (terms, weights, apart, out aside). The slopes of a step then lie
    beside y in memory, each `apart` regions on from the last, and the state is the weighted sum of
    the first `terms` of them all. Summing it here saves a pass through memory, and skips the states
    that no formula reads.
    """
    extra = [WHOLE, ARRAY, WHOLE, ARRAY] if mid_step else []
    writer = Writer(width, [REAL, WHOLE, WHOLE, ARRAY, ARRAY, ARRAY, ARRAY, *extra])
    time, first, end, y, p, c, out = writer.arguments[:7]
    used = names_in(*formulas, *aside)
    places = {name: place for place, name in enumerate(layout.states) if name in used}
    with writer.loop(first, end) as (region, _):
        if mid_step:
            terms, weights, apart, out_aside = writer.arguments[7:]
            with writer.loop(WHOLE(0), terms, len(places)) as (term, sums):
                block = writer.code.add(writer.code.mul(term, apart), region)
                block, weight = writer.block(y, block, len(layout.states)), writer.at(weights, term)
                for k, place in enumerate(places.values()):
                    weighted = writer.multiply(weight, writer.load(block, place))
                    sums[k] = writer.add(sums[k], weighted)
        else:
            block = writer.block(y, region, len(layout.states))
            sums = [writer.load(block, place) for place in places.values()]
        states, zero = dict(zip(places, sums, strict=True)), writer.number(0)
        for name in states.keys() & not_negative:  # lift rounding errors
            states[name] = writer.where(states[name], "<", zero, zero, states[name])
        p, c = writer.block(p, region, len(layout.coefficients)), writer.block(c, region, width)

        @cache  # so that a part which formulas share is worked out once
        def value_of(formula: sympy.Expr) -> Vector:
            if formula == t:
                return writer.everywhere(time)
            if isinstance(formula, AcrossBands):
                return _across_bands(writer, formula.func, value_of(formula.args[0]), c)
            if not formula.is_Symbol:
                return writer.operation(formula, value_of)
            if formula.name in layout.schedules:
                return value_of(layout.schedules[formula.name])
            if formula.name in states:
                return states[formula.name]
            return writer.load(p, layout.coefficients.index(formula.name))

        for place, formula in enumerate(formulas):
            writer.store(value_of(formula), writer.block(out, region, len(formulas)), place)
        for place, formula in enumerate(aside):
            writer.store(value_of(formula), writer.block(out_aside, region, len(aside)), place)
    return writer.compile()


def _across_bands(writer: Writer, function: sympy.Function, value: Vector, c: Vector) -> Vector:
    bands = range(writer.width)
    value = writer.where(value, "==", value, value, writer.number(0))  # 0/0 in an empty band
    if function == contacts:
        met = [writer.pick(value, [band] * len(bands)) for band in bands]
        return _sum(writer, [writer.multiply(met[band], writer.load(c, band)) for band in bands])
    if function == newborn:
        others = [None] * (len(bands) - 1)
        return _sum(writer, [writer.pick(value, [band, *others]) for band in bands])
    return writer.pick(value, [None, *bands[:-1]] if function == aged_in else [*bands[:-1], None])


def _sum(writer: Writer, terms: Sequence[Vector]) -> Vector:
    """Four running totals, so that an addition need not wait for the one before it."""
    return reduce(writer.add, [reduce(writer.add, terms[k::4]) for k in range(min(4, len(terms)))])


@cache
def travel_kernel(states: int, mobile: tuple[int, ...], width: int) -> MachineCode:
    """Compile kernel(first link, end link, pairs, swapped, shares, slope).

    Linked regions swap people, drawn from each mobile compartment by its share.
    """
    writer = Writer(width, [WHOLE, WHOLE, WHOLE.as_pointer(), ARRAY, ARRAY, ARRAY])
    first, end, pairs, swapped, shares, slope = writer.arguments
    code = writer.code
    with writer.loop(first, end) as (link, _):
        pair = code.gep(pairs, [code.mul(link, WHOLE(2))])
        linked = [code.load(code.gep(pair, [WHOLE(side)])) for side in range(2)]
        here, there = (writer.block(shares, region, len(mobile)) for region in linked)
        gaining, losing = (writer.block(slope, region, states) for region in linked)
        trips = writer.load(writer.block(swapped, link, 1), 0)
        for k, state in enumerate(mobile):
            gap = writer.subtract(writer.load(there, k), writer.load(here, k))
            net = writer.multiply(trips, gap)
            writer.store(writer.add(writer.load(gaining, state), net), gaining, state)
            writer.store(writer.subtract(writer.load(losing, state), net), losing, state)
    return writer.compile()
