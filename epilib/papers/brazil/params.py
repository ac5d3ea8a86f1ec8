"""The schema of params/brazil.yaml."""

import datetime
from typing import Annotated, ClassVar

from pydantic import Field

from epilib.errors import EpilibError
from epilib.params.schema import FixedOrFree, Free, exactly, in_order
from epilib.params.values import (
    Days,
    Number,
    Positive,
    Seed,
    Starts,
)
from epilib.params.with_counts import CountedParams

_SIR = exactly("alpha", "gamma", "i_0", "r_0", "a_0")


class Params(CountedParams, frozen=True):
    by_state: bool
    start: datetime.date
    end: datetime.date
    forecast_days: Days
    seed: Seed
    starts: Starts
    si: Annotated[dict[str, Free], exactly("N", "beta", "i_0")]
    sir: Annotated[dict[str, FixedOrFree], _SIR]
    removal_rates: Annotated[list[Positive], Field(min_length=2)]
    published: Annotated[dict[str, Number], _SIR]

    needs: ClassVar = ("cases",)
    tied_to_country: ClassVar = {"population": None, "by_state": False}

    def check_together(self) -> None:
        horizon = self.start + datetime.timedelta(self.forecast_days)
        dates = {"start and three weeks": self.start + datetime.timedelta(21), "end": self.end}
        in_order(**dates, **{"start and forecast_days": horizon})
        for model, parameters in ("si", self.si), ("sir", self.sir):
            for name, value in parameters.items():
                if (lowest := value.low if isinstance(value, Free) else value) < 0:
                    raise EpilibError(f"{model}.{name} cannot be negative, as {lowest:g} is")
