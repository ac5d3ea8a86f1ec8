import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epilib.data.series import clean, require_enough
from epilib.errors import EpilibError

STEADY = np.full(70, 100.0)  # ten weeks from a Sunday


def frame(**totals):
    table = pd.DataFrame(totals, dtype=float)
    return table.set_axis(pd.date_range("2020-03-01", periods=len(table), name="date"))


def cleaned(cases, **others):
    counts, notes = clean(frame(cases=cases, **others))
    return counts, " ".join(map(str, notes))


def changed(values, where, new):
    values = values.copy()
    values[where] = new
    return values


def weekly(counts):
    return np.diff(counts["cases"].to_numpy()[6::7], prepend=0).tolist()


@pytest.mark.parametrize("peak", [0.3, 3, 30, 30_000])
@pytest.mark.parametrize("seed", range(5))
def test_a_clean_epidemic_is_unchanged(peak, seed):
    days = np.arange(300)
    rate = peak * np.exp(-(((days - 120) / 25) ** 2)) * (1 + 0.4 * np.sin(days * 2 * np.pi / 7))
    totals = np.random.default_rng(seed).poisson(rate).cumsum()
    assert cleaned(totals)[0]["cases"].tolist() == totals.tolist()


def test_explosive_growth_is_not_a_backlog():
    totals = np.round(1.5 ** np.arange(30)).cumsum()
    counts, notes = cleaned(totals)
    assert counts["cases"].tolist() == totals.tolist() and not notes


@pytest.mark.parametrize("factor", [10, 0.1, 0])
@pytest.mark.parametrize("days", [slice(30, 31), slice(30, 33)])
def test_a_mistyped_total_is_interpolated(days, factor):
    totals = STEADY.cumsum()
    counts, notes = cleaned(changed(totals, days, totals[days] * factor))
    assert counts["cases"].tolist() == totals.tolist()
    assert "out of line" in notes


@pytest.mark.parametrize("last", [70_000, 700])
def test_a_mistyped_last_total_is_left_out(last):
    counts, notes = cleaned(changed(STEADY.cumsum(), -1, last))
    assert counts["cases"].tolist() == STEADY.cumsum()[:-1].tolist()
    assert "out of line" in notes


def test_a_fall_is_taken_from_earlier_days_and_leaves_no_empty_week():
    totals = changed(STEADY, 50, -900).cumsum()  # 100 new cases, and 1,000 of 5,000 withdrawn
    counts, notes = cleaned(totals)
    assert np.diff(counts["cases"], prepend=0).tolist() == [80] * 50 + [100] * 20
    assert "falls, a negative daily count, by 900 on 20 April 2020" in notes


def test_a_small_fall_changes_little():
    totals = changed(STEADY, 50, -2).cumsum()
    change = cleaned(totals)[0]["cases"].to_numpy() - totals
    assert not change[:42].any() and not change[50:].any() and abs(change).max() <= 4


@pytest.mark.parametrize("end", [51, 70])
def test_a_backlog_is_spread_backwards(end):
    counts, notes = cleaned(changed(STEADY, 50, 1100).cumsum()[:end])
    assert np.diff(counts["cases"], prepend=0).tolist() == [120] * 50 + [100] * (end - 50)
    assert "backlog of cases arrives at once: 1,100 on 20 April 2020" in notes


def test_missing_days_are_interpolated():
    counts, notes = cleaned(changed(STEADY.cumsum(), slice(20, 23), np.nan))
    assert counts["cases"].tolist() == STEADY.cumsum().tolist()
    assert "missing on 21 March 2020" in notes


def test_weekend_zeros_stay_even_at_the_end():
    totals = np.tile([0, 300, 100, 100, 100, 100, 0], 10).cumsum()
    counts, notes = cleaned(totals)
    assert counts["cases"].tolist() == totals.tolist()
    assert "mostly at weekends" in notes


def test_weekly_reports_keep_level_weekly_sums_when_one_is_missed():
    week = [0, 0, 0, 700, 0, 0, 0]
    new = [0] * 3 + [400, 100, 100, 100] + [100] * 4 + [300, 0, 0] + week * 3
    counts, notes = cleaned(np.cumsum([*new, *[0] * 7, *np.multiply(week, 2), *week]))
    assert weekly(counts) == [700] * 8
    assert "Reporting is weekly" in notes and "13 days before" in notes


def test_a_long_silence_is_spread():
    counts, _ = cleaned(changed(changed(STEADY, slice(30, 45), 0), 45, 1600).cumsum())
    assert counts["cases"].tolist() == STEADY.cumsum().tolist()


def test_the_series_ends_where_reports_stop():
    counts, notes = cleaned(changed(STEADY, slice(50, None), 0).cumsum())
    assert counts["cases"].tolist() == STEADY.cumsum()[:50].tolist()
    assert "stop after 19 April 2020" in notes


def test_zeros_after_a_small_outbreak_are_zeros():
    totals = np.cumsum([1, 0, 3, 2, 0, 1] + [0] * 60 + [60, 80, 90] + [9, 5, 3, 1] + [1] * 7)
    totals = np.append(totals, [totals[-1]] * 30)
    assert cleaned(totals)[0]["cases"].tolist() == totals.tolist()


def test_recoveries_that_drop_to_zero_are_left_out_but_serve_before():
    cases = STEADY.cumsum()
    reported = frame(cases=cases, recovered=changed(cases / 2, slice(50, None), 0))
    counts, notes = clean(reported)
    assert list(counts) == ["cases"] and "19 April 2020" in notes[0].found
    assert clean(reported.iloc[:50])[0]["recovered"].iloc[-1] == 2500


def test_more_deaths_than_cases():
    counts, notes = cleaned([0, 1, 5, 9], deaths=[1, 2, 2, 3])
    assert counts["deaths"].tolist() == [0, 1, 2, 3] and "more deaths than cases" in notes
    counts, notes = cleaned([0, 1, 2, 3], deaths=[0, 1, 5, 9])
    assert list(counts) == ["cases"] and "swapped" in notes


TOTALS = st.lists(st.sampled_from([np.nan, 0, 1, 30, 500, -5]) | st.integers(0, 9999), max_size=40)


@settings(max_examples=200)
@given(TOTALS, st.booleans())
def test_any_totals_come_out_whole_and_never_falling(values, accumulate):
    values = pd.Series([7, *values], dtype=float)
    values = values.cumsum() if accumulate else values
    reported = frame(cases=values, deaths=values[::-1].to_numpy() // 10, recovered=values)
    before = reported.copy()
    counts, _ = clean(reported)
    assert reported.equals(before)
    assert (counts.dtypes == "int64").all() and (counts.diff().fillna(counts) >= 0).all(axis=None)


def test_enough_to_fit():
    require_enough(frame(cases=STEADY.cumsum()))
    with pytest.raises(EpilibError, match="Too few cases"):
        require_enough(frame(cases=np.arange(70)))
    with pytest.raises(EpilibError, match="Too few days"):
        require_enough(frame(cases=STEADY.cumsum()[:10]))
