"""The schema of params/new_country.yaml."""

import datetime
import math
import re
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from epilib.errors import EpilibError
from epilib.params.reading import ReadOptions
from epilib.params.schema import PlaceParams, Section, exactly, in_order
from epilib.params.values import (
    ByAge,
    Multiplier,
    Number,
    Percent,
    Population,
    Positive,
    Seed,
    Share,
    Whole,
    at_most,
    within,
)

AS_NOW = "as now"
MOST_PROJECTION_DAYS = 365
_COVID = re.compile(r"covid|sars.?cov.?2|2019.?ncov|^corona(virus)?$", re.IGNORECASE)

Wait = Annotated[Number, within(0, 60, "a mean number of days")]
Duration = Annotated[Number, within(1, 60, "a mean number of days")]
Spacing = Annotated[Number, within(1, 10_000, "a number of days")]
Factor = Annotated[Number, within(1, 10, "a factor")]
SomeShare = Annotated[Share, within(0.001, 1, "a share")]
Name = Annotated[str, Field(min_length=1, max_length=200)]


class Step(Section, frozen=True):
    """From this day on: a factor on transmission, or one of the scenarios of params/ita.yaml."""

    start: datetime.date
    transmission: Multiplier | None = None
    scenario: Name | None = None

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if (self.transmission is None) == (self.scenario is None):
            raise EpilibError("a step needs `transmission` or `scenario`, and not both")
        return self


def _one_after_another(steps: list[Step]) -> list[Step]:
    if not steps:
        raise EpilibError("a plan needs a step, such as {start: 2020-11-02, transmission: 0.5}")
    for earlier, later in pairwise(step.start for step in steps):
        if later <= earlier:
            raise EpilibError(f"steps must be in order of date, and {later} is not after {earlier}")
    return steps


Plan = Annotated[
    list[Step],
    BeforeValidator(lambda given: [given] if isinstance(given, dict) else given),
    AfterValidator(_one_after_another),
]
Plans = Annotated[
    dict[Name, Plan], BeforeValidator(lambda given: given or {}), at_most(20, "plans")
]


def _five_yearly(values: str) -> dict[int, float]:
    return {5 * group: float(value) for group, value in enumerate(values.split())}


class Severity(Section, frozen=True):
    fatality_percent: ByAge[Percent] = _five_yearly(
        "0.00432 0.006766 0.0106 0.0166 0.02599 0.0407 0.06375 0.09984 0.1564 0.2449 0.3835 "
        "0.6006 0.9406 1.473 2.307 3.613 8.819"
    )
    hospital_percent: ByAge[Percent] = _five_yearly(
        "0.08408 0.1182 0.1663 0.2339 0.3289 0.4625 0.6505 0.9148 1.287 1.809 2.545 3.579 5.033 "
        "7.078 9.954 14 23.35"
    )
    icu_share: SomeShare = 0.155
    hospital_days: Duration = 10
    admission_days: Wait = 11
    death_report_days: Wait = 4
    fatality_uncertainty: Factor = 2
    bed_uncertainty: Factor = 2


class Waves(Section, frozen=True):
    most: Annotated[Whole, within(1, 100, "a number of waves")]
    rise: Annotated[Number, within(1, math.inf, "a factor", "()")]
    smallest_peak: Positive
    step_days: Annotated[Whole, within(1, 10_000, "a number of days")]


class Flexible(Section, frozen=True):
    transmission_knot_days: Spacing
    fatality_knot_days: Spacing
    transmission_drift: Positive
    fatality_drift: Positive
    relative_noise: Positive
    imported: Positive
    most_days: Annotated[Whole, within(28, 10_000, "a number of days")]


def takes_covid_values(disease_name: str | None) -> bool:
    """Whether COVID-19's values apply: it is that disease, or none was named."""
    return not disease_name or bool(_COVID.search(disease_name))


def _not_a_name(given: Any) -> Any:
    if isinstance(given, str):
        raise EpilibError("it holds a model's rates. Name a disease with --disease or disease_name")
    return given


class Params(PlaceParams, frozen=True):
    population: Population | None
    data: Path | None
    read: ReadOptions
    patients: Path | None = None
    start: datetime.date | None
    end: datetime.date | None
    seed: Seed
    ages_from: Name | None = None
    disease_name: Name | None = None
    generation_days: Duration | None = None
    generation_spread: Annotated[Number, within(0.1, 1.5, "a share of the mean")] = 0.48
    delay_days: Wait | None = None
    death_days: Wait | None = None
    what_if: Plans = Field({})
    cuts: Annotated[list[SomeShare], at_most(20, "cuts")] = Field([0.15, 0.3, 0.5])
    scenario_now: Name = "1"
    projection_days: Annotated[Whole, within(56, MOST_PROJECTION_DAYS, "a number of days")] = 56
    icu_beds: Annotated[Whole, within(1, 10**8, "a number of beds")] | None = None
    cases_reported: SomeShare = 1 / 3
    deaths_reported: SomeShare = 1
    vaccines_from: datetime.date = datetime.date(2021, 1, 1)
    severity: Severity = Severity()
    disease: Annotated[
        dict[str, Positive],
        BeforeValidator(_not_a_name),
        exactly("p", "q", "gamma", "gamma_D", "sigma"),
    ]
    waves: Waves
    flexible: Flexible
    backtest_weeks: Annotated[Whole, within(1, 1_000, "a number of weeks")]

    tied_to_country: ClassVar = dict.fromkeys(["population", "ages_from", "icu_beds", "patients"])

    @model_validator(mode="before")
    @classmethod
    def _without_old_key(cls, given: Any) -> Any:
        """The parameters in a manifest of release 0.2.0 hold an empty `prepared`."""
        return {key: value for key, value in given.items() if (key, value) != ("prepared", None)}

    @property
    def as_covid(self) -> bool:
        return takes_covid_values(self.disease_name)

    def check_together(self) -> None:
        if self.start and self.end:
            in_order(start=self.start, end=self.end)
        if not self.as_covid and not self.generation_days:
            raise EpilibError(
                f"Rt depends on the generation time of {self.disease_name}, the mean days from one "
                "infection to those that it causes. Give it with --generation-days"
            )
        if AS_NOW in (name.strip().casefold() for name in self.what_if):
            raise EpilibError(f"`{AS_NOW}` is always shown. Give your plan in what_if another name")
