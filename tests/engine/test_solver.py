"""The solver against closed forms, and how it fails."""

import os
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest
from filelock import FileLock
from scipy.integrate import quad
from scipy.interpolate import BSpline
from scipy.special import expit, lambertw

from epilib import EpilibError
from epilib.engine import (
    Flow,
    Model,
    SolverError,
    compiling,
    logistic,
    piecewise,
    rate,
    simulate,
    spline,
    steps,
    tableau,
)
from epilib.models.brazil import SIR
from epilib.writing import write

DECAY = Model("decay", {"A": "", "B": ""}, {"k": rate("decay")}, {"loss": Flow("A", "B", "k * A")})
VALUES = {"N": 1e6, "gamma": 0.3, "alpha": 0.1}


@pytest.mark.parametrize("rtol", [1e-4, 1e-7, 1e-10])
def test_the_error_follows_the_tolerance_between_steps_too(rtol):
    days = np.linspace(0, 20, 173)
    run = simulate(DECAY, {"k": 0.4}, {"A": 1000}, days, rtol=rtol)
    np.testing.assert_allclose(run["A"], 1000 * np.exp(-0.4 * days), rtol=20 * rtol)


def test_a_batch_obeys_the_final_size_relation():
    r0 = np.linspace(1.2, 6, 37)
    run = simulate(SIR, VALUES | {"gamma": 0.1 * r0}, {"I": 1e-3}, [0, 5000], ["infection"])
    expected = 1 + lambertw(-r0 * np.exp(-r0)).real / r0
    np.testing.assert_allclose(run["infection"][:, -1] / 1e6, expected, rtol=1e-6)


def test_a_pulse_far_shorter_than_a_step_is_not_missed():
    run = simulate(DECAY, {"k": steps([50.3, 50.301], [0, 1000, 0])}, {"A": 1}, 100)
    assert run["A"][50] == 1
    assert run["A"][-1] == pytest.approx(np.exp(-1), rel=1e-7)


def test_a_piece_includes_its_first_day_even_the_last_of_the_run():
    run = simulate(DECAY, {"k": steps([0, 2, 4], [9, 1, 2, 3])}, {"A": 1}, 4, ["k"])
    assert run["k"].tolist() == [1, 1, 2, 2, 3]


@pytest.mark.parametrize(
    "schedule",
    [
        logistic(0.3, 0.01, 12, 0.8),
        spline(3, 25, [-2, -1, -4, -3, -2, -5], "log"),
        piecewise("level * exp(-(t - first) / 5)", [10], level=[0.2, 0.4], first=[0, 10]),
    ],
)
def test_decay_under_a_schedule_is_the_exponential_of_its_integral(schedule):
    integral = quad(schedule, 0, 30, points=schedule.breaks, epsabs=1e-12)[0]
    run = simulate(DECAY, {"k": schedule}, {"A": 1}, 30)
    assert run["A"][-1] == pytest.approx(np.exp(-integral), rel=1e-6)


def test_a_spline_is_scipys_inside_its_span_and_level_outside():
    weights, days = [0.5, -1, 2, 0, 1, -2], np.linspace(-10, 50, 121)
    expected = expit(BSpline(np.arange(-30, 61, 10), weights, 3)(np.clip(days, 0, 30)))
    np.testing.assert_allclose(spline(0, 30, weights, "logit")(days), expected)


@pytest.mark.filterwarnings("error")
def test_a_steep_logistic_does_not_overflow():
    cliff = logistic(0.2, 0, 500, 1e4)
    assert cliff([0, 1000]).tolist() == [0.2, 0]
    assert simulate(DECAY, {"k": cliff}, {"A": 1}, 5)["A"][-1] == pytest.approx(np.exp(-1))


def test_euler_steps_are_the_difference_equation():
    run = simulate(DECAY, {"k": 0.4}, {"A": 1}, 10, step=0.25)
    np.testing.assert_allclose(run["A"], 0.9 ** (4 * np.arange(11)), rtol=1e-13)


def test_the_number_of_cores_does_not_change_a_bit(monkeypatch):
    values, results = VALUES | {"gamma": np.linspace(0.1, 1, 150)}, []
    for jobs in "1", "3":
        monkeypatch.setenv("EPILIB_JOBS", jobs)
        results.append(simulate(SIR, values, {"I": 1}, 100)["I"])
    assert np.array_equal(*results)


def test_a_batch_takes_its_shape_from_broadcasting():
    rates, sizes = np.array([[0.1], [0.2]]), np.array([1, 2, 3])
    run = simulate(DECAY, {"k": rates}, {"A": sizes}, 5)
    np.testing.assert_allclose(run["A"][..., -1], sizes * np.exp(-5 * rates), rtol=1e-7)


@pytest.mark.parametrize(
    ("rates", "options"), [([0.1, 1e13, 0.2], {}), ([0.1, 3, 0.2], {"step": 1})]
)
def test_a_failed_run_raises_or_is_flagged_and_spares_its_neighbours(rates, options):
    with pytest.raises(SolverError, match="Run 1 of 3"):
        simulate(DECAY, {"k": rates}, {"A": 1}, 5, **options)
    run = simulate(DECAY, {"k": rates}, {"A": 1}, 5, flag_failures=True, **options)
    assert run.failed.tolist() == [False, True, False]
    assert np.isnan(run["A"][1]).all()
    alone = simulate(DECAY, {"k": 0.2}, {"A": 1}, 5, **options)
    np.testing.assert_allclose(run["A"][2], alone["A"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"values": {"N": 1, "gamma": 1}}, r"needs a value for 'alpha' \(removal rate\)"),
        ({"values": VALUES | {"gama": 1}}, "'gama'. Did you mean 'gamma'"),
        ({"values": VALUES | {"alpha": [0.1, -1]}}, "'alpha'.*not -1"),
        ({"values": VALUES | {"alpha": np.nan}}, "'alpha'.*not nan"),
        ({"values": VALUES | {"alpha": steps([3], [0.1, -2])}}, "'alpha'.*not -2"),
        ({"values": VALUES | {"alpha": logistic(1, -1, 3, 5)}}, "'alpha'"),
        ({"values": VALUES | {"alpha": "fast"}}, "'alpha' must be a number"),
        ({"values": VALUES | {"alpha": [1, 2], "gamma": [1, 2, 3]}}, "do not broadcast"),
        ({"initial": {"X": 1}}, "Unknown compartment of SIR 'X'"),
        ({"initial": {"I": 2e6}}, "'S' cannot start at -1e"),
        ({"days": [3, 1]}, "rising order"),
        ({"outputs": ["Z"]}, "Unknown symbol 'Z'"),
        ({"sum_over": "age"}, "Cannot sum over 'age'"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    with pytest.raises(EpilibError, match=message):
        simulate(**{"model": SIR, "values": VALUES, "initial": {"I": 1}, "days": 10} | change)


KERNEL = """
from epilib.engine import compiling
source = "from numba import njit\\n@njit('f8(f8)', cache=True)\\ndef compiled(x): return 2 * x"
double = compiling.load(source)
print(double(21), sum(double.stats.cache_hits.values()))
"""


def test_the_compile_cache_survives_a_race_and_damage(tmp_path):
    def start(cache=tmp_path):
        environment = os.environ | {"EPILIB_CACHE": str(cache)}
        command = [sys.executable, "-c", KERNEL]
        return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)

    racing = [start(), start()]
    assert sorted(process.communicate()[0] for process in racing) == ["42.0 0\n", "42.0 1\n"]
    [code] = tmp_path.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:200] + bytes(2000) + code.read_bytes()[2200:])
    (tmp_path / "a file").touch()
    damaged, unwritable = start(), start(cache=tmp_path / "a file")
    assert damaged.communicate()[0] == unwritable.communicate()[0] == "42.0 0\n"


@pytest.mark.parametrize(
    ("state", "first"),
    [("free", "integrator"), ("compiling", "sampler"), ("loading", "integrator")],
)
def test_one_solver_is_compiled_while_another_process_compiles_the_other(
    tmp_path, monkeypatch, state, first
):
    def stop(source):
        raise LookupError(source)

    monkeypatch.setenv("EPILIB_CACHE", str(tmp_path))
    monkeypatch.setattr(compiling, "load", stop)
    folder = compiling._folder(compiling._source("integrator"))
    if state == "loading":
        write(folder / "seal", "")
    lock = nullcontext() if state == "free" else FileLock(folder.with_suffix(".lock"))
    with lock, pytest.raises(LookupError) as asked:
        compiling.entry_point.__wrapped__("integrator")
    assert asked.value.args == (compiling._source(first),)


def test_the_runge_kutta_coefficients_have_their_orders():
    """Butcher's conditions: each rooted tree's weight is the inverse of its density."""
    a, c = np.pad(tableau.WEIGHTS, [(0, 0), (0, 1)]), tableau.NODES
    trees = {
        1: [(c**0, 1)],
        2: [(c, 2)],
        3: [(c**2, 3), (a @ c, 6)],
        4: [(c**3, 4), (c * (a @ c), 8), (a @ c**2, 12), (a @ a @ c, 24)],
        5: [(c**4, 5), (c**2 * (a @ c), 10), (c * (a @ c**2), 15), (c * (a @ a @ c), 30)],
    }
    trees[5] += [((a @ c) ** 2, 20), *((a @ weight, 5 * density) for weight, density in trees[4])]
    assert a.sum(axis=1) == pytest.approx(c, abs=1e-13)
    for order, conditions in trees.items():
        for weight, density in conditions:
            assert a[-1] @ weight == pytest.approx(1 / density, abs=1e-13)
            if order < 5:
                assert tableau.ERROR @ weight == pytest.approx(0, abs=1e-13)
                inside = np.eye(4)[order - 1] / density  # the factors of x, x², x³ and x⁴
                assert weight @ tableau.DENSE == pytest.approx(inside, abs=1e-12)
