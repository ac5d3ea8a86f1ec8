"""The ITA report's kinds of travel, as people a day from each region (row) to each other."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.spatial import KDTree

__all__ = ["by_distance", "commuting"]

_EARTH_KM = 6371


def commuting(
    population: ArrayLike, borders: sparse.csr_array, share: float | np.ndarray
) -> sparse.csr_array:
    """A share of each region visits its neighbours, in proportion to their sizes."""
    people = np.asarray(population, float)
    return _shared_out(share * people, borders @ sparse.diags_array(people))


def by_distance(
    population: ArrayLike,
    lat: ArrayLike,
    lon: ArrayLike,
    share: float | np.ndarray,
    scale_km: float,
    nearest: int = 50,
) -> sparse.csr_array:
    """A share of each region travels to the others, with weights exp(-distance / scale).

    Only the nearest regions are linked, so that the work grows in step with their number.
    """
    people, north, east = np.asarray(population, float), np.radians(lat), np.radians(lon)
    points = np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )
    chords, others = KDTree(points).query(points, k=range(1, min(nearest + 1, len(people)) + 1))
    origins = np.broadcast_to(np.arange(len(people))[:, None], others.shape)
    km = 2 * _EARTH_KM * np.arcsin(np.minimum(chords / 2, 1))
    weights = np.exp(-km / scale_km) * (origins != others)
    kernel = sparse.csr_array(
        (weights.ravel(), (origins.ravel(), others.ravel())), (len(people),) * 2
    )
    return _shared_out(share * people, kernel)


def _shared_out(leaving: np.ndarray, weights: sparse.csr_array) -> sparse.csr_array:
    """Each origin's travellers are split over its own destinations, so that all of them arrive."""
    totals = weights.sum(axis=1)
    return sparse.csr_array(
        sparse.diags_array(leaving / np.where(totals > 0, totals, np.inf)) @ weights
    )
