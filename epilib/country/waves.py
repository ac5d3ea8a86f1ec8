"""Find the waves in weekly cases, and fit each of the papers' model families to one of them."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from epilib.country.params import Params, Waves
from epilib.engine import Model, logistic, simulate, steps
from epilib.engine.schedules import Values
from epilib.inference.fitting import Fit, Free, least_squares
from epilib.models.brazil import SI, SIR
from epilib.models.cohorts import COHORTS
from epilib.models.germany import SEIARD
from epilib.models.italy import SEIRD

__all__ = ["find_waves", "fit_families"]

_SHORTEST_WEEKS = 6
# What the cohort model is not asked to fit: the paper's values, and no change in behaviour.
_COHORT_VALUES = {
    "T_inc": 3,
    "T_dur": 64.5,
    "T_r1": 15,
    "T_r2": 3.5,
    "f": 0.22,
    "T_b": 15,
    "b": 0,
    "w": 0,
    "h": 1,
}

Theta = dict[str, np.ndarray]
# A family's unknowns, and its cumulative cases at the ends of the weeks.
Family = tuple[dict[str, Free], Callable[[Theta], np.ndarray]]


def find_waves(cases: pd.Series, settings: Waves) -> list[pd.Series]:
    """The weeks from trough to trough around each peak that stands out. With none, all of them."""
    smooth = gaussian_filter1d(cases.to_numpy(float), 1.5, mode="nearest")
    # The zeros at both ends let a wave count that the data cut short.
    height = np.log(np.pad(smooth, 1) + settings.smallest_peak / 4)
    peaks, found = find_peaks(height, prominence=np.log(settings.rise), distance=_SHORTEST_WEEKS)
    peaks, size = peaks - 1, found["prominences"] * np.sqrt(smooth[peaks - 1])
    by_size = [peak for peak in peaks[np.argsort(-size)] if smooth[peak] >= settings.smallest_peak]
    peaks = np.sort(by_size[: settings.most])
    edges = [0]
    for before, after in pairwise(peaks):
        trough = before + int(smooth[before:after].argmin())
        if min(trough - edges[-1], len(cases) - trough) >= _SHORTEST_WEEKS:
            edges.append(trough)
    return [cases.iloc[first:last] for first, last in pairwise([*edges, len(cases)])]


def fit_families(
    wave: pd.Series, population: float, params: Params
) -> dict[str, tuple[Fit, pd.Series]]:
    """Each family's fit to the square roots of a wave's weekly cases, and its weekly curve."""
    observed, results = np.sqrt(wave.to_numpy() + 1), {}
    for name, (unknowns, cumulative) in _families(wave, population, params).items():
        if len(unknowns) < len(wave):

            def residuals(
                theta: Theta, cumulative: Callable[[Theta], np.ndarray] = cumulative
            ) -> np.ndarray:
                return np.sqrt(np.maximum(np.diff(cumulative(theta)), 0) + 1) - observed

            fit = least_squares(residuals, unknowns, tolerance=1e-4, most_steps=100)
            results[name] = fit, pd.Series((fit.residuals + observed) ** 2 - 1, wave.index)
    return results


def compare_families(
    waves: list[pd.Series], fits: list[dict[str, tuple[Fit, pd.Series]]]
) -> pd.DataFrame:
    """A row for each family in each wave that was fitted."""
    rows = []
    for number, (wave, families) in enumerate(zip(waves, fits, strict=False), 1):
        for name, (fit, fitted) in families.items():
            error = 100 * (fitted - wave).abs().sum() / max(wave.sum(), 1)
            rows.append((number, name, len(fit.free), error, fit.bic, fit.converged))
    columns = ["wave", "family", "unknowns", "error (%)", "BIC", "converged"]
    return pd.DataFrame(rows, columns=columns)


def _families(wave: pd.Series, population: float, params: Params) -> dict[str, Family]:
    days, disease = 7.0 * np.arange(len(wave) + 1), params.disease
    peak, first, total = 7 * (wave.argmax() + 0.5), wave.iloc[0] + 1, wave.sum() + 1
    # Starting guesses: the growth rate before the peak, and the one after it.
    up = np.clip(np.log((wave.max() + 1) / first) / peak, 0.01, 0.25)
    down = np.clip(np.log((wave.iloc[-1] + 1) / (wave.max() + 1)) / (days[-1] - peak), -0.08, 0)
    gamma, sigma = disease["gamma"], disease["sigma"]
    # Counts are fitted as logarithms. Where a model has a population, everyone starts susceptible.
    most = np.log(population / 10)
    seed = {"seed": Free(min(np.log(first), most), min(-10, most - 1), most)}
    pool = {"pool": Free(np.log(1.5 * total), np.log(total / 10), np.log(100 * total))}
    fraction = {"fraction": Free(np.log(min(first / total, 0.1)), -30, -0.1)}
    turn = {"turn": Free(peak, 0, days[-1]), "slowness": Free(7, 1, 100)}

    def r_for(growth: float) -> float:
        return max(0.2, (1 + growth / gamma) * (1 + growth / sigma))

    def cases(
        model: Model,
        values: dict[str, Any],
        initial: Values,
        output: str,
        step: float | None = None,
    ) -> np.ndarray:
        return simulate(
            model, values, initial, days, [output], step=step, rtol=1e-6, flag_failures=True
        )[output]

    def si(x: Theta) -> np.ndarray:
        size = np.exp(x["pool"])
        return cases(
            SI, {"N": size, "beta": x["growth"]}, {"I": size * np.exp(x["fraction"])}, "infection"
        )

    def sir(x: Theta) -> np.ndarray:
        size, values = np.exp(x["pool"]), {"gamma": gamma + x["growth"], "alpha": gamma}
        return cases(SIR, values | {"N": size}, {"I": size * np.exp(x["fraction"])}, "infection")

    def seiard(x: Theta) -> np.ndarray:
        beta = logistic(gamma * x["R_early"], gamma * x["R_late"], x["turn"], 1 / x["slowness"])
        values = {
            **disease,
            "N": population,
            "delta": 0,
            "beta": beta,
        }
        return cases(SEIARD, values, dict.fromkeys(["E", "I", "I_D"], np.exp(x["seed"])), "C")

    def cohorts(x: Theta) -> np.ndarray:
        values = {
            "N": population,
            "R_0": x["R_early"],
            "L": x["cut"],
            "T_L": x["turn"],
            "T_d": 3 * x["slowness"],
        }
        return cases(
            COHORTS,
            _COHORT_VALUES | values,
            dict.fromkeys(["E", "I_2"], np.exp(x["seed"])),
            "C",
            step=1,
        )

    starts = days[:-2][:: max(1, round(params.waves.step_days / 7))]
    levels = {f"R[{day:.0f}]": Free(r_for(up if day < peak else down), 0, 20) for day in starts}

    def seird(x: Theta) -> np.ndarray:
        beta = steps(starts[1:], gamma * np.array([x[name] for name in levels]))
        values = {"N": population, "beta": beta, "alpha": sigma, "T_I": 1 / gamma, "f": 0}
        return cases(SEIRD, values, dict.fromkeys("EI", np.exp(x["seed"])), "C")

    growth, early = {"growth": Free(up, 0, 1)}, {"R_early": Free(r_for(up), 0, 20)}
    cut = {"cut": Free(1 - r_for(down) / r_for(up), 0, 1)}
    return {
        "SI": (pool | fraction | growth, si),
        "SIR": (pool | fraction | growth, sir),
        "SEIARD": (seed | early | {"R_late": Free(r_for(down), 0, 20)} | turn, seiard),
        "Cohorts": (seed | {"R_early": Free(r_for(up) / 0.8, 0, 20)} | cut | turn, cohorts),
        "Forced SEIRD": (seed | levels, seird),
    }
