"""A study's params: its file, with overrides laid over it.

An override's key is a dotted path such as `germany.wave1.end`. Without a study's name in front,
it reaches every study in use that has that key.
"""

import copy
import importlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from epilib import settings
from epilib.errors import EpilibError, unknown
from epilib.params.files import read_yaml
from epilib.params.schema import StudyParams, validated

STUDIES = ("germany", "italy", "italy_reviewed", "brazil", "cohorts", "ita", "new_country")


def load_params(study: str, overrides: Mapping[str, Any] | None = None) -> Any:
    """The checked contents of params/<study>.yaml, changed only where the overrides say."""
    schema = _schema(study)
    content = read_yaml(settings.workspace() / "params" / f"{study}.yaml")
    changes = {
        key.removeprefix(f"{study}."): value
        for key, value in qualified(overrides or {}, [study]).items()
        if key.startswith(f"{study}.")
    }
    if str(changes.get("country", content.get("country"))) != str(content.get("country")):
        changes = dict(schema.tied_to_country) | changes
    for key, value in changes.items():
        content = _replaced(content, key.split("."), value, study)
    return validated(schema.model_validate, content, study)


def shipped_params(study: str) -> Any:
    """The paper's own settings, whatever a user's copy of the file says."""
    content = read_yaml(settings.shipped_workspace() / "params" / f"{study}.yaml")
    return validated(_schema(study).model_validate, content, study)


def qualified(overrides: Mapping[str, Any], in_use: Iterable[str]) -> dict[str, Any]:
    """The overrides as full dotted keys, each with its study's name in front."""
    keys = {study: _schema(study).model_fields for study in in_use}
    result = {}
    for key, value in _flattened(overrides):
        first, dot, _ = key.partition(".")
        if first in STUDIES and dot:
            result[key] = value
        elif owners := [study for study in keys if first in keys[study]]:
            result |= {f"{study}.{key}": value for study in owners}
        else:
            raise unknown("parameter", key, _spellings(keys))
    return result


def _schema(study: str) -> type[StudyParams]:
    if study not in STUDIES:
        raise unknown("study", study, STUDIES)
    return importlib.import_module(f"epilib.params.{study}").Params


def _spellings(studies: Iterable[str]) -> Iterator[str]:
    for study in studies:
        yield from _schema(study).model_fields
        for key, _ in _flattened(read_yaml(settings.workspace() / "params" / f"{study}.yaml")):
            yield from (key, f"{study}.{key}")


def _flattened(nested: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in nested.items():
        if isinstance(value, Mapping) and value:
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _replaced(content: Any, path: list[str], value: Any, above: str) -> Any:
    """A copy with one value changed, since YAML anchors share their parts."""
    if not path:
        return value
    key, *rest = path
    changed = copy.copy(content) if isinstance(content, dict | list) else {}
    if isinstance(changed, dict):
        changed[key] = _replaced(changed.get(key), rest, value, f"{above}.{key}")
    elif key.isdecimal() and int(key) < len(changed):
        changed[int(key)] = _replaced(changed[int(key)], rest, value, f"{above}.{key}")
    else:
        raise EpilibError(f"{above} is a list: give it whole, or an item by its place from 0.")
    return changed
