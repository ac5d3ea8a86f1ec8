"""Remove the turns within the solver's error from outputs that can move one way only.

A day's new cases in a long tail would otherwise come out a little below zero. This file is not
imported: the solver hands its text to `compiling`.
"""

from numba import njit, types

from epilib.engine.lanes import ENTRY, Array, real, whole


@njit(types.void(real[:, :, :, ::1], whole[::1], real, real, real[::1]), **ENTRY)
def compiled(out: Array, directions: Array, rtol: float, atol: float, furthest: Array) -> None:
    """`out` is [output, block, day, row], and `furthest` is memory for one day of a block."""
    for output in range(len(directions)):
        way = directions[output]
        for block in range(out.shape[1] if way else 0):
            for day in range(out.shape[2]):
                values = out[output, block, day]
                for row in range(len(values)):
                    ahead = way * values[row]
                    if day and ahead < furthest[row]:
                        if furthest[row] - ahead <= 10 * (rtol * abs(furthest[row]) + atol):
                            values[row] = way * furthest[row]
                    else:
                        furthest[row] = ahead
