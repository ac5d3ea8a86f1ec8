"""The schema of params/ita.yaml."""

import datetime
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field

from epilib.errors import require_within, unknown
from epilib.params.schema import File, Release, Section, in_order
from epilib.params.values import (
    R0,
    ByAge,
    ByDay,
    Count,
    Days,
    Multiplier,
    NonNegative,
    Percent,
    Population,
    Positive,
    R0Range,
    Runs,
    Seed,
    Share,
    at_most,
    within,
)
from epilib.params.with_counts import CountedParams

Chance = Annotated[Share, within(0, 1, "a chance", "[)")]
Chain = Annotated[ByDay[str], at_most(1_000, "steps")]
_SHIPPED_NOTIFIED, _SHIPPED_FIRST_CASES = 1000, 100


class Disease(Section, frozen=True):
    infectious_days: Positive
    incubation_days: Positive
    hospital_days: Positive
    alpha: Share
    symptomatic: ByAge[Share]
    fatality_percent: ByAge[Percent]
    hospital_percent: ByAge[Percent]
    icu_share: Share
    births_per_day: NonNegative
    deaths_per_1000_a_year: ByAge[NonNegative]

    def without_deaths(self) -> Self:
        return self.model_copy(update={"fatality_percent": {0: 0}})


class Scenario(Section, frozen=True):
    label: str
    home: ByAge[Multiplier] = Field(default={0: 1})
    work: ByAge[Multiplier] = Field(default={0: 1})
    school: ByAge[Multiplier] = Field(default={0: 1})
    other: ByAge[Multiplier] = Field(default={0: 1})
    isolate_from_age: Count | None = None
    test_symptomatic: Chance = 0
    test_asymptomatic: Chance = 0


class Wuhan(Section, frozen=True):
    population: Population
    days: Days
    infectious_days: list[Positive]
    seeded_shares: dict[int, Share]
    posterior_median_r0: R0


class Files(Section, frozen=True):
    ages: File
    contacts: File
    regions: File
    borders: File
    flows: File


class Calibration(Section, frozen=True):
    fit: bool = True
    by_state: bool = False
    start: datetime.date = datetime.date(2020, 3, 13)
    end: datetime.date = datetime.date(2020, 3, 31)


class Local(Section, frozen=True):
    """What differs in one region or state. A value that is left out is the country's."""

    plan: str | None = None
    r0: R0 | None = None
    icu_beds_per_100k: NonNegative | None = None


class Spatial(Section, frozen=True):
    microregions: bool
    r0: R0
    days: Days
    first_cases: Positive
    first_region: str | None
    commuting: Share
    distant_trips: Share
    distance_km: Positive
    arrival_per_100k: Positive
    plan: str | None = None
    local: dict[str, Local] = Field(default={})
    imports_per_day: NonNegative | None = None
    replicates: Runs = 20
    arrival_days: Days = 90
    seed: Seed = 0


class Params(CountedParams, frozen=True):
    release: Release = "2021-01-02"
    model: Literal["SIR", "SEIR", "SEAIR", "SEAHIR", "SEAHIR-Q"]
    vital_dynamics: bool
    contacts_edition: Annotated[Literal["2017", "2021"], BeforeValidator(str)] = "2017"
    files: Files
    disease: Disease
    report_ages_percent: ByAge[Percent]
    calibration: Calibration = Calibration()
    r0_range: R0Range
    runs: Runs
    days: Days
    notified: Positive
    under_reporting: Positive
    icu_beds_per_100k: Positive
    scenarios: dict[str, Scenario]
    testing: dict[str, Scenario]
    chains: Annotated[dict[str, Chain], at_most(100, "chains")]
    wuhan: Wuhan
    spatial: Spatial

    needs: ClassVar = ("cases",)
    tied_to_country: ClassVar = {
        "population": None,
        "contacts_edition": "2021",
        "calibration.by_state": False,
        "spatial.microregions": False,
    }

    @property
    def fits_country(self) -> bool:
        """Whether notebook 08 fits its start. A user's own number of cases replaces the fit."""
        return self.calibration.fit and self.notified == _SHIPPED_NOTIFIED

    @property
    def fits_regions(self) -> bool:
        """The same for notebook 09."""
        return self.calibration.fit and self.spatial.first_cases == _SHIPPED_FIRST_CASES

    @property
    def fits_states(self) -> bool:
        """Whether the cases are the sum of the Brazilian states' own reports."""
        return self.calibration.by_state and not self.data

    def check_together(self) -> None:
        known = self.scenarios | self.testing
        for name in (name for chain in self.chains.values() for name in chain.values()):
            if name not in known:
                raise unknown("scenario in chains", name, known)
        spatial, plans = self.spatial, [*known, *self.chains]
        for plan in spatial.plan, *(local.plan for local in spatial.local.values()):
            if plan is not None and plan not in plans:
                raise unknown("scenario or chain in spatial", plan, plans)

        if self.calibration.fit:
            window = self.calibration
            in_order(**{"calibration.start": window.start, "calibration.end": window.end})
        meaning = "a size that memory allows"
        require_within("runs × days", self.runs * self.days, 1, 10_000_000, meaning)
        size = spatial.replicates * spatial.arrival_days
        require_within("spatial.replicates × spatial.arrival_days", size, 1, 100_000, meaning)
