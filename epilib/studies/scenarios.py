"""The ITA report's protocol: from params and a population to an ensemble of age-banded runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.data import own_files
from epilib.data.demography import Demography, country_demography
from epilib.data.regions import Regions, first_level_regions
from epilib.engine import Model, Run, Strata, reproduction_number, simulate, steps
from epilib.errors import EpilibError
from epilib.models.ita import MODELS, with_hospital_load, with_vital_dynamics
from epilib.params.ita import Disease, Params, Scenario

__all__ = ["Experiment", "chosen_model", "demography_of", "first_day", "regions_of", "summarise"]

_NO_MEASURES = Scenario(label="No measures")
Plan = Scenario | Mapping[int, Scenario]  # one throughout, or each from its first day


def chosen_model(params: Params) -> Model:
    model = with_hospital_load(MODELS[params.model])
    return with_vital_dynamics(model) if params.vital_dynamics else model


def demography_of(params: Params, country: str) -> Demography:
    """A country's ages and contacts, but for what the user's files replace."""
    files = params.files
    pyramid = own_files.read_ages(files.ages) if files.ages else country_demography(country).pyramid
    if files.contacts:
        return Demography(pyramid, *own_files.read_contacts(files.contacts))
    return replace(country_demography(country), pyramid=pyramid)


def regions_of(params: Params) -> Regions:
    """A country's regions, but for what the user's files replace."""
    from epilib.data.microregions import microregions  # slow to import

    files = params.files
    if files.regions:
        regions = own_files.read_regions(files.regions)
    else:
        regions = (
            microregions() if params.spatial.microregions else first_level_regions(params.country)
        )
    if len(regions.table) < 2:
        raise EpilibError("A spatial run needs two regions or more. Give them with files.regions.")
    codes = regions.table.index
    if files.borders:
        regions = replace(
            regions, borders=own_files.read_links(files.borders, codes, weighted=False)
        )
    if files.flows:
        regions = replace(regions, flows=own_files.read_links(files.flows, codes, weighted=True))
    return regions


@dataclass(frozen=True, eq=False)
class Experiment:
    """One model, one disease and one population, to be run under many scenarios."""

    model: Model
    disease: Disease
    people: Demography
    travel: Any = None

    @cached_property
    def values(self) -> dict[str, ArrayLike]:
        """The model's parameters by band, but for β, and with no testing."""
        disease, by_band = self.disease, self.people.by_band
        fatality, hospital = (
            by_band(disease.fatality_percent) / 100,
            by_band(disease.hospital_percent) / 100,
        )
        values = {
            "alpha": disease.alpha,
            "a": _daily_chance(disease.incubation_days),
            "rho": by_band(disease.symptomatic),
            "gamma": _daily_chance(disease.infectious_days),
            "T_C": fatality,
            "phi": hospital,
            "icu": disease.icu_share,
            "gamma_HR": _daily_chance(disease.hospital_days),
            "T_LC": fatality / np.maximum(hospital, 1e-300),
            "x_I": 0.0,
            "x_A": 0.0,
            "Lambda": disease.births_per_day,
            "mu_eq": by_band(disease.deaths_per_1000_a_year) / 365_000,
        }
        return {name: value for name, value in values.items() if name in self.model.parameters}

    def contacts(self, scenario: Scenario = _NO_MEASURES) -> np.ndarray:
        """As in the report, a scenario scales rows only, so its matrix is no longer reciprocal."""
        age = scenario.isolate_from_age
        out = self.people.by_band({0: 1, age: 0} if age else {0: 1})
        matrices = [
            self.people.by_band(getattr(scenario, name))[:, None]
            * (1 if name == "home" else np.outer(out, out))
            * matrix
            for name, matrix in self.people.reciprocal().items()
        ]
        return np.sum(matrices, axis=0)

    def beta(self, r0: ArrayLike) -> np.ndarray:
        """The β that gives each R0 with no measures; a region gets its own. Bands come last."""
        unit = self._unit_r0
        return np.multiply.outer(r0, 1 / np.where(unit > 0, unit, np.inf))[..., None]

    def reproduction_number(self, r0: float, plan: Plan) -> np.ndarray:
        """R at the start of a plan, for the β of this R0."""
        return reproduction_number(self.model, *self._under(plan, self.beta(r0)))

    def run(
        self,
        r0: ArrayLike,
        seeds: ArrayLike,
        days: int,
        outputs: Sequence[str],
        plan: Plan = _NO_MEASURES,
        **options: Any,
    ) -> Run:
        """`seeds` start in I, in proportion to each band: one number, or one for each region."""
        values, strata = self._under(plan, self.beta(r0))
        people = self.people.population
        if (np.asarray(seeds) > people.sum(axis=-1)).any():
            raise EpilibError(
                f"A run cannot start with {np.max(seeds):,.0f} cases among so few people. "
                "Lower `notified`, `under_reporting` or `spatial.first_cases`."
            )
        shares = people / np.maximum(people.sum(axis=-1, keepdims=True), 1e-300)
        initial = {"I": np.asarray(seeds)[..., None] * shares}
        return simulate(self.model, values, initial, days, outputs, strata=strata, **options)

    @cached_property
    def _unit_r0(self) -> np.ndarray:
        return reproduction_number(self.model, *self._under(_NO_MEASURES, 1.0))

    def _under(self, plan: Plan, beta: ArrayLike) -> tuple[dict[str, Any], Strata]:
        (_, *breaks), phases = zip(
            *({0: plan} if isinstance(plan, Scenario) else plan).items(), strict=True
        )
        values: dict[str, Any] = {**self.values, "beta": beta}
        testing = {
            "x_I": [s.test_symptomatic for s in phases],
            "x_A": [s.test_asymptomatic for s in phases],
        }
        if np.any([*testing.values()]):
            if "x_I" not in values:
                raise EpilibError(f"{self.model.name} has no quarantine. Testing needs SEAHIR-Q.")
            values |= {name: steps(breaks, chances) for name, chances in testing.items()}
        contacts = steps(breaks, [self.contacts(phase) for phase in phases])
        return values, Strata(self.people.population, contacts, self.travel)


def summarise(run: Run, icu_beds: float) -> pd.DataFrame:
    """The median and the envelope, over an ensemble's runs, of the report's headline numbers."""
    numbers = {"infections": run["M"][:, -1], "deaths": run["D"][:, -1]}
    for name, meaning in {"I": "symptomatic", "H": "hospital", "L": "ICU"}.items():
        numbers[f"peak {meaning}"] = run[name].max(axis=1)
        numbers[f"peak {meaning} day"] = run[name].argmax(axis=1)
    numbers["ICU full on day"] = first_day(run["L"] > icu_beds)
    rows = np.quantile([*numbers.values()], [0.5, 0, 1], axis=1, method="lower")
    table = pd.DataFrame(
        rows, pd.Index(["median", "lowest", "highest"], name="of the runs"), [*numbers]
    )
    return table.round()


def first_day(happened: np.ndarray) -> np.ndarray:
    """The first day on which something is true, or infinity."""
    return np.where(happened.any(axis=-1), happened.argmax(axis=-1), np.inf)


def _daily_chance(days: float) -> float:
    return -np.expm1(-1 / days)
