"""The schema of params/ita.yaml."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from epilib.errors import EpilibError, unknown
from epilib.params.schema import Count, NonNegative, Positive, Range, Section, Share, StudyParams


def _from_zero(table: dict[int, Any]) -> dict[int, Any]:
    if min(table, default=None) != 0:
        raise EpilibError("the keys are where each value begins, so the first must be 0")
    return dict(sorted(table.items()))


def _for_all_ages(value: Any) -> Any:
    return value if isinstance(value, dict) else {0: value}


def _exists(path: Path) -> Path:
    if not path.is_file():
        raise EpilibError(f"there is no file {path}")
    return path


# One number, or numbers by the age at which each begins.
ByAge = Annotated[
    dict[int, NonNegative], BeforeValidator(_for_all_ages), AfterValidator(_from_zero)
]
Chance = Annotated[Share, Field(lt=1)]
File = Annotated[Path, AfterValidator(_exists)] | None


class Disease(Section, frozen=True):
    infectious_days: Positive
    incubation_days: Positive
    hospital_days: Positive
    alpha: Share
    symptomatic: ByAge
    fatality_percent: ByAge
    hospital_percent: ByAge
    icu_share: Share
    births_per_day: NonNegative
    deaths_per_1000_a_year: ByAge

    def without_deaths(self) -> Self:
        return self.model_copy(update={"fatality_percent": {0: 0}})


class Scenario(Section, frozen=True):
    label: str
    home: ByAge = Field(default={0: 1})
    work: ByAge = Field(default={0: 1})
    school: ByAge = Field(default={0: 1})
    other: ByAge = Field(default={0: 1})
    isolate_from_age: Count | None = None
    test_symptomatic: Chance = 0
    test_asymptomatic: Chance = 0


class Wuhan(Section, frozen=True):
    population: Positive
    days: Count
    infectious_days: list[Positive]
    seeded_shares: dict[int, Share]
    posterior_median_r0: Positive


class Files(Section, frozen=True):
    ages: File
    contacts: File
    regions: File
    borders: File
    flows: File


class Spatial(Section, frozen=True):
    microregions: bool
    r0: Positive
    days: Count
    first_cases: Positive
    first_region: str | None
    commuting: Share
    distant_trips: Share
    distance_km: Positive
    arrival_per_100k: Positive


class Params(StudyParams, frozen=True):
    population: Positive | None
    model: Literal["SIR", "SEIR", "SEAIR", "SEAHIR", "SEAHIR-Q"]
    vital_dynamics: bool
    files: Files
    disease: Disease
    report_ages_percent: ByAge
    r0_range: Range
    runs: Count
    days: Count
    notified: Positive
    under_reporting: Positive
    icu_beds_per_100k: Positive
    scenarios: dict[str, Scenario]
    testing: dict[str, Scenario]
    chains: dict[str, Annotated[dict[int, str], AfterValidator(_from_zero)]]
    wuhan: Wuhan
    spatial: Spatial

    tied_to_country: ClassVar = {
        "population": None,
        "spatial.microregions": False,
    }

    @model_validator(mode="after")
    def _chains_name_scenarios(self) -> Self:
        known = self.scenarios | self.testing
        for name in (name for chain in self.chains.values() for name in chain.values()):
            if name not in known:
                raise unknown("scenario in chains", name, known)
        return self
