"""params/notebooks.yaml: what each notebook is about, and what it reads."""

from collections.abc import Sequence
from pathlib import Path

from pydantic import TypeAdapter

from epilib import settings
from epilib.errors import unknown
from epilib.params.files import read_yaml
from epilib.params.schema import Section, validated


class Entry(Section, frozen=True):
    about: str = ""
    folder: str = "other"  # of its figures, and the name of its claims file
    params: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()
    stand_in: bool = True


def catalogue() -> dict[str, Entry]:
    """Every notebook in the workspace, in order. One that the file does not list needs nothing."""
    root = settings.workspace()
    content = read_yaml(root / "params" / "notebooks.yaml")
    listed = validated(TypeAdapter(dict[str, Entry]).validate_python, content, "notebooks.yaml")
    names = sorted(path.stem for path in (root / "notebooks").glob("[0-9]*.py"))
    return {name: listed.get(name, Entry()) for name in names}


def select(only: Sequence[str] = ()) -> dict[str, Entry]:
    """Notebooks by number (4 or 04) or by name, in their own order."""
    entries = catalogue()
    spellings = {name: name for name in entries} | {name.split("_")[0]: name for name in entries}
    chosen = set()
    for wanted in only:
        if (key := Path(wanted).stem.zfill(2)) not in spellings:
            raise unknown("notebook", wanted, entries)
        chosen.add(spellings[key])
    return {name: entry for name, entry in entries.items() if name in chosen or not only}
