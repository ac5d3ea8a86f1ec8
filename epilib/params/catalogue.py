"""What each notebook is about and reads: from params/notebooks.yaml, or else from its name."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from epilib import settings
from epilib.errors import EpilibError, unknown
from epilib.params.definitions import known_studies, require_known
from epilib.params.files import read_yaml
from epilib.params.schema import Section, validated
from epilib.writing import folder_name


class Entry(Section, frozen=True):
    about: str = ""
    folder: str = "other"  # of its figures, and the name of its claims file
    params: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()
    stand_in: bool = True
    home_only: str = ""  # why it cannot be run for another country
    slow: bool = False  # it starts before the others, so that no core waits for it at the end


def catalogue() -> dict[str, Entry]:
    """Every numbered notebook in the workspace, in order."""
    scripts = (settings.workspace() / "notebooks").glob("[0-9]*.py")
    return _entries(sorted(path.stem for path in scripts))


def entry_of(notebook: str) -> Entry:
    """That of any notebook or script, numbered or not, which is in notebooks/ or has params."""
    [entry] = _entries([notebook]).values()
    files = {path.stem for path in (settings.workspace() / "notebooks").glob("*.*py*")}
    if notebook in files or entry.params == (study_name(notebook),):
        return entry
    advice = f"For a new study, write params/{study_name(notebook)}.yaml."
    raise EpilibError(f"{unknown('notebook', notebook, sorted(files))} {advice}")


def study_name(notebook: str) -> str:
    """21_rumour reads params/rumour.yaml, and saves its figures under rumour/."""
    return re.sub(r"^\d+[a-z]?[_ -]", "", notebook) or notebook


def _entries(names: Sequence[str]) -> dict[str, Entry]:
    listed, shipped = _listed(settings.workspace()), _listed(settings.shipped_workspace())
    studies, entries = known_studies(), {}
    for name in names:
        entry = entries[name] = listed.get(name, {})
        if name in listed and name in shipped:  # a copy from release 0.1.0 lacks this key
            entry.setdefault("home_only", shipped[name].get("home_only", ""))
        if "params" not in entry:
            own = study_name(name)
            entry.setdefault("folder", folder_name(own))
            entry["params"] = [own] if own in studies else []
    checked = validated(TypeAdapter(dict[str, Entry]).validate_python, entries, "notebooks.yaml")
    for study in (study for entry in checked.values() for study in entry.params):
        require_known(study)
    return checked


def _listed(root: Path) -> dict[str, dict[str, Any]]:
    content = read_yaml(root / "params" / "notebooks.yaml")
    return validated(TypeAdapter(dict[str, dict]).validate_python, content, "notebooks.yaml")


def select(only: Sequence[str] = ()) -> dict[str, Entry]:
    """Notebooks by number (4 or 04), by name or by their paper's folder, in their own order."""
    entries = catalogue()
    spellings = {name: name for name in entries} | {name.split("_")[0]: name for name in entries}
    chosen = set()
    for wanted in only:
        if (key := Path(wanted).stem.zfill(2)) in spellings:
            chosen.add(spellings[key])
        elif of_paper := {
            n for n, e in entries.items() if e.folder.casefold() == wanted.casefold()
        }:
            chosen |= of_paper
        else:
            folders = [entry.folder for entry in entries.values()]
            raise unknown("notebook or paper", wanted, [*entries, *folders])
    return {name: entry for name, entry in entries.items() if name in chosen or not only}
