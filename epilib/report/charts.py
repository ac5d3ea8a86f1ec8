"""The charts that several notebooks draw."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.report.style import (
    COLOURS,
    GUIDE,
    PALETTE,
    REPLAY,
    band,
    curve,
    legend_above,
    panels,
    points,
    styled,
)
from epilib.report.text import latex

__all__ = ["corner_plot", "fit_panels", "forecast_fan", "sobol_bars", "sobol_wheel"]

_COMPARTMENT = {"cases": "C", "deaths": "D", "recovered": "R"}


def fit_panels(
    data: pd.DataFrame,
    runs: Mapping[str, pd.DataFrame],
    replays: Mapping[str, pd.DataFrame] | None = None,
    cut: Any = None,
) -> Figure:
    """A panel for each reported series, with runs by label. `cut` marks the last day fitted."""
    figure, axes = panels(1, len(data.columns))
    colours = [colour for colour in PALETTE if colour != REPLAY["color"]]
    for panel, column in zip(np.atleast_1d(axes), data, strict=True):
        points(panel, data[column])
        for (label, run), colour in zip(runs.items(), colours, strict=False):
            curve(panel, run[_COMPARTMENT[column]], label, color=colour)
        for label, run in (replays or {}).items():
            curve(panel, run[_COMPARTMENT[column]], label, **REPLAY)
        if cut is not None:
            panel.axvline(cut, label="Last day fitted", **GUIDE)
        panel.set_ylabel(f"Cumulative {column}")
    legend_above(figure, 5)
    return figure


def sobol_bars(indices: pd.DataFrame) -> Figure:
    """First-order and total indices with their intervals, a panel for each output."""
    outputs = indices.groupby("output", sort=False)
    figure, axes = panels(len(outputs), height=2.1 * len(outputs), sharey=True)
    for panel, (output, rows) in zip(np.atleast_1d(axes), outputs, strict=True):
        for shift, order, label in (-0.2, "S1", "First order"), (0.2, "ST", "Total"):
            bars = rows[rows.order == order]
            places = np.arange(len(bars))
            panel.bar(places + shift, bars.value, 0.4, yerr=bars.margin, label=label)
        panel.set_xticks(places, [latex(name) for name in bars.parameter], size=11)
        panel.set(title=output, ylabel="Share of variance")
        panel.grid(axis="x", visible=False)
    legend_above(figure)
    return figure


def sobol_wheel(indices: pd.DataFrame) -> Figure:
    """Parameters on a circle: the ring is the total index, the disc the first-order one."""
    value = indices.set_index(["order", "parameter", "partner"]).value.clip(lower=0).sort_index()
    names = list(dict.fromkeys(indices.parameter))
    angles = np.pi / 2 + np.linspace(0, 2 * np.pi, len(names), endpoint=False)
    places = dict(zip(names, np.column_stack([np.cos(angles), np.sin(angles)]), strict=True))
    figure, axes = panels(height=5)
    for (one, other), second in value["S2"].items():
        if second >= 0.005:
            ends = np.array([places[one], places[other]])
            axes.plot(*ends.T, color=PALETTE[0], lw=100 * second, alpha=0.45, zorder=1)
            axes.text(
                *ends.T @ (0.45, 0.55),
                f"{second:.2f}",
                ha="center",
                bbox={"fc": "white", "ec": "none"},
            )
    for name, place in places.items():
        total, first = value["ST", name, ""], value["S1", name, ""]
        axes.scatter(*place, 5000 * total, "white", edgecolors="black", zorder=2)
        axes.scatter(*place, 5000 * first, "black", linewidths=0, zorder=3)
        label = f"{latex(name)}\nfirst order {first:.2f}\ntotal {total:.2f}"
        axes.text(*place * (1.85, 1.55), label, ha="center", va="center", size=10.5)
    axes.set(xlim=(-2.4, 2.4), ylim=(-1.85, 1.85), aspect="equal")
    axes.axis("off")
    return figure


@styled
def corner_plot(draws: Mapping[str, pd.DataFrame], ranges: Mapping[str, Any]) -> Figure:
    """The 50% and 90% regions of each pair of parameters, for several posteriors by label."""
    import corner  # slow to import

    figure = styled.figure(figsize=(9, 9))
    look = {"plot_datapoints": False, "plot_density": False, "smooth": 1, "levels": (0.5, 0.9)}
    look |= {"labels": [*map(latex, ranges)], "labelpad": 0.12, "max_n_ticks": 3}
    for (label, sample), colour in zip(draws.items(), PALETTE, strict=False):
        look |= {"color": colour, "hist_kwargs": {"label": label}}
        corner.corner(sample[[*ranges]].to_numpy(), fig=figure, range=[*ranges.values()], **look)
    for histogram in figure.axes[:: len(ranges) + 1]:
        histogram.autoscale(axis="y")
    figure.subplots_adjust(0.09, 0.09, 0.99, 0.99)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="upper right", fontsize=12)
    return figure


def forecast_fan(axes: Axes, rows: pd.DataFrame, reported: pd.Series) -> pd.DataFrame:
    """Draw the hub rows of one target, one for each week, and return their quantiles by week."""
    by_week = rows.pivot(index="target_end_date", columns="output_type_id", values="value")
    for low, high, alpha in (0.025, 0.975, 0.2), (0.25, 0.75, 0.35):
        look = {"alpha": alpha, "label": f"{high - low:.0%} interval"}
        band(axes, by_week.index, by_week[low], by_week[high], COLOURS["C"], **look)
    curve(axes, by_week[0.5], "Median", color=COLOURS["C"])
    points(axes, reported, markersize=4, color="black", zorder=3)
    axes.set(ylabel=f"{reported.name.capitalize()} a week", ylim=(0, None))
    return by_week
