"""Araujo's study: the search for allowed ranges, the choices made abroad, and its ledger."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epilib import EpilibError
from epilib.engine import Flow, simulate
from epilib.inference.fitting import Free, least_squares
from epilib.inference.intervals import likelihood_interval
from epilib.inference.measures import median_relative_error
from epilib.inference.sobol import sobol
from epilib.models.germany import SEIARD, first_wave
from epilib.params import load_params
from epilib.study.claims import claims_of
from epilib.study.whose_run import resolve

X = np.linspace(-1, 1, 40)
Y = 2 * X + np.random.default_rng(1).normal(0, 0.3, 40)
SLOPE = X @ Y / (X @ X)
# Half the width of the textbook likelihood interval for the slope of a line through the origin.
HALF = np.sqrt(np.sum((SLOPE * X - Y) ** 2) * 4.0913 / 39 / (X @ X))


def product_as_slope(theta):
    return np.outer(theta["a"] * theta["b"], X) - Y


def interval_of(name, **parameters):
    found = likelihood_interval(product_as_slope, least_squares(product_as_slope, parameters), name)
    return found.low, found.high


def test_the_interval_of_a_lone_slope_is_the_textbook_one():
    expected = SLOPE - HALF, SLOPE + HALF
    assert interval_of("a", a=Free(1, -100, 100), b=1) == pytest.approx(expected, abs=0.01 * HALF)


def test_an_interval_runs_along_a_ridge_until_the_other_parameter_meets_its_bounds():
    expected = (SLOPE - HALF) / 1.2, (SLOPE + HALF) / 0.8
    found = interval_of("a", a=Free(1, 0.01, 100), b=Free(1, 0.8, 1.2))
    assert found == pytest.approx(expected, abs=0.02 * HALF)


def test_a_parameter_that_the_data_leave_free_spans_its_bounds():
    assert interval_of("b", a=Free(1, 0.01, 100), b=Free(1, 0.8, 1.2)) == (0.8, 1.2)
    with pytest.raises(EpilibError, match="fitted parameter 'b'"):
        interval_of("b", a=Free(1, 0.01, 100), b=1)


def test_the_margin_of_a_large_sobol_sample_is_that_of_its_estimator():
    """For y = a the total index is the mean of (a - a')² / 2 over the variance of a."""
    base = 8192
    indices = sobol(lambda x: {"y": x["a"]}, {"a": (0, 1), "b": (0, 1)}, base)
    [margin] = indices.query("order == 'ST' and parameter == 'a'").margin
    # The ratio is 1 - corr(a, a'), and a correlation of nothing has the variance 1 / base.
    assert margin == pytest.approx(1.96 / np.sqrt(base), rel=0.2)


FIRST_DAY = datetime.date(2022, 3, 1)


def study_of(tmp_path, peaks, fatality=0.02, days=300, **overrides):
    """The settings chosen for a synthetic file with equal waves that peak on these days."""
    t = np.arange(days)
    cases = np.cumsum(sum(1000 * np.exp(-(((t - peak) / 25) ** 2)) for peak in peaks) + 5)
    deaths = fatality * np.r_[np.zeros(10), cases[:-10]]
    dates = pd.date_range(FIRST_DAY, periods=days, name="date")
    path = tmp_path / "counts.csv"
    pd.DataFrame({"cases": cases, "deaths": deaths}, dates).astype(int).to_csv(path)
    return resolve("germany", {"data": str(path), "population": 1e7, **overrides})


def day(date):
    return (date - FIRST_DAY).days


def test_waves_are_split_at_the_trough_and_a_third_is_left_out(tmp_path):
    params = study_of(tmp_path, peaks=[60, 160, 260]).params
    assert [day(params.wave1.end), day(params.wave2.end)] == pytest.approx([110, 210], abs=2)
    assert max(map(day, params.flexible.holdout_dates)) == day(params.wave2.end) - 30


def test_a_single_wave_is_not_passed_off_as_two(tmp_path):
    chosen = study_of(tmp_path, peaks=[150]).place.chosen
    assert "do not show two clear waves" in chosen["wave1.end"].reason


def test_fatality_is_bounded_around_that_of_the_data(tmp_path):
    delta = study_of(tmp_path, peaks=[60, 200], fatality=0.08).params.wave1.parameters["delta"]
    assert (delta.low, delta.start, delta.high) == pytest.approx((0.04, 0.08, 0.16), rel=0.01)


def test_choices_build_on_the_users_own(tmp_path):
    given = {"wave1.end": "2022-06-01", "wave1.parameters.delta": 0.03, "deaths_weight": 0}
    params = study_of(tmp_path, peaks=[60, 200], **given).params
    assert params.wave1.parameters["delta"] == 0.03
    assert params.wave1.parameters["x_0"].high == day(params.wave1.end) - day(params.wave1.start)
    late = params.wave2.parameters["delta_1"]  # cases alone would let it drift
    assert late.high / late.low < 1.1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"days": 100}, "Two waves need 116 days"), ({"wave1.end": "2022-01-01"}, "one after")],
)
def test_dates_that_leave_no_two_waves_are_refused(tmp_path, arguments, message):
    with pytest.raises(EpilibError, match=message):
        study_of(tmp_path, peaks=[50], **arguments)


def test_a_late_start_moves_to_the_release_that_covers_it(mirror):
    params = resolve("germany", {"country": "India", "wave1.start": "2020-12-01"}).params
    assert (params.release, params.wave2.end.year) == ("final", 2021)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("wave1.parameters.p", 40, "p is a share"),
        ("wave2.parameters.delta_0.high", 4.8, "delta_0 is the share of cases who die"),
        ("wave1.parameters.beta_0.low", -1, "beta_0 cannot be negative"),
        ("wave1.ranges.gamma", [0, 1], "gamma is a rate per day"),
        ("flexible.fixed.sigma", 5, "write 1/5 for five days"),
    ],
)
def test_meaningless_values_are_refused(key, value, message):
    with pytest.raises(EpilibError, match=message):
        load_params("germany", {key: value})


@pytest.mark.parametrize("broken", [None, *SEIARD.flows])
def test_the_ledger_notices_any_flow_that_is_a_tenth_too_fast(mirror, broken):
    setting, model = resolve("germany"), SEIARD
    params = setting.params
    if broken:
        flow = SEIARD.flows[broken]
        faster = Flow(flow.source, flow.target, f"1.1 * ({flow.rate})")
        model = replace(SEIARD, flows={**SEIARD.flows, broken: faster})
    data = setting.place.counts_between(params.wave1.start, params.wave1.end)
    theta = params.wave1.parameters | params.published.wave1 | {"N": params.population}
    run = simulate(model, first_wave(theta), {"I_D": 1}, len(data) - 1, ["C", "D"])
    errors = median_relative_error([run["C"], run["D"]], [data.cases, data.deaths])
    verdict = claims_of("04_fit_germany", "germany")["errors1"].verdict(errors)
    assert verdict == ("failed" if broken else "reproduced")
