"""The one decision, however a value is set, and the values that are chosen for another place."""

import datetime
import json
import re
import shutil

import nbformat
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from nbformat.v4 import new_code_cell

from epilib import EpilibError, cli
from epilib.params import record
from epilib.params.catalogue import select
from epilib.params.files import read_yaml
from epilib.params.loading import STUDIES
from epilib.pipeline import execution, notebooks
from epilib.pipeline.planning import plan
from epilib.run_state import Orders
from epilib.study.whose_run import resolve

NOTEBOOK = """\
# %% [markdown]
# # Brazil's first months

# %% tags=["parameters"]
overrides = {}

# %%
import pandas as pd
from epilib.study import Study

study = Study("01_toy", overrides)
cases = study.counts(study.params.start, study.params.end).cases
totals = pd.DataFrame({"people": [study.population], "cases": cases.iloc[-1]})
study.table(totals, "totals", "Sums.")
study.judge_fit({"cases": 0 if study.at_home else 0.82}, "Try another `end`.")

# %% tags=["paper"]
replayed = True
study.check("starts", study.params.starts)
"""
PERU_PEOPLE = 32_971_846


@pytest.fixture
def toy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "params", tmp_path / "params")
    entry = "01_toy: {folder: toy, params: [brazil], inputs: [countries-aggregated.csv]}"
    (tmp_path / "params/notebooks.yaml").write_text(entry, "utf-8")
    starts = read_yaml(ROOT / "params/brazil.yaml")["starts"]
    claim = {"claim": "Starts", "where": "here", "basis": "derived", "published": starts}
    (tmp_path / "params/claims/toy.yaml").write_text(
        json.dumps({"01_toy": {"starts": claim}}), "utf-8"
    )
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/01_toy.py").write_text(NOTEBOOK, "utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def edit_params(root, **values):
    path = root / "params/brazil.yaml"
    text = path.read_text("utf-8")
    for key, value in values.items():
        text = re.sub(rf"(?m)^{key}: .*", f"{key}: {value}", text)
    path.write_text(text, "utf-8")
    return []


def edit_cell(root, **values):
    cells = NOTEBOOK.replace("overrides = {}", f"overrides = {values!r}")
    (root / "notebooks/01_toy.py").write_text(cells, "utf-8")
    return []


def by_flag(root, **values):
    return [{key: value} for key, value in values.items()]


def by_whole_copy(root, **values):
    return [read_yaml(root / "params/brazil.yaml") | values]


every_way = pytest.mark.parametrize("way", [edit_params, edit_cell, by_flag, by_whole_copy])


@every_way
def test_a_country_gives_the_same_study_however_it_is_set(toy, mirror, way):
    expected = resolve("brazil", {"country": "Peru", "end": "2020-05-20"}).params
    layers = way(toy, country="Peru", end="2020-05-20")
    [job] = plan(select(), layers).values()
    assert job.setting.params == expected
    assert (expected.population, expected.by_state) == (PERU_PEOPLE, False)
    assert (expected.start, expected.end) == (datetime.date(2020, 3, 6), datetime.date(2020, 5, 20))
    assert not job.is_papers_own
    assert job.cells.cells[0].source == "# Peru's first months"
    assert "replayed" not in json.dumps(job.cells)


@every_way
def test_a_changed_date_is_not_the_papers_run_however_it_is_set(toy, way):
    layers = way(toy, end="2020-05-20")
    [job] = plan(select(), layers).values()
    assert (job.is_papers_own, job.abroad, job.setting.differences) == (False, False, ["end"])


@pytest.mark.parametrize("name", ["Brazil", "brasil", "BRA"])
def test_naming_the_papers_own_country_changes_nothing(toy, name):
    assert plan(select(), [{"country": name}])["01_toy"].is_papers_own


@pytest.mark.parametrize("study", STUDIES)
def test_the_params_of_every_release_are_the_papers_own(toy, study):
    for content in record.editions(study).values():
        (toy / f"params/{study}.yaml").write_text(yaml.safe_dump(content), "utf-8")
        assert resolve(study).is_papers_own


def test_a_run_for_peru_from_edited_params_harms_nothing(toy, mirror, capsys):
    assert cli.main(["run"]) == 0
    kept = [*toy.glob("figures/**/*.*"), *toy.glob("notebooks/*.ipynb")]
    before = [path.read_bytes() for path in kept]
    edit_params(toy, country="Peru", end="2020-06-01")
    assert cli.main(["run"]) == 0
    assert [path.read_bytes() for path in kept] == before

    reports = pd.read_csv(mirror / "countries-aggregated.csv", index_col=["Country", "Date"])
    totals = pd.read_csv(toy / "results/custom/toy/totals.csv").iloc[0]
    assert totals.cases == reports.Confirmed["Peru", "2020-06-01"]
    assert totals.people == pytest.approx(PERU_PEOPLE, rel=1e-6)
    warning = "misses cases by 82.0%, where up to 10% would pass. Try another `end`."
    assert warning in capsys.readouterr().out
    executed = nbformat.read(toy / "results/custom/notebooks/01_toy.ipynb", 4)
    assert warning in executed.cells[0].source
    assert f"| population | {PERU_PEOPLE} |" in json.dumps(executed)


def test_paper_cells_are_skipped_where_nothing_removes_them(toy, mirror):
    """As in JupyterLab, where one kernel goes to Peru and then back."""
    notebook = notebooks.read(toy / "notebooks/01_toy.py")
    cells, notebook.cells = notebook.cells[2:], []
    for country in "Peru", "Brazil":
        notebook.cells += [new_code_cell(f"overrides = {{'country': '{country}'}}")]
        notebook.cells += [new_code_cell(cell.source) for cell in cells]
        notebook.cells += [new_code_cell("print('replayed' in globals())")]
    executed = execution.execute(notebook, toy / "executed.ipynb", {}, Orders())
    printed = "".join(output.get("text", "") for cell in executed.cells for output in cell.outputs)
    assert [line.split()[0] for line in printed.splitlines()] == ["Skipped:", "False", "True"]


@pytest.fixture
def own_file(toy):
    """Ten more cases each day than the day before, from 1 March 2024."""
    days = pd.date_range("2024-03-01", periods=150)
    lines = [f"{day:%d/%m/%Y};{10 * (k + 1)}" for k, day in enumerate(days)]
    (toy / "town.csv").write_text("\n".join(["Datum;New cases", *lines]), "utf-8")
    return {"data": "town.csv", "population": "900,000"}


def test_a_users_file_gives_the_name_the_dates_and_the_counts(toy, own_file, monkeypatch):
    monkeypatch.chdir(toy / "notebooks")  # where JupyterLab works
    setting = resolve("brazil", own_file)
    assert (setting.abroad, setting.params.country) == (True, "town")
    assert setting.params.start == datetime.date(2024, 3, 1)
    assert setting.place.counts_between(None, "2024-03-10").cases.iloc[-1] == 550


@pytest.mark.parametrize(
    ("study", "changes", "message"),
    [
        ("brazil", {"population": None}, "No population is known for town"),
        ("brazil", {"population": 900}, "cannot be among 900 people"),
        ("brazil", {"by_state": True}, "reads the states of Brazil"),
        ("germany", {}, "town.csv has no usable deaths"),
    ],
)
def test_a_file_that_will_not_do_is_refused(own_file, study, changes, message):
    with pytest.raises(EpilibError, match=message):
        resolve(study, own_file | changes)


def test_the_readers_advice_names_keys_and_not_flags(own_file):
    notes = " ".join(resolve("brazil", own_file).place.notes)
    assert "`read.deaths_column`" in notes
    assert "--" not in notes


def test_a_place_that_the_papers_release_lacks_gets_the_final_one(mirror):
    assert resolve("brazil", {"country": "Hong Kong"}).params.release == "final"


@pytest.mark.parametrize("number", ["07", "11"])
def test_a_notebook_that_cannot_go_abroad_says_so_first(number, monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["run", "--only", number, "-p", "country", "Spain"]) == 1
    assert "cannot be run for Spain" in capsys.readouterr().err
    assert list(plan(select(["00", number]), [{"country": "Spain"}])) == ["00_overview"]
    assert "Left out" in capsys.readouterr().out


def test_a_key_in_two_files_says_how_to_name_one(monkeypatch):
    monkeypatch.chdir(ROOT)
    with pytest.raises(EpilibError, match=r"in front: brazil\.end or italy\.end"):
        plan(select(["05", "06"]), [{"end": "2020-03-05"}])


def test_only_a_study_of_a_paper_is_said_to_depart_from_one():
    assert resolve("brazil", {"starts": 9}).departure() == "the paper's settings in starts"
    assert resolve("new_country", {"icu_beds": 9}).departure() == "its usual settings in icu_beds"
