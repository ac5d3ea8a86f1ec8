"""Results stay put: another country's, a user's own files, and those of earlier runs."""

import json
from pathlib import Path

import pytest
from conftest import posix_only

from epilib import EpilibError
from epilib.pipeline import publishing
from epilib.pipeline.publishing import Destination
from epilib.pipeline.records import earlier_records


@pytest.fixture
def publish(tmp_path_factory):
    """Publishes a run of one notebook, whose one table holds the name of its country."""

    def run(to, country, notebook="06_toy", abroad=True):
        staged, item = tmp_path_factory.mktemp("staged"), f"toy/{notebook}.csv"
        for name in item, f"notebooks/{notebook}.ipynb":
            (staged / name).parent.mkdir()
            (staged / name).write_text(country, "utf-8")
        record = {"parameters": {"country": country}, "abroad": abroad, "items": {item: "A table."}}
        return publishing.publish(staged, {notebook: record}, to)

    return run


@pytest.fixture
def custom(tmp_path):
    return Destination(tmp_path / "custom", one_place=True)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_another_countrys_results_move_to_a_folder_with_its_name(publish, custom, tmp_path):
    publish(custom, "Nigeria")
    publish(custom, "NGA", "04_toy")
    (custom.folder / "toy/mine.txt").write_text("mine")
    assert publish(custom, "Japan") == {"NGA": tmp_path / "NGA"}
    assert list(earlier_records(tmp_path / "NGA")) == ["04_toy", "06_toy"]
    assert (tmp_path / "NGA/toy/06_toy.csv").read_text("utf-8") == "Nigeria"
    assert (tmp_path / "NGA/notebooks/06_toy.ipynb").read_text("utf-8") == "Nigeria"
    assert sorted(path.name for path in custom.folder.glob("toy/*")) == ["06_toy.csv", "mine.txt"]
    assert (
        (custom.folder / "README.md")
        .read_text("utf-8")
        .startswith("# Figures and tables for Japan\n")
    )

    assert publish(custom, "Japan") == {}
    (tmp_path / "Japan").mkdir()
    assert publish(custom, "Peru") == {"Japan": tmp_path / "Japan-2"}


def test_papers_on_their_own_countries_share_a_folder(publish, custom):
    publish(custom, "Germany", "04_toy", abroad=False)
    assert publish(custom, "Brazil", abroad=False) == {}
    assert set(publish(custom, "Peru")) == {"Germany", "Brazil"}


def test_a_named_folder_keeps_what_a_run_would_replace_inside_it(publish, tmp_path):
    publish(Destination(tmp_path), "Austria", "04_toy")
    assert publish(Destination(tmp_path), "India") == {}
    assert publish(Destination(tmp_path), "Peru") == {"India": tmp_path / "India"}


@pytest.mark.parametrize(
    "name", ["README.md", "ledger.csv", "notebooks/06_toy.ipynb", "toy/06_toy.csv"]
)
def test_a_users_own_file_is_never_overwritten(publish, tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(EpilibError, match=f"would overwrite .*{name}"):
        publish(Destination(tmp_path), "Peru")
    assert contents(tmp_path) == {tmp_path / name: b"mine"}


@posix_only
def test_nor_is_one_behind_a_link(publish, tmp_path):
    for folder in "mine", "out":
        (tmp_path / folder).mkdir()
    (tmp_path / "mine/06_toy.ipynb").write_text("mine")
    (tmp_path / "out/notebooks").symlink_to(tmp_path / "mine")
    with pytest.raises(EpilibError, match="would overwrite"):
        publish(Destination(tmp_path / "out"), "Peru")


@pytest.mark.parametrize("locked", ["ledger.csv", "manifest.json", "06_toy.csv"])
def test_a_file_that_cannot_be_replaced_leaves_everything_whole(
    publish, custom, tmp_path, monkeypatch, locked
):
    publish(custom, "Nigeria")
    before, replace = contents(tmp_path), Path.replace

    def as_on_windows(path, target):
        if target.name == locked and target.exists():
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(EpilibError, match=f"{locked}.*Excel"):
        publish(custom, "Japan")
    assert contents(tmp_path) == before
    assert not (tmp_path / "Nigeria").exists()


@pytest.mark.parametrize(
    "text", ["", '{"format": 1, "note', "[]", '{"format": 1, "notebooks": {"a": {"claims": [{}]}}}']
)
def test_a_damaged_manifest_says_how_to_recover(custom, text):
    custom.folder.mkdir()
    (custom.folder / "manifest.json").write_text(text, "utf-8")
    with pytest.raises(EpilibError, match=r"To recover.*rename or delete the whole folder"):
        custom.check({})


def test_a_folder_of_the_first_release_is_merged(publish, tmp_path):
    row = {"paper": "p", "claim": "c", "where": "w", "basis": "refit", "published": "1"}
    row |= {"reproduced": "2", "tolerance": "± 0", "verdict": "differs", "note": "n"}
    stored = {"04_toy": {"parameters": {"country": "Germany"}, "items": {}, "claims": [row]}}
    (tmp_path / "manifest.json").write_text(json.dumps({"format": 1, "notebooks": stored}), "utf-8")
    publish(Destination(tmp_path), "Brazil", abroad=False)
    ledger = (tmp_path / "ledger.csv").read_text("utf-8")
    assert ledger.splitlines()[1] == "p,c,w,refit,1,2,± 0,differs,n,unresolved,,,"


def test_a_failed_run_replaces_the_last_one_and_nothing_else(tmp_path):
    def fail(name):
        (staged := tmp_path / name).mkdir(exist_ok=True)
        (staged / f"{name}.csv").write_text("ours")
        return publishing.keep_failed(staged, tmp_path)

    fail("first")
    (tmp_path / "failed/mine.csv").write_text("mine")
    assert sorted(path.name for path in fail("second").glob("*.csv")) == ["mine.csv", "second.csv"]
    assert fail("mine") == tmp_path / "failed-2"
    assert (tmp_path / "failed/mine.csv").read_text("utf-8") == "mine"
