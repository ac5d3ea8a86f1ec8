"""The schema of params/brazil.yaml."""

import datetime
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from epilib.params.schema import (
    Count,
    FixedOrFree,
    Free,
    Number,
    Positive,
    Release,
    Seed,
    StudyParams,
    exactly,
    in_order,
)

_SIR = exactly("alpha", "gamma", "i_0", "r_0", "a_0")


class Params(StudyParams, frozen=True):
    population: Positive | None
    by_state: bool
    release: Release
    start: datetime.date
    end: datetime.date
    forecast_days: Count
    seed: Seed
    starts: Count
    si: Annotated[dict[str, Free], exactly("N", "beta", "i_0")]
    sir: Annotated[dict[str, FixedOrFree], _SIR]
    removal_rates: Annotated[list[Positive], Field(min_length=2)]
    published: Annotated[dict[str, Number], _SIR]

    tied_to_country: ClassVar = {"population": None, "by_state": False}

    @model_validator(mode="after")
    def _dates_fit(self) -> Self:
        horizon = self.start + datetime.timedelta(self.forecast_days)
        dates = {"start and three weeks": self.start + datetime.timedelta(21), "end": self.end}
        in_order(**dates, **{"start and forecast_days": horizon})
        return self
