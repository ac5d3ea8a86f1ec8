"""The figures and tables of notebooks 01 and 04, each drawn, captioned and saved by one call."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from epilib.inference.fitting import Fit
from epilib.inference.intervals import Interval
from epilib.papers.germany import charts
from epilib.papers.germany.charts import Runs
from epilib.params.loading import shipped_params
from epilib.report.charts import fit_panels
from epilib.report.style import COLOURS, described, legend_above, panels, picture, points
from epilib.report.text import day_of, escape, show
from epilib.study import Study

_FIRST, _SECOND, _BOTH = "the first wave", "the second wave", "both waves"
_SLIP = "As in the paper, wave 2 was fitted with fatality rising, but is drawn with it falling."
_REPLAY = "The dashed line uses the author's values."
_RATES = {  # what each is, and what to see in it
    "beta": ("The transmission rate", "The model allows it one smooth step."),
    "delta": ("The share of detected cases who die", "The model allows it one smooth step."),
    "Rt": ("The reproduction number", "The epidemic grows while it is above the line at 1."),
}


class Exhibits:
    """Runs are tables by date, given by their labels. Their dates tell which wave is meant."""

    def __init__(self, study: Study, data: pd.DataFrame) -> None:
        self.study, self.params, self.data = study, study.params, data
        self.country, self.split = escape(self.params.country), pd.Timestamp(self.params.wave1.end)
        self.fitted_to = "cases and deaths" if self.params.deaths_weight else "cases alone"
        self._replays: dict[str, Runs] = {}

    def add_replay(self, run: pd.DataFrame) -> None:
        """Have this run drawn, dashed, in the later figures of its period."""
        self._replays[self._period(run)] = {"Replay": run}

    def measures(self, name: str) -> None:
        figure, axes = panels(height=4.6)
        figure.set_figwidth(9.5)
        points(axes, self.data.cases[: self.split], "First wave", color=COLOURS["C"])
        points(axes, self.data.cases[self.split :], "Second wave", color=COLOURS["I"])
        axes.set_ylabel("Cumulative cases")
        charts.mark_measures(axes, self.params.measures)
        legend_above(figure)
        caption = f"""Cumulative reported cases in {self.country}, coloured by the two periods that
            notebook 04 fits. They meet on {day_of(self.split)}. Any vertical line marks a measure
            that was taken or lifted."""
        self._save(figure, name, caption)

    def reports(self, name: str, new: pd.DataFrame) -> None:
        figure, axes = panels(2, 2)
        for (left, right), column, state in zip(axes.reshape(2, 2), new, "CD", strict=True):
            points(left, self.data[column], color=COLOURS[state])
            points(right, new[column], color=COLOURS[state])
            left.set_ylabel(f"Cumulative {column}")
            right.set_ylabel(f"New {column} a day")
        caption = f"""Reported cases (above) and deaths (below) in {self.country}: totals on the
            left, and on the right new reports a day, as means of the last seven days."""
        self._save(figure, name, caption)

    def daily(self, runs: Runs) -> None:
        alt = f"New cases and new deaths a day in {self.country}, as reported and in any fits."
        picture(charts.daily_panels(self.data, runs, self.split), alt)

    def totals(self, name: str, run: pd.DataFrame) -> None:
        period = self._period(run)
        replays, (label, slip) = self._replays.get(period, {}), self._refit(period)
        caption = f"""Reported cumulative cases and deaths in {period} in {self.country} (points),
            and the SEIARD model, fitted one wave at a time to {self.fitted_to} (solid line).
            {slip} {_REPLAY if replays else ""}"""
        figure = fit_panels(self.data.loc[run.index], {label: run}, replays)
        self._save(figure, name, caption)

    def rate(self, name: str, symbol: str, run: pd.DataFrame, others: Runs | None = None) -> None:
        period = self._period(run)
        replays = self._replays.get(period, {})
        label, slip = ("Refit", "") if symbol == "beta" else self._refit(period)
        title, reading = _RATES[symbol]
        caption = f"""{title} in {period} in {self.country}, from a fit to {self.fitted_to}.
            {reading} {slip} {_REPLAY if replays else ""}"""
        measures = () if symbol == "delta" else self.params.measures
        figure = charts.rate_chart(symbol, {label: run, **(others or {})}, replays, measures)
        self._save(figure, name, caption)

    def holdout(self, name: str, run: pd.DataFrame) -> None:
        period, held = self._period(run), self.params.holdout_days
        label, slip = self._refit(period)
        caption = f"""Cumulative cases in {period} in {self.country}, fitted without the last {held}
            days (left) and then forecast through them (right of the dotted line). {slip}"""
        figure = charts.holdout_panels(self.data.cases[run.index], run, held, label)
        self._save(figure, name, caption)

    def estimates(self, name: str, best: Fit, days: str, printed: Mapping[str, float]) -> None:
        caption = f"The parameters for {self.country}, fitted to {days}. {charts.account_of(best)}"
        table = charts.estimates(best, printed if self.study.at_home else None)
        self.study.table(table, name, caption)

    def slip(self, name: str, runs: Runs, replays: Runs) -> None:
        caption = """The paper's second wave was fitted with fatality rising and drawn with it
            falling. Each line is a model's total less the reported total, so zero is a perfect fit.
            The curve that was fitted has far too many deaths, and the one that was drawn has too
            many cases. The two solid lines nearly coincide for cases."""
        self._save(charts.gap_panels(self.data[self.split :], runs, replays), name, caption)
        ends = {label: [*run[["C", "D"]].iloc[-1]] for label, run in {**runs, **replays}.items()}
        table = pd.DataFrame(ends | {"Reported": self.data.iloc[-1]})
        show(table.T.rename_axis("on the last day"))

    def steps(self, name: str, smooth: pd.DataFrame, stepped: pd.DataFrame) -> None:
        period, its = self._period(smooth), {}
        if self.study.at_home:
            wave = "wave1" if period == _FIRST else "wave2"
            levels = getattr(self.params.published, f"{wave}_steps")
            settings = getattr(shipped_params("germany"), wave)
            its["Steps, paper"] = charts.as_steps(levels, settings, smooth)
        caption = f"""The transmission rate in {period} in {self.country}, fitted as one smooth step
            and as levels that jump on given dates."""
        runs = {"Logistic, refit": smooth, "Steps, refit": stepped}
        self._save(charts.rate_chart("beta", runs, its, self.params.measures), name, caption)

    def profiles(
        self, fits: Mapping[int, Fit], intervals: Mapping[int, Mapping[str, Interval]]
    ) -> pd.DataFrame:
        """A figure for each wave, and the table of the allowed ranges, which is returned."""
        for wave, best in fits.items():
            caption = f"""Which parameters of wave {wave} in {self.country} the data fix. Each panel
                holds one parameter at a series of values and refits the others. The shaded values
                fit about as well as the best, so a flat profile means that the data say nothing."""
            figure = charts.profile_panels(best, intervals[wave])
            self._save(figure, f"extra_profiles_wave{wave}", caption)
        caption = f"""The values of each parameter that fit the data of {self.country} about as well
            as the best. A share of 1 means that the data rule out nothing between the bounds."""
        ranges = charts.ranges_table(fits, intervals)
        self.study.table(ranges, "extra_identifiability", caption)
        return ranges

    def whole_period(self, name: str, runs: Runs) -> None:
        caption = f"""Reported cumulative cases and deaths in {self.country} (points), with the two
            logistic fits and with one flexible fit, in which transmission and fatality are free to
            rise and fall. {self._refit(_BOTH)[1]}"""
        self._save(fit_panels(self.data, runs), name, caption)

    def whole_period_rates(self, name: str, runs: Runs) -> None:
        caption = f"""The reproduction number (above) and fatality (below) in {self.country}, under
            the two logistic fits and the flexible fit, whose curves are least certain at their
            ends. {self._refit(_BOTH)[1]}"""
        self._save(charts.rate_panels(runs, self.params.measures), name, caption)

    def forecasts(self, name: str, errors: pd.DataFrame) -> None:
        caption = f"""The flexible fit as a forecast for {self.country}: its errors over the
            {self.params.holdout_days} days after each cut, its miss on the last of them, and the
            error of a straight line."""
        self.study.table(errors, name, caption)

    def _save(self, figure: Figure, name: str, caption: str) -> None:
        self.study.figure(figure, name, caption, alt=described(figure))

    def _period(self, run: pd.DataFrame) -> str:
        if run.index[-1] <= self.split:
            return _FIRST
        return _SECOND if run.index[0] >= self.split else _BOTH

    def _refit(self, period: str) -> tuple[str, str]:
        """The label of the refitted curve, and any sentence that must go with it."""
        if period != _FIRST and self.params.wave2.fit_rising_fatality:
            return "Refit, drawn with δ falling", _SLIP
        return "Refit", ""
