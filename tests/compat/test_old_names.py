"""An old name is the same object as the new one, and nothing of ours uses the old."""

import importlib
import pickle
import re

import pytest
from conftest import ROOT

from epilib.compat.moved import DIVIDED, MOVED
from epilib.papers.brazil.data import brazil_by_state
from epilib.papers.ita.params import Scenario


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_is_the_new_one(old):
    module = importlib.import_module(f"epilib.{old}")
    assert module is importlib.import_module(f"epilib.{MOVED[old]}")
    assert module.__name__ == module.__spec__.name == f"epilib.{MOVED[old]}"


def test_a_divided_module_has_the_names_of_its_parts():
    assert importlib.import_module("epilib.data.papers").brazil_by_state is brazil_by_state


def test_a_pickle_that_names_an_old_module_loads():
    scenario = Scenario(label="Mine")
    stored = pickle.dumps(scenario, 0).replace(b"epilib.papers.ita.params", b"epilib.params.ita")
    assert b"epilib.params.ita" in stored
    assert pickle.loads(stored) == scenario


def test_the_project_itself_uses_only_the_new_names():
    old = re.compile(rf"\bepilib[./]({'|'.join([*MOVED, *DIVIDED, 'compat'])})\b")
    patterns = "epilib/**/*.py notebooks/*.py benchmarks/*.py docs/*.md README.md params/**/*.yaml"
    for path in (path for pattern in patterns.split() for path in ROOT.glob(pattern)):
        if "compat" not in path.parts and path.name not in ("upgrading.md", "architecture.md"):
            assert not old.findall(path.read_text("utf-8")), path
