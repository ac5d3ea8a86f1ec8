"""The one call that fits a model to a table."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import qmc

from epilib.data.series.notes import warn
from epilib.engine import Model
from epilib.errors import EpilibError, require_within, unknown
from epilib.fitter.likelihood import Likelihood
from epilib.fitter.noise import NOISES, Noise
from epilib.fitter.observations import as_date, observations
from epilib.fitter.result import ModelFit
from epilib.fitter.unknowns import Unknowns
from epilib.inference.minimiser import minimise

_SCOUTS = 64  # points around the start, of which the best become further starts
_OPTIONS = "strata", "step", "max_step", "rtol", "atol"


def fit(
    model: Model,
    table: Any,
    observed: Mapping[str, str],
    parameters: Mapping[str, Any],
    initial: Mapping[str, Any] | None = None,
    start: Any = None,
    noise: str = "normal",
    *,
    starts: int = 3,
    seed: int = 0,
    most_steps: int = 400,
    **options: Any,
) -> ModelFit:
    """Fit a model to a dated table by maximum likelihood.

    `table` is a DataFrame, dated by its index or by a column `date`, or a file. A blank cell was
    not observed. `observed` says what each column is, as in {"in_bed": "I"}. A compartment or a
    definition is compared on the row's date, and a flow with the count since the row before.

    `parameters` is an `lmfit.Parameters`, or a dict of numbers, `Free` and schedules. `initial` is
    the state on the date `start`. In it and in a schedule, a `Free` or a parameter's name may
    stand for a number. `noise` is "normal", "poisson" or "negative binomial".

    The search runs from the given values, and from `starts - 1` seeded points around them. Any
    `strata`, `step`, `max_step`, `rtol` or `atol` goes to `simulate`.
    """
    if not isinstance(model, Model):
        raise EpilibError(f"The first argument must be a Model, not {model!r}.")
    if not isinstance(observed, Mapping) or not observed:
        raise EpilibError("Say what each column is in the model, as in {'in_bed': 'I'}.")
    if strangers := [name for name in options if name not in _OPTIONS]:
        raise unknown("argument", strangers[0], ["initial", "start", "noise", "starts", *_OPTIONS])
    require_within("starts", starts, 1, _SCOUTS, "a number of searches")
    require_within("most_steps", most_steps, 1, np.inf, "a number of steps")

    data = observations(table, list(observed))
    day_zero = _day_zero(model, data.index, observed, start)
    unknowns = Unknowns(model, parameters, initial, day_zero)
    likelihood = Likelihood(model, data, observed, unknowns, _noise(noise), options)
    unknowns.check_all_used(map(str, observed.values()))
    _check(likelihood)

    points = [unknowns.start, *_scouted(likelihood, starts - 1, seed)]
    results = [minimise(likelihood.residuals, unknowns.space, x, 1e-10, most_steps) for x in points]
    least = min(result.chisqr for result in results)
    # Along a ridge the starts tie; the earliest then wins, rather than rounding errors.
    fitted = ModelFit(likelihood, next(one for one in results if one.chisqr < least + 1e-3))
    for text in fitted.warnings:
        warn(text)
    return fitted


def _noise(name: str) -> Noise:
    spelled = re.sub("[_-]", " ", str(name).casefold())
    if spelled not in NOISES:
        raise unknown("noise", name, NOISES)
    return NOISES[spelled]


def _day_zero(
    model: Model, dates: pd.DatetimeIndex, observed: Mapping[str, str], start: Any
) -> pd.Timestamp:
    """By default the first date or, where a flow is counted, one row before it."""
    if start is None:
        has_flow = {*re.findall(r"\w+", str([*observed.values()]))} & {*model.flows}
        return dates[0] - (dates[1] - dates[0]) if has_flow and len(dates) > 1 else dates[0]
    if (day_zero := as_date("start", start)) > dates[0]:
        raise EpilibError(
            f"The table begins on {dates[0]:%Y-%m-%d}, before the start on {day_zero:%Y-%m-%d}. "
            "Start earlier, or leave out those rows."
        )
    return day_zero


def _check(likelihood: Likelihood) -> None:
    start = likelihood.unknowns.start
    if not np.isfinite(likelihood.solved(start[None], flag_failures=False)).all():
        raise EpilibError("With the starting values, a formula for a column is not finite.")
    for column, seen in zip(likelihood.table, likelihood.seen, strict=True):
        if not len(seen):
            raise EpilibError(f"{column!r} has no count after the start.")
        if likelihood.noise.counts and seen.min() < 0:
            raise EpilibError(
                f"{column!r} is {seen.min():g} on {likelihood.table[column].idxmin():%Y-%m-%d}, "
                "but a count cannot be negative. Blank that cell, or use normal noise."
            )
    if likelihood.count <= len(start):
        raise EpilibError(
            f"{likelihood.count} observations are too few to fit {len(start)} parameters."
        )


def _scouted(likelihood: Likelihood, count: int, seed: int) -> np.ndarray:
    """The likeliest of many points within ten times of the start, and within the bounds."""
    start, space = likelihood.unknowns.start, likelihood.unknowns.space
    if not count:
        return np.empty((0, len(start)))
    centre = np.where(start, start, 0.1)
    low, high = np.sort([centre / 10, centre * 10], axis=0).clip(space.low, space.high)
    shares = qmc.LatinHypercube(len(start), rng=seed).random(_SCOUTS)
    with np.errstate(all="ignore"):
        points = np.where(low * high > 0, low * (high / low) ** shares, start)
    points = points.clip(space.low, space.high)

    each = likelihood.expected(points)[:, None]
    deviances = np.array([np.sum(likelihood.residuals_of(expected) ** 2) for expected in each])
    return points[[k for k in deviances.argsort()[:count] if np.isfinite(deviances[k])]]
