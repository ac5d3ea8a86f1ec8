"""Waves, the flexible fit and `epilib country`, on synthetic series."""

import csv
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from distributed import Client
from scipy.optimize import brentq

from epilib import EpilibError, analyse, cli
from epilib.country import handover
from epilib.country.flexible import fit_flexible
from epilib.country.history import series_for, weekly
from epilib.country.waves import find_waves, fit_families
from epilib.data.places import find_place
from epilib.params import load_params
from epilib.pipeline import country_task, workers
from epilib.pipeline.country_task import Outcome
from epilib.pipeline.pages import SIGNATURE
from epilib.run_state import Orders, new_run
from epilib.writing import folder_name

PARAMS = load_params("new_country")
AWKWARD = '=A/../<script>"x"</script> *b* $y$'


def totals(daily, fatality=0.02):
    dates = pd.date_range("2020-03-01", periods=len(daily), name="date")
    random = np.random.default_rng(0)
    counts = {"cases": random.poisson(daily), "deaths": random.poisson(fatality * daily)}
    return pd.DataFrame(counts, dates).cumsum()


def bumps(days, *peaks):
    return 5 + sum(size * np.exp(-(((np.arange(days) - day) / 25) ** 2)) for day, size in peaks)


def write_places(path, places):
    series = totals(bumps(120, (60, 500)))
    rows = [series.assign(country=name, population=10**6) for name in places]
    pd.concat([*rows, (0 * series + 1).assign(country="Tiny", population=50)]).to_csv(path)


def test_waves_are_found_whatever_their_size_and_tile_the_period():
    cases = weekly(totals(bumps(600, (80, 100), (300, 30000), (590, 900)))).cases
    waves = find_waves(cases, PARAMS.waves)
    assert [(wave.idxmax() - cases.index[0]).days for wave in waves] == pytest.approx(
        [75, 295, 585], abs=14
    )
    assert pd.concat(waves).equals(cases)
    assert len(find_waves(0 * cases + 2, PARAMS.waves)) == 1


def test_a_logistic_wave_is_won_by_the_logistic_family():
    ends = 1e5 / (1 + np.exp(-0.08 * (7 * np.arange(21) - 70)))
    wave = pd.Series(np.diff(ends).round(), pd.date_range("2020-03-07", periods=20, freq="7D"))
    fits = fit_families(wave, 1e7, PARAMS)
    assert len(fits) == 5
    assert min(fits, key=lambda name: fits[name][0].bic) == "SI"
    assert fits["SI"][0].values["growth"] == pytest.approx(0.08, rel=0.01)


def test_rt_and_fatality_of_steady_growth_follow_from_the_growth_rate():
    r, d = 0.03, PARAMS.disease
    _, table = fit_flexible(totals(500 * np.exp(r * np.arange(200))), PARAMS)
    # Deaths lag cases by the stay in I_D. Rt rests on a generation time of 4.8 ± 2.3 days.
    delta = brentq(lambda x: x * d["gamma_D"] / (r * (1 - x) + d["gamma_D"]) - 0.02, 0, 1)
    rt, middle = (1 + r * 2.3**2 / 4.8) ** (4.8 / 2.3) ** 2, table.iloc[100]
    assert (middle.rt, middle.fatality) == pytest.approx((rt, delta), rel=0.03)
    assert middle.rt_low < rt < middle.rt_high


def test_susceptibles_do_not_run_out_and_deaths_are_optional():
    counts = totals(bumps(1000, (200, 5e6), (500, 5e6), (800, 5e6)))[["cases"]]
    fit, table = fit_flexible(counts, PARAMS)
    assert fit.converged
    assert table.cases.iloc[-1] == pytest.approx(counts.cases.iloc[-1], rel=0.05)
    assert "fatality" not in table


def test_the_window_and_the_population(tmp_path):
    totals(bumps(120, (60, 500))).to_csv(tmp_path / "town.csv")
    given = {
        "data": tmp_path / "town.csv",
        "country": "Town",
        "start": "2020-03-10",
        "end": "2020-05-31",
    }
    with pytest.raises(EpilibError, match="--population"):
        series_for(load_params("new_country", given))
    with pytest.raises(EpilibError, match="cannot be among 540 people"):
        series_for(load_params("new_country", given | {"population": 540}))
    series = series_for(load_params("new_country", given | {"population": 1e5}))
    assert [f"{day:%F}" for day in series.counts.index[[0, -1]]] == ["2020-03-10", "2020-05-31"]
    assert series.reported.index[-1] == series.counts.index[-1]


def test_folder_names_stay_inside_and_apart():
    assert folder_name("Côte d'Ivoire") == "Côte d'Ivoire"
    names = [
        folder_name(name) for name in ["..", "a/b", "a\\b", "a_b", "NUL", "=1", "-rf", "é" * 300]
    ]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"\w[\w-]*", name) and len(name.encode()) < 120 for name in names)


def test_many_places_with_an_awkward_name_a_failure_and_a_resume(tmp_path, epilib):
    write_places(tmp_path / "data.csv", [AWKWARD, "Chile"])
    result = epilib("country", "all", "--data", "data.csv", "--out", "out")
    assert result.returncode == 0, result.stderr
    index = pd.read_csv(tmp_path / "out/index.csv", index_col="place")
    assert list(index.index) == [f"'{AWKWARD}", "Chile", "Tiny"]
    assert "Too few cases" in index.reason["Tiny"]

    folder = tmp_path / "out" / index.folder.iloc[0]
    page = (folder / "report.html").read_text("utf-8")
    for text in page, (tmp_path / "out/index.html").read_text("utf-8"):
        assert "<script" not in text
        assert "=A/../&lt;script&gt;&quot;x&quot;&lt;/script&gt; *b* $y$" in text
    assert page.index("Findings") < page.index("The data")
    assert "import " not in page
    links = set(re.findall(r'(?:src|href)="(?!data:)([^"]*)', page))
    assert links == {path.name for path in folder.iterdir()} - {"report.html", "run.json"}
    assert "<h1>Reported cases in" in page
    assert "There are no scenarios" in page
    for table in folder.glob("*.csv"):
        assert not any(
            cell.startswith("=") for row in csv.reader(table.open(encoding="utf-8")) for cell in row
        )

    forecast = pd.read_csv(tmp_path / "out/Chile/forecast.csv")
    assert (len(forecast), set(forecast.reference_date)) == (2 * 4 * 23, {"2020-06-27"})
    assert pd.read_csv(tmp_path / "out/Chile/scenarios.csv").scenario.nunique() == 8

    (tmp_path / "out/Chile/report.html").write_text("")
    again = epilib("country", "all", "--data", "data.csv", "--out", "out").stdout
    assert f"{AWKWARD}: already done" in again
    assert "Chile: done" in again


def test_the_example_gives_a_whole_report_without_any_download(tmp_path, epilib):
    result = epilib("country", "--example", "-p", "icu_beds", "300", "--generation-days", "5")
    assert result.returncode == 0, result.stderr
    folder = tmp_path / "results/countries" / folder_name("Exampleland (synthetic)")
    page = (folder / "report.html").read_text("utf-8")
    assert page.count("<img") == 8
    assert "the 300 beds" in page
    assert "a generation time of 5 days" in page
    assert "measures from day 0 that are kept for two years" in page
    bands = [name + end for name in ("hospital", "icu") for end in ("", "_low", "_high")]
    for name, first in {
        "burden": ["date", "infections"],
        "projections": ["scenario", "date"],
    }.items():
        table = pd.read_csv(folder / f"{name}.csv")
        assert [*table.columns[:2], *table.columns[-6:]] == first + bands
        assert table.notna().all(axis=None)
    assert pd.read_csv(folder / "fit.csv").rt_extrapolated.sum() == 10

    again = epilib("country", "--params", folder / "params.yaml", "--out", "again")
    assert again.returncode == 0, again.stderr
    for table in folder.glob("*.csv"):
        assert (tmp_path / "again" / folder.name / table.name).read_bytes() == table.read_bytes()


def test_another_disease_and_a_users_own_notebook(tmp_path, epilib):
    write_places(tmp_path / "data.csv", ["Guinea"])
    assert epilib("init", ".").returncode == 0
    (tmp_path / "notebooks/12_new_country.ipynb").unlink(missing_ok=True)
    with (tmp_path / "notebooks/12_new_country.py").open("a") as script:
        script.write('\n# %%\nsay(f"Run by {type(get_ipython()).__name__}")\n')
    flags = ["--data", "data.csv", "--disease", "Ebola", "--generation-days", "15"]
    result = epilib("country", "Guinea", *flags)
    assert result.returncode == 0, result.stderr
    page = (tmp_path / "results/countries/Guinea/report.html").read_text("utf-8")
    assert "<h1>Ebola in Guinea</h1>" in page
    assert not re.search("COVID|vaccine|Appendix", re.sub("base64,[^>]*", "", page))
    assert "Run by ZMQInteractiveShell" in page  # an edited notebook gets a real kernel


@pytest.fixture
def quick(tmp_path, monkeypatch):
    """Runs the command with a stand-in for the notebook, and returns the places that it ran."""
    write_places(tmp_path / "data.csv", ["North", "South"])
    monkeypatch.setenv("EPILIB_JOBS", "1")

    def run(*names, status=0):
        ran = []

        def made(task, _):
            ran.append(task.place)
            files = {"fit.csv": task.fingerprint.encode(), "report.html": SIGNATURE.encode()}
            return Outcome(task.place, files=files, headline={"place": task.place})

        monkeypatch.setattr(workers, "_survive", made)
        flags = ["--data", str(tmp_path / "data.csv"), "--out", str(tmp_path / "out")]
        assert cli.main(["country", *names, *flags]) == status
        return ran

    return run


def test_the_index_lists_every_report_in_its_folder_and_earlier_failures(quick, tmp_path):
    quick("North", "Tiny", status=1)
    quick("South")
    index = pd.read_csv(tmp_path / "out/index.csv", keep_default_na=False)
    assert list(index.folder) == ["North", "South", ""]
    assert "Too few cases" in index.reason[2]


def test_a_report_is_done_only_if_whole_and_made_by_this_code(quick, tmp_path, monkeypatch):
    assert quick("North") == ["North"]
    assert quick("North") == []
    for name in "fit.csv", "run.json":
        (tmp_path / "out/North" / name).write_text("")
        assert quick("North") == ["North"]
    monkeypatch.setattr(country_task, "_code_checksum", lambda: "edited")
    assert quick("North") == ["North"]


@pytest.mark.parametrize("name", ["index.html", "index.csv", "North/fit.csv", "North/run.json"])
def test_a_file_of_the_users_is_never_overwritten(quick, tmp_path, capsys, name):
    mine = tmp_path / "out" / name
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    quick("North", "South", status=1)
    assert "would overwrite" in "".join(capsys.readouterr())
    quick("South")
    assert mine.read_text("utf-8") == "mine"


def test_a_file_that_cannot_be_replaced_leaves_the_report_whole(quick, tmp_path, monkeypatch):
    quick("North")
    before = {path: path.read_bytes() for path in (tmp_path / "out/North").iterdir()}
    replace = Path.replace

    def locked(source, target):
        if target.name == "report.html":
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    quick("North", "--delay-days", "5", status=1)
    assert {path: path.read_bytes() for path in (tmp_path / "out/North").iterdir()} == before


def test_a_chain_is_refused_and_not_ignored(quick, capsys):
    assert quick("North", "-p", "chains.mine", "{0: 1, 30: 8}", status=1) == []
    assert "what_if" in capsys.readouterr().err


def test_a_cluster_with_no_shared_files_survives_a_killed_worker(tmp_path, epilib):
    write_places(tmp_path / "data.csv", ["North", "South"])
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()

    def dask(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
        return subprocess.Popen(
            command,
            cwd=elsewhere,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"TMPDIR": str(elsewhere)},
        )

    processes = [dask("scheduler", "--port", "0")]
    processes += [dask("worker", "--nthreads", "1", "--no-nanny", "--name", name) for name in "ab"]
    try:
        with Client(scheduler_file=elsewhere / "scheduler.json") as client:
            client.wait_for_workers(2, timeout=100)
            run = epilib(
                "country",
                "North",
                "South",
                "--data",
                "data.csv",
                "--scheduler",
                client.scheduler.address,
                wait=False,
            )
            while not all(client.processing().values()) and run.poll() is None:
                time.sleep(0.05)
            (tmp_path / "data.csv").unlink()
            processes[1].kill()
            assert run.wait(timeout=300) == 0, run.stderr.read()
            assert len(client.nthreads()) == 1
    finally:
        for process in processes:
            process.kill()
    assert len(list(tmp_path.glob("results/countries/*/report.html"))) == 2


def test_series_prints_csv_and_keeps_its_notes_apart(tmp_path, capsys):
    (tmp_path / "own.csv").write_text("Tag;Neu\n01/02/2021;3\n02/02/2021;4\n")
    flags = [
        "--date-column",
        "Tag",
        "--cases-column",
        "Neu",
        "--counts",
        "daily",
        "--date-order",
        "dmy",
    ]
    assert cli.main(["series", str(tmp_path / "own.csv"), *flags]) == 0
    printed = capsys.readouterr()
    assert printed.out == "date,cases,deaths\n2021-02-01,3,\n2021-02-02,7,\n"
    assert "No deaths" in printed.err


def test_one_places_params_do_not_lend_their_population_to_another(mirror, tmp_path, monkeypatch):
    tasks = []
    monkeypatch.setattr(
        workers, "_survive", lambda task, _: tasks.append(task) or Outcome(task.place, "not run")
    )
    (tmp_path / "p.yaml").write_text("new_country: {country: Portugal, population: 9000000}")
    for name in "PRT", "Spain":
        cli.main(["country", name, "--params", str(tmp_path / "p.yaml"), "--out", str(tmp_path)])
    populations = [yaml.safe_load(task.resolved)["new_country"]["population"] for task in tasks]
    assert populations == [9_000_000, find_place("Spain").population]


def test_a_misspelt_country_gets_a_suggestion(mirror, tmp_path, capsys):
    assert cli.main(["country", "Portugul", "--out", str(tmp_path)]) == 1
    assert "Did you mean 'Portugal'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "idle"),
    [
        (["-p", "ita.spatial.replicates", "5"], ["ita.spatial.replicates"]),
        (["-p", "under_reporting", "3", "-p", "seed", "1"], ["ita.under_reporting"]),
        (["-p", "icu_beds", "9", "-p", "icu_beds_per_100k", "3"], ["ita.icu_beds_per_100k"]),
        (["-p", "scenario_now", "2"], ["new_country.scenario_now"]),
        (["-p", "runs", "3"], ["ita.runs"]),  # no ages are known for North
        (["-p", "runs", "3", "-p", "ages_from", "Peru", "-p", "population", "3e6"], []),
    ],
)
def test_a_key_that_cannot_change_the_report_gets_a_warning(quick, capsys, flags, idle):
    assert quick("North", *flags) == ["North"]
    assert re.findall(r"Warning: `(.*?)` would change nothing", capsys.readouterr().err) == idle


def test_a_worker_gets_the_series_as_it_was_read_and_only_for_its_own_place(tmp_path):
    write_places(tmp_path / "data.csv", ["North", "South"])
    given = {"data": tmp_path / "data.csv", "country": "North"}
    first = analyse(**given)
    for name, content in handover.as_files(first.history, first.params).items():
        (tmp_path / name).write_bytes(content)
    with new_run(Orders(series=str(tmp_path))):
        assert analyse(**given | {"country": "South"}).place == "South"
        (tmp_path / "data.csv").unlink()
        second = analyse(**given)
    pd.testing.assert_frame_equal(second.counts, first.counts, check_index_type=False)
    assert (second.series.notes, second.population) == (first.series.notes, first.population)
