"""Notebook 05's recommended fit on made-up epidemics, and the ledger of the Italy paper."""

import datetime
from dataclasses import replace
from itertools import product

import jupytext
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy.integrate import solve_ivp

from epilib.engine import Flow, reproduction_number, simulate
from epilib.errors import EpilibError
from epilib.models.italy import SEIRD, from_table
from epilib.models.italy_reviewed import SIDARTHE, in_phases
from epilib.params.loading import load_params
from epilib.study.claims import claims_of
from epilib.study.whose_run import resolve

PEOPLE, FATALITY = 1e7, 0.03
DATES = pd.date_range("2023-01-01", periods=240, name="date")
RHYTHM = np.array([0.3, 0.6, 1.4, 1.4, 1.3, 1.2, 0.8])


def true_beta(day):
    return np.select([day < 84, day < 140], [0.16, 0.04], 0.11)


@pytest.fixture(scope="module")
def epidemic():
    """Daily cases and deaths of a synthetic epidemic, and its Rt, solved without the engine."""

    def change(day, state):
        S, E, I, _, _ = state
        infections = true_beta(day) * S * I / PEOPLE
        return [-infections, infections - E / 5.2, E / 5.2 - I / 14, E / 5.2, FATALITY * I / 14]

    days = np.arange(len(DATES))
    S, _, _, cases, deaths = solve_ivp(
        change, (0, days[-1]), [PEOPLE, 800, 1000, 0, 0], t_eval=days, max_step=0.5
    ).y
    daily = pd.DataFrame({"cases": cases, "deaths": deaths}, DATES).diff().fillna(0)
    return daily, pd.Series(true_beta(days) * 14 * S / PEOPLE, DATES)


def as_file(daily, path, first=0):
    daily.cumsum().round().astype(int)[first:].to_csv(path)
    return {"data": str(path), "population": PEOPLE}


def play(overrides, monkeypatch, tmp_path, until="outcomes", edits=()):
    """Run the edited cells for any place, until a name is defined. Returns all names."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("epilib.study.study.Study.figure", lambda *_, **__: None)
    script = (ROOT / "notebooks/05_fit_italy.py").read_text("utf-8")
    for old, new in edits:
        assert script.count(old) == 1
        script = script.replace(old, new)
    names = {
        "country": None,
        "data": None,
        "overrides": overrides | {"constrained.shapes": ["constant"]},
    }
    for cell in jupytext.reads(script, "py:percent").cells:
        is_left_out = {"paper", "parameters"} & set(cell.metadata.get("tags", ()))
        if cell.cell_type == "code" and not is_left_out and until not in names:
            exec(cell.source, names)
    return names


def test_the_fit_finds_the_true_rates_whatever_the_weekly_rhythm(epidemic, monkeypatch, tmp_path):
    daily, true_rt = epidemic
    rhythmic = daily.mul(np.resize(RHYTHM, len(daily)), axis=0)
    settings = {"constrained.start": DATES[56].date(), "end": DATES[196].date()}
    overrides = as_file(rhythmic, tmp_path / "a.csv", first=28) | settings
    names = play(overrides, monkeypatch, tmp_path)

    fitted = names["recommended"][: DATES[196]]
    assert "recovered" not in names["known"]
    np.testing.assert_allclose(fitted.Rt, true_rt[fitted.index], rtol=0.06)
    np.testing.assert_allclose(fitted.f, FATALITY, rtol=0.1)
    last = names["outcomes"].iloc[-1]  # the rates do not change after the last cut
    assert last["cases forecast"] == pytest.approx(daily.cases[197:222].sum(), rel=0.05)


def test_a_forecast_does_not_depend_on_what_follows_its_cut(epidemic, monkeypatch, tmp_path):
    daily, _ = epidemic
    doubled = daily.mul(np.where(daily.index > DATES[98], 2, 1), axis=0)
    cuts = {"constrained.holdout_dates": [DATES[98].date()], "end": DATES[126].date()}
    one, other = (
        play(as_file(counts, tmp_path / f"{k}.csv") | cuts, monkeypatch, tmp_path)["outcomes"].iloc[
            0
        ]
        for k, counts in enumerate([daily, doubled])
    )
    assert other["cases reported"] == pytest.approx(2 * one["cases reported"], rel=1e-3)
    assert other["cases forecast"] == one["cases forecast"]


def test_no_interval_is_shorter_than_asked(epidemic, monkeypatch, tmp_path):
    names = play(as_file(epidemic[0], tmp_path / "a.csv"), monkeypatch, tmp_path, until="lay_out")
    for length, weeks in product([14, 15, 21, 28], range(4, 20)):
        _, days, starts = names["lay_out"](
            names["known"][names["start"] :][: 7 * weeks + 1], length
        )
        assert np.diff([*starts, days[-1]]).min() >= length


def test_an_edited_score_is_the_one_that_is_made_small(epidemic, monkeypatch, tmp_path):
    edit = "return np.sqrt(modelled + 1) - np.sqrt(reported + 1)", "return modelled - 2 * reported"
    overrides = as_file(epidemic[0], tmp_path / "a.csv")
    names = play(overrides, monkeypatch, tmp_path, "recommended", [edit])
    fitted = names["weekly"](names["run"]).C
    assert fitted.sum() == pytest.approx(2 * names["seen_weeks"].cases.sum(), rel=0.02)


def test_a_search_that_goes_astray_is_made_again(mirror, monkeypatch, tmp_path):
    """In logarithms and with a short infection, the first guess alone misses Italy by 334%."""
    edit = (
        "np.sqrt(modelled + 1) - np.sqrt(reported + 1)",
        "np.log1p(modelled) - np.log1p(reported)",
    )
    names = play({}, monkeypatch, tmp_path, "unforced", [edit])
    _, run = names["fit"](names["known"], "constant", 14, infectious_days=3.5)
    assert names["misses"](names["weekly"](run), names["seen_weeks"]).cases < 0.05


def test_an_edited_model_is_the_one_that_is_fitted(epidemic, monkeypatch, tmp_path):
    """With reinfection, I + R + D falls short of the cases, and the fit must still follow them."""
    edits = [
        ("    parameters={\n", '    parameters={"omega": rate("loss of immunity"),\n'),
        ("    flows={\n", '    flows={"waning": Flow("R", "S", "omega * R"),\n'),
        ("assumed = {", 'assumed = {"omega": 1 / 20, '),
    ]
    overrides = as_file(epidemic[0], tmp_path / "a.csv")
    names = play(overrides, monkeypatch, tmp_path, "recommended", edits)
    last, reported = names["run"].iloc[-1], names["seen"].cases.iloc[-1]
    assert last["C"] == pytest.approx(reported, rel=0.02)
    assert last[["I", "R", "D"]].sum() < 0.7 * reported


def test_old_cases_are_not_infectious(epidemic, monkeypatch, tmp_path):
    names = play(as_file(epidemic[0], tmp_path / "a.csv"), monkeypatch, tmp_path, "first_state")
    steady = pd.DataFrame({"cases": 1e6 + 100 * np.arange(60), "deaths": 0}, DATES[:60])
    for day in DATES[0], DATES[59]:
        assert names["first_state"](steady, day, 14)["I"] == pytest.approx(100 * 14, rel=0.04)


def test_dates_come_from_a_file_of_another_year(epidemic, tmp_path):
    daily, _ = epidemic
    params = resolve("italy", as_file(daily, tmp_path / "a.csv", first=100)).params
    assert params.constrained.start == DATES[128].date()  # it begins in mid-epidemic
    assert params.end + datetime.timedelta(params.forecast_days) == DATES[-1].date()
    assert params.constrained.holdout_dates[-1] == params.end
    assert params.measures == []
    with pytest.raises(EpilibError, match="needs six weeks"):
        resolve("italy", as_file(daily[:35], tmp_path / "short.csv"))


@pytest.mark.parametrize(
    ("study", "key", "value"),
    [
        ("italy", "constrained.f.high", 5),
        ("italy", "constrained.level.low", -1),
        ("italy", "sobol.ranges.beta", [-1, 1]),
        ("italy_reviewed", "gatto.values.sigma", 25),
        ("italy_reviewed", "forced.parameters.f.high", 2),
    ],
)
def test_meaningless_values_are_refused(study, key, value):
    with pytest.raises(EpilibError, match=r"is a share|cannot be negative"):
        load_params(study, {key: value})


def halved(model, name):
    flow = model.flows[name]
    return replace(
        model, flows=model.flows | {name: Flow(flow.source, flow.target, f"({flow.rate}) / 2")}
    )


@pytest.mark.parametrize("broken", [None, "infection", "onset", "recovery"])
def test_the_ledger_notices_a_broken_flow_of_seird(broken):
    params = load_params("italy")
    values = from_table(params.as_run.published) | {"N": 1, "T_I": params.infectious_days}
    model = halved(SEIRD, broken) if broken else SEIRD
    cases = simulate(model, values, {"I": 1e-6}, [30, 340], ["C"])["C"][-1] * params.population
    verdict = claims_of("05_fit_italy", "italy")["printed_replay"].verdict(cases / 1_709_991)
    assert verdict == ("failed" if broken else "differs")


@pytest.mark.parametrize("broken", [None, "detection_I"])
def test_the_ledger_notices_a_broken_flow_of_sidarthe(broken):
    phases = load_params("italy_reviewed").sidarthe.phases
    model = halved(SIDARTHE, broken) if broken else SIDARTHE
    r0 = [float(reproduction_number(model, in_phases(phases) | {"N": 1}, day=d)) for d in phases]
    verdict = claims_of("11_italy_reviewed_models", "italy")["sidarthe_r0"].verdict(r0)
    assert verdict == ("failed" if broken else "reproduced")
