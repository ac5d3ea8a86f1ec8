"""Each declared model against its hand-written twin, and the conservation of people."""

from types import SimpleNamespace

import numpy as np
import pytest
import twins
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from epilib.engine import simulate
from epilib.models import brazil, cohorts, germany, ita, italy, italy_reviewed

PAIRS = {
    brazil.SI: twins.si,
    brazil.SIR: twins.sir,
    germany.SEIARD: twins.seiard,
    italy.SEIRD: twins.seird,
    italy_reviewed.SIRD: twins.sird,
    italy_reviewed.SEPIAHQRD: twins.sepiahqrd,
    italy_reviewed.SIDARTHE: twins.sidarthe,
    cohorts.COHORTS: twins.cohorts,
    ita.SIR: twins.ita_sir,
    ita.SEIR: twins.ita_seir,
    ita.SEAIR: twins.ita_seair,
    ita.SEAHIR: twins.ita_seahir,
    ita.SEAHIR_Q: twins.ita_seahir_q,
}
RANGES = {"1/day": (0.02, 0.6), "day": (2, 15), "1": (0.05, 0.8), "people": (1e4, 2e4)}


@pytest.mark.parametrize("model", PAIRS, ids=[twin.__name__ for twin in PAIRS.values()])
@settings(max_examples=4)
@given(seed=st.integers(0, 10**6))
def test_a_model_follows_its_twin_and_loses_nobody(model, seed):
    random = np.random.default_rng(seed)
    values = {name: random.uniform(*RANGES[p.unit]) for name, p in model.parameters.items()}
    people = np.r_[1e4, random.uniform(1, 100, len(model.compartments) - 1)]
    run = simulate(
        model, values, dict(zip(model.compartments, people, strict=True)), 30, rtol=1e-10
    )

    start, v = np.r_[people, np.zeros(len(model.trackers))], SimpleNamespace(**values)
    twin = solve_ivp(
        lambda t, y: PAIRS[model](y, v, t),
        (0, 30),
        start,
        "LSODA",
        run.days,
        rtol=1e-11,
        atol=1e-11,
    )
    np.testing.assert_allclose([*run.values()], twin.y, rtol=1e-6, atol=1e-6)
    np.testing.assert_allclose(
        sum(run[name] for name in model.compartments), people.sum(), rtol=1e-12
    )


def test_the_second_wave_has_beta_6_first_and_both_forms_of_fatality():
    theta = {
        "beta_5": 0.3,
        "beta_6": 0.2,
        "x_0": 50,
        "k": 1,
        "delta_0": 0.05,
        "delta_1": 0.01,
        "dat": 50,
        "mu": 1,
    }
    falling, rising = (germany.second_wave(theta, rising=flag) for flag in (False, True))
    assert falling["beta"]([0, 100]) == pytest.approx([0.2, 0.3])
    assert falling["delta"]([0, 100]) == pytest.approx([0.05, 0.01])
    assert rising["delta"](49) == pytest.approx(0.01 + 0.04 / (1 + np.exp(50 - 49)))


@pytest.mark.parametrize(
    ("shape", "first_decay"), [("rational", 1 - 0.3 * 15 / 45), ("exponential", np.exp(-0.3 * 15))]
)
def test_continuous_levels_leave_no_jump(shape, first_decay):
    starts, rhos = np.array([30, 45, 60]), [0.3, 0.1, 0.2]
    levels = italy.continuous_levels(shape, starts, 2.0, rhos)
    beta = italy.forced(shape, starts, levels, rhos)
    assert levels[:2] == pytest.approx([2, 2 * first_decay])
    assert beta(starts[1:] - 1e-9) == pytest.approx(beta(starts[1:]))


def test_a_phase_keeps_what_it_does_not_change():
    schedules = italy_reviewed.in_phases({1: {"a": 1, "b": 2}, 5: {"a": 3}, 9: {"b": 4}})
    assert [schedules[name]([4, 5, 9]).tolist() for name in "ab"] == [[1, 3, 3], [2, 2, 4]]
