"""Sobol indices through SALib, with the sample run through the model in slabs."""

import warnings
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd
from SALib.analyze import sobol as analysis
from SALib.sample import sobol as sampling

from epilib.errors import EpilibError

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

    The sample is a scrambled Sobol sequence, or with `skip` the plain one that SALib drew in 2020,
    less that many first points.
    """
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
    slabs = [
        outputs(dict(zip(names, sample[first : first + _SLAB].T, strict=True)))
        for first in range(0, len(sample), _SLAB)
    ]
    # SALib takes a seed of 0 for no seed.
    analyse = partial(analysis.analyze, problem, calc_second_order=second_order, seed=seed + 1)
    part = min(1, _RESAMPLED / base)  # a margin falls as the root of the sample's size
    orders = ["S1", "ST", "S2"] if second_order else ["S1", "ST"]
    rows = []
    for output in slabs[0]:
        values = np.concatenate([slab[output] for slab in slabs])
        if not np.isfinite(values).all() or np.ptp(values) == 0:
            raise EpilibError(
                f"The output {output!r} is constant or not finite: it has no indices."
            )
        found = analyse(values, num_resamples=2)
        resampled = analyse(values[: round(part * len(values))])
        for order in orders:
            for where, index in np.ndenumerate(found[order]):
                if np.isfinite(index):
                    partner = names[where[1]] if order == "S2" else ""
                    margin = resampled[f"{order}_conf"][where] * np.sqrt(part)
                    rows.append((output, order, names[where[0]], partner, index, margin))
    return pd.DataFrame(
        rows, columns=["output", "order", "parameter", "partner", "value", "margin"]
    )
