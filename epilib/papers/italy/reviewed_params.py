"""The schema of params/italy_reviewed.yaml."""

import datetime
from typing import Annotated

from pydantic import Field

from epilib.papers.italy.params import check_range
from epilib.params.schema import Free, PlaceParams, Section, exactly
from epilib.params.values import (
    Days,
    NonNegative,
    Population,
    Positive,
    Share,
    Whole,
    within,
)


class Calafiore(Section, frozen=True):
    end: datetime.date
    forgetting: Share
    under_reporting: Annotated[list[Positive], Field(min_length=1)]
    parameters: Annotated[dict[str, Free], exactly("S_0", "beta", "gamma", "alpha_nu")]


class Gatto(Section, frozen=True):
    R_0: Positive
    exposed: Positive
    days: Days
    restrictions: list[Share]
    values: dict[str, NonNegative]


class Sidarthe(Section, frozen=True):
    day_one: datetime.date
    days: Days
    initial: dict[str, NonNegative]
    phases: dict[int, dict[str, NonNegative]]


class Forced(Section, frozen=True):
    end: datetime.date
    regions: dict[str, Positive]
    interval_days: Annotated[list[Days], Field(min_length=1)]
    parameters: Annotated[dict[str, Free], exactly("beta", "T_I", "E_0", "alpha", "rho", "f")]
    early_days: Annotated[Whole, within(14, 300, "a number of days")] = 30
    starts: Annotated[Whole, within(1, 1000, "a number of first guesses")] = 5


class Params(PlaceParams, frozen=True):
    population: Population
    calafiore: Calafiore
    gatto: Gatto
    sidarthe: Sidarthe
    forced: Forced

    def check_together(self) -> None:
        for section in "calafiore", "forced":
            for name, free in getattr(self, section).parameters.items():
                key = f"{section}.parameters.{name}"
                check_range(key, free.low, free.high, is_share=name == "f")
        for name, value in self.gatto.values.items():
            check_range(f"gatto.values.{name}", value, value, is_share=name in ("sigma", "zeta"))
