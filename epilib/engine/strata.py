"""Age bands and regions, applied to a model after it is declared."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from epilib.engine.conversion import as_numbers
from epilib.engine.schedules import Schedule, as_schedule
from epilib.engine.tiles import Tiles, tiled
from epilib.errors import EpilibError


@dataclass(frozen=True, eq=False)
class Strata:
    """People by age (ages,), by region (regions,) or by both (regions, ages).

    `contacts[k, j]` is how many people of band j one person of band k meets in a day: one matrix,
    one for each region, or `steps` of either. `travel[i, m]` is how many people go from region i
    to region m in a day, dense or sparse. The two directions are averaged, so that no region drifts
    in size: 2,000 one way and 500 back become 1,250 each way.
    """

    population: np.ndarray
    contacts: ArrayLike | Schedule | None = None
    travel: Any = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "population", as_numbers("population", self.population))
        if self.contacts is None and self.travel is None:
            raise EpilibError("Strata need contacts (for age bands), travel (for regions) or both.")
        if self.population.ndim != len(self.axes):
            raise EpilibError(
                f"The population must be an array by {' and '.join(self.axes)}; "
                f"its shape is {self.population.shape}."
            )
        _check_counts("The population", self.population)
        regions, ages = self.grid
        if self.contacts is not None:
            matrices = as_schedule("contacts", self.contacts).coefficients.get("level")
            if matrices is None:
                raise EpilibError("Contacts can change in time only by steps().")
            if matrices.shape[:-1] not in [(ages, ages), (regions, ages, ages)]:
                raise EpilibError(
                    f"{ages} age bands need a {ages} by {ages} contact matrix, or one for each "
                    f"region; its shape is {matrices.shape[:-1]}."
                )
            _check_counts("Contacts", matrices)
        if self.travel is not None:
            if not sparse.issparse(self.travel):
                object.__setattr__(self, "travel", as_numbers("travel", self.travel))
            if (shape := np.shape(self.travel)) != (regions, regions):
                raise EpilibError(
                    f"{regions} regions need {regions} by {regions} travel; its shape is {shape}."
                )
            _check_counts("Travel", sparse.coo_array(self.travel).data)

    @property
    def axes(self) -> tuple[str, ...]:
        given = {"region": self.travel, "age": self.contacts}
        return tuple(axis for axis, value in given.items() if value is not None)

    @property
    def grid(self) -> tuple[int, int]:
        """The numbers of regions and of age bands, 1 where there are none."""
        sizes = dict(zip(self.axes, self.population.shape, strict=True))
        return sizes.get("region", 1), sizes.get("age", 1)

    @cached_property
    def exchanges(self) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of linked regions, and how many people of each age they swap in a day."""
        regions, ages = self.grid
        trips = sparse.csr_array((regions, regions) if self.travel is None else self.travel)
        here, there = sparse.triu(trips + trips.T, k=1).nonzero()
        if not len(here):
            return np.empty((0, 2), np.int64), np.empty((0, ages))
        people = self.population.reshape(regions, ages)
        shares = people / np.maximum(people.sum(axis=1, keepdims=True), np.finfo(float).tiny)
        out, back = trips[here, there][:, None], trips[there, here][:, None]
        swapped = (out * shares[here] + back * shares[there]) / 2
        swapped *= (people[here] > 0) & (people[there] > 0)  # an empty band has nobody to swap
        return np.column_stack([here, there]).astype(np.int64), np.ascontiguousarray(swapped)

    @cached_property
    def tiles(self) -> Tiles:
        return tiled(self.grid[0], *self.exchanges)


def _check_counts(what: str, values: np.ndarray) -> None:
    if not (good := np.isfinite(values) & (values >= 0)).all():
        raise EpilibError(f"{what} must be finite and not negative; found {values[~good][0]:g}.")
