"""The drawings of notebook 11."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from epilib.engine import Model
from epilib.report.diagram import diagram
from epilib.report.style import COLOURS, GUIDE, curve, legend_above, panels, panels_for, points

# By region and form of β: the length of an interval, the fit and its run.
Results = Mapping[tuple[str, str], Mapping[str, Any]]
_CUT = GUIDE | {"label": "Last day fitted"}


def first_wave(reports: pd.DataFrame) -> Figure:
    figure, axes = panels()
    points(axes, reports.active, "Active cases", color=COLOURS["I"])
    points(axes, reports.recovered, "Recovered", color=COLOURS["R"])
    points(axes, reports.deaths, "Deaths", color=COLOURS["D"])
    axes.set_ylabel("People")
    legend_above(figure)
    return figure


def forecast(active: pd.Series, run: pd.Series) -> Figure:
    figure, axes = panels()
    points(axes, active)
    curve(axes, run, "SIRD forecast")
    axes.axvline(run.index[0], **_CUT)
    axes.set_ylabel("Active cases")
    legend_above(figure)
    return figure


def flow_chart(model: Model) -> Figure:
    """SEPIAHQRD or SIDARTHE as the review lays it out. Other compartments find their own places."""
    if set(model.compartments) == set("SEPIAHQRD"):
        places = {"S": (0, 0), "E": (0.8, 0), "P": (1.7, 0), "I": (2.6, 0.8), "A": (2.6, -1.8)}
        places |= {"H": (4.4, 0.8), "Q": (3.1, -0.9), "R": (4.4, -1.8), "D": (3.5, 1.9)}
        return diagram(model, places, like={"P": "E"})
    if set(model.compartments) == set("SIDARTHE"):
        places = {"S": (0.1, 0), "I": (1, 0), "D": (2.3, 2.2), "A": (2.1, 0), "R": (3.2, 2.2)}
        places |= {"T": (4.4, 0), "H": (2.9, -1.1), "E": (5.3, 0)}
        like = {"I": "A", "D": "A", "A": "I", "R": "I", "T": "H", "H": "R", "E": "D"}
        return diagram(model, places, like)
    return diagram(model)


def two_versions(corrected: pd.DataFrame, printed: pd.DataFrame) -> Figure:
    """The susceptible and the whole population in two runs, which are in percent by day."""
    figure, (left, right) = panels(1, 2)
    for label, run, dashes in ("Corrected", corrected, "-"), ("As printed", printed, "--"):
        curve(left, run.S[:120], label, color="black", ls=dashes)
        curve(right, run.sum(axis=1)[:120], color="black", ls=dashes)
    left.set(xlabel="Day", ylabel="Susceptible (%)")
    right.set(xlabel="Day", ylabel="All compartments together (%)")
    legend_above(figure)
    return figure


def regional_fits(
    regions: Mapping[str, pd.DataFrame], results: Results, columns: Mapping[str, str]
) -> Figure:
    """A panel for each fit. `columns` names the reported count of each compartment."""
    figure, axes = panels(len(regions), 2, sharex=True, sharey="row")
    for panel, ((region, form), result) in zip(axes, results.items(), strict=True):
        for name, column in columns.items():
            points(panel, regions[region][column], None, color=COLOURS[name], alpha=0.45)
            curve(panel, result["run"][name], column.capitalize(), lw=1.3)
        panel.set(title=f"{region}: {form}, {result['length']} days", ylabel="People")
    legend_above(figure)
    return figure


def regional_forecasts(regions: Mapping[str, pd.DataFrame], results: Results, cut: Any) -> Figure:
    """A panel for each region. A forecast that runs away leaves by the top."""
    figure, axes = panels_for(len(regions), 2, row_height=2.8)
    panel_of = dict(zip(regions, axes, strict=True))
    for region, panel in panel_of.items():
        active = regions[region].active
        points(panel, active)
        panel.set(title=region, ylabel="Active cases", ylim=(0, 2.5 * active.max()))
    for (region, form), result in results.items():
        dashes = "-" if form == "exponential" else "--"
        curve(panel_of[region], result["run"].I, f"{form.capitalize()} β", ls=dashes)
    for panel in panel_of.values():
        panel.axvline(cut, **_CUT)
    legend_above(figure)
    return figure
