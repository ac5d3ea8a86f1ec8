"""Infections and patients from deaths, against surveys and hospital counts that no fit saw."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import epilib
from epilib.data.outbreaks import outbreak

UNCOUNTED_DEATHS_OR_CITIES = ["Brazil", "India", "Kenya"]


@cache
def in_2020(country):
    return epilib.analyse(country, end="2020-12-31")


def one_wave(start="2020-03-01", **options):
    dates = pd.date_range(start, periods=150)
    r = pd.Series(np.interp(np.arange(150), [25, 35], [2, 0.8]), dates)
    return outbreak(r, 4.8, 10, seed=0, first_infections=30, **options)


def analysed(daily, **settings):
    totals = daily.filter(["cases", "deaths"]).cumsum().add_prefix("total_")
    return epilib.analyse(totals, **{"population": 5e7, "ages_from": "Spain", **settings})


def test_infections_agree_with_antibody_surveys(mirror, reference):
    surveys = pd.read_csv(reference / "surveys.csv", parse_dates=["date"])
    ratios, covered = [], 0
    for survey in surveys[~surveys.country.isin(UNCOUNTED_DEATHS_OR_CITIES)].itertuples():
        analysis = in_2020(survey.country)
        shares = analysis.burden.loc[survey.date - pd.Timedelta(days=14)] / analysis.population
        ratios.append(shares.infections / survey.share)
        covered += shares.infections_low <= survey.share <= shares.infections_high
    assert len(ratios) == 7
    assert sum(0.5 <= ratio <= 2 for ratio in ratios) >= 6
    assert 0.75 <= np.median(ratios) <= 1.3
    assert covered >= 6


def test_patients_agree_with_hospital_counts(mirror, reference):
    weeks = pd.read_csv(reference / "occupancy.csv", index_col="date", parse_dates=True)
    sums = weeks.dropna().groupby("country").sum()
    icu_shares, errors = sums.icu / sums.hospital, {}
    for country, counted in weeks.groupby("country"):
        analysis = in_2020(country)
        ours = analysis.burden.loc[counted.index, ["hospital", "icu"]]
        # The shipped share is these countries' median, so each is scored with that of the others.
        others = icu_shares.drop(country, errors="ignore").median()
        ours["icu"] *= others / analysis.params.severity.icu_share
        truth = counted[ours.columns]
        errors[country] = (ours - truth).abs().sum(min_count=1) / truth.sum()
    medians = pd.DataFrame(errors).median(axis=1)
    assert medians.hospital <= 0.4
    assert medians.icu <= 0.5


def test_a_synthetic_epidemic_gives_back_its_infections_and_the_share_detected():
    daily = one_wave(fatality=0.005, share_reported=0.25)
    severity = {"fatality_percent": 1, "hospital_percent": 4}
    analysis = analysed(daily, severity=severity, deaths_reported=0.5)
    assert analysis.burden.infections.iloc[-1] == pytest.approx(daily.infections.sum(), rel=0.1)
    detected = analysis.calibrated.detected(analysis.counts.cases, 10)
    assert detected.share == pytest.approx(0.25, rel=0.1)
    # Each patient stays ten days.
    assert analysis.burden.hospital.sum() == pytest.approx(0.4 * daily.infections.sum(), rel=0.1)


def test_the_estimates_stop_when_vaccines_arrive():
    analysis = analysed(one_wave("2020-10-01"))
    assert analysis.burden[:"2020-12-31"].notna().all(axis=None)
    assert analysis.burden["2021-01-01":].isna().all(axis=None)
    assert analysis.projections.icu.isna().all()
    assert analysis.projections.deaths.notna().all()


@pytest.mark.parametrize(
    ("daily", "settings", "reason"),
    [
        (one_wave().drop(columns="deaths"), {}, "no deaths"),
        (one_wave(fatality=1e-4), {}, "needs 100 deaths"),
        (one_wave("2021-03-01"), {}, "after vaccines"),
        (one_wave("2014-03-01"), {}, "before COVID-19"),
        (one_wave(), {"disease": "Mumps", "generation_days": 18}, "another disease"),
        (one_wave(), {"ages_from": None}, "no ages"),
        (one_wave(fatality=0.002, share_reported=1), {}, "fewer infections than"),
    ],
)
def test_where_the_method_does_not_apply_it_is_blank_with_a_reason(daily, settings, reason):
    analysis = analysed(daily, **settings)
    assert reason in analysis.why_no_burden
    assert analysis.burden.shape == (len(analysis.counts), 9)
    assert analysis.burden.isna().all(axis=None)
