import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epilib.errors import EpilibError
from epilib.inference.forecast import QUANTILES, baseline, forecast, latest_forecast

BOTH = pytest.mark.parametrize("method", [forecast, baseline])
HUB = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"


def totals(end="2021-06-05", **daily):
    """Cumulative counts that end, by default, on a Saturday."""
    table = pd.DataFrame(daily, dtype=float).cumsum()
    return table.set_axis(pd.date_range(end=end, periods=len(table)))


def grid(rows, target="inc case"):
    """Horizons down, quantiles across."""
    return rows[rows["target"] == target]["value"].to_numpy().reshape(4, 23)


def medians(rows, target="inc case"):
    return grid(rows, target)[:, 11]


@BOTH
def test_rows_are_in_the_hubs_format(method):
    rows = method(totals("2021-06-08", cases=[50] * 40, deaths=[1] * 40), "X")
    lines = rows.to_csv(index=False).splitlines()
    assert (lines[0], len(lines)) == (HUB, 1 + 2 * 4 * 23)
    assert lines[1].startswith("2021-06-05,inc case,1,2021-06-12,X,quantile,0.01,")
    assert lines[5].startswith("2021-06-05,inc case,1,2021-06-12,X,quantile,0.15,")
    assert lines[-1].startswith("2021-06-05,inc death,4,2021-07-03,X,quantile,0.99,")
    assert set(method(totals(cases=[50] * 40), "X")["target"]) == {"inc case"}


@BOTH
def test_days_after_the_last_saturday_are_not_used(method):
    longer = totals("2021-06-11", cases=[50] * 40 + [9000] * 6)
    pd.testing.assert_frame_equal(method(longer, "X"), method(totals(cases=[50] * 40), "X"))


@BOTH
@pytest.mark.parametrize(
    ("days", "end"), [(21, "2021-06-05"), (25, "2021-06-11"), (2, "2021-06-08")]
)
def test_a_short_series_is_refused(method, days, end):
    with pytest.raises(EpilibError, match="needs 22 days"):
        method(totals(end, cases=[5] * days), "X")


@BOTH
@given(st.lists(st.tuples(*[st.sampled_from([0, 0, 1, 40, 1e7])] * 2), min_size=22, max_size=90))
def test_quantiles_are_finite_ordered_and_never_negative(method, days):
    cases, deaths = zip(*days, strict=True)
    values = method(totals(cases=cases, deaths=deaths), "X")["value"].to_numpy().reshape(8, 23)
    assert np.isfinite(values).all()
    assert (np.diff(values, prepend=0) >= 0).all()


def test_baseline_by_hand():
    # Weeks of 10, 20 and 10: every step is ±10, so four steps reach ±40 one time in 16.
    rows = baseline(totals(cases=[0, *np.repeat([10, 20, 10], 7) / 7]), "X")
    one, _, _, four = (dict(zip(QUANTILES, row, strict=True)) for row in grid(rows))
    assert [one[level] for level in (0.1, 0.5, 0.9)] == [0, 10, 20]
    assert [four[level] for level in (0.1, 0.5, 0.8, 0.99)] == [0, 10, 30, 50]


def test_baseline_agrees_with_every_path_written_out():
    weeks = np.random.default_rng(1).integers(900, 1000, 10)
    steps = [*np.diff(weeks), *-np.diff(weeks)]
    paths = [[sum(path) for path in itertools.product(steps, repeat=h)] for h in (1, 2, 3, 4)]
    expected = [weeks[-1] + np.quantile(sums, QUANTILES) for sums in paths]
    rows = baseline(totals(cases=[0, *np.repeat(weeks, 7) / 7]), "X")
    np.testing.assert_allclose(grid(rows), expected, atol=1)


@pytest.mark.parametrize("days", [22, 100])
@pytest.mark.parametrize("week", [[100] * 7, [300, 100, 100, 100, 100, 0, 0], [700] + [0] * 6])
def test_a_steady_epidemic_stays_steady_however_it_is_reported(week, days):
    daily = np.resize(week, days)
    rows = forecast(totals(cases=daily, deaths=daily / 50), "X")
    assert medians(rows).tolist() == [700] * 4
    assert medians(rows, "inc death").tolist() == [14] * 4


@pytest.mark.parametrize("weekly_factor", [0.7, 1.4])
def test_a_trend_goes_on_and_fades(weekly_factor):
    daily = 1e5 * weekly_factor ** (np.arange(70) / 7)
    path = [daily[-7:].sum(), *medians(forecast(totals(cases=daily), "X"))]
    kept = np.diff(np.log(path)) / np.log(weekly_factor)
    assert 1 > kept[0] > kept[1] > kept[2] > kept[3] > 0


def test_deaths_follow_a_rise_in_cases_before_they_show_it():
    rows = forecast(totals(cases=[1000] * 63 + [2000] * 7, deaths=[20] * 70), "X")
    assert medians(rows, "inc death")[2] > 1.3 * 140


def test_a_late_report_is_not_taken_for_growth():
    weeks = np.resize([1000, 1000, 0, 2000], 20)
    rows = forecast(totals(cases=np.repeat(weeks, 7) / 7), "X")
    assert medians(rows) == pytest.approx(1000, rel=0.2)


def test_intervals_are_wider_where_past_forecasts_missed():
    def width(past):
        rows = grid(forecast(totals(cases=[*past, *[1000] * 63]), "X"))
        return rows[:, 21] - rows[:, 1]

    waves = 1000 * np.exp(2 * np.sin(np.arange(140) * np.pi / 35))
    assert (width(waves) > 1.5 * width([1000] * 140)).all()


def test_a_short_silence_is_a_pause_and_a_long_one_a_stop():
    counts = totals("2021-06-02", cases=[100] * 70)
    assert medians(forecast(counts, "X", pd.Timestamp("2021-06-05"))).tolist() == [700] * 4
    assert medians(forecast(counts, "X", pd.Timestamp("2021-07-03"))).tolist() == [0] * 4


def test_many_cases_per_head_pull_a_rise_down_and_the_deaths_that_follow():
    daily = 1000 * 1.03 ** np.arange(70)
    counts = totals(cases=daily, deaths=daily / 50)
    vast, large, small = (forecast(counts, "X", population=people) for people in (1e10, 1e9, 5e6))
    pd.testing.assert_frame_equal(vast, large)
    assert (medians(small) < medians(large)).all()
    deaths = medians(small, "inc death") / medians(large, "inc death")
    assert (np.diff(deaths) < 0).all()
    assert 0.95 < deaths[0] <= 1  # next week's deaths are mostly of cases already reported
    with pytest.raises(EpilibError, match="above zero"):
        forecast(counts, "X", population=0)


@pytest.mark.parametrize("end", ["2021-06-05", "2021-06-07"])
def test_incomplete_last_days_do_not_turn_a_rise_into_a_fall(end):
    daily = 100 * 1.03 ** np.arange(70)
    arrived = np.concatenate([np.ones(66), [0.8, 0.55, 0.3, 0.05]])
    early, later = (forecast(totals(end, cases=cases), "X") for cases in (daily * arrived, daily))
    assert medians(early) == pytest.approx(medians(later), rel=0.03)


def test_the_latest_forecast_on_a_saturday_is_that_saturdays():
    counts = totals(cases=100 * 1.02 ** np.arange(60), deaths=[3] * 60)
    pd.testing.assert_frame_equal(
        latest_forecast(counts, "X", 1e5), forecast(counts, "X", None, 1e5)
    )


@pytest.mark.parametrize("week", [[100] * 7, [0, 0, 700, 0, 0, 0, 0]])
@pytest.mark.parametrize("end", pd.date_range("2021-06-06", "2021-06-11"))
def test_the_latest_forecast_keeps_a_steady_epidemic_steady_in_weeks_that_end_on_saturday(
    week, end
):
    rows = latest_forecast(totals(end, cases=week * 9), "X")
    assert medians(rows) == pytest.approx(700, abs=1)
    assert rows.target_end_date.min() == pd.Timestamp("2021-06-12")
    assert (np.diff(grid(rows)) >= 0).all()


def test_the_latest_forecast_of_steady_growth_has_the_week_that_is_nearly_over():
    daily = pd.Series(1000 * 1.05 ** np.arange(61))
    rows = latest_forecast(totals("2021-06-11", cases=daily[:-1]), "X")
    assert medians(rows)[0] == pytest.approx(daily[-7:].sum(), rel=0.03)


def totals_of(daily):
    days = pd.date_range(end="2021-06-05", periods=len(daily))  # to a Saturday
    return pd.DataFrame({"cases": np.cumsum(daily).round()}, days)


def fourth_week(rows):
    return rows[rows.horizon == 4].set_index("output_type_id").value


def test_only_gaps_in_the_reports_bring_a_lower_bound_towards_zero():
    weekly = 7_000 * np.exp(np.sin(np.arange(30) / 2))
    regular = fourth_week(forecast(totals_of(np.repeat(weekly / 7, 7)), "A"))
    batched = fourth_week(forecast(totals_of(np.outer(weekly, np.eye(7)[-1]).ravel()), "A"))
    assert regular[0.025] > regular[0.5] / 10
    assert batched[0.025] / batched[0.5] < regular[0.025] / regular[0.5] / 2


def test_a_week_that_is_nearer_has_a_narrower_range():
    counts = totals_of(1_000 * np.exp(np.sin(np.arange(210) / 14)))
    friday = fourth_week(latest_forecast(counts[:-1], "A"))  # 22 days ahead
    saturday = fourth_week(latest_forecast(counts, "A"))  # 28 days ahead
    assert friday[0.975] / friday[0.5] < 0.95 * saturday[0.975] / saturday[0.5]


def test_a_rise_leaves_more_room_above_the_forecast_than_a_fall():
    def room(weekly_factor):
        daily = 1e4 * weekly_factor ** ((np.arange(140) - 126).clip(0) / 7)
        week = fourth_week(forecast(totals_of(daily), "A"))
        return week[0.975] / week[0.5]

    assert room(2) > 1.5 * room(0.5)
