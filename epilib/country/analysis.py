"""The analysis of one place, as one object. Each result is computed when it is first asked for."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from epilib.country import params as new_country
from epilib.country.burden import OUTCOMES, Burden, NotApplicable, estimate_burden
from epilib.country.delayed_outcomes import (
    Link,
    best_death_lag,
    case_link,
    death_link,
    in_bed,
    patient_link,
)
from epilib.country.flexible import fit_totals, with_durations, with_rt
from epilib.country.history import history_for, timing_of, weekly, window
from epilib.country.imagined_epidemic import scenario_table
from epilib.country.inputs import STUDIES, as_overrides, read_inputs, refuse_unused
from epilib.country.patients import read_patients, with_patients
from epilib.country.plans import Plans, prepare_plans
from epilib.country.projections import (
    Immunity,
    assumed_immunity,
    immunity_from_deaths,
    next_week,
    outlook,
    project,
    without_trend,
)
from epilib.country.trend import Trend, days_without_trend, doubt_about, rt_table, trend_of
from epilib.country.waves import compare_families, find_waves, fit_families
from epilib.data.demography import Demography, NotCovered
from epilib.data.series import Series
from epilib.errors import EpilibError
from epilib.inference.backtest import backtest
from epilib.inference.fitting import Fit
from epilib.inference.forecast import MIN_DAYS, forecast, latest_forecast
from epilib.inference.occupancy import why_no_forecast
from epilib.inference.renewal import Renewal, fit_renewal
from epilib.inference.scores import score
from epilib.papers.ita import params as ita
from epilib.papers.ita.scenarios import demography_of
from epilib.params.loading import qualified

__all__ = ["Analysis", "analyse"]

_COVID_DEATH_DAYS = 14
_ASSUMED_BEDS_PER_100K = 20  # as in params/ita.yaml


def analyse(
    source: str | Path | pd.DataFrame | None = None,
    overrides: Mapping[str, Any] | None = None,
    **settings: Any,
) -> "Analysis":
    """Analyse a country by its name, or the counts in a file or a DataFrame.

    Keywords are the keys of params/new_country.yaml, such as `end`, `population` and `what_if`, or
    options for reading a file, such as `cases_column`. `disease` may be a disease's name, and
    `country` picks a place from a file. `patients` may be a file or a DataFrame. `overrides` takes
    dotted keys, those of ita.yaml too.
    """
    is_table = isinstance(settings.get("patients"), pd.DataFrame | pd.Series)
    patients = pd.DataFrame(settings.pop("patients")) if is_table else None
    keywords = as_overrides(settings)
    inputs = read_inputs(source, qualified(overrides or {}, STUDIES) | keywords)
    analysis = Analysis(*inputs, patients)
    refuse_unused(keywords, lambda: analysis.why_no_scenarios)
    return analysis


class Analysis:
    """Made by `analyse`. Its tables are those of the report's CSV files."""

    def __init__(
        self,
        params: new_country.Params,
        report: ita.Params,
        read: Series | None = None,
        patients: pd.DataFrame | None = None,
    ) -> None:
        self.params, self.ita, self.timing = params, report, timing_of(params)
        self.own_data = bool(read or params.data)
        if not self.own_data and not params.as_covid:
            raise EpilibError(
                f"The Johns Hopkins data count COVID-19. For {params.disease_name}, give a file of "
                "your own with --data."
            )
        self.history = history_for(params, read)
        self.series = window(self.history, params)
        self.place, self.population = self.series.place, float(self.series.population or 0)
        self.counts = self.series.complete.filter(["cases", "deaths"])
        self.today = self.counts.index[-1]
        self.patients = read_patients(params, patients, self.population)
        self._plans = self._prepare_plans()  # so that a bad plan is refused at once

    def __repr__(self) -> str:
        tables = "rt, fit, burden, forecast, projections, outlook, scenarios, families"
        return f"<Analysis of {self.place} to {self.today:%Y-%m-%d}, with the tables {tables}>"

    @property
    def disease(self) -> str | None:
        """The disease's name, unless the data are the user's and none was given."""
        return self.params.disease_name or (None if self.own_data else "COVID-19")

    @cached_property
    def weeks(self) -> pd.DataFrame:
        return weekly(self.counts)

    @cached_property
    def reported(self) -> pd.DataFrame:
        """The totals as they stood on each day, before any cleaning."""
        totals = self.series.reported[self.counts.columns].ffill()
        return totals.fillna(self.series.counts).round().astype("int64")

    @cached_property
    def rt(self) -> pd.DataFrame:
        """By day of infection: Rt, its 95% interval, and the doubling time (negative: halving)."""
        untold = days_without_trend(self.series, self.timing, self._doubt)
        return rt_table(self.renewal, untold).loc[self.counts.index[0] :]

    @cached_property
    def trend(self) -> Trend:
        return trend_of(self.rt, self._doubt)

    @cached_property
    def fit(self) -> pd.DataFrame:
        """By day: fitted totals, Rt and the share of reported cases who die."""
        return with_rt(self.flexible_fit[1], self.rt)

    @cached_property
    def burden(self) -> pd.DataFrame:
        """By day: infections so far and patients. Blank after vaccines, and see `why_no_burden`."""
        columns = [name + end for name in OUTCOMES for end in ("", "_low", "_high")]
        table = self.calibrated.table if self.calibrated else pd.DataFrame(dtype=float)
        return table.reindex(self.counts.index, columns=columns)

    @cached_property
    def forecast(self) -> pd.DataFrame:
        """Quantiles for the four weeks after the last Saturday, from all days of data."""
        rows = latest_forecast(
            self.series.counts,
            self.place,
            self.population,
            level=bool(self._doubt),
            covid=self._is_covid_in_a_country,
            reported=self.series.reported,
        )
        stay = self.params.severity.hospital_days
        return with_patients(rows, self.current_patients, self.counts.cases, stay, self.population)

    @cached_property
    def backtest(self) -> pd.DataFrame:
        """The forecasts from past Saturdays. It has no rows if the series is too short for any."""
        with suppress(EpilibError):
            return backtest(
                self.series.reported,
                self.place,
                self.params.backtest_weeks,
                self.population,
                covid=self._is_covid_in_a_country,
                zeros_are_real=self.series.zeros_are_real,
            )
        return self.forecast[:0]

    @cached_property
    def scores(self) -> pd.DataFrame:
        return score(self.backtest, self.series.reported[: self.today])

    @cached_property
    def projections(self) -> pd.DataFrame:
        """By plan and day: new cases and deaths, and patients, with 95% intervals."""
        renewal, seed, level = self.renewal, self.params.seed, None
        if self._doubt:
            renewal, level = without_trend(renewal, self.counts.cases, seed), self.weeks[-2:].mean()
        counts, covid = self.series.counts, self._is_covid_in_a_country
        day = max(self.today, counts.index[MIN_DAYS - 1])
        rows = forecast(counts, self.place, day, self.population, covid=covid)
        links = self._links(renewal)
        return project(renewal, self._plans, links, self.immunity, next_week(rows, level), seed)

    @cached_property
    def outlook(self) -> pd.DataFrame:
        """By plan: totals, peaks, and the day on which the user's ICU beds would fill."""
        return outlook(self.projections, self.own_beds)

    @cached_property
    def scenarios(self) -> pd.DataFrame:
        """The ITA scenarios for an imagined new epidemic here. They do not rest on the reports."""
        if self.why_no_scenarios:
            return pd.DataFrame(columns=["scenario"])
        return scenario_table(self.ita, self._demography, self.population, self.icu_beds)

    @cached_property
    def waves(self) -> list[pd.Series]:
        return find_waves(self.weeks.cases, self.params.waves)

    @cached_property
    def family_fits(self) -> list[dict[str, tuple[Fit, pd.Series]]]:
        """For each wave, the five papers' models refitted. Their durations are COVID-19's."""
        if not self.params.as_covid:
            return []
        return [fit_families(wave, self.population, self.params) for wave in self.waves]

    @cached_property
    def families(self) -> pd.DataFrame:
        return compare_families(self.waves, self.family_fits)

    @property
    def icu_beds(self) -> float:
        return self.params.icu_beds or self.ita.icu_beds_per_100k * self.population / 100_000

    @property
    def own_beds(self) -> float | None:
        """The beds in intensive care, unless their number is only our assumption."""
        given = self.params.icu_beds or self.ita.icu_beds_per_100k != _ASSUMED_BEDS_PER_100K
        return self.icu_beds if given else None

    @cached_property
    def current_patients(self) -> dict[str, pd.Series]:
        """The user's counts of each ward that can be forecast."""
        return {
            ward: self.counts_of(ward)
            for ward in self.patients
            if not self.why_no_forecast_of(ward)
        }

    def counts_of(self, ward: str) -> pd.Series:
        """The user's counts, up to the end of the forecast's first week."""
        last = self.series.counts.index[-1] + pd.offsets.Week(weekday=5)
        return self.patients[ward].dropna()[:last]

    def why_no_forecast_of(self, ward: str) -> str:
        return why_no_forecast(self.counts_of(ward), self.today)

    @cached_property
    def immunity(self) -> Immunity:
        """Who is infected already: by the estimate from deaths, or else by the reported cases."""
        cases, share = self.history.complete.cases[: self.today], self.params.cases_reported
        assumed = assumed_immunity(cases, self.population, share, self.timing.unknown_days)
        return immunity_from_deaths(self.calibrated, assumed) if self.calibrated else assumed

    @cached_property
    def death_days(self) -> float:
        """The mean days from the report of a case to that of its death."""
        if self.params.death_days is not None:
            return self.params.death_days
        if self.params.as_covid or "deaths" not in self.counts:
            return _COVID_DEATH_DAYS
        return best_death_lag(self.counts.cases, self.counts.deaths)

    @cached_property
    def renewal(self) -> Renewal:
        return fit_renewal(self.counts.cases, self.timing, self.params.seed)

    @cached_property
    def flexible_fit(self) -> tuple[Fit, pd.DataFrame]:
        params = self.params
        if not params.as_covid:
            params = with_durations(params, self.timing.generation_days, self.death_days)
        return fit_totals(self.counts, params)

    @property
    def calibrated(self) -> Burden | None:
        return None if isinstance(self._calibrated, str) else self._calibrated

    @property
    def why_no_burden(self) -> str:
        """Why infections and patients are left out altogether; empty if they are not."""
        return self._calibrated if isinstance(self._calibrated, str) else ""

    @cached_property
    def why_no_scenarios(self) -> str:
        if not self.params.as_covid:
            return "the model's severity and durations are those of another disease"
        with suppress(NotCovered):
            if self._demography:
                return ""
        if borrowed := self.params.ages_from:
            raise EpilibError(f"ages_from: no ages and contacts are known for {borrowed}.")
        return (
            f"no ages and contacts are on hand for {self.place} (`ages_from` borrows a country's)"
        )

    @cached_property
    def _calibrated(self) -> Burden | str:
        if self.why_no_scenarios:
            return self.why_no_scenarios
        counts = self.history.complete[: self.today]
        try:
            return estimate_burden(counts, self.renewal, self._demography, self.params)
        except NotApplicable as reason:
            return str(reason)

    @cached_property
    def _demography(self) -> Demography:
        # A region that shares a country's name has no code, and so gets none of its data.
        country = self.params.ages_from or self.series.code or "an unknown country"
        return demography_of(self.ita, country).scaled_to(self.population)

    @cached_property
    def _doubt(self) -> str:
        return doubt_about(self.series, self.counts.cases)

    @property
    def _is_covid_in_a_country(self) -> bool:
        """Whether the forecast may use its constants for high incidence."""
        return self.params.as_covid and bool(self.series.code)

    def _prepare_plans(self) -> Plans:
        def demography() -> Demography:
            if reason := self.why_no_scenarios:
                raise EpilibError(
                    f"A plan in what_if names a scenario, but {reason}. Use `transmission` instead."
                )
            return self._demography

        days = self.series.counts.index
        return prepare_plans(self.params, self.ita, days, self.today, demography)

    def _links(self, renewal: Renewal) -> dict[str, Link]:
        found = {"cases": case_link(renewal)}
        if "deaths" in self.counts:
            found["deaths"] = death_link(renewal, self.counts.deaths, self.death_days)
        if self.calibrated:
            found |= self.calibrated.links
            found["deaths"] = replace(found["deaths"], by_age=self.calibrated.fatality_by_age)
        severity = self.params.severity
        admission = severity.admission_days if self.params.as_covid else self.timing.delay_days
        for ward, counts in self.current_patients.items():
            own = patient_link(renewal, counts, in_bed(admission, severity.hospital_days))
            found[ward] = replace(own, by_age=found.get(ward, own).by_age)
        return found
