"""The schema of params/brazil.yaml."""

import datetime
import math
from typing import Annotated, ClassVar

from pydantic import Field

from epilib.errors import require_within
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
                lowest = value.low if isinstance(value, Free) else value
                require_within(f"{model}.{name}", lowest, 0, math.inf, "a number")
