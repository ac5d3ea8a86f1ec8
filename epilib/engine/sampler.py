"""Stochastic runs in whole people.

This file is not imported. The solver hands its text to `compiling`, so that the machine code is
cached and checked. Each run has its own stream of random numbers, and a lane for each age band.
"""

import math
from typing import Any

import numpy as np
from numba import njit, types

from epilib.engine.draws import among, uniform
from epilib.engine.endings import BAD_RATE, DONE, NEGATIVE, STALLED, STOPPED
from epilib.engine.jumps import leap, longest_leap, one_event, tally
from epilib.engine.lanes import (
    ENTRY,
    PROBLEM,
    REPORT,
    Array,
    call,
    differ,
    gather,
    helper,
    keep,
    pasted,
    real,
    whole,
)

FEW_EVENTS = 10  # in a leap: so few are drawn one by one, which is exact and about as quick
DRIFT = 0.05  # the most that time and trackers may change a rate within one step
INSTANT = 1e-8  # days
MOST_STEPS = 2_000_000  # in one region and one day
MOST_EVENTS = 1e15  # in one leap; a double cannot count much further


@helper
def _round(stream: Array, y: Array, compartments: int, first_takes_rest: bool) -> None:
    """Make the start whole. Fractions are carried from cell to cell, from a random one on, so that
    each cell is right on average and ten cases spread over many bands stay ten."""
    regions, _, bands = y.shape
    for state in range(compartments - 1, -1, -1):
        carried = 0.5 if state == 0 and first_takes_rest else uniform(stream)
        for region in range(regions):
            for band in range(bands):
                exact = y[region, state, band]
                rounded = max(0.0, np.floor(exact + carried))
                carried += exact - rounded
                y[region, state, band] = rounded
                if state > 0 and first_takes_rest:
                    y[region, 0, band] += exact - rounded


@helper
def _travel(stream: Array, y: Array, travel: Any, days: float, crowd: Array) -> None:
    """Linked regions swap equal numbers of people, so that each keeps its size."""
    links, swapped, mobile = travel
    regions, _, bands = y.shape
    for region in range(regions):
        for band in range(bands):
            crowd[region, 0, band] = 0.0
            for k in range(len(mobile)):
                crowd[region, 0, band] += y[region, mobile[k], band]
    for link in range(len(links)):
        here, there = links[link, 0], links[link, 1]
        for band in range(bands):
            ours, theirs = crowd[here, 0, band], crowd[there, 0, band]
            trips = swapped[link, band] * days
            if trips == 0 or ours == 0 or theirs == 0:
                continue
            trips /= 1 + trips * (1 / ours + 1 / theirs) / 2  # less those who would go and return
            going = coming = min(np.floor(trips + uniform(stream)), min(ours, theirs))
            for k in range(len(mobile)):
                if not (going or coming):
                    break
                a, b = y[here, mobile[k], band], y[there, mobile[k], band]
                gone = among(stream, going, a, ours) if a and going else 0.0
                come = among(stream, coming, b, theirs) if b and coming else 0.0
                y[here, mobile[k], band] += come - gone
                y[there, mobile[k], band] += gone - come
                going, coming, ours, theirs = going - gone, coming - come, ours - a, theirs - b


@helper
def _is_calm(y: Array, now: Array, later: Array, flows: int, compartments: int, h: float) -> bool:
    """Whether the rates are close enough to straight lines over a step."""
    for row in range(len(now)):
        for band in range(y.shape[1]):
            rate, change = now[row, band], abs(later[row, band] - now[row, band]) * h
            if row < flows:
                allowed = DRIFT * rate * h + 1e-4
            else:
                allowed = DRIFT**2 * (abs(y[compartments + row - flows, band]) + abs(rate) * h)
            if change > allowed:
                return False
    return True


@pasted
def _look_ahead(code: Any, work: Any, c: Array, region: int, t: float, h: float) -> float:
    """Shorten a step until time and the trackers change little in it, with the people held still.

    The mean rates over that step are left in the second row of the events.
    """
    (rates, _, watch), moves, _, _ = code
    states, events, sums, p, _, marks = work
    y, now, later = states[0, region], events[0, region], events[1, region]
    if watch:
        call(watch, (t, region, region + 1, states[0], p, c, marks[0]))
    while True:
        _extrapolate(states[1, region], y, now, len(moves), sums, 0.0, h)
        call(rates, (t + h, region, region + 1, states[1], p, c, events[1]))
        tally(later, y, moves, sums[2], sums[3])
        if watch:
            call(watch, (t + h, region, region + 1, states[1], p, c, marks[1]))
        turns = differ(marks[0, region], marks[1, region])
        if h <= INSTANT or (not turns and _is_calm(y, now, later, len(moves), sums.shape[1], h)):
            break
        h /= 2
    for row in range(len(now)):
        for band in range(y.shape[1]):
            later[row, band] = (now[row, band] + later[row, band]) / 2
    return h


@helper
def _advance(
    stream: Array, code: Any, work: Any, c: Array, region: int, t: float, end: float, status: Array
) -> int:
    """Take one region from t to the end, in one step if that is `fixed`."""
    (rates, _, _), moves, (fixed, drifts, _), caution = code
    states, events, sums, p, _, _ = work
    y, probe = states[0, region], states[1, region]
    now, later, gains, losses = events[0, region], events[1, region], sums[0], sums[1]
    flows, compartments, bands = len(moves), len(gains), y.shape[1]
    trackers, calm = len(now) - flows, np.inf

    for _ in range(int(MOST_STEPS * max(1.0, end - t))):
        if status[0] == STOPPED:
            return STOPPED
        call(rates, (t, region, region + 1, states[0], p, c, events[0]))
        total, sound = tally(now, y, moves, gains, losses)
        if not sound:
            return BAD_RATE
        h, leaping = end - t, True
        if not fixed:
            reach = min(h, caution * longest_leap(y, gains, losses))
            leaping = total * reach >= FEW_EVENTS
            h = reach if leaping or drifts else h
            if drifts:  # within a day, even a spline is nearly straight
                h = calm = _look_ahead(code, work, c, region, t, min(h, min(2 * calm, 1.0)))

        mean, passed = later if drifts and not fixed else now, h
        if leaping:
            if not fixed:  # the rates half-way, which make a leap's mean right to second order
                _extrapolate(probe, y, now, flows, sums, h / 2, h / 2)
                call(rates, (t + h / 2, region, region + 1, states[1], p, c, events[1]))
                mean = later
                tally(mean, y, moves, gains, losses)
            if total * h > MOST_EVENTS:
                return NEGATIVE
            leap(stream, y, probe, mean, losses, moves, h, fixed)
        else:
            if drifts:
                total = tally(mean, y, moves, gains, losses)[0]
            wait = -math.log(uniform(stream)) / total if total > 0 else np.inf
            if wait < h:
                passed = wait
                one_event(stream, y, mean, moves, total)
        for k in range(trackers):
            for band in range(bands):
                first = now[flows + k, band]
                slope = first + (mean[flows + k, band] - first) * passed / h
                y[compartments + k, band] += passed * slope
                if not abs(y[compartments + k, band]) < np.inf:
                    return NEGATIVE
        if passed >= end - t or t + passed >= end:  # rounding can make either true alone
            return DONE
        t += passed
    return STALLED


@helper
def _extrapolate(
    probe: Array, y: Array, rates: Array, flows: int, sums: Array, people_days: float, days: float
) -> None:
    """The compartments and the trackers, each carried some days along its slope."""
    compartments = sums.shape[1]
    for band in range(y.shape[1]):
        for state in range(compartments):
            slope = sums[0, state, band] - sums[1, state, band]
            probe[state, band] = y[state, band] + people_days * slope
        for k in range(len(rates) - flows):
            probe[compartments + k, band] = (
                y[compartments + k, band] + days * rates[flows + k, band]
            )


@pasted
def _sample(
    stream: Array,
    code: Any,
    problem: Any,
    report: Any,
    travel: Any,
    longest: float,
    work: Any,
    flat: Array,
    cells: Array,
    status: Array,
) -> int:
    (_, observe, _), _, (fixed, _, first_takes_rest), _ = code
    initial, values, contacts, edges, days = problem
    states, _, sums, p, seen, _ = work
    y, (regions, bands) = states[0], cells.shape
    parts = 2 if len(travel[0]) and not fixed else 1

    gather(flat, initial, cells)
    _round(stream, y, sums.shape[1], first_takes_rest)
    day = np.intp(0)  # given a literal 0, Numba would compile `keep` twice
    last = len(edges) - 2
    for segment in range(last + 1):
        gather(p, values[:, segment], cells)
        c, t, end, taken = contacts[segment], edges[segment], edges[segment + 1], 0
        while t < end or (segment == last and day < len(days)):
            if t >= end:
                reached = np.inf  # only the last day is left to report
            elif fixed:
                taken += 1
                reached = edges[segment] + taken * longest
                reached = end if reached > end - INSTANT else reached
            else:  # even windows up to the next day to report
                stop = min(end, days[day] if days[day] > t else days[day + 1])
                windows = np.ceil((stop - t) / longest - INSTANT)
                reached = t + (stop - t) / windows if windows > 1 else stop
            while day < len(days) and (days[day] <= t or days[day] < reached - INSTANT):
                call(observe, (days[day], 0, regions, y, p, c, seen))
                keep(report, seen, day, cells, bands)
                day += 1
            if t >= end:
                break
            # Travel comes in the middle of a window, which halves the error of taking it apart.
            middle = (t + reached) / 2 if parts == 2 else reached
            for part in range(parts):
                since, until = (middle, reached) if part else (t, middle)
                for region in range(regions):
                    ending = _advance(stream, code, work, c, region, since, until, status)
                    if ending != DONE:
                        return ending
                if part == 0 and len(travel[0]):
                    _travel(stream, y, travel, reached - t, states[1])
            t = reached
    return DONE


_four = real[:, :, :, ::1]
_signature = types.void(
    types.Tuple([types.UniTuple(whole, 3), whole[:, ::1], types.UniTuple(types.boolean, 3), real]),
    PROBLEM,
    types.Tuple([real[:, :, :, :, ::1], *REPORT.types[1:]]),  # with a leading axis of replicates
    types.Tuple([whole[:, ::1], real[:, ::1], whole[::1]]),
    real,
    types.Tuple([_four, _four, real[:, :, ::1], real[::1], real[::1], real[:, :, ::1]]),
    real[::1],
    whole[:, :, ::1],
    whole[::1],
    types.uint64[:, ::1],
    whole[::1],
)


@njit(_signature, **ENTRY)
def compiled(
    code: Any,
    problem: Any,
    report: Any,
    travel: Any,
    longest: float,
    work: Any,
    flat: Array,
    runs: Array,
    jobs: Array,
    streams: Array,
    status: Array,
) -> None:
    """Sample the jobs, each a replicate of one run of cells [run, region, band]."""
    out, rows, summed = report
    for k in range(len(jobs)):
        replicate, run = jobs[k] // len(runs), jobs[k] % len(runs)
        own = out[replicate], rows, summed
        status[k] = _sample(
            streams[k], code, problem, own, travel, longest, work, flat, runs[run], status[k:]
        )
