"""Keeps the cells tagged `paper` from running on another place's data.

The pipeline removes them before a run. In JupyterLab they stay on the page, so the kernel is told
to pass over them.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jupytext
from IPython import get_ipython

from epilib import run_state, settings
from epilib.errors import EpilibError


def skipper(notebook: str, home: str) -> Callable[[str, Any], str] | None:
    """A function that says, from a cell's code and its tags, why it is not to run."""
    script = settings.workspace() / "notebooks" / f"{notebook}.py"
    if not script.is_file():
        return None
    cells = [cell for cell in jupytext.read(script).cells if cell.cell_type == "code"]
    tagged = [cell for cell in cells if "paper" in cell.metadata.get("tags", ())]
    others = [cell for cell in cells if "paper" not in cell.metadata.get("tags", ())]
    sources = {cell.source.strip() for cell in tagged} - {cell.source.strip() for cell in others}
    if shell := get_ipython():
        if _unless_skipped not in shell.input_transformers_cleanup:
            shell.input_transformers_cleanup.insert(0, _unless_skipped)
    elif sources and Path(sys.argv[0]).resolve() == script.resolve():
        raise EpilibError(
            f"As a plain script, {script.name} would lay the results for {home} over other data. "
            f"Run it with `epilib run --only {notebook}`, or in JupyterLab."
        )
    message = f"Skipped: this cell is about the paper's own data for {home}."
    # JupyterLab sends a cell's tags with it. Other clients do not, so the text is known too.
    return lambda code, tags: message if "paper" in tags or code.strip() in sources else ""


def _unless_skipped(lines: list[str]) -> list[str]:
    """An IPython input transformer that swaps a cell's code for a line of explanation."""
    request = getattr(get_ipython(), "parent_header", {})
    skip = run_state.current().rules.skip_cell
    reason = skip and skip("".join(lines), request.get("metadata", {}).get("tags", ()))
    return [f"print({reason!r})\n"] if reason else lines
