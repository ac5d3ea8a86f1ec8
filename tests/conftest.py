import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings

from epilib.run_state import Orders, new_run
from epilib.settings import cache_folder

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

os.environ["EPILIB_OFFLINE"] = "1"
os.environ.pop("EPILIB_DATA", None)  # a test that reads real data asks for `mirror`

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, modes or signals")


def _shared(folder):
    if not (SHARED / folder).is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs ../shared/{folder}")
    return SHARED / folder


@pytest.fixture(autouse=True)
def own_run():
    with new_run(Orders()):
        yield


@pytest.fixture
def mirror(monkeypatch):
    """The real input files, as the data folder."""
    folder = _shared("data")
    monkeypatch.setenv("EPILIB_DATA", str(folder))
    return folder


@pytest.fixture(scope="session")
def reference():
    """The folder of results that were computed independently."""
    return _shared("reference")


@pytest.fixture
def epilib(tmp_path):
    """Runs the command as a user would, in an empty folder and with no cached data."""

    def run(*arguments, wait=True):
        command = [sys.executable, "-m", "epilib", *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        if not wait:
            # Tests that run in the background would hand down an ignored SIGINT.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            return subprocess.Popen(command, cwd=tmp_path, **pipes)
        result = subprocess.run(command, cwd=tmp_path, timeout=600, **pipes)
        assert "Traceback" not in result.stderr, result.stderr
        return result

    return run


@pytest.fixture(scope="session", autouse=True)
def cache_without_data(tmp_path_factory):
    """Keeps compiled kernels from run to run, but not the data that a user has downloaded."""
    kernels = cache_folder("kernels")
    cache = tmp_path_factory.mktemp("cache")
    with suppress(OSError):  # Windows lets few users make links; the kernels are then compiled anew
        (cache / "kernels").symlink_to(kernels, target_is_directory=True)
    os.environ["EPILIB_CACHE"] = str(cache)
