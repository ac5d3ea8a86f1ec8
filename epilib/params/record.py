"""The papers' own settings, kept inside the package so that editing params/ cannot change them.

A paper's <study>.json holds its params as they are shipped (`current`), and as each earlier
release shipped them. After changing a shipped value, renew it: `python -m epilib.params`.
"""

import json
from pathlib import Path
from typing import Any

from epilib import settings
from epilib.errors import unknown
from epilib.params.definitions import SHIPPED, definition_of
from epilib.params.files import read_yaml
from epilib.writing import write


def _path(study: str) -> Path:
    if not (folder := definition_of(study).folder):
        raise unknown("shipped study", study, SHIPPED)
    return folder / f"{study}.json"


def editions(study: str) -> dict[str, dict[str, Any]]:
    """The study's params file in each release, the current one first."""
    return json.loads((_path(study)).read_bytes())


def renew(study: str) -> None:
    """Take the shipped params file as the current edition. Earlier ones stay."""
    path = _path(study)
    content = editions(study) if path.is_file() else {}
    content["current"] = read_yaml(settings.shipped_workspace() / "params" / f"{study}.yaml")
    blocks = []
    for edition, params in content.items():  # a line for each key, so that a diff can be read
        lines = [f'  "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in params.items()]
        blocks.append(f' "{edition}": {{\n' + ",\n".join(lines) + "\n }")
    write(path, "{\n" + ",\n".join(blocks) + "\n}\n")
