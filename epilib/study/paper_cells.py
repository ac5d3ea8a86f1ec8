"""Keeps the cells tagged `paper` from running on another place's data.

The pipeline removes them before a run. In JupyterLab they stay on the page, so the kernel is told
to pass over them.
"""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jupytext
from IPython import get_ipython

from epilib import settings
from epilib.errors import EpilibError


@dataclass
class _Skipper:
    """An IPython input transformer that swaps a `paper` cell's code for a line of explanation."""

    shell: Any
    sources: set[str]
    message: str

    def __call__(self, lines: list[str]) -> list[str]:
        # JupyterLab sends a cell's tags with it. Other clients do not, so the text is known too.
        request = getattr(self.shell, "parent_header", {})
        tags = request.get("metadata", {}).get("tags", ())
        if "paper" in tags or "".join(lines).strip() in self.sources:
            return [f"print({self.message!r})\n"]
        return lines


def skip(notebook: str, home: str) -> None:
    script = settings.workspace() / "notebooks" / f"{notebook}.py"
    cells = [cell for cell in jupytext.read(script).cells if cell.cell_type == "code"]
    tagged = [cell for cell in cells if "paper" in cell.metadata.get("tags", ())]
    others = [cell for cell in cells if "paper" not in cell.metadata.get("tags", ())]
    sources = {cell.source.strip() for cell in tagged} - {cell.source.strip() for cell in others}
    if shell := get_ipython():
        message = f"Skipped: this cell is about the paper's own data for {home}."
        shell.input_transformers_cleanup.insert(0, _Skipper(shell, sources, message))
    elif sources and Path(sys.argv[0]).resolve() == script.resolve():
        raise EpilibError(
            f"As a plain script, {script.name} would lay the results for {home} over other data. "
            f"Run it with `epilib run --only {notebook}`, or in JupyterLab."
        )


def run_again() -> None:
    """Undo `skip`, as when the user goes back to the paper's country in the same kernel."""
    if shell := get_ipython():
        steps = shell.input_transformers_cleanup
        steps[:] = [step for step in steps if not isinstance(step, _Skipper)]
