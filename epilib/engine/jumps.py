"""Move whole people within one region: in a leap of many events, or one event at a time.

States are [state, band], and rates are [flow or tracker, band]. Each row of `moves` describes one
flow, and the flows out of one compartment stand together. There is often just one band, and a loop
is slow to start, so the bands are the outer loop wherever they can be.
"""

import math

import numpy as np

from epilib.engine.draws import binomial, poisson, uniform
from epilib.engine.lanes import Array, helper, index

# The columns of `moves`: the flow's row in the rates, the states that it joins and its running
# total (each -1 for none), and how many age bands up it goes.
FLOW, SOURCE, TARGET, TOTAL, OLDER = range(5)

# In one leap a compartment's size changes by at most NET, and its arrivals and departures together
# are at most GROSS of it. With a handful of people chance decides, and both are held to NET.
NET, GROSS, HANDFUL = 0.05, 0.2, 30


@helper
def tally(rates: Array, y: Array, moves: Array, gains: Array, losses: Array) -> tuple[float, bool]:
    """Add up the flows into and out of each compartment. Nobody leaves an empty one.

    Returns the events a day, and whether every rate was a number from zero up.
    """
    total, sound = 0.0, True
    for cell in range(gains.size):
        gains.flat[cell] = losses.flat[cell] = 0.0
    for band in range(index(y.shape[1])):
        for m in range(index(len(moves))):
            flow, source, target = index(moves[m, FLOW]), moves[m, SOURCE], moves[m, TARGET]
            rate = rates[flow, band] if source < 0 or y[index(source), band] > 0 else 0.0
            sound &= -1e-9 < rate < np.inf
            rates[flow, band] = rate if rate > 0 else 0.0
            if rate > 0:
                total += rate
                if source >= 0:
                    losses[index(source), band] += rate
                if target >= 0:
                    gains[index(target), band + index(moves[m, OLDER])] += rate
    return total, sound


@helper
def longest_leap(y: Array, gains: Array, losses: Array) -> float:
    pace = 1e-300
    for state in range(len(gains)):
        people = 0.0
        for band in range(y.shape[1]):
            people += y[state, band]
        most = NET if people < HANDFUL else GROSS
        for band in range(y.shape[1]):
            gain, loss = gains[state, band], losses[state, band]
            turnover = max(abs(gain - loss) / NET, (gain + loss) / most)
            pace = max(pace, turnover / max(y[state, band], 1.0))
    return 1 / pace


@helper
def leap(
    stream: Array,
    y: Array,
    before: Array,
    rates: Array,
    losses: Array,
    moves: Array,
    h: float,
    held: bool,
) -> None:
    """Draw all the events of h days.

    Those who leave a compartment are one multinomial draw, made as a binomial for each exit among
    those who are left. If each person's rates are `held` through the step, the chance to leave is
    1 - exp(-rate h). Else the rates are the step's means, which the draws are to match.
    """
    for cell in range(losses.size):
        before.flat[cell] = y.flat[cell]
    for band in range(y.shape[1]):
        current, left, unspent, chance_per_rate = -1, 0.0, 1.0, 0.0
        for m in range(len(moves)):
            rate, source = rates[moves[m, FLOW], band], moves[m, SOURCE]
            if rate == 0:
                continue
            if source < 0:
                _move(y, moves, m, band, poisson(stream, rate * h))
                continue
            if source != current:
                current, left, unspent = source, before[source, band], 1.0
                hazard = losses[source, band] * h / left
                chance = -math.expm1(-hazard) if held else min(hazard, 1.0)
                chance_per_rate = chance / losses[source, band]
            count = binomial(stream, left, rate * chance_per_rate / max(unspent, 1e-300))
            left, unspent = left - count, unspent - rate * chance_per_rate
            _move(y, moves, m, band, count)


@helper
def one_event(stream: Array, y: Array, rates: Array, moves: Array, total: float) -> None:
    """Move one person, by a flow chosen in proportion to its rate."""
    left = uniform(stream) * total
    for m in range(len(moves)):
        for band in range(y.shape[1]):
            left -= rates[moves[m, FLOW], band]
            if left < 0:
                _move(y, moves, m, band, 1.0)
                return


@helper
def _move(y: Array, moves: Array, m: int, band: int, count: float) -> None:
    if moves[m, SOURCE] >= 0:
        y[moves[m, SOURCE], band] -= count
    if moves[m, TARGET] >= 0:
        y[moves[m, TARGET], band + moves[m, OLDER]] += count
    if moves[m, TOTAL] >= 0:
        y[moves[m, TOTAL], band] += count
