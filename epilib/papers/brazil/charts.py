"""Notebook 06's figures, each saved with its caption. Reports and curves are totals by date."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from epilib.params import Free
from epilib.report.style import GUIDE, PALETTE, REPLAY, curve, legend_above, panels, points
from epilib.report.text import day_of, escape, short, show
from epilib.study import Study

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


class Charts:
    """The figures of one run, all of which show the cases that it fitted."""

    def __init__(self, study: Study, cases: pd.Series) -> None:
        self._study, self._cases = study, cases
        self._place, self._end = escape(study.params.country), cases.index[-1]

    def data(self) -> None:
        figure, (plain, logarithmic) = panels(1, 2, height=3.2)
        points(plain, self._cases)
        points(logarithmic, self._cases[self._cases > 0])
        plain.set(title="On an ordinary scale", ylabel="Cumulative cases")
        logarithmic.set(title="On a logarithmic scale", yscale="log")
        caption = f"""The data to be fitted: cumulative cases in {self._place} up to
            {day_of(self._end)}, when they stood at {self._cases.iloc[-1]:,.0f}."""
        alt = "Two charts of the same rising total of cases, on ordinary and logarithmic scales."
        self._study.figure(figure, "extra_data", caption, alt=alt)

    def si_fits(self, lines: Mapping[str, pd.Series]) -> None:
        caption = f"""The SI model, which is the logistic curve, refitted to cumulative cases in
            {self._place}: once from a single case, and once with the first count $i_0$ free."""
        alt = "Cumulative cases by date as points, with two fitted logistic curves through them."
        self._study.figure(self._draw(lines, self._end), "extra_si", caption, alt=alt)

    def sir_fit(self, lines: Mapping[str, pd.Series], error: float) -> None:
        caption = f"""The SIR model against cumulative cases in {self._place}, over the days to
            which it was fitted. The refit misses by {error:,.0f} cases on a typical day."""
        alt = "Cumulative cases by date as points, with the SIR model's curve rising along them."
        self._study.figure(self._draw(lines, self._end), "fig01_fit", caption, alt=alt)

    def plateau(self, lines: Mapping[str, pd.Series]) -> None:
        caption = f"""The SIR model for {self._place}, carried on until the refit has reached
            {short(lines["SIR, refit"].iloc[-1])} cases. Only the points shown were fitted."""
        alt = "The SIR model's cumulative cases, carried on far past the points at the lower left."
        self._study.figure(self._draw(lines), "fig02_plateau", caption, alt=alt)

    def fan(self, lines: Mapping[float, pd.Series]) -> None:
        """The lines are by infectious period."""
        figure, (past, future) = panels(1, 2, height=3.9)
        shades = colormaps["viridis"](np.linspace(0, 0.85, len(lines)))
        for (days, line), shade in zip(lines.items(), shades, strict=True):
            curve(past, line[: self._end], f"$1/\\alpha$ = {days:.3g} d", color=shade)
            curve(future, line, color=shade)
        points(past, self._cases, zorder=3)
        points(future, self._cases, zorder=3)
        past.set(title="The days fitted", ylabel="Cumulative cases")
        future.set(title="The same curves, carried on")
        legend_above(figure, 7)
        caption = f"""SIR fits to {self._place} with different infectious periods $1/\\alpha$, in
            days. Curves that hide one another on the days fitted (left) can part later (right)."""
        alt = "The same SIR curves over the fitted days, and carried on, where they fan out."
        self._study.figure(figure, "extra_plateau_fan", caption, alt=alt)

    def outcome(self, lines: Mapping[str, pd.Series], happened: pd.Series) -> None:
        figure = self._draw(lines, reports=happened[happened > 0])
        figure.axes[0].set(yscale="log", ylim=(0.7, 2 * figure.axes[0].dataLim.ymax))
        caption = f"""The models' forecasts for {self._place}, made at the dotted line, against all
            the cases reported up to {day_of(happened.index[-1])}. The scale is logarithmic."""
        alt = "Reported cumulative cases and the SI and SIR forecasts, on a logarithmic scale."
        self._study.figure(figure, "extra_what_happened", caption, alt=alt)

    def _draw(
        self,
        lines: Mapping[str, pd.Series],
        until: pd.Timestamp | None = None,
        reports: pd.Series | None = None,
    ) -> Figure:
        figure, axes = panels()
        points(axes, self._cases if reports is None else reports, zorder=3, markersize=2.5)
        for label, line in lines.items():
            curve(axes, line[:until], label, **_LOOKS.get(label, {}))
        if until is None:
            axes.axvline(self._end, label="Last day fitted", **GUIDE)
        axes.set_ylabel("Cumulative cases")
        legend_above(figure, 5)
        return figure
