"""YAML as people write it."""

from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from epilib.errors import EpilibError


class _TextLoader(yaml.SafeLoader):
    """Leaves scalars as text for the schema to type, so that Norway's NO is not `false`."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(
                    None, None, f"{key.value!r} is given twice", key.start_mark
                )
            seen.add(str(key.value))
        return node


class Quoted(str):
    """Text that stood in quotes, and so is no number or date whatever it looks like."""


class QuoteLoader(_TextLoader):
    def construct_scalar(self, node: Any) -> Any:
        text = super().construct_scalar(node)
        return Quoted(text) if node.style else text


def parse_yaml(content: str | bytes, origin: object, loader: Any = _TextLoader) -> Any:
    try:
        return yaml.load(content, loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise EpilibError(f"{origin}{line} is not valid YAML: {error.problem}.") from None
    except yaml.YAMLError:
        raise EpilibError(f"{origin} is not text in UTF-8. Save it as UTF-8.") from None


_parsed_once = lru_cache(64)(parse_yaml)  # a run asks for each file many times


def read_yaml(path: Path, loader: Any = _TextLoader) -> dict[str, Any]:
    try:
        content = deepcopy(_parsed_once(path.read_bytes(), path, loader))
    except OSError as error:
        raise EpilibError(f"Cannot read {path}: {error.strerror}.") from None
    if not isinstance(content, dict | None):
        raise EpilibError(f"{path} must hold `key: value` lines, as the files in params/ do.")
    return content or {}


def parse_value(text: str) -> Any:
    """A value from the command line: text, unless it is a [list], a {mapping} or null."""
    is_yaml = text.startswith(("[", "{")) or text == "null"
    return parse_yaml(text, repr(text)) if is_yaml else text
