"""The schema of params/cohorts.yaml."""

import datetime
import math
from typing import Annotated, ClassVar

from epilib.errors import Ends, require_within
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
        draws = self.walkers * self.steps
        require_within("walkers times steps", draws, 1, _MOST_DRAWS, "a number of draws")
        for name, bounds in self.ranges.items():
            high, meaning = (1, "a share") if name in ("f", "b", "L") else (math.inf, "a number")
            ends: Ends = "[)" if name in ("b", "L", "T_L") else "()"
            for bound in bounds:
                require_within(f"ranges.{name}", bound, 0, high, meaning, ends)
