"""One whole fit of Germany's first wave: ours against lmfit over odeint, from the same start."""

from typing import Any

import lmfit
import numpy as np
from scipy.integrate import odeint

from benchmarks import equations
from benchmarks.timing import best_times
from epilib.data.johns_hopkins import johns_hopkins
from epilib.engine import simulate
from epilib.inference.fitting import Free, least_squares
from epilib.models.germany import SEIARD, first_wave
from epilib.params import load_params


def whole_fit() -> dict[str, Any]:
    params = load_params("germany")
    counts = johns_hopkins(params.country, params.release)
    cases = counts.cases[str(params.wave1.start) : str(params.wave1.end)].to_numpy()
    days, start = np.arange(len(cases)), [equations.N - 1, 0, 0, 1, 0, 0, 0]

    def ours() -> float:
        def residuals(theta: dict[str, np.ndarray]) -> np.ndarray:
            values = first_wave(theta | {"N": equations.N})
            return simulate(SEIARD, values, {"I_D": 1}, days, ["C"])["C"] - cases

        return least_squares(residuals, params.wave1.parameters).sse

    def theirs() -> float:
        def residuals(named: lmfit.Parameters) -> np.ndarray:
            theta = [parameter.value for parameter in named.values()]
            run = odeint(lambda y, t: equations.seiard(y.tolist(), t, theta), start, days)
            return run[:, [3, 5, 6]].sum(axis=1) - cases

        named = lmfit.Parameters()
        for name, free in params.wave1.parameters.items():
            if isinstance(free, Free):
                named.add(name, free.start, min=free.low, max=free.high)
        return lmfit.minimize(residuals, named, "least_squares").chisqr

    sse = ours() / theirs()
    times = best_times({"ours": ours, "theirs": theirs}, rounds=12)
    return {
        "speed, against lmfit over odeint": times["theirs"] / times["ours"],
        "sum of squares, against theirs": sse,
    }
