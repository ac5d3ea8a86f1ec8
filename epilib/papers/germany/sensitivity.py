"""The figures and tables of notebooks 02 and 03, which ask which parameters matter."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from epilib.engine import Schedule
from epilib.papers.captions import drawer
from epilib.papers.germany.charts import AXIS_LABELS
from epilib.report.charts import sobol_bars
from epilib.report.style import GUIDE, legend_above, panels, picture
from epilib.report.text import latex, say
from epilib.study import Study

__all__ = ["beside_published"]


def draw_r0(study: Study, by_p: pd.Series, by_q: pd.Series) -> None:
    figure, (left, right) = panels(1, 2, sharey=True)
    for axes, r0 in (left, by_p), (right, by_q):
        axes.plot(r0, label="$R_0$")
        axes.axhline(1, color="black", lw=0.7, label="$R_0 = 1$: an epidemic grows above this line")
    left.set(xlabel="$p$, the share of infections that are detected", ylabel="$R_0$", ylim=0)
    right.set(xlabel="$q$, the relative infectiousness of a detected case")
    legend_above(figure)
    values = ", ".join(f"{latex(name)} = {x:.3g}" for name, x in study.params.r0_example.items())
    drawer(study, "germany")("fig06_r0", figure, values=values)


def draw_curves(curves: Mapping[str, Schedule], theta: Mapping[str, float]) -> None:
    figure, both = panels(1, 2, height=3)
    for axes, name, midpoint in zip(both, ("beta", "delta"), ("x_0", "dat"), strict=True):
        axes.plot(curves[name](np.arange(151)))
        axes.axvline(theta[midpoint], **GUIDE)
        axes.annotate(latex(midpoint), (theta[midpoint], 0), (4, 6), textcoords="offset points")
        axes.set(xlabel="Day of the wave", ylabel=AXIS_LABELS[name])
        axes.set_ylim(0, 1.15 * axes.dataLim.ymax)
    picture(figure, alt="Transmission and fatality by day, each as one smooth step.")


def draw_indices(study: Study, name: str, indices: pd.DataFrame) -> None:
    runs = study.params.sobol.base * (indices.parameter.nunique() + 2)
    drawer(study, "germany")(name, sobol_bars(titled(indices)), runs=runs)
    largest = totals(indices).max(axis=1)
    negligible = ", ".join(map(latex, largest.index[largest < 0.05])) or "none"
    say(f"These have a total index under 0.05 for every output: {negligible}.")


def compare_bars(study: Study, wave: int, designs: Mapping[str, pd.DataFrame]) -> pd.Series:
    """Save the paper's total indices beside ours, and return each design's largest gap to them."""
    published = getattr(study.params.published, f"wave{wave}_total_indices")
    table = beside_published(published, designs)
    caption = f"""Total Sobol indices of wave {wave}: the bars of the paper's Figure {wave + 6},
        beside our replay of its sample and our larger sample."""
    if "peak of D itself" in designs:
        caption += " The last column is the replay with total deaths in place of daily deaths."
    study.table(table.round(3), f"extra_sobol_wave{wave}", caption)
    return table.sub(table.paper, axis=0).abs().max()


def beside_published(
    published: Mapping[str, Mapping[str, float]], designs: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """The paper's total indices, and the same ones from each of our designs."""
    paper = pd.concat({output: pd.Series(indices) for output, indices in published.items()})
    table = paper.rename_axis(["output", "parameter"]).to_frame("paper")
    for name, indices in designs.items():
        table[name] = indices.query("order == 'ST'").set_index(["output", "parameter"])["value"]
    return table


def totals(indices: pd.DataFrame) -> pd.DataFrame:
    """The total indices, with a row for each parameter and a column for each output."""
    return indices.query("order == 'ST'").pivot_table("value", "parameter", "output", sort=False)


def ranges_table(ranges: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """A column for each parameter, with the two ends of its range."""
    return pd.DataFrame(ranges, index=pd.Index(["from", "to"], name="range"))


def titled(indices: pd.DataFrame) -> pd.DataFrame:
    """For a chart, where "detected cases" alone could be taken for their cumulative count."""
    title = "Peak of $I_D$, the detected cases who are ill at one time"
    return indices.replace({"output": {"Peak of detected cases": title}})
