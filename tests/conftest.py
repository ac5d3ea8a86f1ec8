import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

os.environ["EPILIB_OFFLINE"] = "1"
os.environ.pop("EPILIB_DATA", None)  # a test that reads real data asks for `mirror`

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def _shared(folder):
    if not (SHARED / folder).is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs ../shared/{folder}")
    return SHARED / folder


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
