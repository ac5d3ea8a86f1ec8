import numpy as np
import pandas as pd
import pytest

from epilib.data.series import load_series
from epilib.errors import EpilibError
from epilib.inference.backtest import backtest, forecast_from
from epilib.inference.forecast import forecast
from epilib.inference.scores import score, summarise


def epidemic(days):
    """Noisy waves from Saturday 2 January 2021."""
    mean = 500 * np.exp(np.sin(np.arange(days) / 20))
    daily = np.random.default_rng(0).poisson(np.outer(mean, [1, 0.02]))
    dates = pd.date_range("2021-01-02", periods=days)
    return pd.DataFrame(daily.cumsum(axis=0), dates, ["cases", "deaths"], dtype=float)


def origins(rows):
    return rows["reference_date"].drop_duplicates().dt.strftime("%m-%d").tolist()


def test_origins_are_the_last_26_saturdays_with_an_outcome():
    reported = epidemic(250)  # to Wednesday 8 September
    rows = backtest(reported, "X")
    assert (len(origins(rows)), origins(rows)[0], origins(rows)[-1]) == (26, "03-06", "08-28")
    assert len(score(rows, reported)) == 2 * (26 + 25 + 24 + 23)


def test_a_short_series_gives_fewer_origins_or_an_error():
    assert origins(backtest(epidemic(29), "X")) == ["01-23"]
    with pytest.raises(EpilibError, match="longer series"):
        backtest(epidemic(28), "X")


@pytest.mark.parametrize("change", [40_000, -3_000])
def test_a_later_backlog_or_correction_does_not_reach_earlier_forecasts(change):
    reported, altered = epidemic(85), epidemic(85)
    altered.loc["2021-03-07":, "cases"] += change  # cleaning shares this among the days before
    before, after = (backtest(table, "X", weeks=4) for table in (reported, altered))
    same = (before["value"] == after["value"]).groupby(before["reference_date"]).all()
    assert origins(before) == ["02-27", "03-06", "03-13", "03-20"]
    assert same.tolist() == [True, True, False, False]


def test_origins_go_on_after_reports_stop():
    reported = epidemic(85)
    reported.iloc[60:] = reported.iloc[60]
    assert origins(backtest(reported, "X", weeks=3)) == ["03-06", "03-13", "03-20"]


def test_blanks_are_bridged_and_weeks_after_the_last_report_are_not_scored():
    reported = epidemic(85)
    reported.iloc[:10] = reported.iloc[49] = np.nan
    reported.loc[:"2021-02-07", "deaths"] = reported.loc["2021-03-15":, "deaths"] = np.nan
    scores = score(backtest(reported, "X"), reported)
    assert np.isfinite(scores[["observed", "wis", "baseline_wis"]]).all(axis=None)
    last = scores.groupby("target")["target_end_date"].max().dt.strftime("%m-%d")
    assert last.to_dict() == {"inc case": "03-27", "inc death": "03-13"}


def test_portugals_second_and_third_waves_are_forecast_with_skill(mirror):
    reported = load_series(None, "Portugal").reported.loc[:"2021-03-27"]
    skill = summarise(score(backtest(reported.loc[:"2021-03-06"], "Portugal"), reported))
    assert skill["forecasts"].tolist() == [26 * 4, 26 * 4]
    assert (skill["relative_wis"] < 0.8).all()
    assert skill["coverage_95"].between(0.88, 0.98).all()


@pytest.mark.parametrize("column", ["cases", "deaths"])
@pytest.mark.parametrize(
    "call",
    [forecast, backtest, lambda counts, name: forecast_from(counts, name, counts.index[-1])],
    ids=["forecast", "backtest", "forecast_from"],
)
def test_daily_counts_are_not_taken_for_totals(call, column):
    counts = epidemic(85)
    counts[column] = counts[column].diff().fillna(0)
    with pytest.raises(EpilibError, match=f"`{column}` falls.*running totals"):
        call(counts, "X")


def test_days_without_a_report_do_not_count_as_a_fall():
    daily = pd.DataFrame({"date": pd.date_range(end="2021-06-05", periods=70), "new cases": 300})
    series = load_series(daily.drop(range(60, 65)), None)
    rows = forecast(series.counts, series.place)
    assert rows.value[rows.output_type_id == 0.5].tolist() == pytest.approx([2100] * 4, rel=0.01)
