"""What a study's name stands for. This is the one place where a name leads to a paper."""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from epilib import settings
from epilib.errors import unknown
from epilib.params.schema import StudyParams

SHIPPED = {
    "germany": "epilib.papers.germany:STUDY",
    "italy": "epilib.papers.italy:STUDY",
    "italy_reviewed": "epilib.papers.italy:REVIEWED",
    "brazil": "epilib.papers.brazil:STUDY",
    "cohorts": "epilib.papers.cohorts:STUDY",
    "ita": "epilib.papers.ita:STUDY",
    "new_country": "epilib.country:STUDY",
}


@dataclass(frozen=True)
class Definition:
    """What a paper adds to its params file. A user's own study adds nothing."""

    schema: type[StudyParams] | None = None  # without one, the file's own keys are the schema
    folder: Path | None = None  # holds <study>.json, the record of the paper's own settings
    choose_abroad: Callable[[Any], None] | None = None  # picks values from another place's data
    stand_ins: Mapping[str, Callable[[], Any]] = field(default_factory=dict)  # counts, by country
    # From its params and a notebook's name, the full keys that cannot matter there, with reasons.
    unread_keys: Callable[[Any, str], Mapping[str, str]] | None = None
    # From its params, whether the user's own files describe the place, which may then be any.
    describes_place: Callable[[Any], object] = lambda params: None
    has_paper: bool = True


def definition_of(study: str) -> Definition:
    return pkgutil.resolve_name(SHIPPED[study]) if study in SHIPPED else Definition(has_paper=False)


def params_file(study: str) -> Path:
    return settings.workspace() / "params" / f"{study}.yaml"


def known_studies() -> list[str]:
    """The shipped studies, and one for each other params file in the workspace."""
    files = sorted(path.stem for path in (settings.workspace() / "params").glob("*.yaml"))
    return [name for name in dict.fromkeys([*SHIPPED, *files]) if name != "notebooks"]


def require_known(study: str) -> None:
    if study not in known_studies():
        raise unknown("study", study, known_studies())
