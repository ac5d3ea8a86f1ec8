"""`epilib init`: copy the shipped notebooks and params to where they can be edited."""

from pathlib import Path

import nbformat

from epilib import settings
from epilib.errors import EpilibError
from epilib.pipeline import notebooks
from epilib.pipeline.publishing import replace_all

_PAIRING = """\
formats = "ipynb,py:percent"
notebook_metadata_filter = "-all"
cell_metadata_filter = "tags,-all"
"""


def init(folder: Path) -> None:
    shipped = settings.shipped_workspace()
    sources = [*shipped.glob("notebooks/[0-9]*.py"), *shipped.glob("params/**/*.yaml")]
    files = {folder / path.relative_to(shipped): path.read_bytes() for path in sources}
    files[folder / "notebooks" / "jupytext.toml"] = _PAIRING.encode()
    for script in shipped.glob("notebooks/[0-9]*.py"):
        unexecuted = nbformat.writes(notebooks.read(script)).encode()
        files[folder / "notebooks" / f"{script.stem}.ipynb"] = unexecuted
    if taken := sorted(path for path in files if path.exists()):
        raise EpilibError(f"{taken[0]} exists already, and is left as it is. Name a new folder.")
    replace_all(files)
