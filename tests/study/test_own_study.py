"""A study that a user writes, and registers nowhere."""

import datetime
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from epilib import EpilibError, cli
from epilib.params import Free, load_params
from epilib.study import Study

RUMOUR = Path(__file__).with_name("rumour")
CLAIM = {"claim": "The share", "where": "here", "basis": "derived", "finding": "ours"}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    assert cli.main(["init", str(tmp_path)]) == 0
    for file in RUMOUR.glob("*.*"):
        shutil.copy(file, tmp_path / ("params" if file.suffix == ".yaml" else "notebooks"))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def opened(text, overrides=None):
    Path("params/mine.yaml").write_text(text, "utf-8")
    return Study("mine", overrides)


def test_it_runs_with_overrides_a_gallery_a_manifest_and_claims(folder, capsys):
    with (folder / "notebooks/21_rumour.py").open("a") as script:
        script.write('study.check("share", share)\n')
    claims = {"21_rumour": {"share": CLAIM | {"expected": 0.6, "tolerance": "1e-9"}}}
    (folder / "params/claims/rumour.yaml").write_text(json.dumps(claims))
    assert cli.main(["run", "--only", "21"]) == 0
    assert pd.read_csv("figures/rumour/table1_values.csv").iloc[0].tolist() == [0.25, 1, 0.6]
    assert "(rumour/fig01_share.png)" in Path("figures/README.md").read_text("utf-8")
    assert pd.read_csv("figures/ledger.csv").verdict.tolist() == ["reproduced"]

    assert cli.main(["run", "--only", "21", "-p", "spread", "0.375"]) == 0
    assert "differs from params/rumour.yaml in spread" in capsys.readouterr().out
    assert pd.read_csv("results/custom/rumour/table1_values.csv").spread[0] == 0.375
    manifest = json.loads(Path("results/custom/manifest.json").read_bytes())
    forget = {"start": 0.1, "low": 0, "high": 1}
    assert manifest["notebooks"]["21_rumour"]["parameters"] == {"spread": 0.375, "forget": forget}
    assert pd.read_csv("figures/rumour/table1_values.csv").spread[0] == 0.25


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("sprad", "0.375", "Did you mean 'spread'"),
        ("forget.hihg", "2", "Did you mean 'high'"),
        ("spread", "fast", "rumour.spread: write a number"),
        ("country", "Peru", "Unknown parameter 'country'"),
    ],
)
def test_a_slip_is_refused_before_anything_runs(folder, capsys, key, value, message):
    assert cli.main(["run", "--only", "21", "-p", key, value]) == 1
    assert message in capsys.readouterr().err


def test_a_notebook_that_drops_its_overrides_is_stopped(folder, capsys):
    script = folder / "notebooks/21_rumour.py"
    script.write_text(script.read_text().replace('"21_rumour", overrides', '"21_rumour"'))
    assert cli.main(["run", "--only", "21", "-p", "spread", "0.5"]) == 1
    assert "did not use the values that you gave" in capsys.readouterr().err


def test_each_value_has_the_kind_that_the_file_shows(folder):
    text = """
        days: 100
        rate: 1/14
        people: 50,000
        plot: no
        begin: 2020-03-01
        code: "12"
        agent: 007
        end:
        copy: [1, 2.5]
        by_age: {0: 1, 60: 0.5}
        first wave: {b: {start: 1, low: 0, high: 2}, g: 1, items: [a, b]}
        steps: [{day: 1, level: 0.5}, {day: 9, level: 1}]
    """
    params = opened(text).params
    assert (params.days, type(params.days), params.rate) == (100, int, 1 / 14)
    assert (params.people, params.plot, params.begin) == (50_000, False, datetime.date(2020, 3, 1))
    assert (params.code, params.agent, params.end, params.copy) == ("12", "007", None, [1, 2.5])
    assert params.by_age == {0: 1, 60: 0.5}
    assert getattr(params, "first wave") == {"b": Free(1, 0, 2), "g": 1, "items": ["a", "b"]}
    assert params.steps[1].day == 9
    with pytest.raises(AttributeError, match="Did you mean 'rate'"):
        _ = params.rat

    changes = {"days": "1e3", "first wave.g": "0.25", "end": "2021-01-02", "by_age": {0: 2}}
    params = opened(text, changes).params
    assert (params.days, getattr(params, "first wave").g) == (1000, 0.25)
    assert (params.end, params.by_age) == (datetime.date(2021, 1, 2), {0: 2})


def test_it_gets_a_countrys_counts_if_it_names_one(folder, mirror):
    reports = pd.read_csv(mirror / "time_series_covid19_confirmed_global.csv", index_col=1)
    text = "country: Chile\npopulation: 19e6"
    home, abroad = opened(text), opened(text, {"country": "Peru"})
    assert home.counts(end="2020-06-01").cases.iloc[-1] == reports["6/1/20"]["Chile"]
    assert abroad.counts(end="2020-06-01").cases.iloc[-1] == reports["6/1/20"]["Peru"]
    assert (home.population, abroad.population) == (19e6, 32_971_846)
    with pytest.raises(EpilibError, match="a `country` or `data`"):
        opened("rate: 1").counts()


def test_it_reads_its_own_file_and_lends_no_countrys_people_to_it(folder, mirror):
    rows = [f"2024-01-0{day},{town},{n}" for day in (1, 2) for town, n in (("Ash", 1), ("Elm", 5))]
    Path("towns.csv").write_text("\n".join(["date,region,new cases", *rows]))
    study = opened("country: Elm\ndata: towns.csv")
    assert (study.is_papers_own, study.counts().cases.tolist()) == (True, [5, 10])

    Path("ash.csv").write_text("date,new cases\n2024-01-01,1\n2024-01-02,1")
    with pytest.raises(EpilibError, match="No population is known for ash"):
        _ = opened("country: Chile", {"data": "ash.csv"}).population


def test_a_copy_of_a_papers_params_takes_own_values_and_still_catches_slips(folder):
    with Path("params/brazil.yaml").open("a") as file:
        file.write("\nown: {waning: 0.01}\n")
    study = Study("06_sir_brazil", {"own.waning": "0.02"})
    assert (study.params.own.waning, study.is_papers_own) == (0.02, False)
    with pytest.raises(EpilibError, match="Did you mean 'waning'"):
        load_params("brazil", {"own.wanning": 1})
    with Path("params/brazil.yaml").open("a") as file:
        file.write("sead: 1\n")
    with pytest.raises(EpilibError, match="Did you mean 'seed'"):
        load_params("brazil")


def test_a_misspelt_notebook_is_not_taken_for_a_new_study(folder):
    with pytest.raises(EpilibError, match="Did you mean '04_fit_germany'"):
        Study("04_fit_germny")


@pytest.mark.parametrize("counts_come_first", [True, False])
def test_a_second_study_leaves_the_first_its_stand_in_label(folder, capsys, counts_come_first):
    first = Study("06_sir_brazil")
    if counts_come_first:
        first.counts()
    second = Study("21_rumour")
    table = first.counts().tail() if not counts_come_first else pd.DataFrame({"a": [1]})
    capsys.readouterr()
    first.table(table, "extra_first", "From the first.")
    assert "From synthetic stand-in data" in capsys.readouterr().out
    if counts_come_first:
        second.table(table, "extra_second", "From the second.")
        assert "stand-in" not in capsys.readouterr().out


def test_a_second_study_does_not_turn_a_stand_in_run_into_a_real_one(folder):
    cells = """
        from epilib.study import Study
        first = Study("06_sir_brazil")
        first.table(first.counts().tail(), "extra_counts", "Counts.")
        Study("21_rumour").table(first.counts().tail(), "extra_again", "Counts.")
    """
    Path("notebooks/22_both.py").write_text("# %%" + cells.replace("        ", ""))
    assert cli.main(["run", "--only", "22"]) == 0
    assert not Path("figures").exists()
    gallery = Path("results/stand-in/README.md").read_text("utf-8")
    assert gallery.count("From synthetic stand-in data") == 2
