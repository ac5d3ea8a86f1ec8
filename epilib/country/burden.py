"""Infections and hospital patients, from the ITA model calibrated to a country's deaths.

Deaths are weeks old when they are reported. So the model gives the levels, and over the last weeks
its curves are carried on by the growth of cases.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from epilib.country.delayed_outcomes import Link, in_bed
from epilib.country.params import Params, Severity
from epilib.data.demography import Demography
from epilib.data.series.notes import day_of
from epilib.engine import Strata
from epilib.errors import EpilibError
from epilib.inference.renewal import Renewal, spread_out
from epilib.models.ita import SEAHIR
from epilib.papers.ita.calibration import Calibration, fit_deaths

OUTCOMES = {"infections": "infection", "hospital": "H", "icu": "L"}  # and the model's names
FEWEST_DEATHS = 100
_FIRST_DEATH = pd.Timestamp("2019-12-01")  # no death from COVID-19 was reported before this
_LATE_DEATHS = 42  # days after the vaccines in which deaths still tell of the time before
# The model's last days, for which deaths say too little.
_UNSURE_DAYS = {"infections": 14, "hospital": 10, "icu": 10}
_DRAWS = 40


class NotApplicable(EpilibError):
    """The calibration would mean nothing here. The message says why."""


@dataclass(frozen=True, eq=False)
class Burden:
    calibration: Calibration
    table: pd.DataFrame  # by date, up to the vaccines: each outcome with its 95% interval
    links: dict[str, Link]  # new infections, hospital and ICU patients, from reported infections
    fatality_by_age: np.ndarray

    @property
    def fatality(self) -> float:
        """Deaths per infection, over all ages."""
        people = self.calibration.setup.strata.population
        return float(np.average(self.fatality_by_age, weights=people))

    def detected(self, cases: pd.Series, delay_days: int) -> pd.Series:
        """The share of infections that became reported cases, with its `low` and `high`."""
        delay = pd.Timedelta(days=delay_days)
        day = min(self.table.index[-1], cases.index[-1] - delay)
        infections = self.table.loc[day, ["infections", "infections_high", "infections_low"]]
        return (cases[day + delay] / infections).clip(upper=1).set_axis(["share", "low", "high"])


def estimate_burden(
    counts: pd.DataFrame, renewal: Renewal, people: Demography, params: Params
) -> Burden:
    """`counts` are the totals since the epidemic began, and `renewal` fits their last part."""
    severity, vaccines = params.severity, pd.Timestamp(params.vaccines_from)
    if params.start and params.start >= params.vaccines_from:
        raise NotApplicable("the period begins after vaccines arrived, which changed severity")
    values = model_values(severity, people, renewal.timing.generation_days)
    calibration = fit_deaths(
        SEAHIR,
        values,
        equal_attack(people),
        _usable_deaths(counts, vaccines),
        share_reported=params.deaths_reported,
    )
    dates = pd.date_range(counts.index[0], min(counts.index[-1], vaccines - pd.Timedelta(days=1)))
    run = calibration.run(
        calibration.compared.index[-1],
        [*OUTCOMES.values()],
        calibration.draws(_DRAWS, params.seed),
        sum_over="age",
        rtol=1e-6,
        flag_failures=True,
    )

    columns: dict[str, pd.Series] = {}
    links = {}
    for name, output in OUTCOMES.items():
        days = _real_dates(calibration.start, run.days, name, severity, renewal)
        sure = slice(-_UNSURE_DAYS[name])
        draws = pd.DataFrame(run[output].T, days)[sure]
        # From quantiles, since a few draws of a poorly fixed β can run away.
        below, above = np.nanquantile(np.log(draws.clip(lower=1)), [0.16, 0.84], axis=1)
        of_fit = pd.Series((above - below) / 2, draws.index).reindex(dates, method="nearest")
        spread = np.hypot(of_fit, _severity_spread(name, severity))
        daily = draws[0].diff().fillna(draws[0]) if name == "infections" else draws[0]
        link = _link(name, daily, renewal, values, severity, float(spread.iloc[-1]))
        carried = pd.Series(link.outcome(renewal.infections[0], renewal.dates), renewal.dates)
        best = daily.combine_first(carried[carried.index > daily.index[-1]])
        best = (best.cumsum() if name == "infections" else best).reindex(dates, fill_value=0)
        factor = np.exp(1.96 * spread)
        columns |= {name: best, f"{name}_low": best / factor, f"{name}_high": best * factor}
        links[name] = replace(link, ratio=link.ratio.where(link.ratio.index < vaccines))

    table = _within_reason(pd.DataFrame(columns), counts.cases, people, calibration)
    return Burden(calibration, table, links, values["phi"] * values["T_LC"])


def model_values(severity: Severity, people: Demography, generation_days: float) -> dict[str, Any]:
    """SEAHIR's values from tables that are per infection, and stays that include fatal ones."""
    fatality = people.by_band(severity.fatality_percent) / 100
    hospital = people.by_band(severity.hospital_percent) / 100
    if (fatality >= hospital).any() or (hospital >= 1).any():
        raise EpilibError(
            "In `severity`, fatality_percent must be below hospital_percent at every age, "
            "and that below 100."
        )
    dying = fatality / hospital
    return {
        "a": 2 / generation_days,
        "gamma": 2 / generation_days,
        "rho": 1.0,  # all infections take one course, so that shares are per infection
        "alpha": 1.0,
        "phi": hospital,
        "T_LC": dying,
        "gamma_HR": (1 - dying) / severity.hospital_days,
        "icu": severity.icu_share,
    }


def equal_attack(people: Demography) -> Strata:
    """The country's contacts, scaled so that all ages are infected alike, as surveys found.

    Unscaled, they infect the old far too little, and deaths then imply twice the infections.
    """
    contacts = np.sum([*people.reciprocal().values()], axis=0)
    return Strata(people.population, contacts / contacts.sum(axis=1, keepdims=True).clip(1e-9))


def _usable_deaths(counts: pd.DataFrame, vaccines: pd.Timestamp) -> pd.Series:
    if "deaths" not in counts:
        raise NotApplicable("the data have no deaths")
    if counts.deaths[:_FIRST_DEATH].any():
        raise NotApplicable("these deaths come before COVID-19, whose severity the method assumes")
    if counts.index[0] >= vaccines:
        raise NotApplicable("the data begin after vaccines arrived, which changed severity")
    if counts.deaths.iloc[0] > FEWEST_DEATHS:
        raise NotApplicable("the data begin when many had died already, and it needs the start")
    before = counts.deaths[counts.index < vaccines]
    if (died := before.iloc[-1]) < FEWEST_DEATHS:
        raise NotApplicable(
            f"it needs {FEWEST_DEATHS} deaths before vaccines arrive, and {died:,.0f} were "
            f"reported by {day_of(before.index[-1])}"
        )
    return counts.deaths[: vaccines + pd.Timedelta(days=_LATE_DEATHS)]


def _real_dates(
    start: pd.Timestamp, days: np.ndarray, name: str, severity: Severity, renewal: Renewal
) -> pd.DatetimeIndex:
    """The model's clock is that of reported deaths, and it admits patients too soon."""
    earlier = severity.death_report_days
    if name == "infections":
        earlier += max(severity.admission_days - renewal.timing.generation_days, 0)
    return start + pd.to_timedelta(days - round(earlier), unit="D")


def _severity_spread(name: str, severity: Severity) -> float:
    of_beds = 1 if name == "infections" else severity.bed_uncertainty
    return np.hypot(np.log(severity.fatality_uncertainty), np.log(of_beds)) / 1.96


def _link(
    name: str,
    daily: pd.Series,
    renewal: Renewal,
    values: dict[str, Any],
    severity: Severity,
    spread: float,
) -> Link:
    """The model's curve over the one that the cases alone would give, as far as the model goes."""
    if name == "infections":
        shares, by_age, window = np.ones(1), np.ones(1), 21
    else:
        shares = in_bed(severity.admission_days, severity.hospital_days)
        by_age, window = values["phi"], 1
    from_cases = pd.Series(spread_out(renewal.infections[0], shares), renewal.dates)
    both = pd.DataFrame({"model": daily, "cases": from_cases}).dropna()
    sums = both.rolling(window, min_periods=1).sum()
    ratio = (sums.model / sums.cases).reindex(renewal.dates).ffill().bfill()
    # No more can be reported than are infected.
    return Link(shares, ratio.clip(lower=1) if name == "infections" else ratio, spread, by_age)


def _within_reason(
    table: pd.DataFrame, cases: pd.Series, people: Demography, calibration: Calibration
) -> pd.DataFrame:
    """The table with its intervals cut to what is possible, unless its best values are not."""
    everyone, infected = people.population.sum(), table.infections.iloc[-1]
    if not calibration.fit.converged or calibration.error > 0.6 or table.isna().any(axis=None):
        raise NotApplicable("the model cannot follow the reported deaths")
    if infected > 0.9 * everyone:
        raise NotApplicable("so many deaths would mean that nearly everyone had been infected")
    if infected < cases[table.index[-1]]:
        raise NotApplicable(
            "the reported deaths imply fewer infections than there are reported cases. If deaths "
            "go unreported here, set `deaths_reported`"
        )
    reported = np.minimum(cases[table.index], table.infections)
    table["infections_low"] = table.infections_low.clip(lower=reported).cummax()
    table["infections_high"] = table.infections_high.clip(upper=everyone).cummax()
    return table.rename_axis("date")
