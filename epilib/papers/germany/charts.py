"""The charts and tables of notebooks 01 and 04, which follow an epidemic through two waves."""

from collections.abc import Iterable, Mapping, Sequence

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epilib.inference.fitting import Fit
from epilib.inference.intervals import Interval
from epilib.papers.germany.params import Measure, Wave
from epilib.params.loading import shipped_params
from epilib.report.style import (
    COLOURS,
    GUIDE,
    PALETTE,
    REPLAY,
    curve,
    legend_above,
    panels,
    panels_for,
    points,
)
from epilib.report.text import escape, latex
from epilib.study import Study

Runs = Mapping[str, pd.DataFrame]

AXIS_LABELS = {
    "beta": r"Transmission rate $\beta$ (per day)",
    "delta": r"Share $\delta$ of detected cases who die",
    "Rt": "Reproduction number $R_t$",
}


def caption_words(study: Study) -> dict[str, str]:
    """The parts of notebook 04's captions that depend on its settings."""
    slip = "As in the paper, wave 2 was fitted with fatality rising, but is drawn with it falling."
    return {
        "fitted_to": "cases and deaths" if study.params.deaths_weight else "cases alone",
        "slip": slip if study.params.wave2.fit_rising_fatality else "",
        "replay": "The dashed line uses the author's values." if study.at_home else "",
    }


def waves_chart(cases: pd.Series, split: pd.Timestamp, measures: Iterable[Measure]) -> Figure:
    figure, axes = panels(height=4.6)
    figure.set_figwidth(9.5)
    points(axes, cases[:split], "First wave", color=COLOURS["C"])
    points(axes, cases[split:], "Second wave", color=COLOURS["I"])
    axes.set_ylabel("Cumulative cases")
    mark_measures(axes, measures)
    legend_above(figure)
    return figure


def reports_panels(totals: pd.DataFrame, new: pd.DataFrame) -> Figure:
    figure, axes = panels(2, 2)
    for (left, right), column, state in zip(axes.reshape(2, 2), new, "CD", strict=True):
        points(left, totals[column], color=COLOURS[state])
        points(right, new[column], color=COLOURS[state])
        left.set_ylabel(f"Cumulative {column}")
        right.set_ylabel(f"New {column} a day")
    return figure


def mark_measures(axes: Axes, measures: Iterable[Measure]) -> None:
    """A line on the date of each labelled measure that is in view, named above the panel."""
    first, last = axes.get_xlim()
    free_from = first
    for measure in sorted(measures, key=lambda measure: measure.date):
        if measure.label and first <= (day := mdates.date2num(measure.date)) <= last:
            axes.axvline(day, color=COLOURS["data"], lw=0.7, zorder=1)
            axes.grid(axis="x", visible=False)
            label = f"{measure.date.day} {measure.date:%b}: {measure.label}"
            place = {"transform": axes.get_xaxis_transform(), "rotation_mode": "anchor"}
            x = max(day, free_from)  # a label gives way to the one before it
            axes.text(x, 1.02, label, place, rotation=45, size=8, parse_math=False)
            free_from = x + 0.03 * (last - first)


def rate_chart(name: str, runs: Runs, replays: Runs, measures: Iterable[Measure] = ()) -> Figure:
    """How beta, delta or Rt changes in each run, against the dates of the measures."""
    figure, axes = panels(height=4.2 if measures else 3.3)
    _draw_rate(axes, name, runs, replays)
    mark_measures(axes, measures)
    legend_above(figure)
    return figure


def _draw_rate(axes: Axes, name: str, runs: Runs, replays: Runs) -> None:
    for (label, run), colour in zip(runs.items(), PALETTE, strict=False):
        curve(axes, run[name], label, color=colour)
    for label, run in replays.items():
        curve(axes, run[name], label, **REPLAY)
    if name == "Rt":
        axes.axhline(1, color="black", lw=0.7)
    axes.set(ylabel=AXIS_LABELS[name], ylim=(0, 1.1 * axes.dataLim.ymax))


def rate_panels(runs: Runs, measures: Iterable[Measure]) -> Figure:
    """Rt above fatality, on one time axis."""
    figure, (upper, lower) = panels(2, height=6.8, sharex=True)
    figure.set_figwidth(9.5)
    _draw_rate(upper, "Rt", runs, {})
    _draw_rate(lower, "delta", runs, {})
    mark_measures(upper, measures)
    legend_above(figure)
    return figure


def daily_panels(data: pd.DataFrame, runs: Runs, split: pd.Timestamp) -> Figure:
    """New cases and deaths a day, as means over the week around each day."""

    def per_day(total: pd.Series) -> pd.Series:
        return total.diff().rolling(7, center=True).mean()

    figure, (left, right) = panels(1, 2)
    for axes, column, state in (left, "cases", "C"), (right, "deaths", "D"):
        points(axes, per_day(data[column]), "Reported, 7-day mean")
        for (label, run), colour in zip(runs.items(), PALETTE, strict=False):
            curve(axes, per_day(run[state]), label, color=colour)
        axes.axvline(split, label="Split between the waves", **GUIDE)
        axes.set_ylabel(f"New {column} a day")
    legend_above(figure)
    return figure


def gap_panels(data: pd.DataFrame, runs: Runs, replays: Runs) -> Figure:
    """Each run's totals less the reported ones. The first is drawn wide, to show under the next."""
    figure, (left, right) = panels(1, 2)
    for axes, column, state in (left, "cases", "C"), (right, "deaths", "D"):
        for k, (label, run) in enumerate(runs.items()):
            curve(axes, run[state] - data[column], label, color=PALETTE[k], lw=1.4 if k else 4)
        for label, run in replays.items():
            curve(axes, run[state] - data[column], label, **REPLAY)
        axes.axhline(0, color="black", lw=0.7)
        axes.set_ylabel(f"Model less reported, cumulative {column}")
    legend_above(figure)
    return figure


def holdout_panels(cases: pd.Series, run: pd.DataFrame, held: int, label: str) -> Figure:
    """A fit on the days that it saw, and run on through those that were held out."""
    figure, (left, right) = panels(1, 2)
    for axes, days in (left, slice(-held)), (right, slice(None)):
        points(axes, cases[days])
        curve(axes, run.C[days], label)
        axes.set_ylabel("Cumulative cases")
    left.set_title("The days that were fitted")
    right.set_title(f"With the {held} days that were held out")
    right.axvline(run.index[-held - 1], label="Last day fitted", **GUIDE)
    legend_above(figure)
    return figure


def profile_panels(best: Fit, intervals: Mapping[str, Interval]) -> Figure:
    """Each parameter's profile, with the range of values that lies under the limit."""
    limit = 100 * (best.sse_limit / best.sse - 1)
    figure, axes = panels_for(len(intervals), 3, row_height=1.8, sharey=True)
    for panel, (name, interval) in zip(axes, intervals.items(), strict=True):
        allowed = {"alpha": 0.15, "lw": 0, "label": "Values that the data allow"}
        panel.axvspan(interval.low, interval.high, color=PALETTE[0], **allowed)
        panel.plot(100 * (interval.sse / best.sse - 1), marker=".", label="Best fit at each value")
        panel.axhline(limit, label="95% limit", **GUIDE)
        panel.set(xlabel=latex(name), ylim=(-0.3 * limit, 4 * limit))
    figure.supylabel("Rise in the sum of squares (%)", size="medium")
    legend_above(figure)
    return figure


def steps_chart(study: Study, wave: str, smooth: pd.DataFrame, stepped: pd.DataFrame) -> Figure:
    """The transmission of "wave1" or "wave2" in both fits, and at home in the paper's steps."""
    papers = {}
    if study.at_home:
        levels = getattr(study.params.published, f"{wave}_steps")
        papers["Steps, paper"] = as_steps(levels, getattr(shipped_params("germany"), wave), smooth)
    runs = {"Logistic, refit": smooth, "Steps, refit": stepped}
    return rate_chart("beta", runs, papers, study.params.measures)


def as_steps(levels: Sequence[float], wave: Wave, run: pd.DataFrame) -> pd.DataFrame:
    """Levels of transmission between a wave's step dates, on the days of a run."""
    piece = pd.DatetimeIndex(wave.step_dates).searchsorted(run.index, side="right")
    return pd.DataFrame({"beta": np.asarray(levels)[piece]}, run.index)


def tabulate(study: Study, name: str, best: Fit, days: str, printed: Mapping[str, float]) -> None:
    """Save and show a fit's estimates, at home beside the paper's."""
    caption = f"The parameters for {escape(study.params.country)}, fitted to {days}."
    table = estimates(best, printed if study.at_home else None)
    study.table(table, name, f"{caption} {account_of(best)}")


def estimates(best: Fit, printed: Mapping[str, float] | None) -> pd.DataFrame:
    """The bounds and estimate of each fitted parameter, and the paper's value if there is one."""
    bounds = [{"low": free.low, "high": free.high} for free in best.free.values()]
    table = pd.DataFrame(bounds, pd.Index(best.free, name="parameter"))
    table["refit"] = best.estimates.round(7)  # an estimate on a bound of 0 is not 1e-16
    return table.assign(paper=pd.Series(printed)) if printed else table


def account_of(best: Fit) -> str:
    """What a fit held fixed, and how its search ended."""
    fixed = [f"`{k}` = {value:.3g}" for k, value in best.values.items() if k not in best.free]
    return f"Held fixed: {', '.join(fixed) or 'nothing'}. {best}"


def ranges_table(
    fits: Mapping[int, Fit], intervals: Mapping[int, Mapping[str, Interval]]
) -> pd.DataFrame:
    """The allowed range of each parameter of each wave, and the share of its bounds that it is."""
    rows = []
    for wave, best in fits.items():
        for name, free in best.free.items():
            allowed = intervals[wave][name]
            share = (allowed.high - allowed.low) / (free.high - free.low)
            rows.append((wave, name, allowed.low, allowed.high, share))
    return pd.DataFrame(rows, columns=["wave", "parameter", "from", "to", "share of bounds"])
