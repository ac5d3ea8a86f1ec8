"""The schema of params/italy.yaml."""

import datetime
from typing import Annotated, ClassVar, Literal

import pandas as pd
from pydantic import Field

from epilib.errors import EpilibError
from epilib.params.schema import Free, Section, exactly, in_order
from epilib.params.values import (
    Days,
    NonNegative,
    Positive,
    PowerOfTwo,
    Range,
    Seed,
    Share,
)
from epilib.params.with_counts import CountedParams


class Sobol(Section, frozen=True):
    base: PowerOfTwo
    days: Days
    exposed: Share
    ranges: Annotated[dict[str, Range], exactly("beta", "alpha", "T_I", "f")]


class AsRun(Section, frozen=True):
    start: datetime.date
    interval_days: Days
    infected: Share
    first_guess: Annotated[dict[str, Positive], exactly("beta", "u", "v", "alpha", "rho", "f")]
    tolerance: Positive
    other_guesses: list[Positive]
    table1: dict[int, tuple[Positive, Share, Share, Share]]

    @property
    def published(self) -> pd.DataFrame:
        table = pd.DataFrame.from_dict(self.table1, "index", columns=["beta", "alpha", "rho", "f"])
        return table.rename_axis("day")


class Constrained(Section, frozen=True):
    start: datetime.date
    incubation_days: Positive
    shapes: Annotated[list[Literal["constant", "rational", "exponential"]], Field(min_length=1)]
    interval_days: Annotated[list[Days], Field(min_length=1)]
    level: Free
    rho: Free
    f: Free
    holdout_dates: Annotated[list[datetime.date], Field(min_length=1)]


class Measure(Section, frozen=True):
    date: datetime.date
    label: str


_MEASURES = [
    Measure(date=datetime.date(2020, 3, 9), label="Lockdown"),
    Measure(date=datetime.date(2020, 5, 4), label="Work resumes"),
    Measure(date=datetime.date(2020, 9, 14), label="Schools reopen"),
    Measure(date=datetime.date(2020, 10, 25), label="Restaurants close early"),
]


class Params(CountedParams, frozen=True):
    seed: Seed
    day_zero: datetime.date
    end: datetime.date
    forecast_days: Days
    infectious_days: Positive
    case_weight: NonNegative
    sobol: Sobol
    as_run: AsRun
    constrained: Constrained
    measures: list[Measure] = _MEASURES

    tied_to_country: ClassVar = {"population": None, "measures": []}

    def check_together(self) -> None:
        start, cuts = self.constrained.start, self.constrained.holdout_dates
        dates = {"day_zero": self.day_zero, "constrained.start": start}
        dates["two weeks later"] = start + datetime.timedelta(14)
        in_order(**dates, end=self.end)
        in_order(**dates, **{f"constrained.holdout_dates.{k}": cut for k, cut in enumerate(cuts)})
        for name in "level", "rho", "f":
            free = getattr(self.constrained, name)
            check_range(f"constrained.{name}", free.low, free.high, is_share=name == "f")
        for name, (low, high) in self.sobol.ranges.items():
            check_range(f"sobol.ranges.{name}", low, high, is_share=name == "f")


def check_range(key: str, low: float, high: float, is_share: bool) -> None:
    """Refuse a negative rate, and a share above 1."""
    if low < 0:
        raise EpilibError(f"{key} cannot be negative, but reaches {low:g}")
    if is_share and high > 1:
        raise EpilibError(f"{key} is a share, from 0 to 1, but reaches {high:g}")
