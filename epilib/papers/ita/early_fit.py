"""Which reports the ITA notebooks fit, and what they say of the fit."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from epilib.data.demography import NotCovered, country_demography
from epilib.errors import EpilibError
from epilib.papers.brazil.data import brazil_by_state
from epilib.papers.ita.calibration import Calibration
from epilib.papers.ita.epidemic_start import growth_rate, weekly_error
from epilib.report.text import day_of, escape, say
from epilib.study import Study

_POOR_FIT = 0.25  # a few weeks of early reports are far noisier than the other papers' long series
_SAME_PLACE = 1.5  # the most by which two counts of one country's people may differ
_FEW_IMMUNE = 0.02


def reports(study: Study, later_days: int = 0) -> pd.DataFrame:
    """The totals on the days of the calibration, and on those later days that are known."""
    window = study.params.calibration
    first, last = pd.Timestamp(window.start), pd.Timestamp(window.end)
    counts = study.counts(window.start, None if later_days else window.end)
    if study.params.fits_states:
        cases = brazil_by_state().ffill().sum(axis=1)
        if first < cases.index[0] or last > cases.index[-1]:
            raise EpilibError(
                f"The states' reports run from {day_of(cases.index[0])} to "
                f"{day_of(cases.index[-1])}. For other days, set `calibration.by_state` to false."
            )
        counts = counts.reindex(cases[first:].index).assign(cases=cases)
    return counts[: last + pd.Timedelta(days=later_days)]


def cases_to_fit(study: Study, people: float) -> pd.Series | None:
    """The totals on the days of the calibration, or None if they are not these people's."""
    params = study.params
    if not params.data and not _is_whole_country(params.country, people):
        study.warn(
            f"The reports for {params.country} are not those of the {people:,.0f} people in this "
            "run, so its start is assumed.",
            "Give their own cases as `data`.",
        )
        return None
    cases = reports(study).cases
    if cases.iloc[0] * params.under_reporting > _FEW_IMMUNE * people:
        study.warn(
            f"{cases.iloc[0]:,.0f} cases came before the fitted days, but the model begins with "
            "nobody immune, so its epidemics are too large.",
            "Choose an earlier `calibration.start`.",
        )
    return cases


def judge(study: Study, fit: Calibration, later_r0: float, key: str) -> None:
    """Warn of a poor fit, and of an R0 from day 0 on that is above the fitted one."""
    advice = (
        "A constant β suits only weeks of steady growth. Move `calibration.start` or "
        "`calibration.end`, or set `calibration.fit` to false."
    )
    study.judge_fit({"weekly cases": weekly_error(fit)}, advice, _POOR_FIT)
    if fit.r0 < later_r0:
        study.warn(
            f"The reports need an R0 of only {fit.r0:.1f}, so the runs speed up on day 0, as if "
            "measures that were already in force had been lifted.",
            f"Lower `{key}` to carry on from the reported growth.",
        )


def origin_of(study: Study, fit: Calibration | None) -> str:
    """A sentence that says where the start comes from."""
    country, window = escape(study.params.country), study.params.calibration
    if fit is None:
        return f"**The start is assumed,** not fitted, and {day_of(window.end)} only labels day 0."
    return f"Fitted to the cases in {country} from {day_of(window.start)} to {day_of(window.end)}."


def r0_interval(fit: Calibration) -> np.ndarray:
    """The 95% interval, from a normal approximation around the best fit."""
    draws = np.exp(fit.draws(2000, seed=0)["log_beta"]) * fit.setup.r0_per_beta
    return np.quantile(draws, [0.025, 0.975])


def present(study: Study, fit: Calibration | None) -> None:
    """Tabulate and judge notebook 08's fit, or say that there is none."""
    if fit is None:
        say(f"{origin_of(study, fit)} It has {study.params.notified:,.0f} notified cases.")
        return
    low, high = r0_interval(fit)
    found = {
        "R0": fit.r0,
        "R0, lower end of its 95% interval": low,
        "R0, upper end": high,
        "β": fit.beta,
        f"people in I on {day_of(fit.start)}": fit.seeds,
        "growth a day (%)": 100 * np.expm1(growth_rate(fit)),
        "error in weekly cases (%)": 100 * weekly_error(fit),
    }
    table = pd.Series(found).rename_axis("quantity").to_frame("value")
    study.table(table, "extra_calibration", origin_of(study, fit))
    judge(study, fit, min(study.params.r0_range), "r0_range")


def against_later_reports(
    study: Study, reported: pd.DataFrame, cases: pd.DataFrame, deaths: Mapping[str, pd.DataFrame]
) -> pd.DataFrame:
    """Tabulate runs, which are columns of totals by date, beside any reports that follow day 0."""
    first, last = pd.Timestamp(study.params.calibration.end), reported.index[-1]
    cases = cases.assign(Reported=reported.cases)
    table = pd.DataFrame({"new cases": cases.loc[last] - cases.loc[first]}).rename_axis("run")
    for start in deaths if "deaths" in reported else ():
        totals = deaths[start].assign(Reported=reported.deaths)
        table[f"deaths by day 0, start: {start}"] = totals.loc[first]
        table[f"deaths by the end, start: {start}"] = totals.loc[last]
    if last > first:
        caption = f"The fitted model against the reports from day 0 to {day_of(last)}."
        study.table(table.round(), "extra_after_the_fit", caption)
    return table


def _is_whole_country(country: str, people: float) -> bool:
    try:
        known = country_demography(country).population.sum()
    except NotCovered:
        return True
    return 1 / _SAME_PLACE < people / known < _SAME_PLACE
