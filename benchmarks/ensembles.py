"""Batches of runs: ours, a loop over odeint, diffrax and heyoka, all at the same accuracy.

The error is the largest over all runs, compartments and days, relative to the value or to one
person, whichever is more. Each solver gets the loosest tolerance on a ladder that is enough.
"""

import os
import time
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy.integrate import odeint

from benchmarks import equations, peers
from benchmarks.peers import Solver
from benchmarks.timing import best_times
from epilib.data.demography import country_demography
from epilib.engine import simulate
from epilib.models.germany import SEIARD, first_wave
from epilib.models.ita import SEAIR
from epilib.papers.ita.scenarios import Experiment
from epilib.params import load_params

ALLOWED_ERROR = 1e-5
LADDER = 10 ** -np.arange(4, 16, 0.5)
RANGES = {"p": (0.3, 0.5), "q": (0.3, 0.5), "beta_0": (0.6, 1), "beta_1": (0.05, 0.2)}
RANGES |= {"x_0": (45, 65), "gamma_D": (0.07, 0.14), "delta": (0.03, 0.06)}


def batch() -> dict[str, Any]:
    """2,000 runs of seven compartments with a logistic β, over 140 days."""
    thetas, days = _thetas(2000), np.arange(141.0)
    start = np.array([equations.N - 1.0, 0, 0, 1, 0, 0, 0])

    def loop(tol: float) -> np.ndarray:
        def slope(y: np.ndarray, t: float, theta: list[float]) -> Any:
            return equations.seiard(y.tolist(), t, theta)  # plain floats are odeint's fastest

        runs = [
            odeint(slope, start, days, (theta,), rtol=tol, atol=tol) for theta in thetas.tolist()
        ]
        return np.transpose(runs, (2, 0, 1))

    return _race(partial(_seiard, thetas), loop, equations.seiard, start, thetas, days)


def ages() -> dict[str, Any]:
    """200 runs of SEAIR in 16 age bands, over 400 days, with every band's output."""
    people, days, r0 = country_demography("Brazil"), np.arange(401.0), np.linspace(1.6, 3, 200)
    disease = load_params("ita").disease.without_deaths()
    experiment = Experiment(SEAIR, disease, people)
    betas, mixing = experiment.beta(r0)[:, 0], experiment.contacts() / people.population
    seeds, values = 1000 * people.population / people.population.sum(), experiment.values
    start = np.array([people.population - seeds, 0 * seeds, seeds, 0 * seeds, 0 * seeds])

    def ours(tol: float) -> Any:
        return [*experiment.run(r0, 1000, 400, [*"SEIAR"], rtol=tol).values()]

    def loop(tol: float) -> np.ndarray:
        def slope(y: np.ndarray, t: float, beta: float) -> np.ndarray:
            return np.concatenate(equations.seair(y.reshape(5, 16), beta, values, mixing))

        runs = [odeint(slope, start.ravel(), days, (beta,), rtol=tol, atol=tol) for beta in betas]
        return np.reshape(runs, (200, 401, 5, 16)).transpose(2, 0, 3, 1)

    def field(y: Any, t: Any, theta: Any, xp: Any) -> Any:
        return equations.seair(y, theta[0], values, mixing)

    return _race(ours, loop, field, start, betas[:, None], days)


def single() -> dict[str, Any]:
    """One run of the first job, as a fit or a chain of samples asks for it."""
    [theta], days = _thetas(1), np.arange(141.0)
    start, plain = [equations.N - 1.0, 0, 0, 1, 0, 0, 0], theta.tolist()

    def theirs() -> Any:
        return odeint(lambda y, t: equations.seiard(y.tolist(), t, plain), start, days)

    _seiard(theta, 1e-8)
    times = best_times({"ours": partial(_seiard, theta, 1e-8), "odeint": theirs})
    return {"speed at default tolerances, against odeint": times["odeint"] / times["ours"]}


def two_cores() -> dict[str, Any]:
    """20,000 runs of the first job."""
    thetas = _thetas(20_000)

    def on(cores: str) -> None:
        os.environ["EPILIB_JOBS"] = cores
        _seiard(thetas, 1e-6)

    times = best_times({cores: partial(on, cores) for cores in "12"}, clock=time.perf_counter)
    return {"speed on two cores, against one": times["1"] / times["2"]}


def _thetas(runs: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(*np.transpose([*RANGES.values()]), (runs, len(RANGES)))


def _seiard(thetas: np.ndarray, tol: float) -> Any:
    fixed = {
        "N": equations.N,
        "sigma": equations.SIGMA,
        "gamma": equations.GAMMA,
        "k": equations.STEEPNESS,
    }
    values = first_wave(fixed | dict(zip(RANGES, thetas.T, strict=True)))
    return [*simulate(SEIARD, values, {"I_D": 1}, 140, rtol=tol).values()]


def _race(ours: Solver, loop: Solver, *problem: Any) -> dict[str, Any]:
    solvers, reference = {"epilib": ours, "odeint": loop}, loop(1e-12)
    if find_spec("diffrax"):
        solvers |= {
            f"diffrax {name}": peers.diffrax(name, *problem) for name in ("Tsit5", "Dopri8")
        }
    if find_spec("heyoka"):
        solvers["heyoka"] = peers.heyoka(*problem)
    tuned, errors = {}, {}
    for name, solver in solvers.items():  # this also compiles them, apart from the timing
        for tol in LADDER:
            errors[name] = float(
                np.max(np.abs(np.asarray(solver(tol)) - reference) / np.maximum(reference, 1))
            )
            if errors[name] <= ALLOWED_ERROR:
                tuned[name] = partial(solver, tol)
                break
    times = best_times(tuned)
    speeds = {
        f"speed of {name}, against odeint": times["odeint"] / times[name]
        for name in times
        if name != "odeint"
    }
    return speeds | {f"error of {name}": error for name, error in errors.items()}
