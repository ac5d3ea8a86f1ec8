"""Notebook 10's figures. Each takes its results by reading, which is the value of w."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.engine import Model
from epilib.inference.mcmc import Posterior
from epilib.report.charts import fit_panels
from epilib.report.diagram import diagram
from epilib.report.style import GUIDE, PALETTE, band, curve, legend_above, panels, points
from epilib.report.text import latex

READINGS = {0: "Only the young transmit (w = 0)", 1: "All transmit (w = 1)"}
_OLD, _YOUNG, _EARLY, _LATE = PALETTE[6], PALETTE[5], PALETTE[2], PALETTE[4]
_BOXES = {
    "S": (0, 0),
    "E": (1, 0),
    "I_1": (2, 0.6),
    "I_2": (2, -0.6),
    "D": (3, 0.6),
    "R": (3, -0.6),
}


def reports_figure(totals: pd.DataFrame, lockdown: datetime.date | None) -> Figure:
    figure, axes = panels(1, 2, height=3.2)
    for panel, name in zip(axes, ["cases", "deaths"], strict=True):
        daily = totals[name].diff()
        points(panel, daily)
        panel.plot(daily.rolling(7, center=True).mean(), color="black", lw=1, label="7-day mean")
        panel.set_ylabel(f"New {name} per day")
        _mark(panel, lockdown)
    legend_above(figure)
    return figure


def model_figure(model: Model) -> Figure:
    return with_cuts(diagram(model, _BOXES if {*model.compartments} == {*_BOXES} else None))


def with_cuts(diagram: Figure) -> Figure:
    """Add the two cuts to the model's diagram, pointing at the flow from (0, 0) to (1, 0)."""
    cuts = {"Behaviour, $B$": (0.72, 0.26, _EARLY), "Lockdown, $K$": (-0.72, -0.04, _LATE)}
    for label, (height, tip, colour) in cuts.items():
        box = {"boxstyle": "round,pad=0.5", "facecolor": "white", "edgecolor": colour, "lw": 1.5}
        arrow = {"arrowstyle": "-|>", "color": colour, "linestyle": "--"}
        look: dict[str, Any] = {"ha": "center", "va": "center", "bbox": box, "arrowprops": arrow}
        diagram.axes[0].annotate(label, (0.5, tip), (0.5, height), **look)
    return diagram


def traces_figure(posteriors: Mapping[int, Posterior], names: Sequence[str]) -> Figure:
    figure, axes = panels(len(names), 2, height=6, sharex="col", sharey="row")
    for column, (w, posterior) in zip(axes.reshape(-1, 2).T, posteriors.items(), strict=True):
        steps = np.arange(0, len(posterior.chain), 1 + len(posterior.chain) // 400)
        for panel, name in zip(column, names, strict=True):
            walks = posterior.chain[steps, :2, posterior.names.index(name)]
            panel.plot(steps, walks[:, 0], color="#222222", lw=0.6, label="From the first pilot")
            panel.plot(steps, walks[:, 1], color=PALETTE[4], lw=0.6, label="From the second pilot")
            panel.axvspan(0, posterior.burn_in, color="black", alpha=0.1, lw=0, label="Burn-in")
            panel.set_ylabel(f"{latex(name)} (days)" if name.startswith("T_") else latex(name))
        column[0].set_title(READINGS[w])
        column[-1].set_xlabel("Step")
    legend_above(figure)
    return figure


def predictions_figure(predicted: Mapping[int, np.ndarray], weekly: pd.DataFrame) -> Figure:
    """`predicted` holds arrays [draw, series, week], and `weekly` the reports by date."""
    figure, axes = panels(2, 2, sharex=True, sharey="row")
    for column, (w, draws) in zip(axes.reshape(2, 2).T, predicted.items(), strict=True):
        for panel, name, counts in zip(column, weekly, draws.swapaxes(0, 1), strict=True):
            _spread(panel, weekly.index, counts, PALETTE[w], READINGS[w])
            points(panel, weekly[name], color="black", markersize=4, zorder=3)
            panel.set_ylabel(f"New {name} per week")
    legend_above(figure)
    return figure


def cuts_figure(
    runs: Mapping[int, np.ndarray],
    dates: pd.Index,
    names: Sequence[str],
    lockdown: datetime.date | None,
) -> Figure:
    """`runs` holds arrays [draw, output, day] of B, K and Rt. `names` are those of B and K."""
    figure, axes = panels(2, 2, sharex=True, sharey="row")
    for (top, bottom), (w, run) in zip(axes.reshape(2, 2).T, runs.items(), strict=True):
        early, late, reproduction = run.swapaxes(0, 1)
        _spread(top, dates, 100 * early, _EARLY, f"{names[0].capitalize()}, $B$")
        _spread(top, dates, 100 * late, _LATE, f"{names[1].capitalize()}, $K$")
        _spread(bottom, dates, reproduction, PALETTE[w])
        top.set(title=READINGS[w], ylabel="Cut in transmission (%)", ylim=(0, 100))
        bottom.axhline(1, color="#555555", lw=0.8)
        bottom.set(ylabel="Reproduction number $R_t$")
        _mark(top, lockdown)
        _mark(bottom, lockdown)
    axes[-1].set_ylim(0, None)
    legend_above(figure)
    return figure


def cohorts_figure(runs: Mapping[int, np.ndarray], dates: pd.Index) -> Figure:
    """`runs` holds arrays [draw, output, day] of I_1 and I_2."""
    figure, axes = panels(1, 2, sharey=True)
    for panel, (w, run) in zip(axes, runs.items(), strict=True):
        _spread(panel, dates, run[:, 0], _OLD, "Aged 60 or over, $I_1$")
        _spread(panel, dates, run[:, 1], _YOUNG, "Under 60, $I_2$")
        panel.set(title=READINGS[w], ylabel="People ill on that day")
    legend_above(figure)
    return figure


def totals_figure(totals: pd.DataFrame, *kinds: Mapping[str, np.ndarray]) -> Figure:
    """The refits and then the replays, by label, each as an array [series, day]."""
    refits, replays = (
        {label: pd.DataFrame(run.T, totals.index, ["C", "D", "R"]) for label, run in runs.items()}
        for runs in kinds
    )
    return fit_panels(totals, refits, replays)


def worlds_figure(worlds: pd.DataFrame, cases: pd.Series) -> Figure:
    """`worlds` holds total cases by date, a column for each world and the fitted one first."""
    figure, axes = panels(height=4.4)
    for k, (name, world) in enumerate(worlds.items()):
        curve(axes, world, name, linestyle="--" if k else "-", zorder=2 if k else 2.1)
    points(axes, cases)
    axes.set(yscale="log", ylim=(max(1, cases.iloc[-1] / 2000), None), ylabel="Cumulative cases")
    legend_above(figure, 3)
    return figure


def _spread(
    axes: Axes, dates: pd.Index, draws: np.ndarray, colour: str, label: str | None = None
) -> None:
    """The median of the draws on each date, in a band that holds 90% of them."""
    low, middle, high = np.quantile(draws, [0.05, 0.5, 0.95], axis=0)
    band(axes, dates, low, high, colour)
    axes.plot(dates, middle, color=colour, label=label)


def _mark(axes: Axes, lockdown: datetime.date | None) -> None:
    if lockdown:
        axes.axvline(pd.Timestamp(lockdown), label="Lockdown ordered", **GUIDE)
