"""Fits, profiles, Sobol indices and MCMC, on problems with known answers."""

import pickle

import lmfit
import numpy as np
import pytest
from scipy import stats

from epilib import EpilibError
from epilib.engine import simulate
from epilib.inference import measures
from epilib.inference.fitting import Free, least_squares, profile, supported_range
from epilib.inference.intervals import likelihood_interval
from epilib.inference.mcmc import sample
from epilib.inference.sobol import sobol
from epilib.inference.splines import FreeSpline
from epilib.models.brazil import SIR

X = np.linspace(0, 1, 40)
Y = 2 + 3 * X + np.random.default_rng(0).normal(0, 0.1, 40)
WIDE = Free(0, -10, 10)


def line(theta):
    return theta["a"][..., None] + theta["b"][..., None] * X - Y


def test_a_line_is_fitted_as_by_linear_algebra():
    fit = least_squares(line, {"a": WIDE, "b": WIDE})
    assert [fit.values["b"], fit.values["a"]] == pytest.approx(np.polyfit(X, Y, 1))
    assert fit.converged
    assert fit.at_bound == []


def test_fixed_parameters_stay_and_bounds_are_reported():
    fit = least_squares(line, {"a": 2, "b": Free(0, 0, 1)})
    assert fit.values == pytest.approx({"a": 2, "b": 1})
    assert fit.at_bound == ["b"]
    assert "On a bound: `b`" in str(fit)


def test_more_starts_escape_a_local_minimum_and_repeat_with_their_seed():
    def wave(theta):
        return np.sin(theta["k"][:, None] * X) - np.sin(25 * X)

    one, many, again = (least_squares(wave, {"k": Free(2, 1, 30)}, n, seed=1) for n in (1, 8, 8))
    assert one.sse > 1
    assert many.values["k"] == pytest.approx(25)
    assert many.sse_by_start == again.sse_by_start


def test_a_search_that_runs_out_of_steps_says_so():
    def valley(theta):
        return np.column_stack([100 * (theta["b"] - theta["a"] ** 2), 1 - theta["a"]])

    fit = least_squares(valley, {"a": Free(-2, -10, 10), "b": WIDE}, most_steps=3)
    assert not fit.converged
    assert "did not converge" in str(fit)


def test_failed_runs_are_never_rewarded():
    def cliff(theta):
        return np.where(theta["a"][:, None] > 1, np.nan, line(theta))

    fit = least_squares(cliff, {"a": WIDE, "b": 3})
    assert 0.99 < fit.values["a"] <= 1
    with pytest.raises(EpilibError, match="not finite at any start"):
        least_squares(cliff, {"a": Free(2, 1.5, 3), "b": 3}, starts=3)


@pytest.mark.parametrize("numbers", [(5, 0, 1), (0.5, 1, 0)])
def test_a_start_outside_its_bounds_is_refused(numbers):
    with pytest.raises(ValueError, match=r"outside|low to high"):
        Free(*numbers)


def test_a_spline_of_more_coefficients_than_lanes_is_recovered_through_the_solver():
    beta = FreeSpline("beta", 120, 7, "log")
    truth = dict(zip(beta.names, np.log(0.15) + 0.4 * np.sin(np.arange(20) / 2), strict=True))

    def infected(theta):
        values = {"N": 1e9, "gamma": beta.schedule(theta), "alpha": 0.1}
        return np.log(simulate(SIR, values, {"I": 100}, 120, ["I"])["I"])

    fit = least_squares(
        lambda theta: infected(theta) - infected(truth), beta.parameters(0.1, 0.01, 2)
    )
    assert fit.values == pytest.approx(truth, abs=1e-3)


def test_the_profile_interval_of_a_slope_is_the_textbook_one():
    fit = least_squares(line, {"a": WIDE, "b": WIDE})
    sse = profile(line, fit, "b", fit.values["b"] + np.linspace(-0.3, 0.3, 7)).sse
    half = stats.t.ppf(0.975, 38) * stats.linregress(X, Y).stderr
    assert supported_range(sse, fit.sse_limit) == pytest.approx(
        fit.values["b"] + np.array([-half, half]), abs=1e-3
    )


def ishigami(x):
    return {"y": np.sin(x["a"]) * (1 + 0.1 * x["c"] ** 4) + 7 * np.sin(x["b"]) ** 2}


def test_sobol_indices_of_the_ishigami_function():
    ranges = dict.fromkeys("abc", (-np.pi, np.pi))
    indices = sobol(ishigami, ranges, 4096, second_order=True)
    known = [0.3139, 0.4424, 0, 0.5576, 0.4424, 0.2437, 0, 0.2437, 0]
    assert indices.value.tolist() == pytest.approx(known, abs=0.02)
    assert indices.equals(sobol(ishigami, ranges, 4096, second_order=True))  # at seed 0, too


def test_a_constant_output_has_no_indices():
    with pytest.raises(EpilibError, match="'flat' is constant"):
        sobol(lambda x: {"flat": 0 * x["a"]}, {"a": (0, 1), "b": (0, 1)}, 16)


def test_mcmc_samples_a_known_posterior_and_owns_up_to_a_short_chain():
    def gaussian(theta):
        return -0.5 * ((theta["a"] - 1) / 0.2) ** 2

    ranges, start = {"a": (-5, 5), "b": (0, 1)}, {"a": 1, "b": 0}
    posterior, short = (sample(gaussian, ranges, start, 32, steps) for steps in (4000, 60))
    quantiles = posterior.summary[["5%", "median", "95%"]].to_numpy()
    np.testing.assert_allclose(quantiles, [[0.671, 1, 1.329], [0.05, 0.5, 0.95]], atol=0.03)
    assert posterior.converged
    assert "has not converged" in str(short)
    assert np.array_equal(short.chain, sample(gaussian, ranges, start, 32, 60).chain)


def test_error_measures_by_hand():
    model, data = [5, 110, 150], [0, 100, 200]
    assert measures.median_relative_error(model, data) == pytest.approx(0.1)
    assert measures.mape(model, data) == pytest.approx(35 / 3)
    assert measures.smape(model, data) == pytest.approx(200 * (1 + 10 / 210 + 50 / 350) / 3)
    assert measures.pooled_smape(model, data) == pytest.approx(200 * 65 / 565)
    assert measures.rmse(model, data) == pytest.approx(np.sqrt(2625 / 3))
    assert measures.r_squared(model, data) == pytest.approx(1 - 2625 / 20000)


def test_lmfit_reports_the_errors_of_linear_algebra_under_any_names():
    def renamed(theta):
        return line({"a": theta["lambda"], "b": theta["β 1"]})

    fit = pickle.loads(pickle.dumps(least_squares(renamed, {"lambda": WIDE, "β 1": WIDE, "c": 1})))
    _, covariance = np.polyfit(X, Y, 1, cov=True)
    np.testing.assert_allclose(fit.result.covar, covariance[::-1, ::-1], rtol=1e-5)
    assert "C(lambda_, " in lmfit.fit_report(fit.result)


@pytest.mark.parametrize(
    "slip",
    [
        lambda theta: np.concatenate([line(theta), line(theta)]),
        lambda theta: line(theta).ravel(),
        lambda theta: line(theta).T,
        lambda theta: line(theta)[0],
        lambda theta: [line(theta), line(theta)[:, :5]],
        lambda theta: theta["a"] + theta["b"] * X - Y,
        lambda theta: theta["a"][:, None] - theta["b"],
    ],
)
def test_a_function_that_loses_the_batch_is_refused(slip):
    with pytest.raises(EpilibError, match="axis=-1"):
        least_squares(slip, {"a": WIDE, "b": WIDE})


def test_sobol_and_mcmc_refuse_such_a_function_too():
    ranges = {"a": (0, 1), "b": (0, 1)}
    with pytest.raises(EpilibError, match="axis=-1"):
        sobol(lambda theta: {"y": line(theta).ravel()}, ranges, 16)
    with pytest.raises(EpilibError, match="axis=-1"):
        sample(lambda theta: np.sum(line(theta)), ranges, {"a": 0.5, "b": 0.5}, 8, 10)


@pytest.mark.parametrize(("start", "truth"), [(5e-9, 4e-9), (5e-11, 4e-11), (5e-9, 2e-8)])
@pytest.mark.parametrize("g", [0.2, Free(0.22, 0, 1)])
def test_a_tiny_parameter_is_fitted_between_wide_bounds(start, truth, g):
    def infected(theta):
        values = {"N": 1e6, "gamma": theta["b"] * 0.4 / truth, "alpha": theta["g"]}
        return np.log(simulate(SIR, values, {"I": 1000}, 60, ["I"], flag_failures=True)["I"])

    data = infected({"b": truth, "g": 0.2})
    fit = least_squares(lambda theta: infected(theta) - data, {"b": Free(start, 0, 1), "g": g})
    assert [fit.values["b"] / truth, fit.values["g"]] == pytest.approx([1, 0.2], rel=1e-5)
    assert fit.result.params["b"].value == fit.values["b"]
    assert fit.at_bound == []


def test_a_small_estimate_is_not_on_a_bound_of_zero_and_has_its_own_interval():
    def scaled(theta):
        return line({"a": theta["a"], "b": 1e4 * theta["b"]})

    fit = least_squares(scaled, {"a": WIDE, "b": Free(0.5, 0, 1)})
    assert fit.at_bound == []
    found, twin = likelihood_interval(scaled, fit, "b"), stats.linregress(X, Y)
    expected = stats.t.interval(0.95, 38, twin.slope, twin.stderr)
    assert (1e4 * found.low, 1e4 * found.high) == pytest.approx(expected, abs=0.02 * twin.stderr)
    falling = least_squares(lambda theta: scaled(theta) + 5 * X, {"a": WIDE, "b": Free(0.5, 0, 1)})
    assert falling.at_bound == ["b"]


def test_the_only_free_parameter_has_a_profile():
    fit = least_squares(line, {"a": 2, "b": WIDE})
    expected = [np.sum((2 + b * X - Y) ** 2) for b in (2, 3, 4)]
    assert profile(line, fit, "b", [2, 3, 4]).sse.tolist() == pytest.approx(expected)


def test_a_series_has_sobol_indices_by_day():
    def series(x):
        return {"y": np.column_stack([0 * x["a"], x["a"], x["a"] + 2 * x["b"]]), "last": x["b"]}

    indices = sobol(series, {"a": (0, 1), "b": (0, 1)}, 512)
    first_order = indices[indices.order == "S1"].value.tolist()
    known = [np.nan, np.nan, 1, 0, 0.2, 0.8, 0, 1]
    assert first_order == pytest.approx(known, abs=0.02, nan_ok=True)
    assert indices.day.dropna().unique().tolist() == [0, 1, 2]
