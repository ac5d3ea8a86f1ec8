"""Call a user's function of a batch of parameter sets, and hold it to one result for each set."""

import re
from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from epilib.errors import EpilibError

T = TypeVar("T")

_HOW = (
    "It gets each parameter as an array, with one value for each set of a batch. Use "
    "theta['a'][:, None] beside a series, join series with np.concatenate([a, b], axis=-1), add "
    "them up with axis=-1, and do not flatten the result."
)


def called(function: Callable[[dict[str, np.ndarray]], T], theta: Mapping[str, np.ndarray]) -> T:
    try:
        return function(dict(theta))
    except (ValueError, TypeError) as error:
        if isinstance(error, EpilibError) or not re.search("broadcast|scalars", str(error)):
            raise
        raise EpilibError(
            f"The function failed on a batch: {str(error).strip()}. {_HOW}"
        ) from error


def one_row_each(what: str, found: object, sets: int, width: int | None = None) -> np.ndarray:
    """The result as an array (sets, width). A single set may come without its axis."""
    try:
        rows = np.asarray(found, float)
    except (TypeError, ValueError):
        raise EpilibError(f"{what} must be one array of numbers. {_HOW}") from None
    has_rows = rows.shape[:1] == (sets,) or (sets == 1 and rows.ndim < 2)
    if not (has_rows and rows.size) or (width and rows.size != sets * width):
        each = f"{width} number{'s' * (width > 1)}" if width else "a row"
        raise EpilibError(
            f"{what} must have {each} for each of {sets} parameter sets, but the function "
            f"returned the shape {rows.shape}. {_HOW}"
        )
    return rows.reshape(sets, -1)


def check_ranges(ranges: Mapping[str, tuple[float, float]]) -> None:
    if not isinstance(ranges, Mapping) or not ranges:
        raise EpilibError("The ranges must be a dict, such as {'b': (0.2, 0.6)}.")
    for name, ends in ranges.items():
        try:
            low, high = ends
            is_sound = -np.inf < low < high < np.inf
        except (TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise EpilibError(f"The range of {name!r} must be finite (low, high), not {ends!r}.")
