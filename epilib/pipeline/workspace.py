"""`epilib init`: copy the shipped notebooks, params and manual to where they can be edited."""

from pathlib import Path

import nbformat

from epilib import settings
from epilib.errors import EpilibError
from epilib.pipeline import notebooks
from epilib.pipeline.links import linked_only_to
from epilib.writing import replace_all


def init(folder: Path) -> None:
    shipped = settings.shipped_workspace()
    scripts = sorted(shipped.glob("notebooks/[0-9]*.py"))
    sources = [*scripts, shipped / "notebooks/jupytext.toml", *shipped.glob("params/**/*.yaml")]
    files = {folder / path.relative_to(shipped): path.read_bytes() for path in sources}
    for script in scripts:
        unexecuted = nbformat.writes(notebooks.read(script)).encode()
        files[folder / "notebooks" / f"{script.stem}.ipynb"] = unexecuted
    manual = {folder / "docs" / page.name: page for page in shipped.glob("docs/*.md")}
    for copy, page in manual.items():
        files[copy] = linked_only_to([*files, *manual], page.read_bytes(), copy)
    if taken := sorted(path for path in files if path.exists()):
        raise EpilibError(f"{taken[0]} exists already, and is left as it is. Name a new folder.")
    replace_all(files)
