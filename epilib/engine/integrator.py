"""Runge-Kutta steps with error control and dense output, or forward Euler, over lanes.

This file is not imported. The solver hands its text to `compiling`, so that the machine code is
cached and checked. The lanes of a group share their steps, and the worst lane sets the step size.
"""

from typing import Any

import numpy as np
from numba import njit, types

from epilib.engine.endings import DONE, ENDINGS, NEGATIVE, STALLED, STOPPED
from epilib.engine.lanes import (
    ENTRY,
    PROBLEM,
    REPORT,
    Array,
    adder,
    call,
    differ,
    gather,
    helper,
    keep,
    pasted,
    real,
    whole,
)
from epilib.engine.tableau import DENSE, ERROR, NODES, WEIGHTS

SPARE_STEPS, STEPS_A_DAY = 200_000, 50  # a segment that needs more has stalled
ATOL, SHARES = 9, 10  # rows of the working memory; `_row` explains those before them
INSTANT = 1e-10  # days: how closely a landmark is found


@helper
def _between(weights: Array, x: float, h: float, euler: bool) -> int:
    """Weigh the slopes for the state at a fraction x of a step, and count the terms."""
    if euler:
        weights[1] = x * h
        return 2
    for stage in range(7):
        higher = DENSE[stage, 1] + x * (DENSE[stage, 2] + x * DENSE[stage, 3])
        weights[1 + stage] = h * x * (DENSE[stage, 0] + x * higher)
    return 8


@helper
def _row(way: int, place: int) -> int:
    """The row of the state (0), one of the seven slopes (1 to 7) or the new state (8).

    A step's new state and last slope are the next one's state and first slope. So nothing is
    copied between steps: the `way` in which the rows are counted turns around, from 1 to -1.
    """
    return 4 + way * (place - 4)


@helper
def _follow_falls(y: Array, slope: Array, atol: Array, established: float) -> None:
    """Take its absolute tolerance from a state that has been `established`, and falls.

    It is then followed to the same number of digits through any trough, whose depth sets the day
    of the next wave.
    """
    for i in range(len(y)):
        falls = (y[i] * slope[i] < 0) & (abs(y[i]) > established)
        atol[i] = 1e-300 if falls else atol[i]


@adder
def _error(rows: Array, way: int, part: slice, h: float, rtol: float, extra: float) -> float:
    """Work out a part of the new state, and return the sum of its (error / tolerance)⁸.

    That is close to a maximum, but it carries a NaN through.
    """
    y, new, atol = rows[_row(way, 0)][part], rows[_row(way, 8)][part], rows[ATOL][part]
    k0, k1, k2 = rows[_row(way, 1)][part], rows[_row(way, 2)][part], rows[_row(way, 3)][part]
    k3, k4, k5 = rows[_row(way, 4)][part], rows[_row(way, 5)][part], rows[_row(way, 6)][part]
    k6, total = rows[_row(way, 7)][part], 0.0
    for i in range(len(y)):
        k = k0[i], k1[i], k2[i], k3[i], k4[i], k5[i]
        slope, gap = 0.0, ERROR[6] * k6[i]
        for stage in range(6):
            slope += WEIGHTS[6, stage] * k[stage]
            gap += ERROR[stage] * k[stage]
        old, value = y[i], y[i] + h * slope
        scaled = h * gap / (atol[i] + extra + rtol * max(abs(old), abs(value)))
        square = scaled * scaled + 1e-30  # a power that underflows is slow
        total += (square * square) * (square * square)
        new[i] = value
    return total


@helper
def _faults(new: Array, floor: Array, slack: float) -> int:
    """How many values are negative or without bound."""
    faults = 0
    for i in range(len(new)):
        faults += not ((new[i] >= floor[i] - slack) & (abs(new[i]) < np.inf))
    return faults


@helper
def _first_fault(new: Array, floor: Array, slack: float) -> int:
    place = 0
    while not _faults(new[place : place + 1], floor[place : place + 1], slack):
        place += 1
    return place


@helper
def _finish(
    rows: Array, way: int, part: slice, h: float, limits: Any, euler: bool
) -> tuple[float, int]:
    """Work out a part of the new state, and return its error and its faults."""
    rtol, established, floor, slack = limits
    y, slope, new = rows[_row(way, 0)][part], rows[_row(way, 1)][part], rows[_row(way, 8)][part]
    if euler:
        error = 0.0
        for i in range(len(y)):
            new[i] = y[i] + h * slope[i]
    else:
        _follow_falls(y, slope, rows[ATOL][part], established)
        # No step is short enough to follow a state over a threshold to so many digits.
        extra = slack / 100 if h < 100 * INSTANT else 0.0
        error = _error(rows, way, part, h, rtol, extra)
    return error, _faults(new, floor[part], slack)


@helper
def _evaluate(kernel: int, frame: Any, t: float, terms: int, out: Array) -> None:
    """A kernel in all regions, at the state that the weights make of the first terms."""
    rows, way, p, c, weights, regions = frame
    y, shares = rows[_row(way, 0)], rows[SHARES]
    call(kernel, (t, 0, regions, y, p, c, out, terms, weights, way * regions, shares))


@pasted
def _step(
    kernels: Any, frame: Any, travel: Any, limits: Any, times: Any, first: int, euler: bool
) -> tuple[float, int]:
    """Try a step from its first stage on, in the sweep that `tiles` explains.

    This returns the error and the faults of the new state.
    """
    rates, _, _, swap = kernels
    rows, way, p, c, weights, regions = frame
    y, shares = rows[_row(way, 0)], rows[SHARES]
    links, swapped, starts = travel
    (t, h, latest), tiles, each = times, len(starts) - 1, len(y) // regions
    last, error, faults = 0 if euler else 6, 0.0, 0
    for front in range(first, last + tiles + 1):
        for stage in range(max(first, front - tiles + 1), min(front, last) + 1):
            for earlier in range(6):
                weights[1 + earlier] = h * WEIGHTS[stage, earlier]
            now, tile = min(t + NODES[stage] * h, latest), front - stage
            slope, apart = rows[_row(way, 1 + stage)], way * regions
            start, end = starts[tile, 0], starts[tile + 1, 0]
            call(rates, (now, start, end, y, p, c, slope, 1 + stage, weights, apart, shares))
            start, end = starts[tile, 1], starts[tile + 1, 1]
            if swap and start < end:
                call(swap, (start, end, links, swapped, shares, slope))
        if front > last:  # the tile behind the last stage has all its slopes
            part = slice(starts[front - last - 1, 0] * each, starts[front - last, 0] * each)
            its_error, its_faults = _finish(rows, way, part, h, limits, euler)
            error, faults = error + its_error, faults + its_faults
    return error, faults


@helper
def _landmark(watch: int, frame: Any, phases: Array, t: float, end: float) -> float:
    """The first moment of a step at which a phase has changed, or infinity if none does."""
    low, high, now, weights = t, np.inf, end, frame[4]
    _evaluate(watch, frame, t, 1, phases[0])
    for _ in range(int(np.log2(1 + (end - t) / INSTANT)) + 2):
        terms = _between(weights, (now - t) / (end - t), end - t, False)
        _evaluate(watch, frame, now, terms, phases[1])
        if differ(phases[0], phases[1]):
            high = now
        elif now == end:
            break
        else:
            low = now
        now = (low + high) / 2
    return high


@pasted
def _integrate(
    kernels: Any,
    problem: Any,
    report: Any,
    travel: Any,
    control: Any,
    work: Any,
    cells: Array,
    lanes: int,
    status: Array,
) -> int:
    _, observe, watch, _ = kernels
    initial, values, contacts, edges, days = problem
    step, max_step, rtol, first_atol, established, slack = control
    rows, p, seen, phases, floor, weights = work
    y, atol, way = rows[0], rows[ATOL], np.intp(1)
    limits, euler = (rtol, established, floor, slack), step > 0

    gather(y, initial, cells)
    for i in range(len(y)):
        atol[i] = 1e-300 if y[i] != 0 and established < np.inf else first_atol
    weights[0] = 1.0  # of y itself

    day = np.intp(0)  # given a literal 0, Numba would compile `keep` twice
    h, last = step or min(0.1, max_step), len(edges) - 2
    for segment in range(last + 1):
        gather(p, values[:, segment], cells)
        t, end = edges[segment], edges[segment + 1]
        first_stage, landmark, tries = 0, np.inf, 0
        most = np.inf if euler else SPARE_STEPS + (end - t) * (STEPS_A_DAY + 2 / max_step)
        while True:
            if status[0] == STOPPED:
                return STOPPED
            tries += 1
            if tries > most:
                return STALLED
            # Euler's days are counted from the break, so that rounding errors do not add up.
            reached = edges[segment] + tries * h if euler else t + h
            # A step to a landmark ends just past it, but sees only the rates before it.
            at_landmark, latest = reached + 1e-6 * h >= landmark, max(t, landmark - 2 * INSTANT)
            reached = landmark + INSTANT if at_landmark else reached
            arrives = reached + 1e-9 * (reached - t) >= end
            reached = end if arrives else reached
            dt, landmark = reached - t, np.inf

            frame = rows, way, p, contacts[segment], weights, len(cells)
            times = t, dt, latest
            error, faults = _step(kernels, frame, travel, limits, times, first_stage, euler)
            if not euler:
                first_stage = 1
                # The error of a step goes with its fifth power, and this is the error's eighth.
                factor = min(8.0, max(0.2, 0.9 * error ** (-1 / 40))) if error < np.inf else 0.2
                if watch and not at_landmark and dt > INSTANT:
                    landmark = _landmark(watch, frame, phases, t, reached)
                if not error <= 1 or not (arrives or at_landmark or landmark < np.inf):
                    h = min(max_step, dt * factor)
                if not error <= 1 and h < 1e-14 * max(1.0, abs(t)):
                    return STALLED
                if not error <= 1 or landmark < np.inf:
                    continue
                first_stage = 0 if at_landmark else 1

            while day < len(days) and (days[day] < reached or (arrives and segment == last)):
                terms = _between(weights, (days[day] - t) / dt if dt else 0.0, dt, euler)
                _evaluate(observe, frame, days[day], terms, seen)
                keep(report, seen, day, cells, lanes)
                day += 1

            if faults:
                return NEGATIVE + ENDINGS * (1 + _first_fault(rows[_row(way, 8)], floor, slack))
            t, way = reached, -way
            if arrives:
                break
    return DONE


_signature = types.void(
    types.UniTuple(whole, 4),
    PROBLEM,
    REPORT,
    types.Tuple([whole[:, ::1], real[:, ::1], whole[:, ::1]]),
    types.UniTuple(real, 6),
    types.Tuple([real[:, ::1], real[::1], real[::1], real[:, ::1], real[::1], real[::1]]),
    whole[:, :, ::1],
    whole[::1],
    whole[::1],
)


@njit(_signature, **ENTRY)
def compiled(
    kernels: Any,
    problem: Any,
    report: Any,
    travel: Any,
    control: Any,
    work: Any,
    groups: Array,
    lanes: Array,
    status: Array,
) -> None:
    """Integrate each group of cells [group, region, lane], of which `lanes` are reported."""
    for group in range(len(groups)):
        cells, own = groups[group], status[group:]
        own[0] = _integrate(
            kernels, problem, report, travel, control, work, cells, lanes[group], own
        )
