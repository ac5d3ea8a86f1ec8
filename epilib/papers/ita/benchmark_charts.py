"""The figures of notebook 07."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.engine import Model
from epilib.report.diagram import Point, diagram
from epilib.report.style import PALETTE, band, legend_above, panels

Lines = Mapping[str, np.ndarray]  # by label, each by day

_PLACES: dict[str, Point] = {"S": (0.2, 0), "E": (1, 0), "I": (2, 1), "A": (2, -1)}
_PLACES |= {"Q_I": (3, 1), "Q_A": (3, -2), "H": (4, 2.3), "R": (4, -1), "D": (4.9, 2.3)}


def flow_chart(model: Model) -> Figure:
    return diagram(model, _PLACES if set(model.compartments) == set(_PLACES) else None)


def by_day(lines: Lines, label: str, height: float | None = None) -> Figure:
    figure, axes = panels(height=height)
    _plot(axes, lines, label)
    legend_above(figure, 3 if len(lines) % 2 else 2)
    return figure


def figure_2(stated: np.ndarray, others: Lines, read: Mapping[int, float]) -> Figure:
    """The runs under the stated settings, beside other curves and points read from the report."""
    figure, axes = panels(height=4.6)
    low, middle, high = np.quantile(stated, [0, 0.5, 1], axis=0)
    band(axes, range(len(low)), low, high, PALETTE[0], label="Prem's settings, all runs")
    axes.plot([*read], [*read.values()], "ko", zorder=3, label="Read from the report's figure")
    _plot(axes, {"Prem's settings, median": middle, **others}, "Cases so far (% of Wuhan)")
    legend_above(figure, 2)
    return figure


def _plot(axes: Axes, lines: Lines, label: str) -> None:
    for name, line in lines.items():
        name = name.replace("N_k", "$N_k$").replace("N_j", "$N_j$")
        axes.plot(line, "--" if name in ("SEAHIR", "Prem's model") else "-", label=name)
    axes.set(xlabel="Day", ylabel=label)
