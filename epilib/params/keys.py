"""Dotted keys such as `wave1.parameters.p.high`, read against a study's schema.

The schema says where a key divides, since a name that a user chose may itself hold a dot, and
which mappings are tables by age or day, since those are replaced whole.
"""

import dataclasses
import types
import typing
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel
from typing_extensions import is_typeddict

from epilib.errors import EpilibError

Key = tuple[str, ...]


def leaves(kind: Any, value: Any, above: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each value that nested or dotted overrides set, with its whole key."""
    if not isinstance(value, Mapping) or _is_table(kind) or (above and not value):
        yield above, value
        return
    for dotted, inner in value.items():
        key, inner_kind, rest = above, kind, str(dotted).split(".")
        while rest:
            length = _parts_in_name(inner_kind, rest, inner)
            name, rest = ".".join(rest[:length]), rest[length:]
            key, inner_kind = (*key, name), _kind_of(inner_kind, name)
        yield from leaves(inner_kind, inner, key)


def overlap(one: Key, other: Key) -> bool:
    """Whether two keys are the same, or one lies inside the other."""
    return one[: len(other)] == other[: len(one)]


def replaced(content: Any, key: Key, value: Any, above: str) -> Any:
    """Nested content with one value changed. Its mappings and lists are changed in place."""
    if not key:
        return _with_text_keys(value)
    name, rest = key[0], key[1:]
    if not isinstance(content, dict | list):
        is_for_all_ages = content is not None and name.isdecimal()
        content = {"0": content} if is_for_all_ages else {}
    if isinstance(content, dict):
        content[name] = replaced(content.get(name), rest, value, f"{above}.{name}")
    elif name.isdecimal() and int(name) < len(content):
        content[int(name)] = replaced(content[int(name)], rest, value, f"{above}.{name}")
    else:
        raise EpilibError(f"{above} is a list: give it whole, or an item by its place from 0.")
    return content


def _with_text_keys(value: Any) -> Any:
    """A copy, keyed as a file is."""
    if isinstance(value, Mapping):
        return {str(name): _with_text_keys(inner) for name, inner in value.items()}
    return [*map(_with_text_keys, value)] if isinstance(value, list) else value


def value_at(content: Any, key: Key) -> Any:
    """The value under a key in checked params."""
    for name in key:
        if isinstance(content, Mapping):
            content = {str(known): inner for known, inner in content.items()}[name]
        elif isinstance(content, list | tuple):
            content = content[int(name)]
        else:
            content = getattr(content, name)
    return content


def _parts_in_name(kind: Any, parts: list[str], value: Any) -> int:
    """How many dotted parts make up the next name. Only a name of the user's has several."""
    if typing.get_origin(_bare(kind)) is not dict or _is_table(kind):
        return 1
    named = _bare(_kind_of(kind, parts[0]))
    if _is_table(named):
        return len(parts) if isinstance(value, Mapping) else max(1, len(parts) - 1)
    if typing.get_origin(named) is list:
        places = [k for k, part in enumerate(parts) if k and part.isdecimal()]
        return len(parts) if isinstance(value, list) or not places else places[-1]
    if fields := _fields(named):
        inside = [k for k, part in enumerate(parts) if k and part in fields]
        if inside:
            return inside[0]
        return len(parts) if isinstance(value, Mapping) else 1
    return 1


def _kind_of(kind: Any, name: str) -> Any:
    """The type of what lies under a name, or None where the schema does not say."""
    kind = _bare(kind)
    if typing.get_origin(kind) in (dict, list):
        return typing.get_args(kind)[-1]
    return _fields(kind).get(name)


def _fields(kind: Any) -> dict[str, Any]:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return {name: field.annotation for name, field in kind.model_fields.items()}
    if dataclasses.is_dataclass(kind):
        return {field.name: field.type for field in dataclasses.fields(kind)}
    return dict(kind.__annotations__) if is_typeddict(kind) else {}


def _is_table(kind: Any) -> bool:
    kind = _bare(kind)
    return typing.get_origin(kind) is dict and _bare(typing.get_args(kind)[0]) is int


def _bare(kind: Any) -> Any:
    """A type without its constraints, and without the choice of leaving it empty."""
    origin = typing.get_origin(kind)
    options = [option for option in typing.get_args(kind) if option is not type(None)]
    is_optional = origin in (typing.Union, types.UnionType) and len(options) == 1
    return _bare(options[0]) if origin is typing.Annotated or is_optional else kind
