"""How often the 95% intervals and bands of `epilib.fit` hold the truth, on synthetic outbreaks."""

import warnings

import numpy as np
import pandas as pd

import epilib
from epilib.engine import Flow, Model, people, rate, simulate
from epilib.params import Free

SIR = Model(
    "SIR",
    compartments={"S": "susceptible", "I": "infectious", "R": "recovered"},
    parameters={"N": people("all"), "b": rate("spread"), "g": rate("cure")},
    flows={"infection": Flow("S", "I", "b * S * I / N"), "recovery": Flow("I", "R", "g * I")},
    infected=["I"],
)
NOISES = "normal", "poisson", "negative binomial"
FITS = {14: 400, 30: 200, 100: 200}  # by the length of the series: most where the doubt is
N, INITIAL, R0, DISPERSION = 2000, {"I": 5}, 2.5, 10


def noisy(expected: np.ndarray, noise: str, rng: np.random.Generator) -> np.ndarray:
    if noise == "normal":
        return rng.normal(expected, 0.05 * expected.max())
    if noise == "poisson":
        return rng.poisson(expected)
    return rng.negative_binomial(DISPERSION, DISPERSION / (DISPERSION + expected))


def one_outbreak(noise: str, days: int, seed: int) -> dict[str, float]:
    """What held. Even seeds observe the infectious, and odd ones each day's new infections."""
    rng = np.random.default_rng([NOISES.index(noise), days, seed])
    g = 7 / days  # so that one outbreak fills the series, whatever its length
    truth = pd.Series({"b": R0 * g, "g": g, "R0": R0})
    run = simulate(SIR, {"N": N, "b": truth.b, "g": g}, INITIAL, days, ["I", "infection"])
    name, expected = ("infection", np.diff(run["infection"])) if seed % 2 else ("I", run["I"][1:])
    dates = pd.date_range("2020-01-01", periods=days + 1)
    table = pd.DataFrame({"count": noisy(expected, noise, rng)}, dates[1:])

    guesses = {k: Free(truth[k] * 2 ** rng.uniform(-1, 1), 0, 20 * truth[k]) for k in ("b", "g")}
    with warnings.catch_warnings(action="ignore"):
        fit = epilib.fit(
            SIR, table, {"count": name}, guesses | {"N": N}, INITIAL, dates[0], noise, starts=1
        )

    found, unseen = fit.estimates, noisy(expected, noise, rng)
    held = truth.between(found.low, found.high)
    return held.to_dict() | {
        "R0 ± 1.96 errors": abs(found.estimate.R0 - R0) <= 1.96 * found.stderr.R0,
        "band": np.mean((fit.curve.count_low <= unseen) & (unseen <= fit.curve.count_high)),
        "warned": bool(fit.warnings),
    }


def coverage(noise: str, days: int, fits: int) -> pd.Series:
    """In percent of the fits."""
    held = pd.DataFrame([one_outbreak(noise, days, seed) for seed in range(fits)])
    return 100 * held.mean()


def of_intervals() -> dict[str, float]:
    return {
        f"{noise}, {days} points: {what} (%)": float(share)
        for noise in NOISES
        for days, fits in FITS.items()
        for what, share in coverage(noise, days, fits).items()
    }
