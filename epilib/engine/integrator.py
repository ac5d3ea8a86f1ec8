"""Dormand-Prince 5(4) with error control and dense output, or forward Euler, over lanes.

This file is not imported. The solver hands its text to `compiling.load`, so that the machine code
is cached and checked like a kernel's. The lanes of a group share their steps, and the worst lane
sets the step size. A cell is one age band of one region in one run, numbered in that nesting.
"""

from typing import Any

import numpy as np
from numba import njit, types
from scipy.integrate import RK45

DONE, STALLED, NEGATIVE = 0, 1, 2
MOST_STEPS = 200_000

NODES = np.append(RK45.C, 1.0)
WEIGHTS = np.vstack([np.pad(RK45.A, ((0, 0), (0, 2))), np.append(RK45.B, 0.0)])
ERROR, DENSE = RK45.E, np.ascontiguousarray(RK45.P)

Array = np.ndarray
_real, _whole, _pointer = types.float64, types.int64, types.CPointer(types.float64)
_kernel = types.FunctionType(types.void(_real, _whole, _whole, *[_pointer] * 5))
# Not the whole of fastmath, which would assume that no value is ever NaN.
_options: Any = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp", "nsz"}}


@njit(**_options)
def _advance(out: Array, y: Array, k: Array, w: Array, h: float) -> None:
    w0, w1, w2, w3, w4, w5, w6 = w[0], w[1], w[2], w[3], w[4], w[5], w[6]
    for i in range(len(y)):
        early = w0 * k[0, i] + w1 * k[1, i] + w2 * k[2, i] + w3 * k[3, i]
        out[i] = y[i] + h * (early + w4 * k[4, i] + w5 * k[5, i] + w6 * k[6, i])


@njit(**_options)
def _error(y: Array, new: Array, k: Array, h: float, rtol: float, atol: float) -> float:
    """The 8-norm of the scaled errors: close to their maximum, but it carries a NaN through."""
    total = 0.0
    for i in range(len(y)):
        error = 0.0
        for stage in range(7):
            error += ERROR[stage] * k[stage, i]
        total += (h * error / (atol + rtol * max(abs(y[i]), abs(new[i])))) ** 8
    return total**0.125


@njit(**_options)
def _clip(state: Array, floor: Array, slack: float) -> bool:
    """Lift rounding errors up to zero, and say whether they were no more than that."""
    faults = 0
    for i in range(len(state)):
        faults += not ((state[i] >= floor[i] - slack) & (abs(state[i]) < np.inf))
        state[i] = max(state[i], floor[i])
    return faults == 0


@njit(**_options)
def _travel(
    change: Array, y: Array, shares: Array, mobile: Array, links: Array, swapped: Array, lanes: int
) -> None:
    """Linked regions swap people, drawn from each mobile compartment by its share."""
    regions, _, width = shares.shape
    people, flow = y.reshape(shares.shape), change.reshape(shares.shape)
    total = np.empty(width)
    for region in range(regions):
        total[:] = 1e-300
        for v in mobile:
            for lane in range(lanes):
                total[lane] += people[region, v, lane]
        for v in mobile:
            for lane in range(lanes):
                shares[region, v, lane] = people[region, v, lane] / total[lane]
    for link in range(len(links)):
        for side in range(2):
            here, there = links[link, side], links[link, 1 - side]
            for v in mobile:
                for lane in range(lanes):
                    gap = shares[there, v, lane] - shares[here, v, lane]
                    flow[here, v, lane] += swapped[link, lane] * gap


@njit(**_options)
def _gather(lanes: Array, by_cell: Array, cells: Array, width: int) -> None:
    """Copy [cell, item] into a kernel's [region, item, lane]."""
    items = by_cell.shape[1]
    for region in range(cells.shape[0]):
        for lane in range(cells.shape[1]):
            for item in range(items):
                lanes[(region * items + item) * width + lane] = by_cell[cells[region, lane], item]


@njit(**_options)
def _scatter(out: Array, day: int, seen: Array, rows: Array, cells: Array, width: int) -> None:
    """Add a kernel's [region, output, lane] to out[row, output, day]."""
    outputs = out.shape[1]
    for region in range(cells.shape[0]):
        for lane in range(cells.shape[1]):
            row = rows[cells[region, lane]]
            for output in range(outputs):
                out[row, output, day] += seen[(region * outputs + output) * width + lane]


@njit(**_options)
def _integrate(
    rates: Any, observe: Any, problem: Any, travel: Any, control: Any, cells: Array
) -> int:
    initial, values, contacts, edges, days, floor, rows, out = problem
    mobile, links, swapped = travel
    step, rtol, atol, slack = control
    (regions, lanes), width, size = cells.shape, swapped.shape[1], len(floor)

    y, new, state, k = np.zeros(size), np.zeros(size), np.zeros(size), np.zeros((7, size))
    p = np.zeros(regions * values.shape[2] * width)
    seen = np.zeros(regions * out.shape[1] * width)
    met, weights = np.zeros(size + len(seen)), np.zeros(7)
    shares = np.zeros((regions, initial.shape[1], width))
    _gather(y, initial, cells, width)
    _gather(new, initial, cells, width)

    day, h, last = 0, step or 0.1, len(edges) - 2
    for segment in range(last + 1):
        _gather(p, values[:, segment], cells, width)
        c, t, end, first_stage = contacts[segment], edges[segment], edges[segment + 1], 0
        for _ in range(MOST_STEPS):
            arrives = t + h * (1 + 1e-9) >= end
            dt = end - t if arrives else h
            for stage in range(first_stage, 1 if step else 7):
                if stage:
                    _advance(new, y, k, WEIGHTS[stage], dt)
                now, slope = t + NODES[stage] * dt, k[stage]
                rates(now, regions, lanes, new.ctypes, p.ctypes, c.ctypes, met.ctypes, slope.ctypes)
                if len(links):
                    _travel(slope, new, shares, mobile, links, swapped, lanes)
            if step:
                for i in range(size):
                    new[i] += dt * k[0, i]
            else:
                error, first_stage = _error(y, new, k, dt, rtol, atol), 1
                if not error < np.inf:
                    k[1:] = 0.0  # a NaN would survive its weight of zero
                    error = 1e300
                if error > 1 or not arrives:
                    h = dt * min(8.0, max(0.2, 0.9 * (error + 1e-300) ** -0.2))
                if error > 1:
                    if h < 1e-10:
                        return STALLED
                    continue

            reached = end if arrives else t + dt
            while day < len(days) and (days[day] < reached or (arrives and segment == last)):
                x = (days[day] - t) / dt if dt else 0.0
                if step:
                    weights[0] = x
                else:
                    for s in range(7):
                        higher = DENSE[s, 1] + x * (DENSE[s, 2] + x * DENSE[s, 3])
                        weights[s] = x * (DENSE[s, 0] + x * higher)
                _advance(state, y, k, weights, dt)
                if not _clip(state, floor, slack):
                    return NEGATIVE
                now = days[day]
                observe(
                    now, regions, lanes, state.ctypes, p.ctypes, c.ctypes, met.ctypes, seen.ctypes
                )
                _scatter(out, day, seen, rows, cells, width)
                day += 1

            t = reached
            for i in range(size):
                y[i], k[0, i] = new[i], k[6, i]
            if arrives:
                break
        else:
            return STALLED
    return DONE


_v, _m, _cube = _real[::1], _real[:, ::1], _real[:, :, ::1]
_problem = types.Tuple([_m, _cube, _m, _v, _v, _v, _whole[::1], _cube])
_links = types.Tuple([_whole[::1], _whole[:, ::1], _m])
_control = types.UniTuple(_real, 4)
_signature = types.void(
    _kernel, _kernel, _problem, _links, _control, _whole[:, :, ::1], _whole[::1]
)


@njit(_signature, cache=True, nogil=True)
def compiled(
    rates: Any, observe: Any, problem: Any, travel: Any, control: Any, groups: Array, status: Array
) -> None:
    """Integrate each group of cells [group, region, lane], and note how it ended."""
    for group in range(len(groups)):
        status[group] = _integrate(rates, observe, problem, travel, control, groups[group])
