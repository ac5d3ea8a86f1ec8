"""The ITA report's protocol: from params and a population to an ensemble of age-banded runs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.data import own_files
from epilib.data.demography import Demography, country_demography
from epilib.data.regions import Regions, first_level_regions
from epilib.engine import Model, Run, Schedule, Strata, reproduction_number, simulate, steps
from epilib.errors import EpilibError
from epilib.models.ita import (
    MODELS,
    SEAHIR_Q,
    with_hospital_load,
    with_repeat_cases,
    with_vital_dynamics,
)
from epilib.papers.ita.contact_editions import brazil_2017
from epilib.papers.ita.outcomes import limits, outcomes
from epilib.papers.ita.params import Disease, Params, Scenario

__all__ = ["Experiment", "chosen_model", "demography_of", "regions_of", "summarise"]

NO_MEASURES = Scenario(label="No measures")
Plan = Scenario | Mapping[int, Scenario]  # one throughout, or each from its first day


@dataclass(frozen=True, eq=False)
class LocalPlans:
    """Plans that differ by region: `chosen` holds each region's place in `plans`."""

    plans: Sequence[Plan]
    chosen: np.ndarray


def plans_of(params: Params) -> dict[str, Plan]:
    """Every scenario and chain by its key, but for those that test where the model cannot."""
    can_test = "x_I" in MODELS[params.model].parameters
    known = {
        key: scenario
        for key, scenario in (params.scenarios | params.testing).items()
        if can_test or not (scenario.test_symptomatic or scenario.test_asymptomatic)
    }
    chains = {
        key: {day: known[name] for day, name in chain.items()}
        for key, chain in params.chains.items()
        if set(chain.values()) <= set(known)
    }
    return {**known, **chains}


def label_of(params: Params, key: str) -> str:
    """What figures and tables call a scenario or a chain."""
    if key in params.chains:
        return key
    if key in params.testing:
        return params.testing[key].label
    return f"{key}. {params.scenarios[key].label}"


def named_plans(params: Params, keys: Iterable[str]) -> dict[str, Plan]:
    """Those of these plans that the model can run, by their labels."""
    plans = plans_of(params)
    return {label_of(params, key): plans[key] for key in keys if key in plans}


def chosen_model(params: Params, largest: Model = SEAHIR_Q) -> Model:
    """A notebook's own SEAHIR-Q, or the smaller model that the params name, ready to run."""
    model = largest if params.model == SEAHIR_Q.name else MODELS[params.model]
    model = with_hospital_load(with_repeat_cases(model))
    return with_vital_dynamics(model) if params.vital_dynamics else model


def demography_of(params: Params, country: str) -> Demography:
    """A country's ages and contacts, but for what the user's files replace."""
    files = params.files
    pyramid = own_files.read_ages(files.ages) if files.ages else country_demography(country).pyramid
    if files.contacts:
        return Demography(pyramid, *own_files.read_contacts(files.contacts))
    return replace(country_demography(country), pyramid=pyramid)


def people_of(params: Params, edition: str | None = None) -> Demography:
    """The people of the params' own country, with its matrices in the chosen edition."""
    people = demography_of(params, params.country)
    if (edition or params.contacts_edition) == "2017" and not params.files.contacts:
        people = replace(people, contacts=brazil_2017())
    return people.scaled_to(params.population)


def regions_of(params: Params) -> Regions:
    """A country's regions, but for what the user's files replace."""
    from epilib.papers.ita.microregions import microregions  # slow to import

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


def scenario_contacts(people: Demography, scenario: Scenario) -> np.ndarray:
    """As in the report, a scenario scales rows only, so its matrix is no longer reciprocal."""
    age = scenario.isolate_from_age
    out = people.by_band({0: 1, age: 0} if age else {0: 1})
    matrices = [
        people.by_band(getattr(scenario, name))[:, None]
        * (1 if name == "home" else np.outer(out, out))
        * matrix
        for name, matrix in people.reciprocal().items()
    ]
    return np.sum(matrices, axis=0)


@dataclass(frozen=True, eq=False)
class Experiment:
    """One model, one disease and one population, to be run under many scenarios."""

    model: Model
    disease: Disease
    people: Demography
    travel: Any = None
    own_values: Mapping[str, Any] = field(default_factory=dict)  # numbers, or tables by age
    mixing: Callable[[Demography, Scenario], np.ndarray] = scenario_contacts

    @cached_property
    def values(self) -> dict[str, ArrayLike]:
        """The model's parameters by band, but for β, and with no testing and no imports."""
        disease, by_band = self.disease, self.people.by_band
        fatality = by_band(disease.fatality_percent) / 100
        hospital = by_band(disease.hospital_percent) / 100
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
            "iota": 0.0,
            "Lambda": disease.births_per_day,
            "mu_eq": by_band(disease.deaths_per_1000_a_year) / 365_000,
        }
        for name, value in self.own_values.items():
            values[name] = by_band(value) if isinstance(value, Mapping) else value
        return {name: value for name, value in values.items() if name in self.model.parameters}

    def contacts(self, scenario: Scenario = NO_MEASURES) -> np.ndarray:
        return self.mixing(self.people, scenario)

    def beta(self, r0: ArrayLike) -> np.ndarray:
        """The β that gives each R0 with no measures; a region gets its own. Bands come last."""
        unit = self._unit_r0
        return np.multiply.outer(r0, 1 / np.where(unit > 0, unit, np.inf))[..., None]

    def reproduction_number(self, r0: float, plan: Plan) -> np.ndarray:
        """R at the start of a plan, for the β of this R0."""
        return reproduction_number(self.model, *self.under(plan, self.beta(r0)))

    def run(
        self,
        r0: ArrayLike,
        seeds: ArrayLike,
        days: int,
        outputs: Sequence[str],
        plan: Plan = NO_MEASURES,
        **options: Any,
    ) -> Run:
        """`seeds` start in I, in proportion to each band: one number, or one for each region."""
        values, strata = self.under(plan, self.beta(r0))
        initial = self.seeded(seeds)
        return simulate(self.model, values, initial, days, outputs, strata=strata, **options)

    def seeded(self, seeds: ArrayLike) -> dict[str, np.ndarray]:
        """The state in which these many people are in I, and everyone else is susceptible."""
        people = self.people.population
        if (np.asarray(seeds) > people.sum(axis=-1)).any():
            raise EpilibError(
                f"A run cannot start with {np.max(seeds):,.0f} cases among so few people. "
                "Lower `notified`, `under_reporting` or `spatial.first_cases`."
            )
        shares = people / np.maximum(people.sum(axis=-1, keepdims=True), 1e-300)
        return {"I": np.asarray(seeds)[..., None] * shares}

    def under(
        self, plan: Plan | LocalPlans, beta: Any, since: float = -np.inf
    ) -> tuple[dict[str, Any], Strata]:
        """The values and strata for `simulate`. Before the day `since` there are no measures."""
        local = plan if isinstance(plan, LocalPlans) else LocalPlans([plan], np.array(0))
        chains = [_as_chain(each, since) for each in local.plans]
        first_days = sorted({day for chain in chains for day in chain})

        def schedule(value_of: Callable[[Scenario], Any], axes: int) -> Schedule:
            chosen = local.chosen.reshape(*local.chosen.shape, *[1] * axes)
            levels = [
                sum((chosen == k) * value_of(_in_force(c, day)) for k, c in enumerate(chains))
                for day in first_days
            ]
            return steps(first_days[1:], levels)

        values: dict[str, Any] = {**self.values, "beta": beta}
        if any(s.test_symptomatic or s.test_asymptomatic for c in chains for s in c.values()):
            if "x_I" not in values:
                raise EpilibError(f"{self.model.name} has no quarantine. Testing needs SEAHIR-Q.")
            values["x_I"] = schedule(attrgetter("test_symptomatic"), axes=1)
            values["x_A"] = schedule(attrgetter("test_asymptomatic"), axes=1)
        return values, Strata(self.people.population, schedule(self.contacts, axes=2), self.travel)

    @cached_property
    def _unit_r0(self) -> np.ndarray:
        return reproduction_number(self.model, *self.under(NO_MEASURES, 1.0))


def summarise(run: Run, icu_beds: float) -> pd.DataFrame:
    """The median and the envelope, over an ensemble's runs, of the report's headline numbers.

    A day that does not come within the run, such as the peak of a rising curve, is infinity.
    """
    return limits(outcomes(run, icu_beds, np.arange(run["M"].shape[-1])))


def _as_chain(plan: Plan, since: float) -> dict[float, Scenario]:
    (_, first), *later = ({0: plan} if isinstance(plan, Scenario) else plan).items()
    return {-np.inf: NO_MEASURES} | {since: first} | dict(later)


def _in_force(chain: Mapping[float, Scenario], day: float) -> Scenario:
    return chain[max(begins for begins in chain if begins <= day)]


def _daily_chance(days: float) -> float:
    return -np.expm1(-1 / days)
