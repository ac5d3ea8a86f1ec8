"""Read a notebook from its pair, and write an executed one so that a rerun gives the same bytes."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbformat import NotebookNode

from epilib import settings, writing
from epilib.errors import EpilibError
from epilib.report.text import escape
from epilib.study.notice import as_warnings

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
# `jupyter` says that a cell is folded.
# Without the script's blank lines, JupyterLab finds the pair out of step and will not open it.
_KEPT = ("jupyter", "tags", "lines_to_next_cell")


def read(script: Path) -> NotebookNode:
    """The cells of NN_name.py, provided that NN_name.ipynb holds no edit which they lack."""
    notebook = jupytext.read(script, fmt="py:percent")
    paired = script.with_suffix(".ipynb")
    if paired.is_file() and _cells(_read_paired(paired)) != _cells(notebook):
        py, ipynb = shlex.quote(str(script)), shlex.quote(str(paired))
        raise EpilibError(
            f"{script.name} and {paired.name} hold different cells. Keep the one that you edited:\n"
            f"`jupytext --to ipynb --update {py}` keeps the script, "
            f"`jupytext --to py:percent {ipynb}` the notebook."
        )
    notebook.metadata = NotebookNode(kernelspec=NotebookNode(_KERNEL))
    return notebook


def overrides_in(notebook: NotebookNode, name: str) -> list[Mapping[str, Any]]:
    """What the notebook's parameters cell sets: its `overrides`, and its plain parameters."""
    scope: dict[str, Any] = {}
    settings.import_from_notebooks()
    try:
        for cell in notebook.cells:
            if "parameters" in _tags(cell):
                exec(cell.source, scope)
    except Exception as error:
        raise EpilibError(f"The parameters cell of {name} fails: {error!r}.") from None
    if not isinstance(overrides := scope.get("overrides") or {}, Mapping):
        raise EpilibError(
            f'In {name}, `overrides` must be a mapping such as {{"country": "Peru"}}.'
        )
    # With only one of the two names, it is a variable of the user's that may mean anything.
    plain = ("country", "data") if {"country", "data"} <= scope.keys() else ()
    return [overrides, {key: scope[key] for key in plain if scope[key]}]


def drop_cells(notebook: NotebookNode, tag: str) -> None:
    notebook.cells = [cell for cell in notebook.cells if tag not in _tags(cell)]


def move_abroad(notebook: NotebookNode, home: str, place: str) -> None:
    """Drop the cells that speak of the paper's own country, and name the place in the title."""
    drop_cells(notebook, "paper")
    first = notebook.cells[0]
    title, newline, rest = first.source.partition("\n")
    if first.cell_type == "markdown" and title.startswith("# "):
        place = escape(place)
        title = title.replace(home, place) if home in title else f"{title} ({place})"
        first.source = title + newline + rest


def put_warnings_first(notebook: NotebookNode, warnings: Sequence[str]) -> None:
    if warnings:
        notebook.cells.insert(0, nbformat.v4.new_markdown_cell(as_warnings(warnings)))


def write(notebook: NotebookNode, path: Path) -> None:
    """Write a notebook with no timings, paths or random ids in it."""
    notebook.metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {
            key: cell.metadata[key] for key in _KEPT if cell.metadata.get(key, []) != []
        }
    writing.write(path, nbformat.writes(notebook) + "\n")


def _read_paired(path: Path) -> NotebookNode:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError):
        raise EpilibError(
            f"{path} is damaged. Restore it, or delete it to have it remade."
        ) from None


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def _cells(notebook: NotebookNode) -> list[tuple[str, str, list[str]]]:
    cells = [(cell.cell_type, cell.source.strip(), _tags(cell)) for cell in notebook.cells]
    return [cell for cell in cells if cell[1]]
