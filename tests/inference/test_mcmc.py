"""The guided sampler, its diagnostics and its predictions, on problems with known answers."""

import numpy as np
import pytest
from scipy.stats import norm, t

from epilib import EpilibError
from epilib.inference.mcmc import Posterior, r_hat
from epilib.inference.predictive import left_out_ranks, replicated
from epilib.inference.ridge_mcmc import sample_guided

RANGES = {"x": (-5, 5), "y": (-3, 30), "flat": (2, 3), "steep": (0, 10)}


def ridge(x):
    return x**2 / 2 + 0.03 * np.sin(2 * x)


def thin_ridge(theta):
    """x is standard normal, y follows a rippled parabola, and `steep` is exponential."""
    off_ridge = (theta["y"] - ridge(theta["x"])) / 0.02
    return -(theta["x"] ** 2) / 2 - off_ridge**2 / 2 - theta["steep"]


def test_chains_find_a_known_posterior_on_a_thin_curved_ridge():
    posterior = sample_guided(thin_ridge, RANGES, 16, 20_000)
    assert posterior.converged
    draws, levels = posterior.draws(40_000), [0.05, 0.25, 0.5, 0.75, 0.95]
    ranks = {
        "x": norm.cdf(draws.x),
        "y": norm.cdf(draws.y, ridge(draws.x), 0.02),
        "flat": draws.flat - 2,
        "steep": 1 - np.exp(-draws.steep),
    }
    for name, uniform in ranks.items():
        np.testing.assert_allclose(np.quantile(uniform, levels), levels, atol=0.025, err_msg=name)


def test_a_short_run_repeats_and_owns_up():
    first, second = (sample_guided(thin_ridge, RANGES, 4, 40) for _ in range(2))
    assert np.array_equal(first.chain, second.chain)
    assert "has not converged" in str(first)


def test_a_likelihood_that_is_nowhere_finite_is_refused():
    with pytest.raises(EpilibError, match="finite on too little"):
        sample_guided(lambda theta: theta["x"] * np.nan, RANGES, 4, 10)


def test_r_hat_sees_chains_that_differ_in_place_or_width_or_drift():
    walks = np.random.default_rng(0).standard_normal((2000, 8))
    odd = np.arange(8) % 2
    assert r_hat(walks) == pytest.approx(1, abs=0.002)
    assert r_hat(walks + odd) == pytest.approx(np.sqrt(1 + 0.25 * 16 / 15), abs=0.015)
    assert r_hat(walks * (1 + 2 * odd)) > 1.1
    assert r_hat(walks + np.linspace(0, 2, 2000)[:, None]) > 1.05
    apart = Posterior(["a"], (walks + odd)[..., None], 0, 1)
    assert apart.length_in_times > 50
    assert not apart.converged


@pytest.mark.parametrize(("scale", "unscale"), [(np.sqrt, np.square), (np.log1p, np.expm1)])
def test_predictions_of_a_constant_mean_are_students_t(scale, unscale):
    roots = np.random.default_rng(0).normal(30, 2, 12)
    count, spread = len(roots), roots.std(ddof=1)
    means = t.rvs(count - 1, roots.mean(), spread / np.sqrt(count), (100_000, 1), random_state=1)
    expected = np.broadcast_to(unscale(means), (len(means), count))

    found = np.quantile(
        scale(replicated(expected, unscale(roots), 2, scale, unscale)), [0.05, 0.95]
    )
    exact = t.ppf([0.05, 0.95], count - 1, roots.mean(), spread * np.sqrt(1 + 1 / count))
    np.testing.assert_allclose(found, exact, atol=0.03)

    others = np.array([np.delete(roots, k) for k in range(count)])
    width = others.std(axis=1, ddof=1) * np.sqrt(1 + 1 / (count - 1))
    exact = t.cdf(roots, count - 2, others.mean(axis=1), width)
    np.testing.assert_allclose(left_out_ranks(expected, unscale(roots), scale), exact, atol=0.005)
