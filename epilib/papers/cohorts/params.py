"""The schema of params/cohorts.yaml."""

import datetime
from typing import Annotated, ClassVar

from epilib.errors import EpilibError
from epilib.params.schema import exactly, in_order
from epilib.params.values import (
    Count,
    Days,
    NonNegative,
    Positive,
    Range,
    Seed,
    Whole,
    within,
)
from epilib.params.with_counts import CountedParams

_CALIBRATED = exactly("R_0", "T_inc", "T_dur", "T_r1", "T_r2", "f", "T_b", "b", "T_L", "L", "T_d")
_MOST_DRAWS = 10_000_000  # of all the walkers together, which take 1 GB for each reading


class Params(CountedParams, frozen=True):
    start: datetime.date
    end: datetime.date
    seed: Seed
    step: Positive
    first_cases: Positive
    ranges: Annotated[dict[str, Range], _CALIBRATED]
    published: Annotated[dict[str, NonNegative], _CALIBRATED]
    replay: Annotated[dict[str, Positive], exactly("T_r1", "n_0")]
    score_from: datetime.date
    harder_score_from: datetime.date
    targets: tuple[Positive, Positive, Positive]
    likelihood_from: datetime.date
    walkers: Annotated[Whole, within(2, 1_000, "a number of walkers")]
    steps: Count
    shift_days: Days
    lift_on: datetime.date
    lockdown_on: datetime.date | None = datetime.date(2020, 3, 22)

    tied_to_country: ClassVar = {"population": None, "lockdown_on": None}

    def check_together(self) -> None:
        for name in "score_from", "harder_score_from", "likelihood_from", "lift_on":
            in_order(start=self.start, **{name: getattr(self, name)}, end=self.end)
        three_weeks_on = self.likelihood_from + datetime.timedelta(20)
        in_order(**{"likelihood_from and three weeks": three_weeks_on, "end": self.end})
        if self.walkers * self.steps > _MOST_DRAWS:
            raise EpilibError(f"walkers times steps may be at most {_MOST_DRAWS:,}")
        for name, (low, high) in self.ranges.items():
            if low < 0 or (low == 0 and name not in ("b", "L", "T_L")):
                raise EpilibError(f"ranges.{name} cannot begin at {low:g}")
            if name in ("f", "b", "L") and high >= 1:
                raise EpilibError(
                    f"ranges.{name} is of a share, so it ends below 1, not at {high:g}"
                )
