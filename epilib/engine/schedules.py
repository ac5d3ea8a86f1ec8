"""Parameters that change in time. Any number in a schedule may be an array, one for each run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
import pandas as pd
import sympy
from numpy.typing import ArrayLike

from epilib.engine.conversion import as_days, as_numbers, is_dated
from epilib.engine.expressions import as_function, parse
from epilib.errors import EpilibError, unknown

Pieces = Sequence[ArrayLike] | np.ndarray

_LOGISTIC = "1 / (1 + exp(min(700, -({}))))"  # exp(700) is still finite
_LINKS = {"identity": "{}", "log": "exp({})", "logit": _LOGISTIC}
_S_CURVE = "early + (late - early) * " + _LOGISTIC.format("steepness * (t - midpoint)")
_CUBIC = "c0 + (t - t0) * (c1 + (t - t0) * (c2 + (t - t0) * c3))"
_LINE = "level + slope * (t - t0)"
_NO_BREAKS = np.empty(0)

# The formulas that stay between some of their coefficients.
EXTREMES = {"level": ["level"], _S_CURVE: ["early", "late"]}
# The formulas that cannot hide a pulse between two breaks.
GRADUAL = {_S_CURVE, _LINE, *(link.format(_CUBIC) for link in _LINKS.values())}


@dataclass(frozen=True, eq=False)
class Schedule:
    """A formula in t whose coefficients change at the breaks. A piece includes its first day."""

    formula: str
    breaks: np.ndarray
    coefficients: Mapping[str, np.ndarray]  # the last axis runs over the pieces

    @property
    def is_unfitted(self) -> bool:
        """Whether a coefficient is a name or a `Free`, whose number `epilib.fit` is to find."""
        return any(values.dtype.hasobject for values in self.coefficients.values())

    def coefficients_at(self, days: ArrayLike) -> list[np.ndarray]:
        piece = self.breaks.searchsorted(days, "right")
        return [values.take(piece, -1) for values in self.coefficients.values()]

    def __call__(self, days: ArrayLike) -> np.ndarray:
        """The values on these days, which make the last axis."""
        names, days = tuple(as_schedule("schedule", self).coefficients), as_days("days", days)
        formula = as_function(as_expression(self.formula, names), ("t", *names))
        with np.errstate(all="ignore"):  # the side of an `if` that is not chosen may be undefined
            return formula(days, *self.coefficients_at(days))


Values = Mapping[str, ArrayLike | Schedule]
# For each parameter that has a schedule: its name, the formula and the coefficients' names.
Forms = tuple[tuple[str, str, tuple[str, ...]], ...]


def piecewise(formula: str, breaks: ArrayLike, **coefficients: Pieces) -> Schedule:
    """Any formula in t, with one value of each coefficient for each piece."""
    breaks = as_days("breaks", breaks)
    if breaks.ndim != 1 or not np.isfinite(breaks).all() or (np.diff(breaks) <= 0).any():
        raise EpilibError(f"A schedule's breaks must be days in rising order, not {breaks}.")
    stacked = {}
    for name, pieces in coefficients.items():
        count = len(pieces) if np.iterable(pieces) else 1
        if count != len(breaks) + 1 or not np.iterable(pieces):
            raise EpilibError(
                f"{len(breaks)} breaks need {len(breaks) + 1} values of {name}, not {count}."
            )
        stacked[name] = _stacked(name, pieces)
    as_expression(formula, tuple(stacked))
    return Schedule(formula, breaks, stacked)


def _stacked(name: str, pieces: Pieces) -> np.ndarray:
    """The pieces along the last axis."""
    if isinstance(pieces, np.ndarray):
        return as_numbers(name, pieces).copy().transpose(*range(1, pieces.ndim), 0)
    if len(pieces) == 1:
        return _one_piece(name, *pieces)
    if any(map(_is_to_fit, pieces)):
        return np.fromiter(pieces, object)
    arrays = [as_numbers(name, piece) for piece in pieces]
    try:
        return np.stack(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays)
        raise EpilibError(f"The shapes of a schedule's {name} do not match: {shapes}.") from None


def _one_piece(name: str, piece: ArrayLike) -> np.ndarray:
    """A fit makes a schedule at every step, and stacking is slow."""
    if isinstance(piece, float):
        return np.array([piece])
    return np.array([piece], object) if _is_to_fit(piece) else as_numbers(name, piece)[..., None]


def _is_to_fit(piece: object) -> bool:
    """`Free` belongs to a layer above this one, so it is known only by name."""
    return piece.isidentifier() if isinstance(piece, str) else type(piece).__name__ == "Free"


def steps(breaks: ArrayLike, levels: Pieces) -> Schedule:
    """One level before the first break, and a new one from each break on."""
    return piecewise("level", breaks, level=levels)


def logistic(
    early: ArrayLike, late: ArrayLike, midpoint: ArrayLike, steepness: ArrayLike
) -> Schedule:
    """A smooth move from one level to another, half done at the midpoint."""
    midpoint = midpoint if _is_to_fit(midpoint) else as_days("midpoint", midpoint)
    numbers = {"early": early, "late": late, "midpoint": midpoint, "steepness": steepness}
    return Schedule(_S_CURVE, _NO_BREAKS, {k: _one_piece(k, v) for k, v in numbers.items()})


def interpolated(levels: Any, days: ArrayLike | None = None, start: Any = None) -> Schedule:
    """Straight lines from each level to the next, and level before the first and after the last.

    The levels are those of days 0, 1, 2 and so on, or of `days`. A pandas Series brings its own
    days or dates, and may have gaps. Day 0 is then the date `start`, or else its first date.
    """
    if days is None and isinstance(levels, pd.Series | pd.DataFrame):
        moments = levels.index
        if is_dated(levels) and not isinstance(moments, pd.TimedeltaIndex):
            moments = pd.to_datetime(moments.astype(str).str[:19])  # by the local clock
            moments -= moments.min() if start is None else pd.Timestamp(start).tz_localize(None)
        levels = levels.set_axis(as_days("days", moments)).dropna().sort_index()
        days = levels.index
    heights = as_numbers("levels", levels)
    if not heights.ndim or not len(heights):
        raise EpilibError("interpolated() needs a level for each of one or more days.")
    knots = np.arange(len(heights)) if days is None else as_days("days", days)
    if knots.shape != heights.shape[:1] or (np.diff(knots) <= 0).any():
        raise EpilibError(f"{len(heights)} levels need as many days, in rising order.")
    slopes = (np.diff(heights.T) / np.diff(knots)).T
    flat = np.zeros_like(heights[:1])
    return piecewise(
        _LINE,
        knots,
        t0=np.r_[knots[0], knots],
        level=np.concatenate([heights[:1], heights]),
        slope=np.concatenate([flat, slopes, flat]),
    )


def spline(
    start: float,
    end: float,
    coefficients: Pieces,
    link: Literal["identity", "log", "logit"] = "identity",
) -> Schedule:
    """A cubic B-spline on even knots, on the scale of the link, and level outside its span."""
    from scipy.interpolate import BSpline  # slow to import

    weights = as_numbers("coefficients", coefficients)
    start, end = float(as_days("start", start)), float(as_days("end", end))
    if not weights.ndim or len(weights) < 4 or not start < end:
        raise EpilibError("A spline needs at least four coefficients, and a start before its end.")
    if link not in _LINKS:
        raise unknown("link", link, _LINKS)
    knots = np.linspace(start, end, len(weights) - 2)
    margin = (knots[1] - knots[0]) * np.arange(1, 4)
    curve = BSpline(np.r_[start - margin[::-1], knots, end + margin], weights, 3)
    origins = np.r_[start, knots]
    inside = np.r_[0, np.ones(len(knots) - 1), 0].reshape(-1, *[1] * (weights.ndim - 1))
    c1, c2, c3 = (curve(origins, nu) * inside / scale for nu, scale in [(1, 1), (2, 2), (3, 6)])
    formula = _LINKS[link].format(_CUBIC)
    return piecewise(formula, knots, t0=origins, c0=curve(origins), c1=c1, c2=c2, c3=c3)


def as_schedule(name: str, value: ArrayLike | Schedule) -> Schedule:
    """A constant is a schedule of one piece."""
    if not isinstance(value, Schedule):
        return Schedule("level", _NO_BREAKS, {"level": as_numbers(name, value)[..., None]})
    if value.is_unfitted:
        raise EpilibError(
            f"{name!r} has a name or a Free for a number. Only epilib.fit takes those."
        )
    return value


@cache
def as_expression(formula: str, coefficients: tuple[str, ...]) -> sympy.Expr:
    return parse(formula, coefficients, "a schedule")
