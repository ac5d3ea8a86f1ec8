"""Notebook 10's coordinates, ledger and choices abroad."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epilib import EpilibError
from epilib.papers.cohorts import posterior as cohorts
from epilib.params import load_params
from epilib.study.claims import claims_of
from epilib.study.onset import counted_from
from epilib.study.whose_run import resolve


def test_the_change_of_coordinates_keeps_the_priors_flat():
    """Data on the wave's size alone can be met by n_0, so they say nothing of the rest."""
    wide = {"ranges.b": [0, 0.9], "ranges.T_L": [2, 8], "steps": 700, "step": 0.25}
    params, fixed = load_params("cohorts", wide), {"N": 1e12, "w": 1}

    def size(theta):
        totals = cohorts.solve(fixed | theta, [0, 7, 14], ["C"], params.step)[:, 0]
        return np.log((totals[:, 2] - totals[:, 1]) / 500)

    def log_density(theta):
        return -((size(theta) / 0.1) ** 2) / 2

    reported = pd.Series({7: 100, 14: 600})
    draws = cohorts.sample_posterior(log_density, fixed, reported, params).draws(5000)
    for name, (low, high) in params.ranges.items():
        assert (draws[name].mean() - low) / (high - low) == pytest.approx(0.5, abs=0.04), name
    assert size(dict(draws)).std() == pytest.approx(0.1, rel=0.1)


@pytest.mark.parametrize(("infectiousness", "verdict"), [("w", "reproduced"), ("w / 2", "failed")])
def test_the_ledger_notices_if_the_old_transmit_less(monkeypatch, infectiousness, verdict):
    definitions = dict(cohorts.COHORTS.definitions)
    definitions["lamda"] = definitions["lamda"].replace("w *", f"{infectiousness} *")
    monkeypatch.setattr(cohorts, "COHORTS", replace(cohorts.COHORTS, definitions=definitions))
    params = load_params("cohorts")
    theta = params.published | params.replay | {"N": params.population, "w": 1}
    totals = cohorts.solve(theta, (params.end - params.start).days, [*"CDR"], params.step)[:, -1]
    claim = claims_of("10_germany_cohorts", "cohorts")["replay_all_transmit"]
    assert claim.verdict(totals) == verdict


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
