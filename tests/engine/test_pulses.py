"""What an adaptive solver is apt to get wrong: pulses, thresholds, troughs and long runs."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import gammaln, i0e

from epilib.engine import (
    Flow,
    Model,
    Parameter,
    SolverError,
    Strata,
    Tracker,
    duration,
    logistic,
    people,
    piecewise,
    rate,
    share,
    simulate,
    steps,
)

SIR = Model(
    "SIR",
    dict.fromkeys("SIR", ""),
    {"N": people(""), "beta": rate(""), "g": rate(""), "m": Parameter("", "people/day")},
    {
        "infection": Flow("S", "I", "beta * S * contacts(I / N)"),
        "recovery": Flow("I", "R", "g * I"),
        "imports": Flow("S", "I", "m * S / N"),
    },
)
VALUES = {"N": 1e6, "beta": 0.3, "g": 0.1, "m": 0}


@cache
def campaign(formula):
    """S falls by the exponential of the integral of `formula`, which is scaled by the rate k."""
    parameters = {
        "k": rate(""),
        "c": duration(""),
        "w": duration(""),
        "a": share(""),
        "b": share(""),
    }
    flows = {"jab": Flow("S", "V", f"k * S * ({formula})")}
    clock = {"age": Tracker("", "1", "day")} if "age" in formula else {}
    return Model("campaign", dict.fromkeys("SV", ""), parameters, flows, trackers=clock)


# Pulses around day c, and their areas in units of w.
SHAPES = {
    "c <= t < c + w": 1,
    "(t > c) - (t > c + w)": 1,
    "1 if t > c and not t > c + w else 0": 1,
    "(t - c) * (c + w - t) > 0": 1,
    "abs(t - c) < w": 2,
    "max(0, 1 - abs(t - c) / w)": 1,
    "max(0, min(1, (t - c) / w, (c + 3 * w - t) / w))": 2,
    "max(0, 1 - ((t - c) / w)**2)": 4 / 3,
    "exp(-((t - c) / w)**2)": np.sqrt(np.pi),
    "exp(-(t * t - 2 * c * t + c * c) / w**2)": np.sqrt(np.pi),
    "exp(-((t - c) / w)**8)": 2 * np.exp(gammaln(9 / 8)),
    "exp(-abs(t - c) / w)": 2,
    "1 / (1 + ((t - c) / w)**2)**4": 5 * np.pi / 16,
    "tanh((t - c) / w * 9) - tanh((t - c - w) / w * 9)": 2,
    "floor(t / c) * (t < c + w)": 1,
    "(t % c < w) * (w < t < 1.5 * c)": 1,
}


@pytest.mark.parametrize(("formula", "area"), SHAPES.items())
@example(c=455.95703125, w=0.0546875)  # a step ends within rounding of c
@given(c=st.floats(150, 600), w=st.floats(0.05, 5))
def test_no_pulse_is_stepped_over_in_a_rate_or_in_a_schedule(formula, area, c, w):
    in_rate, plain = campaign(formula), campaign("1")
    values = {"k": 1 / (area * w), "c": c, "w": w, "a": 0, "b": 0}
    schedule = piecewise(f"k * ({formula})", [], k=[values["k"]], c=[c], w=[w])
    for model, given_values in (in_rate, values), (plain, values | {"k": schedule}):
        run = simulate(model, given_values, {"S": 1e6}, [0, 1000])
        assert run["S"][-1] == pytest.approx(1e6 / np.e, rel=2e-6)


@pytest.mark.parametrize("formula", ["c <= t < c + w", "max(0, min(1, (t - c) / w))"])
def test_a_landmark_may_fall_on_the_end_of_a_step_or_of_the_run(formula):
    values = {"k": 1, "c": 0.125, "w": 0.875, "a": 0, "b": 0}
    run = simulate(campaign(formula), values, {"S": 1}, 1, max_step=1 / 16)
    assert -np.log(run["S"][-1]) == pytest.approx(0.875 / (2 if "max" in formula else 1))


def test_each_run_of_a_batch_and_each_region_gets_its_own_pulse():
    days, model = np.linspace(100, 900, 40), campaign("c <= t < c + w")
    values = {"k": 10, "c": days, "w": 0.1, "a": 0, "b": 0}
    for strata in None, Strata(np.ones(40), travel=np.zeros((40, 40))):
        run = simulate(model, values, {"S": 1}, [0, 1000], strata=strata)
        np.testing.assert_allclose(run["S"][:, -1], 1 / np.e, rtol=1e-6)


def test_pulses_that_repeat_or_that_two_schedules_or_a_tracker_make():
    values = {"k": 1, "c": 200, "w": 0.5, "a": 0, "b": 0}
    on_and_off = {"a": logistic(0, 1, 200, 100), "b": logistic(1, 0, 200.5, 100)}
    for model, changes, integral in [
        (campaign("t % 365 > 364.5"), {}, 1),
        (campaign("exp(5000 * (cos(2 * pi * t / 365) - 1))"), {}, 2.5 * 365 * i0e(5000)),
        (campaign("a * b"), on_and_off, 0.5),
        (campaign("c < age < c + w"), {}, 0.5),
    ]:
        run = simulate(model, values | changes, {"S": 1}, [0, 1000])
        assert -np.log(run["S"][-1]) == pytest.approx(integral, rel=1e-6)


def test_a_pulse_of_imports_starts_an_epidemic_alone_as_in_a_batch():
    imports = piecewise("top * max(0, 1 - ((t - 37) / 7)**2)", [], top=[1])
    alone = simulate(SIR, VALUES | {"m": imports}, {}, 400)["R"]
    batch = simulate(SIR, VALUES | {"m": imports, "beta": [0.3, 0.5]}, {}, 400)["R"]
    assert alone[-1] == pytest.approx(940_480, abs=2)  # the final size for R0 = 3
    np.testing.assert_allclose(alone, batch[0], rtol=1e-5, atol=1e-6)


@pytest.mark.parametrize("lockdown", [300, 2000])
def test_the_wave_after_a_deep_trough_comes_on_time(lockdown):
    phases = [(0, 30, 0.5), (30, 30 + lockdown, 0.01), (30 + lockdown, 3 * lockdown, 0.5)]
    state = [1e6 - 10, np.log(10)]  # in logarithms, the trough is no harder than the rest
    for first, last, beta in phases:
        twin = solve_ivp(
            lambda t, y, beta=beta: [-beta * y[0] * np.exp(y[1]) / 1e6, beta * y[0] / 1e6 - 0.2],
            (first, last), state, dense_output=True, rtol=1e-11, atol=1e-11, max_step=5,
        )  # fmt: skip
        state = twin.y[:, -1]
    values = VALUES | {"g": 0.2, "beta": steps([30, 30 + lockdown], [0.5, 0.01, 0.5])}
    run = simulate(SIR, values, {"I": 10}, 3 * lockdown)
    expected = np.exp(twin.sol(run.days[30 + lockdown :])[1])
    assert expected[0] < 1e-18 and expected.max() > 1e4
    np.testing.assert_allclose(run["I"][30 + lockdown :], expected, rtol=1e-4)


def test_a_strain_is_followed_through_its_trough_while_the_other_thrives():
    strata, beta = Strata([1e6, 1e6], np.eye(2)), steps([300], [[0, 0.2], [0.4, 0.2]])
    run = simulate(SIR, VALUES | {"g": 0.2, "beta": beta}, {"I": 1}, 600, strata=strata)
    assert run["I"][0, -1] == pytest.approx(1, rel=1e-3)


def test_atol_and_max_step_are_obeyed():
    job = SIR, VALUES | {"beta": 0}, {"I": 1}, [0, 400]
    exact = pytest.approx(np.exp(-40), rel=1e-5, abs=0)
    assert simulate(*job)["I"][-1] == exact
    assert simulate(*job, atol=1e-3)["I"][-1] != exact
    assert simulate(*job, atol=1e-3, max_step=0.5)["I"][-1] == exact


def test_a_long_run_does_not_count_as_a_stalled_one():
    job = SIR, VALUES | {"beta": 0, "g": 1e-4}, {"I": 1}, [0, 5000]
    assert simulate(*job, step=0.01)["I"][-1] == pytest.approx((1 - 1e-6) ** 500_000, rel=1e-9)
    assert simulate(*job, max_step=0.01)["I"][-1] == pytest.approx(np.exp(-0.5))


def test_doses_stop_when_nobody_is_left():
    model = replace(SIR, flows={"doses": Flow("S", "R", "m * (S > 0)")})
    run = simulate(model, VALUES | {"m": 3e4}, {}, 50)
    np.testing.assert_allclose(run["S"], np.maximum(1e6 - 3e4 * run.days, 0), atol=0.02)


def test_a_threshold_that_switches_without_end_is_refused_and_a_fixed_step_follows_it():
    capped = Flow("S", "I", "beta * (I < N / 100) * S * I / N")
    job = replace(SIR, flows=SIR.flows | {"infection": capped}), VALUES, {"I": 10}, 100
    with pytest.raises(SolverError, match="give a fixed step"):
        simulate(*job)
    assert simulate(*job, step=0.01)["I"][-1] == pytest.approx(1e4, rel=0.003)
    assert simulate(*job, replicates=3)["I"][:, -1] == pytest.approx(1e4, rel=0.01)
