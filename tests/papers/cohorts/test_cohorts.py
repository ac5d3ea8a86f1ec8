"""Notebook 10's model, likelihood, coordinates, ledger and choices abroad."""

import datetime

import jupytext
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy.integrate import quad
from scipy.stats import norm

from epilib import EpilibError
from epilib.papers.cohorts.posterior import sample_posterior
from epilib.params import load_params
from epilib.study import Study
from epilib.study.claims import claims_of
from epilib.study.onset import counted_from
from epilib.study.whose_run import resolve


@pytest.fixture
def notebook(monkeypatch):
    """Runs the notebook up to its chains, on stand-in data and with edits, and gives its names."""
    monkeypatch.setattr(Study, "figure", lambda *_, **__: None)
    monkeypatch.setattr(Study, "table", lambda *_, **__: None)

    def run(edits):
        cells = jupytext.read(ROOT / "notebooks/10_germany_cohorts.py").cells
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        code = code[: code.index("posteriors = ")]
        for old, new in edits.items():
            assert code.count(old) == 1
            code = code.replace(old, new)
        exec(code, names := {})
        params = names["params"]
        return names | {"replay": params.published | params.replay | {"w": 1}}

    return run


def test_the_change_of_coordinates_keeps_the_priors_flat(notebook):
    """Data on the wave's size alone can be met by n_0, so they say nothing of the rest."""
    names = notebook({})
    params = load_params("cohorts", {"ranges.b": [0, 0.9], "ranges.T_L": [2, 8], "steps": 700})
    ranges, fixed = params.ranges | {"w": (0, 1)}, {"N": 1e12}

    def expected(theta):
        return np.diff(names["run"](theta, ["C"], [0, 7, 14], step=0.25)[..., 1:])

    def size(theta):
        return np.log(expected(fixed | theta)[:, 0, 0] / 500)

    def log_density(theta):
        return -((size(theta) / 0.1) ** 2) / 2

    observed = np.array([[500]])
    draws = sample_posterior(log_density, expected, observed, fixed, ranges, params).draws(5000)
    for name, (low, high) in ranges.items():
        assert (draws[name].mean() - low) / (high - low) == pytest.approx(0.5, abs=0.04), name
    assert size(dict(draws)).std() == pytest.approx(0.1, rel=0.1)


@pytest.mark.parametrize(("infectiousness", "verdict"), [("w", "reproduced"), ("w / 2", "failed")])
def test_the_ledger_notices_if_the_old_transmit_less(notebook, infectiousness, verdict):
    names = notebook({"w * I_1": f"{infectiousness} * I_1"})
    claim = claims_of("10_germany_cohorts", "cohorts")["replay_all_transmit"]
    assert claim.verdict(names["modelled"](names["replay"])[:, -1]) == verdict


def test_with_waning_immunity_cases_are_counted_again_and_reach_the_likelihood(notebook):
    waning = {
        '"h": duration(': '"T_w": duration("time that immunity lasts"), "h": duration(',
        '"death": Flow(': '"waning": Flow("R", "S", "R / T_w"), "death": Flow(',
        "held = {": 'held = {"T_w": 10, ',
    }
    plain, edited = notebook({}), notebook(waning)
    unchecked = plain["replay"] | {"L": 0}
    cases, _, recovered = edited["modelled"](unchecked)
    assert plain["modelled"](unchecked)[0, -1] < plain["N"] < recovered[-1] < cases[-1]
    assert edited["log_likelihood"](unchecked) < plain["log_likelihood"](unchecked) - 1


def test_the_likelihood_is_the_normal_one_averaged_over_its_spread(notebook):
    names = notebook({})

    def averaged(gaps):
        centre = np.log(gaps.std())

        def log_height(log_spread):
            return norm.logpdf(gaps, 0, np.exp(log_spread)).sum()

        top = log_height(np.log(np.sqrt(np.mean(gaps**2))))
        area, _ = quad(lambda x: np.exp(log_height(x) - top), centre - 3, centre + 5)
        return top + np.log(area)

    def excess(theta):
        gaps = np.sqrt(names["observed"]) - np.sqrt(names["expected"](theta))
        return names["log_likelihood"](theta) - sum(map(averaged, gaps))

    assert excess(names["replay"]) == pytest.approx(excess(names["replay"] | {"w": 0}), abs=1e-6)


def two_waves(folder, fatality):
    """Synthetic counts for 2017, with peaks on days 50 and 150 and a lull on day 100."""
    days = np.arange(200)
    cases = (3 + sum(900 * np.exp(-(((days - peak) / 18) ** 2)) for peak in (50, 150))).cumsum()
    table = {"date": pd.date_range("2017-03-01", periods=200), "cases": cases.round()}
    table = pd.DataFrame(table).assign(deaths=(fatality * cases).round())
    table.to_csv(folder / "waves.csv", index=False)
    return {"data": str(folder / "waves.csv"), "population": 5_000_000}


@pytest.mark.parametrize("fatality", [0.002, 0.3])
def test_abroad_one_wave_is_chosen_and_no_lockdown_is_assumed(tmp_path, fatality):
    params = resolve("cohorts", two_waves(tmp_path, fatality)).params
    ranges = params.ranges
    assert 100 <= (params.end - datetime.date(2017, 3, 1)).days <= 110
    assert params.lockdown_on is None
    assert ranges["b"] == ranges["L"]
    assert 50 < ranges["T_L"][1] < (params.lift_on - params.start).days
    (shortest, longest), recovery, share = ranges["T_dur"], 15, np.mean(ranges["f"])
    assert shortest < recovery * (share / fatality - 1) < longest


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ranges.L": [60, 85]}, "ranges.L is a share"),
        ({"ranges.T_inc": [0, 7]}, "ranges.T_inc is a number, greater than 0"),
        ({"walkers": 1000, "steps": 1_000_000}, "walkers times steps"),
        ({"likelihood_from": "2020-07-20"}, "likelihood_from and three weeks"),
    ],
)
def test_meaningless_values_are_refused(changes, message):
    with pytest.raises(EpilibError, match=message):
        load_params("cohorts", changes)


@pytest.mark.parametrize(
    ("start", "counted"), [(1, [0, 100, 110, 130]), (2, [0, 10, 30]), (3, [10, 30]), (4, [20])]
)
def test_counts_begin_at_the_start(start, counted):
    totals = pd.DataFrame({"cases": [100, 110, 130]}, pd.date_range("2021-05-02", periods=3))
    assert counted_from(totals, datetime.date(2021, 5, start)).cases.tolist() == counted
