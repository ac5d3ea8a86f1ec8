"""How far a curve lies from the data, by each paper's own measure. Days make the last axis."""

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["mape", "median_relative_error", "pooled_smape", "r_squared", "rmse", "smape"]


def median_relative_error(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    """Days on which the data are zero count as no error, as in the Germany paper."""
    return np.median(_ratio(_gaps(model, data), data), axis=-1)


def mape(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    """The mean absolute error in percent of the data."""
    return 100 * np.mean(_ratio(_gaps(model, data), data), axis=-1)


def smape(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    """The mean absolute error in percent of the mean of model and data."""
    return 200 * np.mean(_ratio(_gaps(model, data), np.asarray(model) + np.asarray(data)), axis=-1)


def pooled_smape(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    """The same with the days summed first, so that small early counts weigh little."""
    gaps, sizes = _gaps(model, data), np.asarray(model) + np.asarray(data)
    return 200 * _ratio(np.sum(gaps, axis=-1), np.sum(sizes, axis=-1))


def rmse(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    return np.sqrt(np.mean(np.square(_gaps(model, data)), axis=-1))


def r_squared(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    return 1 - rmse(model, data) ** 2 / np.var(np.asarray(data), axis=-1)


def _gaps(model: ArrayLike, data: ArrayLike) -> np.ndarray:
    return np.abs(np.asarray(model) - np.asarray(data))


def _ratio(above: ArrayLike, below: ArrayLike) -> np.ndarray:
    return np.asarray(above) / np.where(np.asarray(below) == 0, np.inf, below)
