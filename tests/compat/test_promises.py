"""A program written against any release keeps working. .ci/released.py runs its notebooks too."""

import json
import os
import subprocess
import sys

import pytest
from conftest import ROOT

from benchmarks.release import RELEASES, extract
from epilib.params import record
from epilib.params.files import read_yaml
from epilib.params.loading import STUDIES

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


@pytest.fixture(params=RELEASES)
def version(request):
    return request.param


@pytest.fixture
def release(version, tmp_path):
    """The files of a release, taken from git history."""
    if not extract(commit := RELEASES[version], tmp_path):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {commit} in git history")
    return tmp_path


def surface(package_root, workspace, question, names=None):
    environment = os.environ | {"PYTHONPATH": str(package_root)}
    command = [sys.executable, ROOT / "tests/compat/surface.py", question]
    given = json.dumps(names).encode()
    return json.loads(subprocess.check_output(command, cwd=workspace, env=environment, input=given))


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
    names = surface(release, release, "names")
    released, today = (surface(root, release, "arguments", names) for root in (release, ROOT))
    assert {"epilib.engine.simulate", "epilib run --only"} <= released.keys()
    assert sorted(released.keys() - today.keys()) == []
    broken = {name: breaks(arguments, today[name]) for name, arguments in released.items()}
    assert {name: faults for name, faults in broken.items() if faults} == {}


@pytest.mark.parametrize("study", STUDIES)
def test_the_record_holds_each_releases_params(release, version, study):
    assert record.editions(study)[version] == read_yaml(release / "params" / f"{study}.yaml")
