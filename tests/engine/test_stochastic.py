"""Runs in whole people, against what probability theory says of them."""

from dataclasses import replace

import numpy as np
import pytest
from numba import njit
from scipy import stats
from scipy.linalg import expm

from epilib import EpilibError
from epilib.engine import (
    Flow,
    Model,
    Parameter,
    SolverError,
    Strata,
    Tracker,
    draws,
    logistic,
    people,
    piecewise,
    rate,
    simulate,
    steps,
)
from epilib.models import ita

SIR = Model(
    "SIR",
    dict.fromkeys("SIR", ""),
    {"N": people(""), "beta": rate(""), "gamma": rate("")},
    {
        "infection": Flow("S", "I", "beta * S * contacts(I / N)"),
        "recovery": Flow("I", "R", "gamma * I"),
    },
    infected=["I"],
)
TWO_EXITS = Model(
    "two exits",
    dict.fromkeys("ABC", ""),
    {"b": rate(""), "c": rate(""), "arrivals": Parameter("", "people/day")},
    {
        "to_B": Flow("A", "B", "b * A"),
        "arrival": Flow(None, "A", "arrivals"),
        "to_C": Flow("A", "C", "c * A"),
    },
)


def assert_follows(sample, cdf):
    """A chi-squared test, on classes of about equal chance."""
    cuts = np.unique(np.quantile(sample, np.linspace(0.002, 0.998, 40), method="lower"))
    cuts = cuts[cuts < sample.max()]
    counts = np.bincount(np.searchsorted(cuts, sample))
    expected = len(sample) * np.diff([0, *cdf(cuts), 1])
    assert stats.chisquare(counts, expected).pvalue > 1e-3


def assert_mean_is(sample, expected):
    """Within four standard errors."""
    gap = np.abs(sample.mean(axis=0) - expected)
    assert (gap <= 4 * sample.std(axis=0) / np.sqrt(len(sample)) + 1e-9).all()


@njit
def binomials(stream, n, p):
    sample = np.empty(200_000)
    for k in range(len(sample)):
        sample[k] = draws.binomial(stream, n, p)
    return sample


@pytest.mark.parametrize(
    ("n", "p"),
    [(3, 0.2), (40, 0.2), (20, 0.5), (500, 0.97), (1e4, 0.3), (1e9, 2e-8), (3e14, 1e-12)],
)
def test_binomial_draws_follow_their_law(n, p):
    stream = np.random.default_rng(0).bit_generator.random_raw(4)
    assert_follows(binomials(stream, float(n), p), stats.binom(int(n), p).cdf)


@pytest.mark.parametrize(("r0", "first", "gamma"), [(2, 1, 0.2), (1.5, 3, 0.1), (4, 1, 3)])
def test_an_outbreak_dies_out_with_the_branching_process_chance(r0, first, gamma):
    values = {"N": 5000, "beta": r0 * gamma, "gamma": gamma}
    run = simulate(SIR, values, {"I": first}, [0, 100 / gamma], ["R"], replicates=4000)
    assert_mean_is(run["R"][:, -1] < 500, r0**-first)


def test_extinction_keeps_its_chance_beside_a_busy_flow():
    turnover = {
        "birth": Flow(None, "S", "gamma * N / 1000"),
        "death": Flow("S", None, "gamma * S / 1000"),
    }
    model = replace(SIR, flows=SIR.flows | turnover)
    values = {"N": 1e8, "beta": 0.4, "gamma": 0.2}
    run = simulate(model, values, {"I": 1}, [0, 40], ["I"], replicates=4000)
    assert_mean_is(run["I"][:, -1] == 0, 0.5)


def test_final_sizes_follow_the_exact_distribution():
    size, beta, gamma = 30, 0.45, 0.25
    chance = np.zeros((size, size + 2))  # of passing through [susceptible, infectious]
    chance[size - 1, 1] = 1
    for s in range(size - 1, -1, -1):
        infection = beta * s / (beta * s + gamma * size)
        for i in range(size - s, 0, -1):
            chance[s - 1, i + 1] += chance[s, i] * infection
            chance[s, i - 1] += chance[s, i] * (1 - infection)
    values = {"N": size, "beta": beta, "gamma": gamma}
    run = simulate(SIR, values, {"I": 1}, [0, 1000], ["S"], replicates=50_000)
    assert_follows(run["S"][:, -1], lambda s: chance[:, 0].cumsum()[s.astype(int)])


@pytest.mark.parametrize("beta", [0.5, 3, steps([20], [0.5, 0.25]), logistic(0.6, 0.1, 25, 0.5)])
def test_the_mean_of_a_large_population_follows_the_equations(beta):
    job = SIR, {"N": 1e8, "beta": beta, "gamma": 0.2}, {"I": 1e4}, 100
    solved, sampled = simulate(*job), simulate(*job, replicates=100)
    for name, curve in solved.items():
        assert np.abs(sampled[name].mean(axis=0) - curve).max() < 0.005 * curve.max()


def test_ages_regions_and_births_follow_the_equations_too():
    random = np.random.default_rng(1)
    contacts = random.uniform(0, 3, (3, 3))
    strata = Strata(
        random.integers(1e7, 1e8, (4, 3)),
        steps([20], [contacts, contacts / 2]),
        random.uniform(0, 1e6, (4, 4)),
    )
    values = {"beta": 0.15, "a": 0.3, "gamma": 0.2, "T_C": 0.1, "Lambda": 0.002, "mu_eq": 0.001}
    job = ita.with_vital_dynamics(ita.SEIR), values, {"I": 1e5 * np.eye(4, 3)}, 80
    solved, sampled = simulate(*job, strata=strata), simulate(*job, strata=strata, replicates=20)
    for name, curve in solved.items():
        assert np.abs(sampled[name].mean(axis=0) - curve).max() < 0.005 * curve.max()


def test_a_fixed_step_is_the_chain_binomial_and_shares_out_competing_exits():
    values = {"b": 2, "c": 6, "arrivals": 0}
    run = simulate(TWO_EXITS, values, {"A": 50}, [0, 0.25], step=0.25, replicates=20_000)
    assert (sum(run.values()) == 50).all() and np.min([*run.values()]) == 0
    assert_follows(run["B"][:, -1], stats.binom(50, -np.expm1(-2) / 4).cdf)
    assert_follows(run["C"][:, -1], stats.binom(50, -np.expm1(-2) * 3 / 4).cdf)


def test_the_days_that_are_reported_do_not_change_a_fixed_step():
    job = TWO_EXITS, {"b": 0.1, "c": 0, "arrivals": 3}, {"A": 50}
    daily, weekly = (simulate(*job, days, step=7, replicates=5) for days in (14, [0, 7, 14]))
    assert np.array_equal(daily["A"], weekly["A"].repeat([7, 7, 1], axis=1))


@pytest.mark.parametrize(
    "pulse",
    [
        steps([30.2, 30.3], [0, 10, 0]),
        piecewise("size * 10 * (30.2 < t < 30.3)", [], size=[1]),
        piecewise("size * exp(-((t - 30.37) / 0.01)**2) / (0.01 * sqrt(pi))", [], size=[1]),
        piecewise("size * max(0, 1 - abs(t - 37) / 7) / 7", [], size=[1]),
        piecewise("size * 5 * (t % 50 > 49.9)", [], size=[1]),
    ],
)
@pytest.mark.parametrize("size", [4, 4000])
def test_a_pulse_brings_a_poisson_number(pulse, size):
    scaled = {k: size * v for k, v in pulse.coefficients.items()}
    values = {"b": 0, "c": 0, "arrivals": replace(pulse, coefficients=scaled)}
    run = simulate(TWO_EXITS, values, {"A": 0}, [0, 120], ["arrival"], replicates=400)
    assert_follows(run["arrival"][:, -1], stats.poisson(size).cdf)


def test_a_tracker_moves_smoothly_between_the_events_that_it_drives():
    model = replace(
        TWO_EXITS,
        flows={"to_B": Flow("A", "B", "b * W * A")},
        trackers={"W": Tracker("", "c * (1 - W)", unit="1")},
    )
    run = simulate(model, {"b": 0.3, "c": 2, "arrivals": 0}, {"A": 5}, 4, replicates=5000)
    late = simulate(
        model, {"b": 0, "c": 0, "arrivals": 0}, {"A": 5}, np.arange(30) + 0.1, replicates=1
    )
    assert not late["W"].any()  # days that are a rounding error more than one apart
    np.testing.assert_allclose(run["W"][0], -np.expm1(-2 * run.days), rtol=1e-3)
    assert_mean_is(run["A"], 5 * np.exp(-0.3 * (run.days + np.expm1(-2 * run.days) / 2)))


def test_one_traveller_moves_as_a_markov_chain_and_regions_keep_their_sizes():
    sizes, trips = np.array([200, 1000, 50]), np.array([[0, 20, 0], [20, 0, 2.5], [0, 2.5, 0]])
    values, strata = {"beta": 0, "gamma": 0}, Strata(sizes, travel=trips)
    run = simulate(SIR, values, {"I": [1, 0, 0]}, 20, strata=strata, replicates=10_000)
    assert (sum(run.values()) == sizes[:, None]).all() and (run["I"].sum(axis=1) == 1).all()
    generator = (trips - np.diag(trips.sum(axis=1))) / sizes[:, None]
    assert_mean_is(run["I"][..., -1], expm(20 * generator)[0])


def test_a_fractional_start_is_made_whole_and_keeps_its_total_and_its_mean():
    strata, first = Strata([100, 200, 300], np.ones((3, 3))), np.array([0.5, 1.25, 0.25])
    run = simulate(SIR, {"beta": 1, "gamma": 1}, {"I": first}, 5, strata=strata, replicates=2000)
    assert (run["I"] % 1 == 0).all() and (run["I"][..., 0].sum(axis=1) == 2).all()
    assert (sum(run.values()) == strata.population[:, None]).all()
    assert_mean_is(run["I"][..., 0], first)


def test_a_seed_gives_the_same_runs_on_any_cores_and_with_more_replicates(monkeypatch):
    def sampled(jobs, replicates=20, seed=7):
        monkeypatch.setenv("EPILIB_JOBS", jobs)
        values = {"N": 1e4, "beta": [0.3, 0.6], "gamma": 0.2}
        return simulate(SIR, values, {"I": 20}, 30, replicates=replicates, seed=seed)["R"]

    first = sampled("1")
    assert first.shape == (20, 2, 31) and (first[:, 0, -1] < first[:, 1, -1]).all()
    assert np.array_equal(first, sampled("3"))
    assert np.array_equal(first, sampled("1", replicates=30)[:20])
    assert not np.array_equal(first, sampled("1", seed=8))


def test_a_flow_that_runs_backwards_is_refused_or_flagged():
    model = replace(TWO_EXITS, flows={"levelling": Flow("A", "B", "b * (A - B)")})
    job = model, {"b": 1, "c": 0, "arrivals": 0}, {"A": [0, 5], "B": 10}, 5
    with pytest.raises(SolverError, match="as two flows"):
        simulate(*job, replicates=3)
    run = simulate(*job, replicates=3, flag_failures=True)
    assert run.failed.tolist() == np.isnan(run["A"]).all(axis=-1).tolist() == [[False, True]] * 3


@pytest.mark.parametrize("options", [{"replicates": 0}, {"replicates": 2.5}, {"seed": -1}])
def test_replicates_and_seeds_are_whole_numbers(options):
    with pytest.raises(EpilibError, match=f"{next(iter(options))} must be a whole number"):
        simulate(SIR, {"N": 9, "beta": 1, "gamma": 1}, {}, 5, **{"replicates": 2} | options)
