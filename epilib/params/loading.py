"""A study's params: its file, with overrides laid over it, beside the paper's own settings.

An override's key is a dotted path such as `germany.wave1.end`. Without a study's name in front,
it reaches every study in use that has that key.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from epilib.errors import EpilibError, unknown
from epilib.params import own_schema, record
from epilib.params.definitions import (
    SHIPPED,
    definition_of,
    known_studies,
    params_file,
    require_known,
)
from epilib.params.files import QuoteLoader, read_yaml
from epilib.params.keys import Key, leaves, overlap, replaced, value_at
from epilib.params.schema import DRAFT, PlaceParams, StudyParams, validated

STUDIES = tuple(SHIPPED)


def load_params(study: str, overrides: Mapping[str, Any] | None = None) -> Any:
    """The checked contents of params/<study>.yaml, changed only where the overrides say."""
    require_known(study)
    draft = Draft(study, overrides or {})
    if _country(draft.params) != _country(draft.paper):
        draft.leave_country()
    return draft.checked()


def shipped_params(study: str) -> Any:
    """The paper's own settings, whatever any copy of params/ says."""
    current, schema = record.editions(study)["current"], definition_of(study).schema
    assert schema is not None  # only a shipped study has a record
    return validated(partial(schema.model_validate, context=DRAFT), current, study)


class Draft:
    """A study's params while values are still being chosen: each is checked, but not yet all
    together. It knows which of them the user set, in the file or by an override."""

    def __init__(self, study: str, overrides: Mapping[str, Any]) -> None:
        self.study, self._schema = study, _schema(study)
        self.definition, content = definition_of(study), _file(study)
        self.params = in_file = self._draft_of(content)
        # A params/ folder that an earlier release shipped is held to that release's settings.
        # For a user's own study, what counts as the paper's settings is its file.
        editions = record.editions(study).values() if self.definition.folder else [content]
        self.paper = self._draft_of(min(editions, key=lambda e: len(self._changes(e, content))))

        self._given: list[Key] = []
        changes = dict(leaves(self._schema, _own(study, qualified(overrides, [study]))))
        self._change(changes)
        required = {
            name for name, field in self._schema.model_fields.items() if field.is_required()
        }
        # A whole copy of a paper's file counts as the file, edited.
        if self.definition.schema and required <= {key[0] for key in changes}:
            self._given = self.differences()
            return
        edited = self._changes(_plain(self.paper), _plain(in_file))
        if _country(self.params) != _country(in_file):  # the file's population is another place's
            edited = [key for key in edited if not _is_tied(self._schema, key)]
        self._given = [*edited, *changes]

    def is_given(self, key: str) -> bool:
        """Whether the user set this value, or any part of it."""
        return any(overlap(tuple(key.split(".")), given) for given in self._given)

    def given(self) -> list[Any]:
        """The values that the user set."""
        current = dict(leaves(self._schema, self.params.model_dump()))
        return [v for key, v in current.items() if any(overlap(key, g) for g in self._given)]

    def __getitem__(self, key: str) -> Any:
        return value_at(self.params, tuple(key.split(".")))

    def fill(self, key: str, value: Any) -> bool:
        """Set those parts of a value that the user did not, and say whether there were any."""
        parts = dict(leaves(self._schema, {key: value}))
        free = {k: v for k, v in parts.items() if not any(overlap(k, g) for g in self._given)}
        self._change(free)
        return bool(free)

    def leave_country(self) -> list[str]:
        """Drop what holds for the paper's country alone, and name the keys that were reset."""
        return [key for key, value in self._schema.tied_to_country.items() if self.fill(key, value)]

    def respell_country(self) -> None:
        """Use the paper's name for its country, where the user gave another name or a code."""
        self._change({("country",): self.paper.country})

    def differences(self) -> list[Key]:
        """The keys whose values are not the paper's."""
        return self._changes(_plain(self.paper), _plain(self.params))

    def checked(self) -> Any:
        return validated(self._schema.model_validate, _plain(self.params), self.study)

    def _change(self, changes: Mapping[Key, Any]) -> None:
        content = _plain(self.params)
        for key, value in changes.items():
            content = replaced(content, key, value, self.study)
        self.params = self._draft_of(content)

    def _draft_of(self, content: Mapping[str, Any]) -> Any:
        return validated(partial(self._schema.model_validate, context=DRAFT), content, self.study)

    def _changes(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Key]:
        old, new = dict(leaves(self._schema, before)), dict(leaves(self._schema, after))
        return [key for key in new | old if old.get(key, ...) != new.get(key, ...)]


def qualified(overrides: Mapping[str, Any], in_use: Iterable[str]) -> dict[str, Any]:
    """The overrides as full dotted keys, each with its study's name in front."""
    in_use = list(in_use)
    studies, schema, result = known_studies(), cache(_schema), {}
    for key, value in overrides.items():
        first, _, rest = str(key).partition(".")
        owners = [study for study in in_use if first in schema(study).model_fields]
        names_study = first in in_use or (first in studies and not owners)
        if names_study and (rest or isinstance(value, Mapping)):
            owners, changes = [first], {rest: value} if rest else value
        elif owners:
            changes = {key: value}
        else:
            raise _unknown_parameter(str(key), in_use)
        for study in owners:
            for inner, leaf in leaves(schema(study), changes):
                result[".".join([study, *inner])] = leaf
    return result


def layered(layers: Iterable[Mapping[str, Any]], in_use: Iterable[str]) -> dict[str, Any]:
    """Layers of overrides as one mapping of full keys, in which a later layer wins."""
    in_use = list(in_use)
    merged: dict[str, Any] = {}
    for layer in (qualified(layer, in_use) for layer in layers):
        for study in in_use:
            country = f"{study}.country"
            if country in merged and layer.get(country, merged[country]) != merged[country]:
                for key in _own(study, merged):  # the earlier population is another place's
                    if _is_tied(_schema(study), tuple(key.split("."))):
                        del merged[f"{study}.{key}"]
        merged = {key: value for key, value in merged.items() if key not in layer} | layer
    return merged


@contextmanager
def naming_the_file(layers: Iterable[Mapping[str, Any]], in_use: Iterable[str]) -> Iterator[None]:
    """Add how to name one file to an error that arose because a key reached several."""
    try:
        yield
    except EpilibError as error:
        faulty = re.split(r"[.:]", str(error))[0]
        for key in (str(key) for layer in layers for key in layer):
            first = key.split(".")[0]
            owners = [study for study in in_use if first in _schema(study).model_fields]
            if faulty in owners and len(owners) > 1 and re.search(rf"\b{first}\b", str(error)):
                files = " and ".join(f"params/{study}.yaml" for study in owners)
                names = " or ".join(f"{study}.{key}" for study in owners)
                raise EpilibError(
                    f"{error}\n`{first}` is in {files}. To change just one, put its name in "
                    f"front: {names}."
                ) from None
        raise


def _schema(study: str) -> type[StudyParams]:
    path = params_file(study)
    return _schema_of(study, path, path.read_bytes() if path.is_file() else None)


@lru_cache(64)
def _schema_of(study: str, path: Path, text: bytes | None) -> type[StudyParams]:
    """Cached by the file's text, since a user edits it while a kernel runs."""
    base = definition_of(study).schema
    try:
        return own_schema.schema_for(read_yaml(path, QuoteLoader) if text else {}, base)
    except RecursionError:
        raise EpilibError(f"{path} holds a value that contains itself.") from None


def _file(study: str) -> dict[str, Any]:
    path = params_file(study)
    return read_yaml(path) if study in SHIPPED or path.is_file() else {}


def _country(params: StudyParams) -> str:
    return params.country if isinstance(params, PlaceParams) else ""


def _plain(params: StudyParams) -> dict[str, Any]:
    return params.model_dump(mode="json")


def _own(study: str, overrides: Mapping[str, Any]) -> dict[str, Any]:
    prefix = f"{study}."
    return {k.removeprefix(prefix): value for k, value in overrides.items() if k.startswith(prefix)}


def _is_tied(schema: type[StudyParams], key: Key) -> bool:
    return any(overlap(key, tuple(tied.split("."))) for tied in schema.tied_to_country)


def _unknown_parameter(key: str, in_use: list[str]) -> EpilibError:
    """A key that lies deeper in a file is answered with its full names."""
    if not (spellings := list(_spellings(in_use))):
        return EpilibError(f"Unknown parameter {key!r}: no params file is in use here.")
    full = [f"{name}." for name in spellings if name.split(".")[0] in in_use]
    inside = [name[: name.index(f".{key}.")] + f".{key}" for name in full if f".{key}." in name]
    if names := list(dict.fromkeys(inside))[:4]:
        return EpilibError(f"Unknown parameter {key!r}. Give its full name: {' or '.join(names)}.")
    return unknown("parameter", key, spellings)


def _spellings(studies: Iterable[str]) -> Iterator[str]:
    for study in studies:
        yield from _schema(study).model_fields
        for key, _ in leaves(_schema(study), _file(study)):
            yield from (".".join(key), ".".join([study, *key]))
