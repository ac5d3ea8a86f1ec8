"""A country as linked regions: their people, travel, beds and local measures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from epilib.data.demography import Demography
from epilib.data.places import plain
from epilib.data.regions import Regions
from epilib.errors import EpilibError
from epilib.models.ita import with_imports
from epilib.papers.ita.calibration import DAILY_MISSES, Calibration, Misses
from epilib.papers.ita.epidemic_start import Outbreak, calibrate, reportable
from epilib.papers.ita.params import Params
from epilib.papers.ita.scenarios import (
    Experiment,
    LocalPlans,
    chosen_model,
    people_of,
    plans_of,
    regions_of,
)
from epilib.papers.ita.travel import by_distance, commuting

IMPORTED_SHARE = 0.5  # of the fitted cases, where the params give no number of imports


@dataclass(frozen=True, eq=False)
class Territory:
    params: Params
    regions: Regions
    people: Demography  # by region and age

    @classmethod
    def of(cls, params: Params) -> "Territory":
        """Each region has its own ages where they are known, and else the country's."""
        regions, nation = regions_of(params), people_of(params)
        if not regions.table.population.any():
            raise EpilibError("No people are known in these regions. Give `files.regions`.")
        ages = regions.ages
        if ages is None:
            shares = nation.pyramid.iloc[0] / nation.population.sum()
            ages = pd.DataFrame(np.outer(regions.table.population, shares), columns=shares.index)
        return cls(params, regions, replace(nation, pyramid=ages).scaled_to(params.population))

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.people.population.sum(axis=1)

    @cached_property
    def origin(self) -> int:
        """The row of the region where the first cases are."""
        return self.regions.position(self.params.spatial.first_region)

    @property
    def origin_name(self) -> str:
        return self.regions.table.name.iloc[self.origin]

    @cached_property
    def commuters(self) -> sparse.csr_array:
        return commuting(self.sizes, self.regions.borders, self.params.spatial.commuting)

    @cached_property
    def distant_trips(self) -> sparse.csr_array:
        """The recorded flows where there are any, and else trips that thin out with distance."""
        if self.regions.flows is not None:
            return self.regions.flows
        table, spatial = self.regions.table, self.params.spatial
        return by_distance(
            self.sizes, table.lat, table.lon, spatial.distant_trips, spatial.distance_km
        )

    @cached_property
    def gateways(self) -> np.ndarray:
        """Each region's share of the imports: that of the recorded arrivals, or of the people."""
        flows = self.regions.flows
        weights = self.sizes if flows is None or not flows.sum() else flows.sum(axis=0)
        return weights / weights.sum()

    @cached_property
    def icu_beds(self) -> np.ndarray:
        per_100k = self._by_region("icu_beds_per_100k", self.params.icu_beds_per_100k)
        return per_100k.astype(float) * self.sizes / 100_000

    @cached_property
    def relative_r0(self) -> np.ndarray:
        """Each region's R0 as a multiple of the country's."""
        national = self.params.spatial.r0
        return self._by_region("r0", national).astype(float) / national

    def experiment(self, travel: sparse.csr_array) -> Experiment:
        model = with_imports(chosen_model(self.params))
        return Experiment(model, self.params.disease, self.people, travel)

    def plans(self, national: str, in_origin: str | None = None) -> LocalPlans:
        """One plan for the country, by its key, but for the places that have their own."""
        keys = self._by_region("plan", national)
        keys[self.origin] = in_origin or keys[self.origin]
        chosen, used = pd.factorize(keys)
        known = plans_of(self.params)
        if lacking := [key for key in used if key not in known]:
            raise EpilibError(f"The plan {lacking[0]!r} tests cases, which needs SEAHIR-Q.")
        return LocalPlans([known[key] for key in used], chosen)

    def fit(
        self,
        experiment: Experiment,
        cases: pd.Series,
        cases_per_report: float,
        misses: Misses = DAILY_MISSES,
    ) -> Calibration:
        """The fit to the country's cases, with all regions as one and no imports."""
        return calibrate(as_one_region(experiment), cases, cases_per_report, misses)

    def outbreak(
        self,
        experiment: Experiment,
        cases: pd.Series | None,
        cases_per_report: float,
        misses: Misses = DAILY_MISSES,
    ) -> Outbreak:
        """Seeds in the first region and imports, which together give the country's fitted curve.

        Without `cases` to fit, the params' first cases are there on day 0.
        """
        spatial = self.params.spatial
        in_origin = np.arange(len(self.sizes)) == self.origin
        imports = spatial.imports_per_day
        if cases is None:
            seeds = spatial.first_cases * cases_per_report * in_origin
            day_zero = pd.Timestamp(self.params.calibration.end)
            return Outbreak(day_zero, seeds, imports=(imports or 0) * self.gateways)

        nation = as_one_region(experiment)
        fitted = Outbreak.fitted(self.fit(experiment, cases, cases_per_report, misses))

        def cases_by_day_zero(outbreak: Outbreak) -> float:
            counted = reportable(nation.model)
            return float(outbreak.run(nation, fitted.r0, 0, [counted])[counted][-1])

        # While few are immune, the cases from seeds and from imports add up. A trickle keeps it so.
        trickle = 1e-6 * float(np.sum(fitted.seeds))
        from_trickle = cases_by_day_zero(replace(fitted, seeds=0, imports=trickle))
        enough_alone = trickle * cases_by_day_zero(fitted) / from_trickle
        if imports is None:
            imports = IMPORTED_SHARE * enough_alone
        seeds = max(0, 1 - imports / enough_alone) * in_origin * fitted.seeds
        return replace(fitted, seeds=seeds, imports=imports * self.gateways)

    def members(self, name: str) -> np.ndarray:
        """Which regions a name or a code means. A region's name comes before a state's."""
        try:
            return np.arange(len(self.sizes)) == self.regions.position(name)
        except EpilibError:
            if not (in_state := self.in_state(name)).any():
                raise
            return in_state

    def in_state(self, name: str) -> np.ndarray:
        names = self.regions.table.filter(["state", "state_name"])
        return (names.map(plain) == plain(name)).any(axis=1).to_numpy()

    @cached_property
    def states(self) -> pd.DataFrame | None:
        """A row for each state, with 1 for its regions. None where regions have no states."""
        table = self.regions.table
        return pd.get_dummies(table.state, dtype=float).T if "state" in table else None

    @cached_property
    def levels(self) -> dict[str, Any]:
        """The matrices that add regions up: into themselves, the country and any states."""
        count = len(self.sizes)
        levels = {"region": sparse.eye_array(count, format="csr"), "country": np.ones((1, count))}
        return levels if self.states is None else levels | {"state": self.states.to_numpy()}

    @cached_property
    def places(self) -> Mapping[str, np.ndarray]:
        """The regions of each entry of `spatial.local`, states first so that a region's own win."""
        found = {name: self.members(name) for name in self.params.spatial.local}
        return dict(sorted(found.items(), key=lambda entry: -entry[1].sum()))

    def _by_region(self, key: str, national: Any) -> np.ndarray:
        values = np.full(len(self.sizes), national, object)
        for name, members in self.places.items():
            if (own := getattr(self.params.spatial.local[name], key)) is not None:
                values[members] = own
        return values


def as_one_region(experiment: Experiment) -> Experiment:
    everyone = replace(experiment.people, pyramid=experiment.people.pyramid.sum().to_frame().T)
    return Experiment(experiment.model, experiment.disease, everyone, None, experiment.own_values)
