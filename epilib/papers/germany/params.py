"""The schema of params/germany.yaml."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from epilib.errors import EpilibError, require_within
from epilib.params.schema import FixedOrFree, Free, Section, exactly, in_order
from epilib.params.values import (
    Count,
    Days,
    NonNegative,
    Number,
    Positive,
    PowerOfTwo,
    Range,
    Seed,
    Share,
    Starts,
    within,
)
from epilib.params.with_counts import CountedParams

_BOTH = ("p", "q", "x_0", "k", "gamma", "gamma_D", "sigma")
_FIRST = exactly(*_BOTH, "beta_0", "beta_1", "delta")
_SECOND = exactly(*_BOTH, "beta_5", "beta_6", "delta_0", "delta_1", "mu", "dat")
_KnotDays = Annotated[Number, within(1, 10_000, "a number of days between knots")]


def _check_meaning(section: str, name: str, value: float | Free | Range) -> None:
    """Refuse a value, a bound or a range that the symbol cannot take."""
    key = f"{section}.{name}"
    for number in np.atleast_1d((value.low, value.high) if isinstance(value, Free) else value):
        if name in ("p", "q"):
            require_within(key, number, 0, 1, "a share")
        elif name.startswith("delta"):
            require_within(key, number, 0, 1, "the share of cases who die", "[)")
        elif name in ("gamma", "gamma_D", "sigma"):
            require_within(key, number, 0, 2, "a rate per day (write 1/5 for five days)", "(]")
        elif name not in ("x_0", "dat"):  # a change may be half done before day 0
            require_within(key, number, 0, np.inf, "a number")


class Measure(Section, frozen=True):
    date: datetime.date
    label: str | None = None
    measure: str


class Wave(Section, frozen=True):
    end: datetime.date
    step_dates: list[datetime.date]
    step_level: Free


class FirstWave(Wave, frozen=True):
    start: datetime.date
    unseen: NonNegative
    active: NonNegative | None = None
    parameters: Annotated[dict[str, FixedOrFree], _FIRST]
    ranges: Annotated[dict[str, Range], _FIRST]


class SecondWave(Wave, frozen=True):
    fit_rising_fatality: bool
    parameters: Annotated[dict[str, FixedOrFree], _SECOND]
    ranges: Annotated[dict[str, Range], _SECOND]


class Sobol(Section, frozen=True):
    base: PowerOfTwo
    days: Days
    infected: Share
    paper_base: Count


class Flexible(Section, frozen=True):
    fixed: Annotated[dict[str, Positive], exactly("p", "q", "gamma", "gamma_D", "sigma")]
    transmission_knot_days: _KnotDays
    fatality_knot_days: _KnotDays
    offset: Positive
    relative_noise: Positive
    holdout_dates: Annotated[list[datetime.date], Field(min_length=1)]


class Published(Section, frozen=True):
    wave1: dict[str, Number]
    wave2: dict[str, Number]
    wave1_printed: dict[str, Number]
    wave2_printed: dict[str, Number]
    wave1_holdout: dict[str, Number]
    wave2_holdout: dict[str, Number]
    wave1_steps: list[Number]
    wave2_steps: list[Number]
    wave1_total_indices: dict[str, dict[str, Number]]
    wave2_total_indices: dict[str, dict[str, Number]]


class Params(CountedParams, frozen=True):
    seed: Seed
    starts: Starts
    holdout_days: Days
    deaths_weight: NonNegative = 0
    measures: list[Measure]
    wave1: FirstWave
    wave2: SecondWave
    r0_example: dict[str, Positive]
    sobol: Sobol
    flexible: Flexible
    published: Published

    tied_to_country: ClassVar = {
        "population": None,
        "measures": [],
        "wave2.fit_rising_fatality": False,
    }

    def check_together(self) -> None:
        self._check_meanings()
        self._check_dates()

    def _check_meanings(self) -> None:
        sections: dict[str, Mapping[str, Any]] = {
            "r0_example": self.r0_example,
            "flexible.fixed": self.flexible.fixed,
        }
        for name, wave in ("wave1", self.wave1), ("wave2", self.wave2):
            sections[name] = {"step_level": wave.step_level}
            sections[f"{name}.parameters"] = wave.parameters
            sections[f"{name}.ranges"] = wave.ranges
        for section, values in sections.items():
            for name, value in values.items():
                _check_meaning(section, name, value)

    def _check_dates(self) -> None:
        start, split, end = self.wave1.start, self.wave1.end, self.wave2.end
        for name, wave, first in ("wave1", self.wave1, start), ("wave2", self.wave2, split):
            steps = {f"{name}.step_dates.{k}": date for k, date in enumerate(wave.step_dates)}
            in_order(**{f"the start of {name}": first}, **steps, **{f"{name}.end": wave.end})
            if (wave.end - first).days < self.holdout_days + 14:
                raise EpilibError(
                    f"{name} ({first} to {wave.end}) must be two weeks longer than holdout_days"
                )
        last = end - datetime.timedelta(self.holdout_days)
        if not all(
            start + datetime.timedelta(28) <= d <= last for d in self.flexible.holdout_dates
        ):
            raise EpilibError(f"flexible.holdout_dates must lie from four weeks in to {last}")
