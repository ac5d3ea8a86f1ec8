"""Execute one notebook with papermill, in a kernel of the running interpreter."""

import contextlib
import logging
import os
import re
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from epilib.errors import EpilibError
from epilib.pipeline import notebooks
from epilib.run_state import Orders
from epilib.settings import ONE_BLAS_THREAD

logging.getLogger("papermill").setLevel(logging.CRITICAL)  # failures are worded here instead

_REPEATABLE = {"PYTHONHASHSEED": "0", **ONE_BLAS_THREAD}
_running: set[AsyncKernelManager] = set()


class NotebookFailed(EpilibError):
    """A cell raised, or its kernel died."""


def execute(
    notebook: NotebookNode,
    destination: Path,
    parameters: Mapping[str, Any],
    orders: Orders,
    on_cell: Callable[[], object] = lambda: None,
    cwd: Path | None = None,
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
                kernel_manager_class=_manager(Path(folder), orders, cwd),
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


def kill_kernels() -> None:
    """End every notebook that is running, so that an interrupted run stops at once."""
    for manager in list(_running):
        with contextlib.suppress(AttributeError, OSError):  # not started yet, or gone already
            manager.provisioner.process.kill()  # type: ignore[union-attr]


def _describe(error: papermill.PapermillExecutionError) -> str:
    first_line = error.source.strip().splitlines()[0]
    ours = error.ename in ("EpilibError", "SolverError", "Unavailable", "NotCovered")
    message = error.evalue if ours else re.sub(r"\s+", " ", f"{error.ename}: {error.evalue}")[:300]
    return f"cell [{error.exec_count}], `{first_line[:60]}`: {message}"


def _manager(folder: Path, orders: Orders, cwd: Path | None) -> type[AsyncKernelManager]:
    class Manager(AsyncKernelManager):
        """Needs no registered kernel, and takes no port that a second run might want."""

        @property
        def kernel_spec(self) -> KernelSpec:
            launch = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
            quiet = ["--HistoryManager.enabled=False", "--log-level=ERROR"]
            first_lines = [
                # Imports make many objects that live on. Rarer searches save half a second.
                "__import__('gc').set_threshold(20_000)",
                "__import__('epilib.settings').settings.import_from_notebooks()",
            ]
            argv = [*launch, *quiet, *(f"--IPKernelApp.exec_lines={line}" for line in first_lines)]
            return KernelSpec(argv=argv, language="python", resource_dir=str(folder))

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            if os.name == "posix" and len(bytes(folder)) < 90:  # a socket's path must be short
                self.transport, self.ip = "ipc", str(folder / "kernel")
            # Without the second, an older ipykernel's debugger prints a notice at every start.
            own = {"IPYTHONDIR": str(folder), "PYDEVD_DISABLE_FILE_VALIDATION": "1"}
            options["env"] = {**os.environ, **_REPEATABLE, **own, **orders.as_environment()}
            options["cwd"] = cwd and str(cwd)  # papermill's own `cwd` would move every thread
            _running.add(self)
            await super().start_kernel(**options)

        async def cleanup_resources(self, restart: bool = False) -> None:  # type: ignore[override]
            _running.discard(self)
            await super().cleanup_resources(restart)

    return Manager
