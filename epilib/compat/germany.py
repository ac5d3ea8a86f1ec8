"""The Sobol experiment that the released notebooks 02 and 03 import. Today's write it out."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from epilib.engine import simulate
from epilib.engine.schedules import Values
from epilib.inference.sobol import Outputs
from epilib.models.germany import SEIARD

__all__ = ["peaks"]


def peaks(
    wave: Callable[[Mapping[str, np.ndarray]], Values],
    infected: float,
    days: int,
    daily: bool = True,
) -> Outputs:
    """The three outputs, in shares of the population. `daily=False` takes the peak of D itself."""

    def outputs(theta: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        values = {**wave(theta), "N": 1.0}
        run = simulate(SEIARD, values, {"I": infected}, days, ["I_D", "D"], rtol=1e-5)
        cases = run["I_D"].max(axis=1)
        deaths = (np.diff(run["D"]) if daily else run["D"]).max(axis=1)
        return {
            "Peak of detected cases": cases,
            "Peak of daily deaths": deaths,
            "Sum of the two peaks": cases + deaths,
        }

    return outputs


def largest_totals(indices: pd.DataFrame) -> pd.Series:
    """Each parameter's total index, for the output that it matters to most."""
    return indices.query("order == 'ST'").groupby("parameter", sort=False).value.max()
