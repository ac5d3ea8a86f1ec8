"""Notebook 06's figures. Reports and curves are totals by date."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from epilib.params import Free
from epilib.report.style import GUIDE, PALETTE, REPLAY, curve, legend_above, panels, points
from epilib.report.text import show

_LOOKS = {
    "SI, $i_0$ held at 1": {"color": PALETTE[2]},
    "SI, $i_0$ free": {"color": PALETTE[1]},
    "SI, refit": {"color": PALETTE[1]},
    "SIR, refit": {"color": PALETTE[0]},
    "SIR, replay": REPLAY,
}


def show_bounds(parameters: Mapping[str, float | Free]) -> None:
    """A table of each parameter's first guess and bounds, or of the value at which it is held."""
    rows = {k: vars(v) if isinstance(v, Free) else {"held at": v} for k, v in parameters.items()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("parameter")
    show(table.rename(columns={"start": "first guess"}))


def two_scales(cases: pd.Series) -> Figure:
    figure, (plain, logarithmic) = panels(1, 2, height=3.2)
    points(plain, cases)
    points(logarithmic, cases[cases > 0])
    plain.set(title="On an ordinary scale", ylabel="Cumulative cases")
    logarithmic.set(title="On a logarithmic scale", yscale="log")
    return figure


def fits(
    cases: pd.Series, lines: Mapping[str, pd.Series], cut: pd.Timestamp | None = None
) -> Figure:
    """The curves over the days of the cases or, given the last day fitted, carried on past it."""
    figure, axes = panels()
    points(axes, cases, zorder=3, markersize=2.5)
    for label, line in lines.items():
        curve(axes, line if cut else line[: cases.index[-1]], label, **_LOOKS.get(label, {}))
    if cut:
        axes.axvline(cut, label="Last day fitted", **GUIDE)
    axes.set_ylabel("Cumulative cases")
    legend_above(figure, 5)
    return figure


def outcome(happened: pd.Series, lines: Mapping[str, pd.Series], cut: pd.Timestamp) -> Figure:
    figure = fits(happened[happened > 0], lines, cut)
    figure.axes[0].set(yscale="log", ylim=(0.7, 2 * figure.axes[0].dataLim.ymax))
    return figure


def fan(cases: pd.Series, lines: Mapping[float, pd.Series]) -> Figure:
    """The lines are by infectious period."""
    figure, (past, future) = panels(1, 2, height=3.9)
    shades = colormaps["viridis"](np.linspace(0, 0.85, len(lines)))
    for (days, line), shade in zip(lines.items(), shades, strict=True):
        curve(past, line[: cases.index[-1]], f"$1/\\alpha$ = {days:.3g} d", color=shade)
        curve(future, line, color=shade)
    points(past, cases, zorder=3)
    points(future, cases, zorder=3)
    past.set(title="The days fitted", ylabel="Cumulative cases")
    future.set(title="The same curves, carried on")
    legend_above(figure, 7)
    return figure
