"""The report in the weeks when it matters: take-offs, lumps, and running out of people."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import epilib
from epilib.country.findings import findings, in_hand, parting
from epilib.country.tables import forecast_by_week, outlook
from epilib.inference.forecast import forecast

DATES = pd.date_range(end="2021-06-05", periods=84, name="date")  # to a Saturday
WEEKDAYS = np.resize([0.6, 0.8, 1.2, 1.2, 1.2, 1.1, 0.9], len(DATES))


def analysed(daily, **settings):
    totals = pd.DataFrame({"total_cases": np.round(np.cumsum(daily))}, DATES[-len(daily) :])
    return epilib.analyse(totals, **{"population": 1e9, **settings})


def test_a_sudden_doubling_in_regular_reports_is_growth():
    analysis = analysed(500 * WEEKDAYS * np.exp(0.2 * (np.arange(84) - 75).clip(0)))
    assert analysis.trend.course == "growing"
    assert forecast_by_week(analysis, "cases")[0.5].iloc[1] > analysis.weeks.cases.iloc[-1]


@pytest.mark.parametrize("lump", [3_500, 8_000])
def test_a_doubling_that_is_one_lump_gives_no_rt_and_is_quoted_as_reported(lump):
    daily = np.full(84, 500.0)
    daily[-3] += lump
    analysis = analysed(daily)
    text = findings(analysis)
    assert analysis.trend.doubt == "too irregular"
    assert f"reported **{3_500 + lump:,} cases**" in text
    assert f"we count {analysis.weeks.cases.iloc[-1]:,.0f} for" in text
    assert "**Rt" not in text


def test_a_weekly_rhythm_is_no_lump():
    daily = np.resize([0, 3, 1, 1, 1, 1, 0], 84) * 300 * np.exp(0.03 * np.arange(84))
    assert analysed(daily).trend.course == "growing"


def test_a_silent_saturday_in_a_take_off_is_no_incomplete_day():
    daily = 500 * np.exp(0.13 * (np.arange(84) - 75).clip(0))
    daily[[-15, -8, -1]] = 0  # Saturday's reports stopped two weeks before
    assert analysed(daily).today == DATES[-1]


def test_cases_spread_over_a_long_silence_give_no_rt():
    daily = np.full(84, 500.0)
    daily[20:50], daily[50] = 0, 31 * 500
    rt = analysed(daily).rt
    silence, before = rt.loc[DATES[10:40]], rt.loc[DATES[:8]]
    assert silence.doubling_days.isna().all()
    assert (silence.rt_low <= 0.8).all()
    assert (silence.rt_high >= 1.25).all()
    assert before.doubling_days.notna().all()


def test_a_backlog_in_the_first_forecast_week_is_called_one():
    daily = np.full(80, 500.0)
    daily[-30:], daily[-1] = 0, 30 * 500
    totals = pd.DataFrame({"total_cases": daily.cumsum()}, DATES[:80])  # to a Tuesday
    text = in_hand(epilib.analyse(totals, population=1e9))
    assert "15,000 cases already reported" in text
    assert "backlog" in text


def test_growth_that_the_last_week_contradicts_is_told_in_the_past():
    analysis = analysed(500 * np.exp(0.05 * np.arange(84)))
    assert "The epidemic is **growing**" in findings(analysis)
    analysis.weeks.iloc[-1] = analysis.weeks.iloc[-2] - 1
    text = findings(analysis)
    assert "The epidemic was **growing**" in text
    assert "the last week had fewer cases" in text
    assert "At that pace" not in text


def test_past_forecasts_believe_zeros_where_the_report_does():
    daily = np.r_[np.full(58, 10.0), np.zeros(14), np.full(12, 10.0)]
    past = analysed(daily, zeros="real").backtest.query("reference_date == @DATES[-8]")
    real, paused = (
        forecast(analysed(daily, zeros=zeros, end=DATES[-8].date()).series.counts, "A")
        for zeros in ("real", "missing")
    )
    assert past.value.tolist() == real.value.tolist() != paused.value.tolist()


def test_a_level_epidemic_has_no_doubling_time():
    text = findings(analysed(500 * WEEKDAYS))
    assert "neither clearly growing nor shrinking" in text
    assert "At that pace" not in text


def test_exponential_generations_give_one_plus_growth_times_their_mean():
    daily = 20 * np.exp(0.3 * np.arange(42))
    analysis = analysed(daily, generation_days=5, generation_spread=1, population=2e10)
    assert analysis.trend.rt == pytest.approx(1 + 0.3 * 5, rel=0.02)
    cases = analysis.projections.cases
    assert np.log(cases[3] / cases[2]) == pytest.approx(0.3, rel=0.05)


def test_a_town_runs_out_of_people_as_the_final_size_equation_says():
    people, shares, infections = 20_000, np.array([1, 3, 5, 6, 5, 3, 2, 1]) / 26, [5.0] * 8
    while sum(infections[:-10]) < 5_000:
        force = 2 * shares @ infections[:-9:-1] / people
        infections.append((people - sum(infections)) * -np.expm1(-force))
    cases = np.r_[0, infections[:-10]]
    analysis = analysed(cases, population=people, cases_reported=1)
    to_come = people * brentq(lambda z: 1 - z - np.exp(-2 * z), 0.1, 1) - cases.sum()
    assert analysis.outlook.cases[0] == pytest.approx(to_come, rel=0.15)
    assert forecast_by_week(analysis, "cases")[0.5].sum() == pytest.approx(to_come, rel=0.25)
    assert analysis.outlook.cases_high.max() <= people - cases.sum() + 1
    assert analysis.forecast.value.max() <= people - cases.sum() + 1


def test_the_findings_quote_no_projected_total(mirror):
    analysis = epilib.analyse("South Africa", end="2021-12-04", backtest_weeks=1)
    assert analysis.outlook.deaths[0] > 50_000  # 4,940 followed
    assert "deaths from" not in findings(analysis)
    assert "Do not read its totals" in parting(analysis)
    assert outlook(analysis).Deaths[1:].str.fullmatch(r"\d+% fewer|the same").all()


def test_germanys_bounds_can_be_believed_on_a_friday(mirror):
    analysis = epilib.analyse("Germany", end="2020-11-13")
    assert analysis.forecast.query("target == 'inc case' and horizon == 1").value.min() >= 108_607
    deaths = forecast_by_week(analysis, "deaths").iloc[-1]
    assert deaths[0.025] > deaths[0.5] / 5


def test_beds_that_unchanged_transmission_would_fill_are_not_called_safe():
    daily = 200 * np.exp(0.1 * (np.arange(84) - 60).clip(0))
    icu = pd.DataFrame({"icu": daily / 20}, DATES).round()
    text = findings(analysed(daily, patients=icu, icu_beds=1_000))
    assert "not fill within four weeks" in text
    assert "But if transmission stayed as it is, they would fill around" in text


def test_a_fall_that_only_the_forecast_expects_is_pointed_out(mirror):
    text = findings(epilib.analyse("Uruguay", end="2021-04-17", backtest_weeks=1))
    assert "neither clearly growing nor shrinking" in text
    assert "It expects a fall that Rt does not show yet" in text
