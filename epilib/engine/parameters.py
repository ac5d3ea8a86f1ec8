"""The kinds of parameter: each has a meaning, a unit and a range."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epilib.errors import EpilibError


@dataclass(frozen=True)
class Parameter:
    meaning: str
    unit: str  # a product of powers of `people` and `day`, or "1"
    low: float = 0.0
    high: float = math.inf

    def check(self, name: str, values: ArrayLike) -> None:
        values = np.asarray(values)
        for value in (values.min(), values.max()):
            if not (self.low <= value <= self.high and math.isfinite(value)):
                raise EpilibError(
                    f"Parameter {name!r} ({self.meaning}) must be a finite number "
                    f"in [{self.low:g}, {self.high:g}], not {value:g}."
                )


def rate(meaning: str) -> Parameter:
    return Parameter(meaning, "1/day")


def duration(meaning: str) -> Parameter:
    return Parameter(meaning, "day")


def people(meaning: str) -> Parameter:
    return Parameter(meaning, "people")


def share(meaning: str) -> Parameter:
    return Parameter(meaning, "1", high=1.0)


def number(meaning: str) -> Parameter:
    return Parameter(meaning, "1")
