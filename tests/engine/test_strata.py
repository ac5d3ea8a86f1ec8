"""Age bands, regions and travel: facts that must hold for any population."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.integrate import solve_ivp

from epilib import EpilibError
from epilib.data.demography import SETTINGS, Demography
from epilib.engine import Strata, reproduction_number, simulate, steps
from epilib.models import brazil, ita
from epilib.papers.ita.params import Scenario
from epilib.papers.ita.scenarios import Experiment
from epilib.papers.ita.travel import by_distance, commuting
from epilib.params import load_params

seeds = st.integers(0, 10**6)
every_model = pytest.mark.parametrize("model", ita.MODELS.values(), ids=ita.MODELS)
DISEASE = load_params("ita").disease


def world(model, seed, regions=4, ages=3):
    random = np.random.default_rng(seed)
    values = {name: random.uniform(0.05, 0.7) for name in model.parameters}
    people = random.uniform(1e3, 1e6, (regions, ages))
    contacts, travel = (
        random.uniform(0, 4, (ages, ages)),
        random.uniform(0, 500, (regions, regions)),
    )
    return values, people, contacts, travel


def small_country(people=((300e3, 500e3, 200e3),)):
    matrices = np.random.default_rng(0).uniform(0.1, 2, (4, 3, 3))
    pyramid = pd.DataFrame(people, columns=[0, 20, 55])
    return Demography(pyramid, np.array([0, 20, 55]), dict(zip(SETTINGS, matrices, strict=True)))


@every_model
@settings(max_examples=8)
@given(seed=seeds)
def test_people_are_conserved_and_never_negative(model, seed):
    values, people, contacts, travel = world(model, seed)
    first = np.zeros_like(people)
    first[0, 1] = 10
    run = simulate(model, values, {"I": first}, 300, strata=Strata(people, contacts, travel))
    np.testing.assert_allclose(sum(run.values()), people[..., None] * np.ones(301), rtol=1e-9)
    assert np.min([*run.values()]) >= 0
    assert (run["R"][..., -1] > 0).all()  # it reached every band of every region


@every_model
@settings(max_examples=5)
@given(seed=seeds)
def test_one_band_or_one_region_is_the_plain_model(model, seed):
    values, *_ = world(model, seed)
    plain = simulate(model, values, {"S": 1e6 - 5, "I": 5}, 100)
    one_band, one_region = Strata([1e6], [[1.0]]), Strata([1e6], travel=[[7.0]])
    for strata in one_band, one_region, Strata([[1e6]], [[1.0]], [[0.0]]):
        run = simulate(model, values, {"I": 5}, 100, strata=strata, sum_over=strata.axes)
        np.testing.assert_allclose([*run.values()], [*plain.values()], rtol=1e-6, atol=1e-6)


def test_ages_regions_births_and_changing_contacts_follow_a_twin():
    model = ita.with_vital_dynamics(ita.SIR)
    v, people, contacts, travel = world(model, 3)
    v |= {"Lambda": 0.002, "mu_eq": np.array([0.001, 0.002, 0.003]), "T_C": 0.05}
    trips = travel[:, :, None] * (people / people.sum(1, keepdims=True))[:, None]
    swapped = (trips + trips.transpose(1, 0, 2)) / 2

    def twin(t, y):
        S, I, R, _ = state = y.reshape(4, 4, 3)
        N = S + I + R
        new = v["beta"] * S * ((I / N) @ (contacts if t < 10 else contacts / 4).T)
        dying = v["gamma"] * v["T_C"] / (1 - v["T_C"]) * I
        change = np.array([-new, new - v["gamma"] * I - dying, v["gamma"] * I, dying])
        shares = state[:3] / N
        change[:3] += np.einsum("imk,cmk->cik", swapped, shares) - swapped.sum(1) * shares
        change[:3] -= v["mu_eq"] * state[:3]
        change[0, :, 0] += v["Lambda"] * N.sum(1)
        return change.ravel()

    first = np.eye(4, 3) * 20
    strata = Strata(people, steps([10], [contacts, contacts / 4]), travel)
    run = simulate(model, v, {"I": first}, 40, strata=strata)
    start = np.array([people - first, first, 0 * first, 0 * first]).ravel()
    expected = solve_ivp(twin, (0, 40), start, t_eval=run.days, rtol=1e-11, atol=1e-9).y
    np.testing.assert_allclose(
        np.reshape([*run.values()], expected.shape), expected, rtol=1e-5, atol=1e-5
    )


def test_cumulative_cases_keep_those_who_later_die_of_other_causes():
    model = ita.with_vital_dynamics(ita.SIR)
    values = {"beta": 0.5, "gamma": 0.1, "T_C": 0.1, "Lambda": 0.01, "mu_eq": 0.01}
    run = simulate(model, values, {"S": 1e4, "I": 3}, 200, ["M", "infection"])
    np.testing.assert_allclose(run["M"], 3 + run["infection"], rtol=1e-9)


def test_a_batch_of_regional_runs_equals_each_alone():
    values, people, _, travel = world(ita.SIR, 5)
    strata, betas = Strata(people[:, 0], travel=travel), np.linspace(0.5, 1, 19)[:, None]
    batch = simulate(ita.SIR, values | {"beta": betas}, {"I": [1, 0, 0, 0]}, 60, strata=strata)
    alone = simulate(ita.SIR, values | {"beta": betas[17]}, {"I": [1, 0, 0, 0]}, 60, strata=strata)
    np.testing.assert_allclose(batch["I"][17], alone["I"], rtol=1e-6, atol=1e-8)


def test_an_empty_band_or_region_stays_empty():
    people = small_country([(300e3, 0, 200e3), (0, 0, 0), (1e3, 1e3, 1e3)])
    experiment = Experiment(ita.SEAIR, DISEASE, people, np.full((3, 3), 50.0))
    cases = experiment.run(2.5, [10, 0, 0], 400, ["M"])["M"][..., -1]
    assert ((cases > 0) == (people.population > 0)).all()


@pytest.mark.parametrize(("r0", "grows"), [(0.97, False), (1.03, True)])
def test_beta_from_r0_puts_the_threshold_at_one(r0, grows):
    run = Experiment(ita.SEAHIR_Q, DISEASE, small_country()).run(
        r0, 1e-3, 400, ["I"], sum_over="age"
    )
    assert (run["I"][-1] > run["I"][200]) == grows


def test_a_chain_is_its_scenarios_one_after_the_other():
    experiment = Experiment(ita.SEAHIR_Q, DISEASE, small_country())
    free, strict = Scenario(label=""), Scenario(label="", school=0, test_symptomatic=0.5)
    states, strata = (
        ita.SEAHIR_Q.states,
        Strata(experiment.people.population, experiment.contacts(strict)),
    )
    chained = experiment.run(2.5, 100, 90, states, {0: free, 30: strict})
    values = experiment.values | {"beta": experiment.beta(2.5), "x_I": 0.5}
    second = simulate(
        ita.SEAHIR_Q, values, experiment.run(2.5, 100, 30, states).last(states), 60, strata=strata
    )
    np.testing.assert_allclose(chained["D"][:, 30:], second["D"], rtol=1e-6)
    with pytest.raises(EpilibError, match="Testing needs SEAHIR-Q"):
        replace(experiment, model=ita.SEAIR).run(2.5, 100, 30, ["I"], strict)


def test_reciprocal_contacts_balance_and_keep_their_total():
    people = small_country()
    for name, matrix in people.reciprocal().items():
        meetings = people.population[:, None] * matrix
        np.testing.assert_allclose(meetings, meetings.T)
        assert meetings.sum() == pytest.approx(people.population @ people.contacts[name].sum(1))


def test_commuters_split_among_their_own_neighbours():
    borders = sparse.csr_array([[0, 1, 1, 0], [1, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0]])
    flows = commuting([1000, 300, 100, 50], borders, 0.1).toarray()
    np.testing.assert_allclose(flows, [[0, 75, 25, 0], [30, 0, 0, 0], [10, 0, 0, 0], [0] * 4])


def test_distant_trips_thin_out_and_all_arrive():
    degree = 6371 * np.pi / 180
    flows = by_distance([100, 200, 300], [0, 0, 0], [0, 1, 3], 0.1, degree).toarray()
    np.testing.assert_allclose(flows.sum(axis=1), [10, 20, 30])
    assert flows[0, 2] / flows[0, 1] == pytest.approx(np.exp(-2))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], np.ones((3, 3))), "2 age bands need a 2 by 2"),
        (([1, 2], -np.ones((2, 2))), "Contacts must be finite and not negative"),
        (([1, -2], np.ones((2, 2))), "population must be finite and not negative"),
        (([1, 2], None, np.ones((2, 3))), "2 by 2 travel"),
        (([1, 2], np.ones((2, 2)), np.ones((2, 2))), "by region and age"),
    ],
)
def test_strata_are_checked_for_shape_and_sign(arguments, message):
    with pytest.raises(EpilibError, match=message):
        Strata(*arguments)


def test_a_model_that_does_not_say_who_meets_whom_cannot_take_ages():
    strata, values = Strata([1e3, 1e3], np.eye(2)), {"gamma": 1, "alpha": 1}
    with pytest.raises(EpilibError, match="no contacts"):
        simulate(brazil.SIR, values, {"I": 1}, 5, strata=strata)
    with pytest.raises(EpilibError, match="exactly one contacts"):
        reproduction_number(brazil.SIR, values, strata)
