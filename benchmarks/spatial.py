"""SEAIR by region and age for 500 days: against NumPy, and with ten times the regions."""

import resource
import sys
import tracemalloc
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from benchmarks.timing import best_times
from epilib.data.demography import country_demography
from epilib.engine import Strata
from epilib.models.ita import SEAIR
from epilib.papers.ita.microregions import microregions
from epilib.papers.ita.scenarios import Experiment
from epilib.papers.ita.travel import by_distance, commuting
from epilib.params import load_params

DAYS, R0 = 500, 2.5


def brazil() -> dict[str, Any]:
    regions = microregions()
    travel = commuting(regions.table.population, regions.borders, 0.01) + regions.flows
    experiment, seeds = _experiment(regions.ages, travel), 100 * (regions.table.index == 35061)
    ours = _run(experiment, seeds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    theirs = _numpy_rk4(experiment, seeds)
    times = best_times(
        {"ours": partial(_run, experiment, seeds), "rk4": partial(_numpy_rk4, experiment, seeds)}, 3
    )
    return {
        "speed, against NumPy RK4 with half-day steps": times["rk4"] / times["ours"],
        "largest relative gap between the two": float(
            np.max(abs(ours - theirs) / np.maximum(theirs, 1))
        ),
        "peak memory of the process (MB)": peak,
    }


def scaling() -> dict[str, Any]:
    """Synthetic regions scattered over a square, each linked to its eight nearest."""
    runs, memory = {}, {}
    for count in 558, 5580, 11160:
        random, pyramid = np.random.default_rng(0), country_demography("Brazil").pyramid
        ages = pd.DataFrame(
            np.outer(random.uniform(0.5, 1.5, count) / 600, pyramid), columns=pyramid.columns
        )
        travel = by_distance(
            ages.sum(axis=1), *random.uniform(0, 20, (2, count)), 0.01, 500, nearest=8
        )
        runs[str(count)] = partial(
            _run, _experiment(ages, travel), 100 * (np.arange(count) % 558 == 0)
        )
        runs[str(count)]()
        tracemalloc.start()
        runs[str(count)]()
        memory[count] = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    times = best_times(runs, 2)
    return {
        "time for 5,580 regions, against 558": times["5580"] / times["558"],
        "time for 11,160 regions, against 5,580": times["11160"] / times["5580"],
        "memory for 5,580 regions, against 558": memory[5580] / memory[558],
    }


def _experiment(ages: pd.DataFrame, travel: Any) -> Experiment:
    disease = load_params("ita").disease.without_deaths()
    return Experiment(SEAIR, disease, replace(country_demography("Brazil"), pyramid=ages), travel)


def _run(experiment: Experiment, seeds: np.ndarray) -> np.ndarray:
    return experiment.run(R0, seeds, DAYS, ["I"], sum_over="age", rtol=1e-6)["I"]


def _numpy_rk4(experiment: Experiment, seeds: np.ndarray) -> np.ndarray:
    people, v, contacts = experiment.people.population, experiment.values, experiment.contacts()
    mixing = experiment.beta(R0)[..., None] * contacts / people[:, None, :]
    pairs, swapped = Strata(people, contacts, experiment.travel).exchanges
    here, there = (pairs.T[:, :, None] * 16 + np.arange(16)).reshape(2, -1)
    one_way = sparse.csr_array((swapped.ravel(), (here, there)), (people.size,) * 2)
    both = one_way + one_way.T
    moving = (
        (both - sparse.diags_array(both.sum(axis=1))) @ sparse.diags_array(1 / people.ravel())
    ).tocsr()

    def slope(y: np.ndarray) -> np.ndarray:
        S, E, I, A, _ = y
        new, onsets = S * (mixing @ (I + v["alpha"] * A)[..., None])[..., 0], v["a"] * E
        sick, gamma = v["rho"] * onsets, v["gamma"]
        local = [-new, new - onsets, sick - gamma * I, onsets - sick - gamma * A, gamma * (I + A)]
        return np.array(local) + (moving @ y.reshape(5, -1).T).T.reshape(y.shape)

    y = np.zeros((5, *people.shape))
    y[2] = seeds[:, None] * people / people.sum(axis=1, keepdims=True)
    y[0], h, infected = people - y[2], 0.5, [y[2].sum(axis=1)]
    for _ in range(2 * DAYS):
        k1 = slope(y)
        k2 = slope(y + h / 2 * k1)
        k3 = slope(y + h / 2 * k2)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(y + h * k3))
        infected.append(y[2].sum(axis=1))
    return np.transpose(infected[::2])
