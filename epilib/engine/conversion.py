"""What users pass, as arrays of floats. NumPy alone would count a date in nanoseconds."""

import datetime
import reprlib
from collections.abc import Callable

import numpy as np
import pandas as pd

from epilib.errors import EpilibError

_FLOAT, _PANDAS = np.dtype(float), (pd.Series, pd.DataFrame)
_DATES = (datetime.date, np.datetime64, pd.Period)
_SPANS = (datetime.timedelta, np.timedelta64)


def as_numbers(name: str, value: object) -> np.ndarray:
    if _is_plain(value):
        return np.asarray(value, float)
    array = _as_array(name, value)
    if array.dtype.kind in "fiub":
        return array.astype(float, copy=False)
    if _holds(array, _DATES):
        raise EpilibError(
            f"{name!r} holds dates, but a run counts time in days. "
            "Subtract the date of day 0, as in (dates - start).days."
        )
    if _holds(array, _SPANS):
        raise EpilibError(f"{name!r} holds a time span. Give the number of days, as in span.days.")
    try:
        if array.dtype.kind == "c":
            raise TypeError
        return array.astype(float)
    except (TypeError, ValueError):
        raise _not_numbers(name, value) from None


def as_days(name: str, value: object) -> np.ndarray:
    """Numbers of days, which may be given as time spans."""
    if _is_plain(value):
        return np.asarray(value, float)
    array = _as_array(name, value)
    if array.dtype.kind in "mO" and array.size and _holds(array, _SPANS, all):
        spans = pd.to_timedelta(array.ravel()) / pd.Timedelta(days=1)
        return spans.to_numpy().reshape(array.shape)
    return as_numbers(name, array)


def is_dated(value: object) -> bool:
    """Whether this is a pandas object with a row for each moment."""
    if not isinstance(value, _PANDAS):
        return False
    labels = value.index[:1]
    is_text = labels.astype(str).str.match(r"\d{4}-\d\d-\d\d").any()
    return bool(is_text) or _holds(labels.to_numpy(), (*_DATES, *_SPANS))


def _is_plain(value: object) -> bool:
    """Nearly everything is, and needs no closer look."""
    return type(value) in (float, int) or getattr(value, "dtype", None) is _FLOAT


def _as_array(name: str, value: object) -> np.ndarray:
    try:
        return np.asarray(value)
    except (TypeError, ValueError):  # such as rows of unlike length
        raise _not_numbers(name, value) from None


def _holds(array: np.ndarray, kinds: tuple[type, ...], how_many: Callable = any) -> bool:
    return how_many(isinstance(item, kinds) for item in array.flat)


def _not_numbers(name: str, value: object) -> EpilibError:
    return EpilibError(
        f"{name!r} must be a number or a schedule, or an array of numbers, "
        f"not {reprlib.repr(value)}."
    )
