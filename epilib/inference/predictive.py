"""Counts that scatter normally around a model's on some scale, by an amount that is not known.

The last axis runs over the observations of one series, and each series has a scatter of its own.
The scatter's prior is flat in its logarithm, and it is integrated out.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import softmax
from scipy.stats import t as student

Scale = Callable[[np.ndarray], np.ndarray]  # it rises, and keeps zero at zero


def replicated(
    expected: np.ndarray,
    observed: np.ndarray,
    seed: int,
    scale: Scale = np.sqrt,
    unscale: Scale = np.square,
) -> np.ndarray:
    """For each posterior draw of the expected counts, counts as they might have been reported."""
    rng = np.random.default_rng(seed)
    squares = ((scale(observed) - scale(expected)) ** 2).sum(axis=-1, keepdims=True)
    scatter = np.sqrt(squares / rng.chisquare(observed.shape[-1], squares.shape))
    return unscale((scale(expected) + scatter * rng.standard_normal(expected.shape)).clip(0))


def left_out_ranks(
    expected: np.ndarray, observed: np.ndarray, scale: Scale = np.sqrt
) -> np.ndarray:
    """Where each observation falls, from 0 to 1, in a prediction made from all the others.

    The draws, which make the first axis, are reweighted to undo that observation's pull on them.
    """
    gaps, count = scale(observed) - scale(expected), observed.shape[-1]
    squares = (gaps**2).sum(axis=-1, keepdims=True)
    others = squares - gaps**2
    weights = softmax(count / 2 * np.log(squares) - (count - 1) / 2 * np.log(others), axis=0)
    return (weights * student.cdf(gaps / np.sqrt(others / (count - 1)), count - 1)).sum(axis=0)
