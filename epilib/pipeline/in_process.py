"""Execute a notebook in this process, which saves a kernel's start and its imports.

Those take as long as a country's whole analysis. Only what the cells display is kept, and they
share this process, so this is for the notebook that epilib ships and not for a user's.
"""

import ast
import threading
import types
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output
from nbformat import NotebookNode
from papermill.parameterize import parameterize_notebook
from traitlets.config import Config

from epilib.pipeline import notebooks
from epilib.run_state import Orders, new_run


def execute(
    notebook: NotebookNode,
    destination: Path,
    parameters: Mapping[str, Any],
    orders: Orders,
) -> NotebookNode | None:
    """The executed notebook, or None if it needs a kernel, which also words a failure better."""
    # The run's state and IPython's shell belong to the whole process.
    if threading.current_thread() is not threading.main_thread() or InteractiveShell.initialized():
        return None
    notebook = nbformat.from_dict(notebook)
    notebook.metadata["papermill"] = {}
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
    notebook = parameterize_notebook(notebook, dict(parameters))
    scope: dict[str, Any] = {}
    try:
        with new_run(orders), _a_shell(destination.parent):
            code = [cell for cell in notebook.cells if cell.cell_type == "code"]
            for count, cell in enumerate(code, 1):
                cell.execution_count, cell.outputs = count, _outputs(cell.source, scope)
    except Exception:
        return None
    notebooks.write(notebook, destination)
    return notebook


def _outputs(source: str, scope: dict[str, Any]) -> list[NotebookNode]:
    tree = ast.parse(source)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    with capture_output(stdout=False, stderr=False) as captured:
        exec(compile(tree, "<cell>", "exec"), scope)
        if last and (value := eval(ast.unparse(last), scope)) is not None:
            display(value)
    return [
        nbformat.v4.new_output("display_data", shown.data, metadata=shown.metadata)
        for shown in captured.outputs
    ]


@contextmanager
def _a_shell(folder: Path) -> Iterator[None]:
    """Without one, `display` only prints."""
    shell = InteractiveShell.instance(
        config=Config({"HistoryManager": {"enabled": False}}),
        ipython_dir=str(folder),
        user_module=types.ModuleType("notebook"),  # so that __main__ stays what it is
    )
    try:
        yield
    finally:
        shell.cleanup()
        InteractiveShell.clear_instance()
