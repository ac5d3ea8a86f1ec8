"""A schema for a user's own values: the file's keys, each of the kind that its value shows."""

import datetime
import re
import warnings
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    PlainValidator,
    TypeAdapter,
    create_model,
)
from typing_extensions import TypedDict

from epilib.errors import EpilibError, unknown
from epilib.params.files import Quoted
from epilib.params.schema import FixedOrFree, Release, StudyParams, known_only
from epilib.params.values import Number, Population, WholeIfItCan
from epilib.params.with_counts import CountedParams

_DIGITS = r"(0|[1-9]\d*)"  # 007 is a code
_KINDS: dict[str, Any] = {
    r"[Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|[Nn]o": bool,
    r"\d{4}-\d\d-\d\d": datetime.date,
    rf"[-+]?{_DIGITS}|[1-9]\d{{0,2}}([,_ ]\d{{3}})+": WholeIfItCan,
    rf"[-+]?({_DIGITS}(\.\d*)?|\.\d+)([eE][-+]?\d+)?(\s*/\s*[\d.]+)?": Number,
}


class Values(dict[str, Any]):
    """A mapping of a params file, whose keys can be read as attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(str(unknown("key", name, self)))
        return self[name]


class OwnParams(StudyParams, frozen=True):
    def __getattr__(self, name: str) -> Any:
        if not type(self).model_fields:
            raise AttributeError(f"There is no {name!r}, since this study has no params file.")
        raise AttributeError(str(unknown("key", name, type(self).model_fields)))


class OwnCountedParams(OwnParams, CountedParams, frozen=True):
    """Those of a file that names a `country` or a file of `data`."""

    country: str = ""
    population: Population | None = None
    release: Release = "final"

    needs: ClassVar = ("cases",)
    tied_to_country: ClassVar = {"population": None}


def schema_for(content: Mapping[str, Any], base: type[StudyParams] | None) -> type[StudyParams]:
    """The schema of a user's file or, given a paper's, that with the values under `own` added."""
    if base:
        if "own" not in content:
            return base
        own: Any = kind_of(content["own"]), Field(default_factory=Values)
        return create_model(base.__name__, __base__=base, own=own)

    named = [content[key] for key in ("country", "data") if key in content]
    wants_counts = named and all(isinstance(value, str | None) for value in named)
    base = OwnCountedParams if wants_counts else OwnParams
    fields: dict[str, Any] = {}
    for name in (str(name) for name in content if name not in base.model_fields):
        if "." in name or name.startswith("_") or _is_needed(base, name):
            raise EpilibError(f"A params file cannot have a key called {name!r}. Rename it.")
        fields[name] = kind_of(content[name]), Field()
    with warnings.catch_warnings(action="ignore"):  # that a key such as `copy` hides a method
        return create_model("Params", __base__=base, **fields)


def _is_needed(base: type[StudyParams], name: str) -> bool:
    return hasattr(base, name) and (name.startswith("model_") or not hasattr(BaseModel, name))


def kind_of(example: Any) -> Any:
    """The type that a value must have to take this one's place."""
    if isinstance(example, Mapping):
        return _kind_of_mapping(example)
    if isinstance(example, list):
        return list[_shared_kind(example)]  # type: ignore[misc]
    if example is None:
        return _Anything
    if not isinstance(example, Quoted):
        for pattern, kind in _KINDS.items():
            if re.fullmatch(pattern, str(example)):
                return kind
    return str


def _kind_of_mapping(example: Mapping[str, Any]) -> Any:
    if set(example) == {"start", "low", "high"} and _shared_kind([*example.values()]) in _NUMBERS:
        return FixedOrFree
    if not example:
        return Annotated[dict[str, _Anything], AfterValidator(Values)]
    if all(re.fullmatch(_DIGITS, str(key)) for key in example):  # a table by day or by age
        return dict[int, _shared_kind([*example.values()])]  # type: ignore[misc]
    kinds = {str(name): kind_of(value) for name, value in example.items()}
    section = TypedDict("section", kinds)  # type: ignore[misc]
    return Annotated[
        section, BeforeValidator(partial(known_only, known=kinds)), AfterValidator(Values)
    ]


def _shared_kind(examples: list[Any]) -> Any:
    kinds = [kind_of(example) for example in examples]
    if kinds and all(kind == kinds[0] for kind in kinds):
        return kinds[0]
    if kinds and all(kind in _NUMBERS for kind in kinds):
        return Number
    return _Anything


def _as_it_looks(value: Any) -> Any:
    """For a value whose kind the file leaves open, as it is empty or among other kinds."""
    if isinstance(value, Mapping):
        return Values({name: _as_it_looks(inner) for name, inner in value.items()})
    if isinstance(value, list):
        return [*map(_as_it_looks, value)]
    return TypeAdapter(kind_of(value)).validate_python(value) if isinstance(value, str) else value


_NUMBERS = (Number, WholeIfItCan)
_Anything = Annotated[Any, PlainValidator(_as_it_looks)]
