"""Which reports the ITA notebooks fit, and what they say of the fit."""

import pandas as pd

from epilib.data.demography import NotCovered, country_demography
from epilib.papers.ita.calibration import Calibration
from epilib.papers.ita.epidemic_start import weekly_error
from epilib.study import Study

_POOR_FIT = 0.25  # a few weeks of early reports are far noisier than the other papers' long series
_SAME_PLACE = 1.5  # the most by which two counts of one country's people may differ
_FEW_IMMUNE = 0.02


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
    cases = study.counts(params.calibration.start, params.calibration.end).cases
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


def _is_whole_country(country: str, people: float) -> bool:
    try:
        known = country_demography(country).population.sum()
    except NotCovered:
        return True
    return 1 / _SAME_PLACE < people / known < _SAME_PLACE
