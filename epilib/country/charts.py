"""The charts of a country's report. They are narrow, so that they can be read on a phone."""

from collections.abc import Iterable
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from epilib.country.analysis import Analysis
from epilib.country.history import weekly
from epilib.country.params import AS_NOW
from epilib.inference.forecast import TARGETS
from epilib.report.charts import forecast_fan
from epilib.report.style import COLOURS, PALETTE, band, curve, legend_above, panels_for, points

_WIDTH = 6
_RT = PALETTE[1]
_FEW_CASES = 10  # a week; below this, rates are left blank
_TITLES = {
    "cases": "New cases a day",
    "deaths": "New deaths a day",
    "infections": "People infected so far",
    "hospital": "Patients in hospital",
    "icu": "Patients in intensive care",
}


def overview(analysis: Analysis, weeks_shown: int = 20) -> Figure:
    """Recent cases with the forecast, above Rt."""
    figure, (cases, rt) = _stacked(["Cases a week", "Rt: people infected by each infected person"])
    weeks = analysis.weeks.cases[-weeks_shown:]
    rows = analysis.forecast
    _draw_forecast(cases, rows[rows.target == TARGETS["cases"]], weeks)
    _mark_mended(cases, weeks, weekly(analysis.reported[: analysis.today]).cases[-weeks_shown:])
    _draw_rt(rt, analysis, weeks.index[0])
    legend_above(figure, 3)
    return figure


def patients(analysis: Analysis, days_shown: int = 84) -> Figure:
    """The user's counts of each ward, and their forecast."""
    figure, axes = _stacked(_TITLES[ward] for ward in analysis.current_patients)
    for (ward, counts), panel in zip(analysis.current_patients.items(), axes, strict=True):
        recent = counts[analysis.today - pd.Timedelta(days=days_shown) :]
        _draw_forecast(panel, analysis.forecast[analysis.forecast.target == ward], recent)
        if ward == "icu" and analysis.own_beds:
            panel.axhline(analysis.own_beds, color="black", lw=1, ls="--", label="Beds")
            panel.set_ylim(0, max(panel.get_ylim()[1], 1.1 * analysis.own_beds))
    legend_above(figure, 3)
    return figure


def projections(analysis: Analysis) -> Figure:
    """Each plan's course, after the last weeks of data."""
    table = analysis.projections.set_index("date")
    names = [name for name in ("cases", "deaths", "hospital", "icu") if table[name].notna().any()]
    figure, axes = _stacked([_TITLES[name] for name in names], 1.7)
    since = table.index.min() - pd.Timedelta(days=42)
    daily = analysis.counts.diff(7)[since:] / 7
    for name, panel in zip(names, axes, strict=True):
        if name in daily:  # a week's mean belongs to its middle day
            points(panel, daily[name].shift(-3), "Our count (mean of 7 days)", markersize=2.5)
        elif name in analysis.current_patients:
            points(
                panel,
                analysis.counts_of(name)[since:],
                "Your counts",
                markersize=2.5,
                color="black",
            )
        else:
            curve(panel, analysis.burden[name][since:], color=COLOURS["data"])
        for (plan, days), colour in zip(table.groupby("scenario", sort=False), cycle(PALETTE)):
            label = "as now (no trend known)" if plan == AS_NOW and analysis.trend.doubt else plan
            curve(panel, days[name], _literal(label), color=colour)
            if plan == AS_NOW:
                low, high = days[f"{name}_low"], days[f"{name}_high"]
                band(panel, days.index, low, high, colour, alpha=0.13, label="as now: 95% interval")
        beds = analysis.own_beds if name == "icu" else None
        _scale_to(panel, table.loc[table.scenario == AS_NOW, name].iloc[0], table[name].max(), beds)
    legend_above(figure, 2)
    return figure


def burden(analysis: Analysis) -> Figure:
    table = analysis.burden.dropna()
    names = ["infections", "hospital", "icu"]
    figure, axes = _stacked([_TITLES[name] for name in names], 1.7)
    for name, panel in zip(names, axes, strict=True):
        low, high = table[f"{name}_low"], table[f"{name}_high"]
        curve(panel, table[name], "Estimate", color=COLOURS["H"])
        band(panel, table.index, low, high, COLOURS["H"], alpha=0.15, label="95% interval")
        panel.set_ylim(0, None)
    points(axes[0], analysis.counts.cases[table.index[::-7]], "Reported cases")
    legend_above(figure, 3)
    return figure


def fitted_weeks(analysis: Analysis) -> Figure:
    names = list(analysis.weeks)
    figure, axes = _stacked([f"{name.capitalize()} a week" for name in names])
    fitted = weekly(analysis.fit[names])
    for name, panel in zip(names, axes, strict=True):
        points(panel, analysis.weeks[name])
        curve(panel, fitted[name], "Fitted", color=COLOURS["C"])
    legend_above(figure)
    return figure


def rates(analysis: Analysis) -> Figure:
    """Rt and the fatality of reported cases over the whole period."""
    fit = analysis.fit
    titles = ["Rt", "Reported cases who die (%)"][: 1 + ("fatality" in fit)]
    figure, axes = _stacked(titles)
    _draw_rt(axes[0], analysis, fit.index[0])
    if "fatality" in fit:
        percent = 100 * fit.filter(like="fatality").where(_has_cases(analysis))
        band(axes[1], fit.index, percent.fatality_low, percent.fatality_high, COLOURS["D"])
        curve(axes[1], percent.fatality, color=COLOURS["D"])
        axes[1].set_ylim(0, np.fmin(100, 1.3 * percent.fatality.max()))
    legend_above(figure, 3)
    return figure


def backtest(analysis: Analysis, horizon: int = 2) -> Figure:
    rows = analysis.backtest[analysis.backtest.horizon == horizon]
    names = [name for name in analysis.counts if TARGETS[name] in set(rows.target)]
    figure, axes = _stacked([f"{name.capitalize()} a week" for name in names])
    last_saturday = analysis.forecast.reference_date.iloc[0]
    reported = analysis.reported[analysis.counts.index[0] : last_saturday]  # as they are scored
    weeks = weekly(reported)[-analysis.params.backtest_weeks :].clip(lower=0)
    for name, panel in zip(names, axes, strict=True):
        _draw_forecast(panel, rows[rows.target == TARGETS[name]], weeks[name])
    legend_above(figure)
    return figure


def scenarios(analysis: Analysis) -> Figure:
    deaths = analysis.scenarios.deaths.unstack(sort=False).rename(_literal)
    figure, [axes] = _stacked(["Simulated deaths"], 2.1)
    axes.hlines(deaths.index, deaths.lowest, deaths.highest, color=COLOURS["C"], alpha=0.35, lw=7)
    axes.plot(deaths["median"], deaths.index, "o", color=COLOURS["C"])
    axes.set_xlim(0, None)
    axes.invert_yaxis()
    return figure


def waves(analysis: Analysis) -> Figure:
    figure, [axes] = _stacked(["Cases a week (square-root scale)"], 3.2)
    points(axes, analysis.weeks.cases, markersize=3.5)
    colours = dict(zip(analysis.families.family.unique(), PALETTE, strict=False))
    for wave, fits in zip(analysis.waves, analysis.family_fits, strict=True):
        axes.axvline(wave.index[0], color=COLOURS["data"], lw=0.6, ls=":")
        for name, (_, fitted) in fits.items():
            curve(axes, fitted, name, color=colours[name], lw=1)
    axes.set_ylim(0, None)
    axes.set_yscale("function", functions=(lambda x: np.sqrt(np.maximum(x, 0)), np.square))
    legend_above(figure, 3)
    return figure


def _stacked(titles: Iterable[str], row_height: float = 2) -> tuple[Figure, list[Axes]]:
    titles = list(titles)
    figure, axes = panels_for(len(titles), 1, row_height, sharex=True)
    figure.set_figwidth(_WIDTH)
    for panel, title in zip(axes, titles, strict=True):
        panel.set_title(title)
    return figure, axes


def _draw_forecast(axes: Axes, rows: pd.DataFrame, counts: pd.Series) -> None:
    forecast_fan(axes, rows, counts)
    axes.set_ylabel("")
    for line in axes.lines:
        if line.get_label() == "Median":
            line.set_label("Forecast")


def _mark_mended(axes: Axes, ours: pd.Series, reported: pd.Series) -> None:
    """Where the cleaning has changed a week, show what was reported too. The scale stays."""
    reported = reported.reindex(ours.index)
    changed = reported[(reported - ours).abs() > 0.05 * ours]
    if len(changed):
        axes.lines[-1].set_label("Our count")
    if len(shown := changed[changed.between(*axes.get_ylim())]):
        points(axes, shown, "As reported", markersize=5, mew=1, mfc="none", clip_on=False)


def _scale_to(axes: Axes, first: float, highest: float, beds: float | None) -> None:
    """Fit the plans' lines and not their intervals. Fast growth needs a logarithmic scale."""
    top = max(1.4 * highest, 1.1 * np.nanmax(axes.lines[0].get_ydata(), initial=0), 1)
    if beds and beds < 3 * top:
        axes.axhline(beds, color="black", lw=1, ls="--", label="Beds")
        top = max(top, 1.15 * beds)
    if highest > 8 * max(first, 1):
        lowest = np.nanmin(axes.lines[0].get_ydata(), initial=first)
        axes.set(yscale="log", ylim=(np.clip(lowest / 2, first / 100, first / 10), 2 * top))
        axes.set_title(f"{axes.get_title('left')} (logarithmic scale)")
        axes.yaxis.set_major_locator(LogLocator(numticks=20))
        axes.minorticks_off()
    else:
        axes.set_ylim(0, top)


def _draw_rt(axes: Axes, analysis: Analysis, since: pd.Timestamp) -> None:
    """Rt where it is known. The last days are dashed, and days without a trend are shaded."""
    is_untold = analysis.rt.doubling_days.isna()[since:]
    rt = analysis.rt[since:][_has_cases(analysis)[since:] & ~is_untold].reindex(is_untold.index)
    if is_untold.any():
        axes.fill_between(
            rt.index,
            0,
            1,
            where=is_untold,
            transform=axes.get_xaxis_transform(),
            facecolor=COLOURS["data"],
            alpha=0.2,
            label=f"No trend: reports {analysis.trend.doubt or 'too far apart'}",
        )
    if analysis.timing.unknown_days and not analysis.trend.doubt:
        held = rt.rt[analysis.trend.day :]
        curve(axes, held, "Rt not known yet", color=_RT, ls=(0, (1.5, 1.2)))
    band(axes, rt.index, rt.rt_low, rt.rt_high, _RT)
    curve(axes, rt.rt[: analysis.trend.day], "Rt", color=_RT)
    axes.axhline(1, color="black", lw=0.7)
    lowest, highest = np.fmin(rt.rt_low.min(), 0.8), np.fmax(rt.rt_high.max(), 1.2)
    axes.set_ylim(max(lowest - 0.1, 0), min(highest + 0.1, 4))


def _has_cases(analysis: Analysis) -> pd.Series:
    """Whether each day's infections were followed by enough reports to tell a rate."""
    weeks = analysis.counts.cases.diff(7).shift(-analysis.timing.unknown_days)
    return weeks.bfill().ffill() >= _FEW_CASES


def _literal(label: str) -> str:
    """A user's text, which Matplotlib is to take neither for mathematics nor as hidden."""
    short = label if len(label) <= 40 else f"{label[:39]}…"
    escaped = short.replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped
