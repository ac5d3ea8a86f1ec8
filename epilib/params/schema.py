"""The building blocks of the schemas. The kinds of single values come from `values`."""

import datetime
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar

import pydantic
from pydantic import AfterValidator, Discriminator, Field, Tag, ValidationInfo

from epilib import settings
from epilib.errors import EpilibError, unknown
from epilib.params.values import Number, rising

T = TypeVar("T")

# Validating with this context checks each value, but no file and no rule between values.
DRAFT = {"draft": True}


@pydantic.dataclasses.dataclass(frozen=True)
class Free:
    """A parameter to fit: where the search starts, and its bounds."""

    start: Number
    low: Number
    high: Number

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        return known_only(given, ("start", "low", "high"))

    def __post_init__(self) -> None:
        rising((self.low, self.high))
        if not self.low <= self.start <= self.high:
            raise EpilibError(f"the start {self.start:g} is outside [{self.low:g}, {self.high:g}]")


FixedOrFree = Annotated[
    Annotated[Number, Tag("")] | Annotated[Free, Tag(" ")],
    Discriminator(lambda value: " " if isinstance(value, dict | Free) else ""),
]


def exactly(*names: str) -> AfterValidator:
    """For a mapping that must have just these keys."""

    def check(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
        known_only(mapping, names)
        if missing := [name for name in names if name not in mapping]:
            raise EpilibError(f"{', '.join(missing)} must be given")
        return mapping

    return AfterValidator(check)


def known_only(given: Any, known: Collection[str]) -> Any:
    if isinstance(given, dict) and (strangers := [key for key in given if key not in known]):
        raise unknown("key", strangers[0], known)
    return given


class Section(pydantic.BaseModel, frozen=True):
    model_config = pydantic.ConfigDict(coerce_numbers_to_str=True)  # a scenario may be called 8

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        return known_only(given, cls.model_fields)

    @pydantic.field_validator("*")
    @classmethod
    def _plausible_year(cls, value: Any) -> Any:
        if isinstance(value, datetime.date) and not 1800 <= value.year <= 2200:
            raise EpilibError(f"a date must lie between the years 1800 and 2200, not on {value}")
        return value


def in_order(**dates: Any) -> None:
    if list(dates.values()) != sorted(set(dates.values())):
        listed = ", ".join(f"{name} ({date})" for name, date in dates.items())
        raise EpilibError(f"these must come one after the other: {listed}")


def _found(path: Path, info: ValidationInfo) -> Path:
    """JupyterLab works in notebooks/, so a path is also looked for from the folder above."""
    path = path.expanduser()
    for candidate in path, settings.workspace() / path:
        if candidate.is_file():
            return candidate
    if info.context != DRAFT:
        raise EpilibError(f"there is no file {path}")
    return path


File = Annotated[Path, AfterValidator(_found)] | None
# Which copy of the Johns Hopkins series to read: it was revised after the papers were written.
Release = Literal["2021-01-02", "final"]


class StudyParams(Section, frozen=True):
    # What a change of country resets, unless that is overridden too.
    tied_to_country: ClassVar[Mapping[str, Any]] = {}

    def check_together(self) -> None:
        """Raise an EpilibError if values that are each allowed do not fit one another."""

    @pydantic.model_validator(mode="after")
    def _fit_together(self, info: ValidationInfo) -> Self:
        if info.context != DRAFT:
            self.check_together()
        return self


class PlaceParams(StudyParams, frozen=True):
    country: Annotated[str, Field(min_length=1)]


_WORDING = {
    "date": "write a date that exists, in the form 2020-12-31",
    "float_parsing": "write a number, such as 0.25, 1/14 or 5e4",
    "int": "write a whole number",
    "bool": "write true or false",
    "missing": "this must be given",
    "dict": "write a mapping, such as {key: value, key: value}",
    "model_type": "write a mapping, such as {key: value, key: value}",
    "list": "write a list, such as [1, 2]",
    "tuple": "write a list, such as [1, 2]",
}


def validated(validate: Callable[[Any], T], content: Any, origin: object) -> T:
    """Validate, and word the first fault for the person who wrote the file."""
    try:
        return validate(content)
    except pydantic.ValidationError as error:
        fault = error.errors()[0]
        reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "this must")
        reason = next((v for k, v in _WORDING.items() if fault["type"].startswith(k)), reason)
        if "[key]" in fault["loc"]:
            reason = "a table is keyed by whole days or ages, with a space after each colon"
        if fault["type"] not in ("value_error", "missing") and not isinstance(fault["input"], dict):
            reason += f" (got {fault['input']!r})"
        key = ".".join([str(origin), *_as_typed(fault["loc"], content)])
        raise EpilibError(f"{key}: {reason}") from None


def _as_typed(location: tuple[int | str, ...], content: Any) -> Iterator[str]:
    """A fault's key, without the parts that validation added below what the user wrote."""
    for part in filter(str.strip, map(str, location)):
        if isinstance(content, Mapping):
            content = {str(name): inner for name, inner in content.items()}.get(part)
        elif isinstance(content, list) and part.isdecimal() and int(part) < len(content):
            content = content[int(part)]
        else:
            return
        if part != "[key]":
            yield part
