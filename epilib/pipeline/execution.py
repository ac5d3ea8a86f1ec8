"""Execute one notebook with papermill, in a kernel of the running interpreter."""

import logging
import re
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from epilib.errors import EpilibError
from epilib.pipeline import kernels, notebooks
from epilib.pipeline.template import Template
from epilib.run_state import Orders

logging.getLogger("papermill").setLevel(logging.CRITICAL)  # failures are worded here instead


class NotebookFailed(EpilibError):
    """A cell raised, or its kernel died."""


def execute(
    notebook: NotebookNode,
    destination: Path,
    parameters: Mapping[str, Any],
    orders: Orders,
    on_cell: Callable[[], object] = lambda: None,
    cwd: Path | None = None,
    template: Template | None = None,
) -> NotebookNode:
    """Run the cells and write the result to `destination`, as far as it got."""
    done: list[int] = []

    def executed(cell_index: int, **_: Any) -> None:
        done.append(cell_index)
        on_cell()

    with tempfile.TemporaryDirectory(prefix="epilib-") as folder:
        source = Path(folder) / "source.ipynb"
        notebooks.write(notebook, source)
        result = Path(folder) / "executed.ipynb"
        try:
            papermill.execute_notebook(
                source,
                result,
                dict(parameters),
                kernel_name="python3",
                kernel_manager_class=kernels.manager(Path(folder), orders, cwd, template),
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=120,
                on_cell_executed=executed,
                shutdown_kernel="immediate",
            )
        except papermill.PapermillExecutionError as error:
            raise NotebookFailed(f"{destination.stem} stopped at {_describe(error)}") from None
        except DeadKernelError:
            raise NotebookFailed(
                f"The kernel of {destination.stem} died in cell [{len(done) + 1}], "
                "perhaps for want of memory."
            ) from None
        finally:
            if result.is_file():
                notebook = nbformat.read(result, as_version=4)
                notebooks.write(notebook, destination)
    return notebook


def _describe(error: papermill.PapermillExecutionError) -> str:
    first_line = error.source.strip().splitlines()[0]
    ours = error.ename in ("EpilibError", "SolverError", "Unavailable", "NotCovered")
    message = error.evalue if ours else re.sub(r"\s+", " ", f"{error.ename}: {error.evalue}")[:300]
    return f"cell [{error.exec_count}], `{first_line[:60]}`: {message}"
