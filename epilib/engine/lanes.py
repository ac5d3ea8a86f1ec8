"""What the two compiled solvers share: calling a kernel, and moving data into and out of lanes.

A cell is one age band of one region in one run, numbered in that nesting. `cells[region, lane]`
says which cell each lane holds.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

Array = np.ndarray
real, whole = types.float64, types.int64
index: Any = np.uintp  # Numba checks a signed index for being negative, which spoils a vector loop
# The solvers allocate nothing, so Numba need not count references (_nrt), which is slow to compile
# and to run. Not the whole of fastmath, which would assume that no value is ever NaN.
_OPTIONS: Any = {"error_model": "numpy", "fastmath": {"contract", "nsz"}, "_nrt": False}
ENTRY = _OPTIONS | {"cache": True, "nogil": True, "no_cfunc_wrapper": True}
_INNER = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
helper = njit(**_INNER)
adder = njit(**_INNER | {"fastmath": {"contract", "reassoc"}})  # may add up lanes side by side
# LLVM optimises a function again inside each caller, so a large one is pasted into its only caller.
pasted = njit(inline="always", **_INNER)

# Starting states [cell, state], coefficients [cell, segment, coefficient], contacts [segment, …],
# the edges of the segments, and the days to report.
PROBLEM = types.Tuple([real[:, ::1], real[:, :, ::1], real[:, ::1], real[::1], real[::1]])
# The outputs [output, block, day, row], each cell's row counted through the blocks, and whether
# cells share rows. A block holds the rows that are solved together.
REPORT = types.Tuple([real[:, :, :, ::1], whole[::1], types.boolean])


def _call(_: Any, address: Any, arguments: Any) -> Any:
    """Call the kernel at an address with a tuple of arguments. An array is passed as a pointer."""

    def write(context: Any, code: Any, signature: Any, given: Any) -> None:
        values = []
        for place, kind in enumerate(signature.args[1]):
            value = code.extract_value(given[1], place)
            if isinstance(kind, types.Array):
                value = context.make_array(kind)(context, code, value).data
            values.append(value)
        kernel = ir.FunctionType(ir.VoidType(), [value.type for value in values])
        code.call(code.inttoptr(given[0], kernel.as_pointer()), values)

    return types.void(address, arguments), write


def _prefetch(_: Any, array: Any) -> Any:
    """Ask the processor to fetch the start of an array, which is about to be written."""

    def write(context: Any, code: Any, signature: Any, given: Any) -> None:
        address = context.make_array(array)(context, code, given[0]).data
        hints = [ir.IntType(32)(hint) for hint in (1, 3, 1)]  # to write, to keep near, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(hint.type for hint in hints)])
        code.call(code.module.declare_intrinsic("llvm.prefetch.p0", (), kind), [address, *hints])

    return types.void(array), write


call: Any = intrinsic(_call)
prefetch: Any = intrinsic(_prefetch)


@helper
def gather(lanes: Array, by_cell: Array, cells: Array) -> None:
    """Copy [cell, item] into a kernel's [region, item, lane]."""
    (regions, width), items = cells.shape, by_cell.shape[1]
    for region in range(regions):
        for lane in range(width):
            for item in range(items):
                lanes[(region * items + item) * width + lane] = by_cell[cells[region, lane], item]


@adder
def keep(report: Any, seen: Array, day: int, cells: Array, lanes: int) -> None:
    """Move a day's outputs from a kernel's [region, output, lane] into the report.

    The lanes stay next to one another there, so most of this is plain copying. Users get a view
    with the days last, since really turning the numbers around would take a quarter of the time.
    """
    out, rows, summed = report
    (outputs, _, days, together), (regions, width) = out.shape, cells.shape
    block = rows[cells[0, 0]] // together
    apart = index(rows[cells[0, 1]] - rows[cells[0, 0]] if lanes > 1 else 1)  # two lanes' rows
    for region in range(regions):
        first = index(rows[cells[region, 0]] - block * together)
        for output in range(outputs):
            source, target = index((region * outputs + output) * width), out[output, block, day]
            if apart == 0:
                total = 0.0
                for lane in range(index(lanes)):
                    total += seen[source + lane]
                target[first] += total
            elif summed:
                for lane in range(index(lanes)):
                    target[first + lane * apart] += seen[source + lane]
            else:
                for lane in range(index(lanes)):
                    target[first + lane * apart] = seen[source + lane]
            # In a large batch the days lie so far apart that the processor cannot foresee the next.
            if together > width and day + 2 < days:
                for lane in range(0, lanes + 1, 8):
                    prefetch(out[output, block, day + 2, np.intp(first) + lane :])


@helper
def differ(these: Array, those: Array) -> bool:
    """Whether any of these phases has changed."""
    changes = 0
    for i in range(len(these)):
        changes += abs(these[i] - those[i]) > 0.5
    return changes > 0
