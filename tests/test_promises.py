"""A program written against the release keeps working. .ci/released.py runs its notebooks too."""

import json
import os
import subprocess
import sys

import pytest
from conftest import ROOT

from benchmarks.release import RELEASE, extract

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


@pytest.fixture
def release(tmp_path):
    """The files of the release, taken from git history."""
    if not extract(tmp_path):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {RELEASE} in git history")
    return tmp_path


def surface_of(package_root, workspace):
    environment = os.environ | {"PYTHONPATH": str(package_root)}
    command = [sys.executable, ROOT / "tests/surface.py"]
    return json.loads(subprocess.check_output(command, cwd=workspace, env=environment))


def breaks(before, after):
    """The ways in which a call that fitted the arguments `before` can fail on those `after`."""
    old_order = [name for name, kind, _ in before if kind in BY_POSITION]
    new_order = [name for name, kind, _ in after if kind in BY_POSITION]
    lost = {name for name, *_ in before} - {name for name, *_ in after}
    needed = {name for name, _, must in after if must} - {name for name, _, must in before if must}
    faults = [f"lost {name}" for name in sorted(lost)]
    faults += [f"needs {name}" for name in sorted(needed)]
    if new_order[: len(old_order)] != old_order:
        faults.append("changed its order")
    return faults


def test_each_kind_of_break_is_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", True], ["b", "POSITIONAL_OR_KEYWORD", False]
    assert breaks([a], [a, b]) == []
    assert breaks([a, b], [b, a]) == ["changed its order"]
    assert breaks([a, b], [a]) == ["lost b", "changed its order"]
    assert breaks([a], [a, ["c", "KEYWORD_ONLY", True]]) == ["needs c"]


def test_released_names_arguments_and_flags_still_exist(release):
    released, today = surface_of(release, release), surface_of(ROOT, release)
    assert {"epilib.engine.simulate", "epilib run --only"} <= released.keys()
    assert sorted(released.keys() - today.keys()) == []
    broken = {name: breaks(arguments, today[name]) for name, arguments in released.items()}
    assert {name: faults for name, faults in broken.items() if faults} == {}
