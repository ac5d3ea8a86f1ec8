"""The building blocks of the schemas."""

from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from typing import Annotated, Any, ClassVar, Literal, TypeVar

import pydantic
from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag

from epilib.errors import EpilibError, unknown

T = TypeVar("T")


def _fraction(value: object) -> object:
    """Lets a file say 1/14."""
    if not (isinstance(value, str) and "/" in value):
        return value
    above, _, below = value.partition("/")
    try:
        return float(Fraction(above) / Fraction(below))
    except (ValueError, ZeroDivisionError):
        return value


Number = Annotated[float, BeforeValidator(_fraction), Field(allow_inf_nan=False)]
NonNegative = Annotated[Number, Field(ge=0)]
Positive = Annotated[Number, Field(gt=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=1)]
Seed = Annotated[int, Field(ge=0)]


def _rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise EpilibError(f"a range runs from low to high, not from {pair[0]:g} to {pair[1]:g}")
    return pair


Range = Annotated[tuple[Number, Number], AfterValidator(_rising)]


@pydantic.dataclasses.dataclass(frozen=True)
class Free:
    """A parameter to fit: where the search starts, and its bounds."""

    start: Number
    low: Number
    high: Number

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        return _known_only(given, ("start", "low", "high"))

    def __post_init__(self) -> None:
        # lmfit would swap the bounds or clip the start, and say nothing.
        _rising((self.low, self.high))
        if not self.low <= self.start <= self.high:
            raise EpilibError(f"the start {self.start:g} is outside [{self.low:g}, {self.high:g}]")


FixedOrFree = Annotated[
    Annotated[Number, Tag("")] | Annotated[Free, Tag(" ")],
    Discriminator(lambda value: " " if isinstance(value, dict | Free) else ""),
]


def exactly(*names: str) -> AfterValidator:
    """For a mapping that must have just these keys."""

    def check(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
        _known_only(mapping, names)
        if missing := [name for name in names if name not in mapping]:
            raise EpilibError(f"{', '.join(missing)} must be given")
        return mapping

    return AfterValidator(check)


def _known_only(given: Any, known: Collection[str]) -> Any:
    for key in given if isinstance(given, dict) else ():
        if key not in known:
            raise unknown("key", key, known)
    return given


class Section(pydantic.BaseModel, frozen=True):
    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        return _known_only(given, cls.model_fields)


def in_order(**dates: Any) -> None:
    if list(dates.values()) != sorted(set(dates.values())):
        listed = ", ".join(f"{name} ({date})" for name, date in dates.items())
        raise EpilibError(f"these must come one after the other: {listed}")


def _power_of_two(base: int) -> int:
    if base < 2 or base & (base - 1):
        raise EpilibError(f"a Sobol sample is balanced only at a power of two, not at {base}")
    return base


PowerOfTwo = Annotated[int, AfterValidator(_power_of_two)]
# Which copy of the Johns Hopkins series to read: it was revised after the papers were written.
Release = Literal["2021-01-02", "final"]


class StudyParams(Section, frozen=True):
    country: Annotated[str, Field(min_length=1)]

    # What a change of country resets, unless that is overridden too.
    tied_to_country: ClassVar[Mapping[str, Any]] = {}


def validated(validate: Callable[[Any], T], content: Any, origin: object) -> T:
    """Validate, and word the first fault for the person who wrote the file."""
    try:
        return validate(content)
    except pydantic.ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(str(part) for part in fault["loc"] if str(part).strip())
        reason = fault["msg"].removeprefix("Value error, ")
        if fault["type"].startswith("date"):
            reason = "write a date that exists, in the form 2020-12-31"
        if fault["type"] != "value_error" and not isinstance(fault["input"], dict):
            reason += f" (got {fault['input']!r})"
        raise EpilibError(f"{origin}{'.' * bool(key)}{key}: {reason}") from None
