"""Tables and figures of the ITA notebooks' ensembles, in which every number has its limits."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import dates as mdates
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, PowerNorm
from matplotlib.figure import Figure

from epilib.engine import Run
from epilib.papers.ita.outcomes import as_dates
from epilib.papers.ita.territory import Territory
from epilib.report.style import (
    GUIDE,
    PALETTE,
    band,
    curve,
    legend_above,
    panels,
    panels_for,
    points,
    styled,
)
from epilib.report.text import escape, short, show
from epilib.study import Study

NEVER = "not in the run"
_AXIS_LABELS = {
    "cases": "New cases with symptoms a day",
    "H": "People who need a hospital bed",
    "L": "People who need intensive care",
}


def in_words(table: pd.DataFrame, columns: Sequence[str], day_zero: pd.Timestamp) -> pd.DataFrame:
    """Each column as "1.2 M (800 k to 1.5 M)", or as dates if it counts days."""

    def one(value: float, is_day: bool) -> str:
        if not np.isfinite(value):
            return NEVER
        date = day_zero + pd.Timedelta(days=value if is_day else 0)
        return f"{date.day} {date:%b %Y}" if is_day else short(value)

    words = {}
    for name in columns:
        is_day = name.endswith(" day")
        parts = table.filter([name, f"{name}, lowest", f"{name}, highest"]).map(one, is_day=is_day)
        words[_as_date(name) if is_day else name] = [
            f"{value} ({_span(*limits)})" if set(limits) - {value} else value
            for value, *limits in parts.to_numpy()
        ]
    return pd.DataFrame(words, table.index)


def _span(lowest: str, highest: str) -> str:
    return f"{lowest} at the earliest" if highest == NEVER else f"{lowest} to {highest}"


def with_dates(table: pd.DataFrame, day_zero: pd.Timestamp) -> pd.DataFrame:
    """A table for saving: each column of days is repeated, at the end, as dates."""
    days = [name for name in table if name.partition(",")[0].endswith(" day")]
    return table.assign(**{_as_date(name): as_dates(table[name], day_zero) for name in days})


def _as_date(name: str) -> str:
    return name.replace(" day", " date")


def tabulate(
    study: Study, table: pd.DataFrame, name: str, columns: Sequence[str], caption: str
) -> None:
    """Show some columns in words, and save them all."""
    day_zero = pd.Timestamp(study.params.calibration.end)
    caption = f"{escape(study.params.country)}, simulated. {caption}"
    show(in_words(table, columns, day_zero), caption)
    study.save(with_dates(table, day_zero), name, caption)


class Curves(NamedTuple):
    """What is drawn of an ensemble: its outputs and each day's new `cases`, by date."""

    middle: Mapping[str, pd.DataFrame]  # by start: the run at the median R0
    lowest: pd.DataFrame
    highest: pd.DataFrame


def curves_of(ensemble: Mapping[str, Run], counted: str, day_zero: pd.Timestamp) -> Curves:
    middle, lows, highs = {}, [], []
    for start, run in ensemble.items():
        outputs = {**run, "cases": np.diff(run[counted], prepend=run[counted][:, :1])}
        dates = as_dates(run.days, day_zero)
        median = (len(run[counted]) - 1) // 2
        middle[start] = pd.DataFrame({k: runs[median] for k, runs in outputs.items()}, dates)
        lows.append(pd.DataFrame({k: runs.min(axis=0) for k, runs in outputs.items()}, dates))
        highs.append(pd.DataFrame({k: runs.max(axis=0) for k, runs in outputs.items()}, dates))
    return Curves(middle, reduce(np.minimum, lows), reduce(np.maximum, highs))


def plan_panels(
    ensembles: Mapping[str, Curves], output: str, label: str = "", beds: float | None = None
) -> Figure:
    """A panel for each plan: each start's run at the median R0, over the span of all runs."""
    columns = 4 if len(ensembles) > 3 else 3
    figure, axes = panels_for(len(ensembles), columns, 2.3, sharex=True, sharey=True)
    for panel, (title, runs) in zip(axes, ensembles.items(), strict=True):
        low, high = runs.lowest[output], runs.highest[output]
        band(panel, low.index, low, high, "#777777", label="Lowest to highest of all runs")
        for (start, middle), colour in zip(runs.middle.items(), PALETTE, strict=False):
            panel.plot(middle[output], color=colour, label=f"Median R0, start: {start}")
        if beds is not None:
            panel.axhline(beds, color="black", lw=0.9, ls=":", label="Beds (assumed)")
        panel.set_title(textwrap.fill(title, 132 // columns), size=9, parse_math=False)
        panel.tick_params(labelbottom=True)
    few_dates(axes[0].xaxis)
    figure.supylabel(label or _AXIS_LABELS[output], size="medium")
    legend_above(figure)
    return figure


def fit_panel(reported: pd.Series, modelled: pd.DataFrame, day_zero: pd.Timestamp) -> Figure:
    """Daily cases on a log scale. The columns of `modelled` are the fitted R0, then others."""
    figure, axes = panels(height=4)
    shown = reported[reported > 0]
    points(axes, shown[:day_zero], "Reported, and fitted", color="black", markersize=4)
    if len(unseen := shown[shown.index > day_zero]):
        points(axes, unseen, "Reported later", color="white", mec="black", mew=0.7, markersize=4)
    (label, fitted), *others = modelled[reported.index[0] :].items()
    curve(axes, fitted[:day_zero], "The fit", color=PALETTE[0])
    curve(axes, fitted[day_zero:], str(label), color=PALETTE[0], ls="--")
    for (label, other), colour in zip(others, PALETTE[1:], strict=False):
        curve(axes, other[day_zero:], str(label), color=colour, lw=1.2)
    axes.axvline(day_zero, label="Day 0", **GUIDE)
    axes.set(yscale="log", ylabel="Cases reported a day")
    legend_above(figure, 3)
    return figure


def deaths_by_age(deaths: pd.DataFrame, days: int, dashed: Sequence[str]) -> Figure:
    figure, axes = panels(height=4.2)
    for name, line in deaths.items():
        label = str(name).replace("$", r"\$")
        axes.plot(line, "o--" if name in dashed else ".-", markersize=4, label=label)
    axes.set(xlabel="Age", ylabel=f"Deaths by day {days}")
    axes.tick_params("x", labelrotation=45)
    legend_above(figure, 3)
    return figure


def national(runs: Mapping[str, Run], territory: Territory, day_zero: pd.Timestamp) -> Figure:
    """The need for intensive care in each run, in the whole country and in its first region."""
    figure, axes = panels(1, 2, height=3.9)
    areas: dict[str, Any] = {
        "The whole country": slice(None),
        "The first region": [territory.origin],
    }
    for panel, (title, rows) in zip(axes, areas.items(), strict=True):
        for (label, run), line in zip(runs.items(), ["-", "--", "-."], strict=False):
            panel.plot(as_dates(run.days, day_zero), run["L"][rows].sum(axis=0), line, label=label)
        panel.axhline(territory.icu_beds[rows].sum(), color="black", lw=0.9, ls=":", label="Beds")
        panel.set(title=title, ylabel=_AXIS_LABELS["L"])
    legend_above(figure)
    return figure


def arrival_panels(compared: Mapping[str, pd.DataFrame], day_zero: pd.Timestamp) -> Figure:
    """Modelled against reported days of arrival, with a labelled point for each place."""
    figure, axes = panels(1, len(compared), height=5)
    for panel, (title, days) in zip(axes, compared.items(), strict=True):
        finite = days.to_numpy()[np.isfinite(days.to_numpy())]
        ends = as_dates([finite.min(initial=0) - 3, finite.max(initial=0) + 3], day_zero)
        beyond = finite.max(initial=0) + 10  # a bar with no end leaves the panel
        days = days[np.isfinite(days.reported)]
        dates = days.clip(upper=beyond).apply(as_dates, day_zero=day_zero)
        if len(days):
            low, high = dates["arrival day, lowest"], dates["arrival day, highest"]
            panel.vlines(dates.reported, low, high, color=PALETTE[0], alpha=0.25, lw=1.2)
            panel.plot(dates.reported, dates["arrival day"], "o", color=PALETTE[0], ms=4)
            margin = pd.Timedelta(days=3)
            panel.set_xlim(dates.reported.min() - margin, dates.reported.max() + margin)
        _name_points(panel, dates.reported, dates["arrival day"])
        panel.plot(ends, ends, color="black", lw=0.8, scalex=False)
        panel.set(title=title, xlabel="Reported", ylabel="In the model", ylim=ends)
    return figure


def _name_points(axes: Axes, x: pd.Series, y: pd.Series) -> None:
    """Label each point on the side that is furthest from the other points and labels."""
    places = np.column_stack([mdates.date2num(x), mdates.date2num(y)])
    angles = np.radians(np.arange(0, 360, 45))
    sides = np.column_stack([1.2 * np.cos(angles), np.sin(angles)])
    taken = [*places]
    for k, (name, place) in enumerate(zip(x.index, places, strict=True)):
        spots = place + 1.5 * sides  # a label is about this many days away
        others = np.delete(taken, k, axis=0)
        room = np.linalg.norm(spots[:, None] - others, axis=-1).min(axis=1, initial=3)
        taken.append(spots[room.argmax()])
        shift = tuple(8 * sides[room.argmax()])
        axes.annotate(
            name, tuple(place), shift, textcoords="offset points", size=7, ha="center", va="center"
        )


@styled
def few_dates(axis: Any) -> None:
    """Ticks for a narrow axis of dates."""
    first, last = axis.get_view_interval()
    if 200 < last - first < 1000:
        axis.set_major_locator(mdates.MonthLocator([1, 7] if last - first > 450 else [1, 4, 7, 10]))
    else:
        axis.set_major_locator(mdates.AutoDateLocator(minticks=2, maxticks=5))
    axis.set_major_formatter(mdates.DateFormatter("%b\n%Y" if last - first > 200 else "%d %b\n%Y"))


def contact_panels(
    matrices: Mapping[str, np.ndarray], bands: np.ndarray, usual: np.ndarray | None = None
) -> Figure:
    """Contact matrices side by side, or their ratios to the `usual` one."""
    figure, axes = panels_for(len(matrices), 4, 2.1, sharex=True, sharey=True)
    if usual is None:
        most = max(matrix.max() for matrix in matrices.values())
        look = {"cmap": "magma_r", "norm": PowerNorm(0.5, 0, most)}
        scale: dict[str, Any] = {"label": "Contacts a day"}
    else:
        ratios = {k: np.maximum(m, 1e-12) / np.maximum(usual, 1e-12) for k, m in matrices.items()}
        matrices, look = ratios, {"cmap": "RdBu_r", "norm": LogNorm(1 / 4, 4)}
        scale = {"label": "Times the usual contacts", "ticks": 2.0 ** np.arange(-2, 3)}
        scale |= {"format": "{x:g}", "extend": "min"}
    edges = [*bands, bands[-1] + 5]
    for panel, (title, matrix) in zip(axes, matrices.items(), strict=True):
        mesh = panel.pcolormesh(edges, edges, matrix, **look)
        panel.set_title(textwrap.fill(title, 30), size=9, parse_math=False)
    figure.colorbar(mesh, ax=axes, **scale).minorticks_off()
    figure.supxlabel("Age of those met", size="medium")
    figure.supylabel("Age of the person", size="medium")
    return figure
