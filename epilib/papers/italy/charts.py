"""The drawings of notebook 05, in which each version of the fit keeps one colour."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.papers.italy.params import Measure
from epilib.report.style import COLOURS, GUIDE, PALETTE, REPLAY, curve, legend_above, panels, points

LOOKS: dict[str, dict[str, Any]] = {
    "Recommended fit": {"color": COLOURS["C"]},
    "Constant rates": {"color": PALETTE[4]},
    "Fit to daily counts": {"color": PALETTE[1], "lw": 0.9},
    "Refit, as run": {"color": PALETTE[6]},
    "Refit, as printed": {"color": PALETTE[2]},
    "Table 1, β as printed": REPLAY,
    "As drawn in the paper": {"color": PALETTE[7]},
}
_NAMES = {"S": "susceptible", "E": "exposed", "I": "infectious", "R": "recovered", "D": "dead"}
_NAMES["C"] = "cumulative cases"
_COUNTS = {"cases": "C", "deaths": "D"}
_SHARE = "Share of the population (%)"


def weekly_reports(weeks: pd.DataFrame, cut: Any, measures: Iterable[Measure]) -> Figure:
    figure, axes = panels(2, height=5, sharex=True)
    for panel, column in zip(axes, _COUNTS, strict=True):
        points(panel, weeks[column], markersize=4.5, clip_on=False)
        panel.set_ylabel(f"Weekly {column}")
        _mark(panel, cut)
    _mark_measures(axes, measures)
    legend_above(figure)
    return figure


def against_reports(
    reported: pd.DataFrame,
    runs: Mapping[str, pd.DataFrame],
    counted: str = "Cumulative",
    cut: Any = None,
) -> Figure:
    """Cases and deaths side by side: the reports as points, and each run's C and D as a line."""
    figure, axes = panels(1, 2)
    for panel, (column, compartment) in zip(axes, _COUNTS.items(), strict=True):
        points(panel, reported[column], markersize=4.5, clip_on=False)
        for label, run in runs.items():
            curve(panel, run[compartment], label, lw=1.3, **LOOKS.get(label, {}))
        panel.set_ylabel(f"{counted} {column}")
        _mark(panel, cut)
    legend_above(figure, 5)
    return figure


def forecasts(reported: pd.DataFrame, runs: Iterable[pd.DataFrame]) -> Figure:
    """Weekly cases and deaths, with a short line for each forecast from a ring at its cut."""
    figure, axes = panels(1, 2)
    for panel, (column, compartment) in zip(axes, _COUNTS.items(), strict=True):
        points(panel, reported[column], markersize=4.5, clip_on=False)
        for run in runs:
            look = {"marker": "o", "markevery": [0], "mfc": "white", **LOOKS["Recommended fit"]}
            curve(panel, run[compartment], "Forecast from a cut", **look)
        panel.set_yscale("symlog", linthresh=1)
        panel.set_ylabel(f"Weekly {column} (logarithmic)")
        _mark(panel)
    legend_above(figure)
    return figure


def compartments(run: pd.DataFrame, names: str, population: float, cut: Any = None) -> Figure:
    """Some compartments of a run on one scale."""
    figure, axes = panels(height=3.4)
    for name in names:
        curve(axes, 100 * run[name] / population, f"{name}, {_NAMES.get(name, name)}")
    axes.set_ylabel(_SHARE)
    _mark(axes, cut)
    legend_above(figure, 4 if len(names) > 4 or cut is None else 3)
    return figure


def each_compartment(run: pd.DataFrame, population: float, cut: Any) -> Figure:
    figure, axes = panels(2, 3)
    for panel, (name, meaning) in zip(axes, _NAMES.items(), strict=True):
        curve(panel, 100 * run[name] / population)
        panel.set_title(f"{name}, {meaning}")
        _mark(panel, cut)
    figure.supylabel(_SHARE, size="medium")
    legend_above(figure)
    return figure


def over_time(
    lines: Mapping[str, pd.Series], label: str, threshold: float | None = None, **axis: Any
) -> Figure:
    """One quantity in several versions of the fit, with a level line at a threshold."""
    figure, axes = panels()
    for name, line in lines.items():
        curve(axes, line, name, **LOOKS.get(name, {}))
    if threshold is not None:
        axes.axhline(threshold, color="black", lw=0.7)
    axes.set(ylabel=label, **axis)
    _mark(axes)
    legend_above(figure)
    return figure


def rates(rt: Mapping[str, pd.Series], fatality: pd.Series, measures: Iterable[Measure]) -> Figure:
    """Rt under two labelled assumptions, above the share of cases who die."""
    figure, (above, below) = panels(2, height=5.6, sharex=True, height_ratios=[3, 2])
    for (label, line), dashes in zip(rt.items(), ["-", (0, (2, 1.2))], strict=True):
        curve(above, line, label, color=COLOURS["C"], linestyle=dashes)
    above.axhline(1, color="black", lw=0.7)
    above.set(ylabel="Reproduction number $R_t$", ylim=(0, None))
    curve(below, 100 * fatality, color=COLOURS["D"])
    below.set(ylabel="Cases who die, $f$ (%)", ylim=(0, None))
    _mark(above)
    _mark_measures([above, below], measures)
    legend_above(figure)
    return figure


def _mark(axes: Axes, cut: Any = None) -> None:
    """End the axis with the curves, so that it names their year, and draw the last day fitted."""
    axes.margins(x=0.003)
    if cut is not None:
        axes.axvline(cut, label="Last day fitted", **GUIDE)


def _mark_measures(stack: Sequence[Axes], measures: Iterable[Measure]) -> None:
    """A line through a stack of panels for each measure, named above the top one."""
    top = stack[0]
    top.set_xlim(top.get_xlim())  # a measure outside these days does not widen them
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "size": 8, "color": "#555555"}
    look |= {"xycoords": ("data", "axes fraction"), "annotation_clip": True, "parse_math": False}
    look["textcoords"] = "offset points"
    for measure in measures:
        date: Any = pd.Timestamp(measure.date)
        for panel in stack:
            panel.axvline(date, color="#BBBBBB", lw=0.8, zorder=1)
        top.annotate(textwrap.fill(measure.label, 11), (date, 1), (0, 5), **look)
