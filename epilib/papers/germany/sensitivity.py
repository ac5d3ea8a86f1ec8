"""The Germany paper's Sobol experiment, which is the same for both waves."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from epilib.engine import simulate
from epilib.engine.schedules import Values
from epilib.inference.sobol import Outputs
from epilib.models.germany import SEIARD

__all__ = ["beside_published", "peaks"]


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


def beside_published(
    published: Mapping[str, Mapping[str, float]], designs: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """The paper's total indices, and the same ones from each of our designs."""
    paper = pd.concat({output: pd.Series(indices) for output, indices in published.items()})
    table = paper.rename_axis(["output", "parameter"]).to_frame("paper")
    for name, indices in designs.items():
        table[name] = indices.query("order == 'ST'").set_index(["output", "parameter"])["value"]
    return table


def largest_totals(indices: pd.DataFrame) -> pd.Series:
    """Each parameter's total index, for the output that it matters to most."""
    return indices.query("order == 'ST'").groupby("parameter", sort=False).value.max()


def ranges_table(ranges: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """A column for each parameter, with the two ends of its range."""
    return pd.DataFrame(ranges, index=pd.Index(["from", "to"], name="range"))


def titled(indices: pd.DataFrame) -> pd.DataFrame:
    """For a chart, where "detected cases" alone could be taken for their cumulative count."""
    title = "Peak of $I_D$, the detected cases who are ill at one time"
    return indices.replace({"output": {"Peak of detected cases": title}})
