"""The kinds of value in a params file: as people type them, and refused in their own terms."""

import math
import re
from fractions import Fraction
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from epilib.errors import Ends, EpilibError, require_within

T = TypeVar("T")


def _number(value: object) -> object:
    """Lets a file say 1/14 and 1,000,000."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    if re.fullmatch(r"[1-9]\d{0,2}([,_ ]\d{3}){2,}|[1-9]\d{0,2}(\.\d{3}){2,}", text):
        return int(re.sub(r"\D", "", text))
    try:
        above, below = text.split("/")
        return float(Fraction(float(above)) / Fraction(below))
    except (ValueError, ZeroDivisionError, OverflowError):
        return value


def _whole(value: object) -> object:
    """Lets a count be 5e4 or 50,000. One comma is no decimal mark where only whole numbers go."""
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}[,_ ]\d{3}", value.strip()):
        return int(re.sub(r"\D", "", value))
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.strip()):
        raise EpilibError(
            f"{value} could have a decimal point or a thousands mark. "
            f"Write {value.strip().replace('.', '')} if the point marks thousands"
        )
    value = _number(value)
    try:
        return float(value) if isinstance(value, str) and "e" in value.lower() else value
    except ValueError:
        return value


def _whole_if_it_can(value: Any) -> float:
    """For a number that a user's file gives without a point: it may be a count, or a rate of 1."""
    if isinstance(value, int) or re.fullmatch(r"[-+]?\d+", str(value)):
        return int(value)
    try:
        number = float(_number(value) if "." in str(value) else _whole(value))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise EpilibError(f"write a number, such as 0.25, 1/14 or 5e4 (got {value!r})")
    return int(number) if number.is_integer() else number


def within(low: float, high: float, meaning: str, ends: Ends = "[]") -> AfterValidator:
    """`require_within`, for the type of a value in a schema."""

    def check(value: float) -> float:
        require_within("this", value, low, high, meaning, ends)
        return value

    return AfterValidator(check)


def at_most(most: int, things: str) -> BeforeValidator:
    """Limits the length of a list or a mapping, before any time goes into its items."""

    def check(given: Any) -> Any:
        if isinstance(given, dict | list):
            require_within("its length", len(given), 0, most, f"a number of {things}")
        return given

    return BeforeValidator(check)


def _share(value: float) -> float:
    if 1 < value <= 100:
        raise EpilibError(f"this is a share, from 0 to 1: write {value / 100:g} for {value:g}%")
    return value


def _people(value: float) -> float:
    if value < 10_000 and not value.is_integer():
        raise EpilibError(f"{value:g} is no number of people. Write it in full, as in 83020000")
    return value


def rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise EpilibError(f"a range runs from low to high, not from {pair[0]:g} to {pair[1]:g}")
    return pair


def _both_ends(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value, value
    return (*value, *value) if len(value) == 1 else value


def _not_falling(pair: tuple[float, float]) -> tuple[float, float]:
    return pair if pair[0] == pair[1] else rising(pair)


def _power_of_two(base: int) -> int:
    if base & (base - 1):
        raise EpilibError(f"a Sobol sample is balanced only at a power of two, not at {base}")
    return base


def _from_zero(table: dict[int, Any]) -> dict[int, Any]:
    if min(table, default=None) != 0:
        raise EpilibError("the keys are where each value begins, so the first must be 0")
    return dict(sorted(table.items()))


def _for_all_ages(value: Any) -> Any:
    return value if isinstance(value, dict) else {0: value}


Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
NonNegative = Annotated[Number, within(0, math.inf, "a number")]
Positive = Annotated[Number, within(0, math.inf, "a number", "()")]
Share = Annotated[Number, AfterValidator(_share), within(0, 1, "a share")]
Percent = Annotated[Number, within(0, 100, "a percentage")]
Multiplier = Annotated[Number, within(0, 5, "a multiple of the usual level (0.3 for 30% of it)")]
R0 = Annotated[Number, within(0.01, 50, "a reproduction number")]
Population = Annotated[
    Positive,
    BeforeValidator(_whole),
    AfterValidator(_people),
    within(1, 2 * 10**10, "a population"),
]
WholeIfItCan = Annotated[Any, PlainValidator(_whole_if_it_can)]
Range = Annotated[tuple[Number, Number], AfterValidator(rising)]
R0Range = Annotated[tuple[R0, R0], BeforeValidator(_both_ends), AfterValidator(_not_falling)]

# Sizes have limits, beyond which a run would take days or exhaust the memory.
Whole = Annotated[int, BeforeValidator(_whole)]
Seed = Annotated[Whole, within(0, math.inf, "a whole number")]
Count = Annotated[Whole, within(1, 1_000_000, "a count")]
Days = Annotated[Whole, within(1, 10_000, "a number of days")]
Runs = Annotated[Whole, within(1, 10_000, "a number of runs")]
Starts = Annotated[Whole, within(1, 1_000, "a number of starts")]
PowerOfTwo = Annotated[Whole, within(2, 2**18, "a sample size"), AfterValidator(_power_of_two)]

# Values by the day or the age at which each begins. One value stands for all ages.
ByDay = Annotated[dict[int, T], AfterValidator(_from_zero)]
ByAge = Annotated[dict[int, T], BeforeValidator(_for_all_ages), AfterValidator(_from_zero)]
