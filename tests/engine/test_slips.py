"""What new users get wrong, or write in another way: each gives the right answer or a refusal."""

import datetime
import signal
import threading
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epilib import EpilibError, engine
from epilib.engine import (
    Flow,
    Model,
    Parameter,
    SolverError,
    Strata,
    interpolated,
    logistic,
    people,
    rate,
    simulate,
    spline,
    steps,
)

SIR = Model(
    "SIR",
    {"S": "susceptible", "I": "infectious", "R": "recovered"},
    {"N": people("all"), "b": rate("spread"), "g": rate("cure")},
    {"infection": Flow("S", "I", "b * S * contacts(I / N)"), "recovery": Flow("I", "R", "g * I")},
    infected=["I"],
)
VALUES, TEN = {"N": 1e6, "b": 0.4, "g": 0.2}, {"I": 10}
DATES = pd.date_range("2020-03-01", periods=61)


def with_flows(**rates):
    return replace(
        SIR, flows=SIR.flows | {k: replace(SIR.flows[k], rate=v) for k, v in rates.items()}
    )


@pytest.mark.parametrize(
    "spans",
    [
        lambda days: pd.to_timedelta(days, "D"),
        lambda days: pd.Series(pd.to_timedelta(days, "D")),
        lambda days: 24 * np.array(days, "m8[h]"),
        lambda days: [datetime.timedelta(day) for day in days],
    ],
)
def test_time_spans_are_read_as_days(spans):
    def results(kind):
        ten, forty = kind([10, 40])
        schedules = (
            steps(kind([10]), [0.4, 0.1]),
            logistic(0.4, 0.1, ten, 1),
            spline(ten, forty, [0.4, 0.3, 0.2, 0.1]),
        )
        runs = [simulate(SIR, VALUES | {"b": b}, TEN, kind([0, 30]))["I"] for b in schedules]
        r0 = engine.reproduction_number(SIR, VALUES | {"b": schedules[2]}, day=ten)
        return np.hstack([*runs, r0, simulate(SIR, VALUES, TEN, ten)["I"]])

    np.testing.assert_array_equal(results(spans), results(list))


@pytest.mark.parametrize("dates", [DATES, DATES.to_numpy(), DATES.date, DATES.tz_localize("UTC")])
def test_dates_are_refused_wherever_days_go(dates):
    for slip in (
        lambda: simulate(SIR, VALUES, TEN, dates),
        lambda: simulate(SIR, VALUES, TEN, dates[-1]),
        lambda: steps(dates[:1], [0.4, 0.1]),
        lambda: logistic(0.4, 0.1, dates[0], 1),
        lambda: steps([10], [0.4, 0.1])(dates),
        lambda: engine.reproduction_number(SIR, VALUES, day=dates[0]),
    ):
        with pytest.raises(EpilibError, match="holds dates"):
            slip()


@pytest.mark.parametrize("options", [{"step": 1e-9}, {"step": 1e-9, "replicates": 1}])
def test_ctrl_c_stops_a_solve_that_would_take_hours(options):
    simulate(SIR, VALUES, TEN, 0, **options)  # compiled beforehand
    before = threading.active_count()
    main = threading.main_thread().ident
    if not hasattr(signal, "pthread_kill") or threading.get_ident() != main:
        pytest.skip("needs to signal its own thread")
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, signal.pthread_kill, [main, signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            simulate(SIR, VALUES, TEN, 1000, **options)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, handler)
    assert threading.active_count() == before


@pytest.mark.parametrize("rtol", [1e-8, 1e-5])
def test_a_running_total_never_falls_in_a_long_tail(rtol):
    fading = engine.piecewise("top * exp(-t / 20)", [], top=[np.linspace(0.5, 3, 40)])
    totals = ["infection", "recovery", "R", "I + R", "N - S", "R / N"]
    for b in fading, np.linspace(0.3, 3, 40):
        run = simulate(SIR, VALUES | {"b": b}, TEN, 1000, [*totals, "S"], rtol=rtol)
        assert min(np.diff(run[name]).min() for name in totals) >= 0
        assert np.diff(run["S"]).max() <= 0


def test_a_flow_that_really_turns_around_is_left_alone():
    run = simulate(with_flows(recovery="g * I * cos(t / 2)"), VALUES | {"b": 0}, TEN, 6, ["R"])
    assert run["R"] == pytest.approx(10 - 10 * np.exp(-0.4 * np.sin(run.days / 2)), rel=1e-5)


def test_shares_are_not_added_up():
    model = replace(SIR, parameters=SIR.parameters | {"everyone": people("of all ages")})
    strata = Strata([4e5, 6e5], [[2, 1], [1, 1]])

    def summed(*outputs):
        values = {"b": 0.4, "g": 0.2, "everyone": 1e6}
        return simulate(model, values, TEN, 200, outputs, strata=strata, sum_over="age")

    for share in "R / N", "100 * (1 - S / N)", "b * contacts(I / N)":
        with pytest.raises(EpilibError, match="cannot be added up"):
            summed(share)
    run = summed("R", "R / everyone", "R / N > 0.5", "b * S * contacts(I / N)")
    assert run["R / everyone"] == pytest.approx(run["R"] / 1e6)
    assert run["R / N > 0.5"][-1] == 2


@pytest.mark.parametrize(
    "rates",
    [
        {"recovery": "I / 5"},
        {"recovery": "g * I / 2 + 0.1 * I"},
        {"recovery": "min(g * I, 1000 * I) + 0 * exp(-t / 30)"},
        {"infection": "0.4 * S * I / N"},
        {"infection": "4e-7 * S * I"},
    ],
)
def test_a_number_in_a_rate_may_carry_a_unit(rates):
    found = simulate(with_flows(**rates), VALUES, TEN, 60)["I"]
    assert found == pytest.approx(simulate(SIR, VALUES, TEN, 60)["I"], rel=1e-6)


@pytest.mark.parametrize(
    "infection", ["0.5 * b * S * I", "b * S * (0.5 * I + 0.1 * R)", "b * g * I / 5"]
)
def test_a_number_does_not_hide_a_wrong_unit(infection):
    with pytest.raises(EpilibError, match="it must be in people/day"):
        with_flows(infection=infection)


def test_a_dated_series_is_refused_as_a_rate_and_followed_as_a_schedule():
    b = pd.Series(np.linspace(0.4, 0.1, 61), DATES)
    with pytest.raises(EpilibError, match=r"interpolated\(series\)"):
        simulate(SIR, VALUES | {"b": b}, TEN, 60)
    earlier = pd.concat([pd.Series(9.0, DATES - pd.Timedelta(days=61)), b])
    for schedule in (
        interpolated(b),
        interpolated(b.to_numpy()),
        interpolated(b.mask(b.between(0.2, 0.3))[::-1]),
        interpolated([0.4, 0.1], [0, 60]),
        interpolated(earlier, start="2020-03-01"),
    ):
        run = simulate(SIR, VALUES | {"b": schedule, "g": 0.1}, TEN, 60)
        assert run["I"][-1] == pytest.approx(54_569.68, abs=0.01)
    assert interpolated(b)([-5, 70]) == pytest.approx([0.4, 0.1])


def test_a_region_without_people_stays_empty():
    counted = replace(SIR, parameters={k: rate(k) for k in "bg"}, definitions={"N": "S + I + R"})
    job = {"b": 0.4, "g": 0.2}, {"I": [10, 0]}, 400
    strata = Strata([1e4, 0], travel=[[0, 5], [5, 0]])
    runs = [simulate(model, *job, strata=strata) for model in (SIR, counted)]
    runs.append(simulate(SIR, job[0] | {"N": [1e4, 0]}, *job[1:]))
    for run in runs:
        assert run["R"][:, -1] == pytest.approx([7971.54, 0], abs=0.005)
    assert not simulate(SIR, *job, strata=strata, replicates=2)["R"][:, 1].any()


def test_the_advice_on_doses_that_run_out_of_people_works():
    def vaccinating(doses, **options):
        flows = {"doses": Flow("S", "R", doses), "waning": Flow("R", "S", "R / 200")}
        parameters = SIR.parameters | {"d": Parameter("doses", "people / day")}
        model = replace(SIR, parameters=parameters, flows=SIR.flows | flows)
        return simulate(model, VALUES | {"d": 2e4}, TEN, 365, **options)

    for doses, options in ("d * (S > 0)", {}), ("d * (S > 0)", {"step": 0.01}), ("d", {}):
        with pytest.raises(SolverError, match=r"failed: S .*'doses'.* min\(d, 100 \* S\)"):
            vaccinating(doses, **options)
    # In the end everyone whose immunity wanes is vaccinated within a hundredth of a day.
    assert vaccinating("min(d, 100 * S)")["S"][-1] == pytest.approx(1e6 / 20_001, rel=1e-4)


def test_the_compartment_that_goes_negative_is_named_in_any_lane():
    with pytest.raises(SolverError, match="Run 11 of 12 of SIR failed: I went negative"):
        simulate(SIR, VALUES | {"g": [0.2] * 11 + [3]}, TEN, 10, step=1)


@pytest.mark.parametrize(
    "slip",
    [
        lambda: simulate(SIR, [1e6, 0.4, 0.2], TEN, 10),
        lambda: simulate(SIR, VALUES, [990, 10, 0], 10),
        lambda: simulate(SIR, VALUES, None, 10),
        lambda: simulate("SIR", VALUES, TEN, 10),
        lambda: simulate(SIR, VALUES, TEN, "ten"),
        lambda: simulate(SIR, VALUES, TEN, 1.6e18),
        lambda: simulate(SIR, VALUES, TEN, 10, step="1"),
        lambda: simulate(SIR, VALUES, TEN, 10, rtol=None),
        lambda: simulate(SIR, VALUES, TEN, 10, strata=[1e3, 1e3]),
        lambda: simulate(SIR, VALUES | {"b": [[1, 2], [3]]}, TEN, 10),
        lambda: simulate(SIR, VALUES | {"b": lambda t: 0.4}, TEN, 10),
        lambda: simulate(SIR, VALUES | {"b": 1j}, TEN, 10),
        lambda: simulate(SIR, VALUES | {"g": np.timedelta64(5, "D")}, TEN, 10),
        lambda: simulate(SIR, VALUES | {"b": steps([5], ["early", 0.1])}, TEN, 10),
        lambda: steps(10, [0.4, 0.1]),
        lambda: steps([10], 0.4),
        lambda: steps(["2020-03-01"], [0.4, 0.1]),
        lambda: steps([10], [[1, 2], [1, 2, 3]]),
        lambda: spline(0, 10, 0.4),
        lambda: interpolated([0.4, 0.1], [0, 1, 2]),
        lambda: Strata(["many"], [[1]]),
        lambda: Strata([1, 1], travel=[[0, 1], [1]]),
        lambda: replace(SIR, parameters=["N", "b", "g"]),
        lambda: replace(SIR, parameters=VALUES),
        lambda: replace(SIR, flows={"recovery": ("I", "R", "g * I")}),
        lambda: replace(SIR, flows=[Flow("I", "R", "g * I")]),
        lambda: with_flows(recovery=lambda g, I: g * I),
        lambda: with_flows(recovery="exp(g, I)"),
        lambda: with_flows(recovery="min()"),
        lambda: engine.reproduction_number(SIR, [0.4, 0.2]),
        lambda: engine.basic_reproduction_number("SIR"),
    ],
)
def test_a_wrong_shape_or_type_gets_our_own_error(slip):
    with pytest.raises(EpilibError):
        slip()
