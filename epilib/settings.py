"""Where things are and what is switched on: as the command said, else as the environment does."""

import gc
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import platformdirs

from epilib import run_state
from epilib.errors import EpilibError

# With one thread for linear algebra, results are the same on any number of cores.
ONE_BLAS_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
KERNEL_ENVIRONMENT = ONE_BLAS_THREAD | {
    "PYTHONHASHSEED": "0",  # sets are then in the same order in every run
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or an older ipykernel prints a notice at every start
}
_PACKAGE = Path(__file__).resolve().parent


def shipped_workspace() -> Path:
    """The notebooks and params that came with the package: inside a wheel, beside a checkout."""
    inside = _PACKAGE / "workspace"
    return inside if inside.is_dir() else _PACKAGE.parent


def workspace() -> Path:
    """The folder whose notebooks/ and params/ are in use: the nearest one, else the shipped one."""
    if chosen := _chosen_workspace():
        return Path(chosen)
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "params" / "notebooks.yaml").is_file():
            return folder
    return shipped_workspace()


def output_root() -> Path:
    """Where figures/ and results/ go: the workspace, unless it is borrowed from the package."""
    ours = _chosen_workspace() or Path.cwd().is_relative_to(workspace())
    return workspace() if ours else Path.cwd()


def import_from_notebooks() -> None:
    """Let a notebook import the modules that lie beside it, as it can in Jupyter."""
    if (folder := str(workspace() / "notebooks")) not in sys.path:
        sys.path.insert(0, folder)


@contextmanager
def lasting_imports() -> Iterator[None]:
    """What imports make lives on, and searching it for garbage again and again takes seconds."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _chosen_workspace() -> str | None:
    return run_state.current().orders.workspace or os.environ.get("EPILIB_WORKSPACE")


def data_folder() -> str | None:
    return run_state.current().orders.data_folder or os.environ.get("EPILIB_DATA")


def is_offline() -> bool:
    return run_state.current().orders.offline or switch("EPILIB_OFFLINE")


def requires_data() -> bool:
    return run_state.current().orders.require_data or switch("EPILIB_REQUIRE_DATA")


def cache_folder(name: str) -> Path:
    """A writable folder in the user's cache, or a temporary one where there is no such cache."""
    folder = Path(os.environ.get("EPILIB_CACHE") or platformdirs.user_cache_dir("epilib")) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(_temporary_cache().name) / name
        folder.mkdir(exist_ok=True)
    return folder


@cache
def _temporary_cache() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="epilib-")


def switch(name: str) -> bool:
    """Whether an environment variable such as EPILIB_OFFLINE is on."""
    return os.environ.get(name, "").strip().lower() not in ("", "0", "false", "no")


def cores() -> int:
    """How many cores to use: --jobs or EPILIB_JOBS, else all that this process may have."""
    if ordered := run_state.current().orders.jobs:
        return ordered
    if jobs := os.environ.get("EPILIB_JOBS"):
        if not jobs.isdecimal() or int(jobs) < 1:
            raise EpilibError(f"EPILIB_JOBS must be a whole number from 1 up, not {jobs!r}.")
        return int(jobs)
    return _available_cores()


@cache
def _available_cores() -> int:
    import joblib  # it knows a container's CPU quota, which the os module does not

    return int(joblib.cpu_count())
