"""Sobol indices through SALib, with the sample run through the model in slabs."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from SALib.analyze import sobol as analysis
from SALib.sample import sobol as sampling

from epilib.errors import EpilibError, require_within
from epilib.inference.batches import called, check_ranges, one_row_each

__all__ = ["sobol"]

_SLAB = 8192  # runs at a time, so that no large sample's trajectories are ever in memory
_RESAMPLED = 2048  # base points that the margins are bootstrapped from, which is the slow part

Outputs = Callable[[dict[str, np.ndarray]], Mapping[str, np.ndarray]]


def sobol(
    outputs: Outputs,
    ranges: Mapping[str, tuple[float, float]],
    base: int,
    seed: int = 0,
    second_order: bool = False,
    skip: int | None = None,
) -> pd.DataFrame:
    """Columns output, order (S1, ST, S2), parameter, partner, value and the 95% `margin`.

    An output is one number for each run, or a series by day. A series adds the column `day`, and
    its indices are blank on days when all runs agree.

    The sample is a scrambled Sobol sequence, or with `skip` the plain one that SALib drew in 2020,
    less that many first points.
    """
    check_ranges(ranges)
    require_within("base", base, 2, np.inf, "a sample size")
    names = list(ranges)
    problem = {"num_vars": len(names), "names": names, "bounds": [*map(list, ranges.values())]}
    scramble = skip is None
    with warnings.catch_warnings():
        if not scramble:  # the papers' sizes are no powers of two; replaying them is the point
            warnings.simplefilter("ignore", UserWarning)
        sample = sampling.sample(
            problem,
            base,
            calc_second_order=second_order,
            scramble=scramble,
            skip_values=skip or 0,
            seed=seed,
        )
    batches = [sample[first : first + _SLAB] for first in range(0, len(sample), _SLAB)]
    slabs = [called(outputs, dict(zip(names, batch.T, strict=True))) for batch in batches]
    if not hasattr(slabs[0], "keys"):
        raise EpilibError("The function must return its outputs by name, as in {'peak': peaks}.")

    indices = partial(_indices, problem, base, seed, second_order)
    rows = []
    for output in slabs[0]:
        parts = [
            one_row_each(f"The output {output!r}", slab[output], len(batch))
            for slab, batch in zip(slabs, batches, strict=True)
        ]
        values, shape = np.concatenate(parts), np.shape(slabs[0][output])
        if len(shape) > 2:
            raise EpilibError(
                f"The output {output!r} must be one series for each run, not {shape}."
            )
        if not np.isfinite(values).all() or (len(shape) == 1 and np.ptp(values) == 0):
            raise EpilibError(
                f"The output {output!r} is constant or not finite: it has no indices."
            )
        days = getattr(slabs[0], "days", ()) if len(shape) == 2 else [np.nan]
        if len(days) != values.shape[1]:  # only a whole run knows its days
            days = range(values.shape[1])
        for day, column in zip(days, values.T, strict=True):
            rows += [(output, day, *row) for row in indices(column)]
    columns = ["output", "day", "order", "parameter", "partner", "value", "margin"]
    table = pd.DataFrame(rows, columns=columns)
    return table if table.day.notna().any() else table.drop(columns="day")


def _indices(
    problem: dict[str, Any], base: int, seed: int, second_order: bool, values: np.ndarray
) -> Iterator[tuple[str, str, str, float, float]]:
    """The order, parameter, partner, value and margin of each index of one output."""
    names, part = problem["names"], min(1, _RESAMPLED / base)
    varies = np.ptp(values) > 1e-12 * abs(values).max()  # by more than rounding
    if varies:
        # SALib takes a seed of 0 for no seed.
        analyse = partial(analysis.analyze, problem, calc_second_order=second_order, seed=seed + 1)
        found = analyse(values, num_resamples=2)
        resampled = analyse(values[: round(part * len(values))])

    singles: list[tuple[int, ...]] = [(k,) for k in range(len(names))]
    pairs = combinations(range(len(names)), 2) if second_order else []
    for order, places in ("S1", singles), ("ST", singles), ("S2", pairs):
        for where in places:
            index = found[order][where] if varies else np.nan
            # A margin falls as the root of the sample's size.
            margin = resampled[f"{order}_conf"][where] * np.sqrt(part) if varies else np.nan
            yield order, names[where[0]], names[where[-1]] if order == "S2" else "", index, margin
