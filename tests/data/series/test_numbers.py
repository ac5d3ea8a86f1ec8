"""Missing reports, totals that restart, rolling sums and incomplete last days."""

from functools import partial

import layouts
import numpy as np
import pandas as pd
import pytest
from layouts import told

from epilib.data.series import clean, load_series
from epilib.errors import EpilibError


def series_of(values, heading="new cases", start="2021-03-01", every="D", absent=()):
    days = pd.date_range(start, periods=len(values), freq=every)
    return load_series(pd.DataFrame({"date": days, heading: values}).drop(list(absent)))


def new_counts(counts, step=1):
    return np.diff(counts.cases.to_numpy()[::step], prepend=0).tolist()


@pytest.mark.parametrize("blank", ["", "NA", "-99", "-999999", "-9999.0", "999999", ":", "-1"])
@pytest.mark.parametrize("every, step", [("D", 1), ("7D", 7)])
def test_a_missing_report_is_unknown(blank, every, step):
    series = series_of([300] * 20 + [blank] * 9 + [300] * 20, every=every)
    assert new_counts(series.counts, step) == [300] * 20 + [0] * 9 + [300] * 20
    assert new_counts(series.complete, step) == [300] * 49
    assert "unknown" in told(series) and "2,700 cases" in told(series)


def test_estimates_survive_a_cut_and_a_round_trip():
    series = series_of([300] * 40, absent=range(10, 15))
    assert new_counts(series.until("2021-03-30").complete) == [300] * 30
    assert new_counts(series.until("2021-03-12").complete) == [300] * 10
    assert clean(series.reported)[0].equals(series.counts)


def test_a_gap_that_the_next_report_makes_up_for():
    series = series_of([300] * 20 + [1200] + [300] * 19, absent=range(17, 20))
    assert new_counts(series.counts) == new_counts(series.complete) == [300] * 40


def test_weekends_without_rows_are_no_loss():
    series = series_of([300] * 40, absent=[day for day in range(40) if day % 7 > 4])
    assert series.complete.cases.iloc[-1] == 300 * 30


def test_absent_days_among_small_counts_are_zero():
    series = series_of([1, 2, 0, 0, 0, 1, 3], absent=[2, 3, 4])
    assert new_counts(series.complete) == [1, 2, 0, 0, 0, 1, 3]


def test_a_correction_is_no_code():
    assert series_of([300] * 20 + [-98] + [300] * 5).counts.cases.iloc[-1] == 7500 - 98


@pytest.mark.parametrize(
    "reported, mended",
    [
        ([700] * 5 + [0, 0, 2100] + [700] * 4, [700] * 12),
        ([700] * 10 + [7700] + [700] * 4, [1400] * 10 + [700] * 5),
        ([30] * 8 + [100, 400], [30] * 8 + [100, 400]),
    ],
)
def test_weekly_rows_are_cleaned(reported, mended):
    series = series_of(reported, every="7D")
    assert new_counts(series.counts, 7) == mended and "missing" not in told(series)


def test_daily_rows_that_turn_weekly_lack_nothing():
    absent = [day for day in range(29, 64) if day % 7]
    assert "missing" not in told(series_of(np.arange(1, 65) * 50, "total cases", absent=absent))


@pytest.mark.parametrize("every, start", [("W-SUN", "2021-10-03"), ("ME", "2020-01-31")])
@pytest.mark.parametrize("season", ["Y", "Y-JUN"])
def test_totals_that_restart_are_carried_on(every, start, season):
    days = pd.date_range(start, periods=60, freq=every)
    to_date = pd.Series(100, days).groupby(days.to_period(season)).cumsum()
    series = series_of(to_date.to_numpy(), "cumulative cases", start, every)
    assert series.counts.cases[days].tolist() == list(range(100, 6001, 100))


@pytest.mark.parametrize("wrong", [[0], [310], [31_000], [0, 0, 0]])
def test_a_slip_at_new_year_is_no_restart(wrong):
    values = np.arange(1, 61) * 100
    at = 30 if wrong == [31_000] else 31
    values[at : at + len(wrong)] = wrong
    series = series_of(values, "total cases", "2020-12-01")
    assert new_counts(series.counts) == [100] * 60


@pytest.mark.parametrize(
    "heading, every",
    [
        ("Faelle_7-Tage", "D"),
        ("cases last 7 days", "D"),
        ("rolling_sum", "D"),
        ("cas_14_jours", "7D"),
    ],
)
def test_a_rolling_sum_is_refused(tmp_path, heading, every):
    days = pd.date_range("2021-03-01", periods=20, freq=every)
    text = pd.DataFrame({"date": days, heading: 700}).to_csv(index=False)
    with pytest.raises(EpilibError, match="overlap"):
        partial(layouts.load, tmp_path)(text, cases_column=heading, counts="daily")


GROWTH = 400 * 1.03 ** np.arange(-55, 1)
WEEKDAYS = np.resize([1.2, 1.2, 1.1, 1.1, 1.1, 0.7, 0.6], 100)


@pytest.mark.parametrize("rhythm", [np.ones(100), WEEKDAYS, np.roll(WEEKDAYS, 3)])
@pytest.mark.parametrize("arrived", [[0.8, 0.55, 0.3, 0.05], [0.6, 0.2], [0.2], [0.4] * 4, [0, 0]])
def test_incomplete_last_days_are_kept_out_of_the_trend(rhythm, arrived):
    means = GROWTH * rhythm[:56]
    means[-len(arrived) :] *= arrived
    new = np.random.default_rng(1).poisson(means)
    series = series_of(new)
    assert series.counts.cases.iloc[-1] == new.sum()
    assert len(arrived) <= len(series.counts) - len(series.complete) <= len(arrived) + 1
    assert "incomplete" in told(series)
    assert "incomplete" not in told(series.until(series.complete.index[-1].date()))


@pytest.mark.parametrize("rate", [0.05, 0.1, 0.2])
@pytest.mark.parametrize("rhythm", [np.ones(100), WEEKDAYS])
def test_a_real_fall_is_not_incomplete_on_any_day(rate, rhythm):
    means = np.r_[GROWTH, 400 * (1 - rate) ** np.arange(1, 22)]
    series = series_of(np.round(means * rhythm[: len(means)]))
    for day in series.counts.index[-24:]:
        assert series.until(day.date()).complete.index[-1] == day


def test_zeros_at_every_weekend_are_not_incomplete():
    series = series_of(np.resize([900, 300, 300, 300, 300, 0, 0], 56))
    assert len(series.complete) == 56


@pytest.mark.parametrize("last, dropped", [(300, 7), (800, 0)])
def test_an_incomplete_last_week(last, dropped):
    series = series_of([700, 760, 850, 930, 1000, 1100, last], every="7D")
    assert len(series.counts) - len(series.complete) == dropped


@pytest.mark.parametrize(
    "arrived, weeks", [([0.6, 0.15], 2), ([0.3, 0.02], 2), ([0.6, 0.3, 0.05], 3), ([0.6, 0.35], 0)]
)
def test_several_incomplete_last_weeks(arrived, weeks):
    series = series_of([700, 760, 850, 930, 1000, *np.multiply(arrived, 1000)], every="7D")
    assert len(series.counts) - len(series.complete) == 7 * weeks


def test_a_rolling_sum_is_known_by_its_numbers(tmp_path):
    days = pd.date_range("2021-03-01", periods=150, name="date")
    new = pd.Series(np.random.default_rng(0).poisson(300, 150), days, name="cases")
    load, sums = partial(layouts.load, tmp_path), new.rolling(7).sum().dropna()
    assert load(new.to_csv()).counts.cases.iloc[-1] == new.sum()
    with pytest.raises(EpilibError, match=r"last 7 days.*--counts daily"):
        load(sums.to_csv())
    assert load(sums.to_csv(), counts="daily").counts.cases.iloc[-1] == sums.sum()


@pytest.mark.parametrize("window", [10, 14, 28, 30])
def test_a_longer_rolling_sum_is_suspected_by_its_numbers(window):
    new = pd.Series(np.random.default_rng(0).poisson(300 * np.resize(WEEKDAYS[:7], 240)))
    assert not series_of(new, "cases").cautions
    with pytest.warns(UserWarning, match=f"last {window} days"):
        series_of(new.rolling(window).sum().dropna(), "cases")


def test_a_repeated_minus_one_among_small_counts_is_a_correction():
    assert series_of([4, 6, -1, 5] * 8).counts.cases.iloc[-1] == 14 * 8


def test_the_mark_in_a_number_with_an_exponent_is_its_decimal_mark():
    series = series_of(["1.200E+03", "1.300E+03", "1.450E+03"], "total cases")
    assert series.counts.cases.tolist() == [1200, 1300, 1450]


@pytest.mark.parametrize(("first_total", "is_told"), [(5000, True), (25, False)])
def test_a_region_that_joins_with_a_large_total_is_told_of(first_total, is_told):
    days = pd.date_range("2021-03-01", periods=20)
    rows = [(day, "North", 100 * at) for at, day in enumerate(days)]
    rows += [(day, "South", first_total + 30 * at) for at, day in enumerate(days[3:])]
    series = load_series(pd.DataFrame(rows, columns=["date", "region", "total cases"]))
    assert ("South has no total before 4 March 2021" in told(series)) == is_told
