"""A report's sentences, tables and charts must agree with each other and with the reports."""

import numpy as np
import pandas as pd

import epilib
from epilib.country import charts, tables
from epilib.country.findings import findings

DATES = pd.date_range(end="2021-06-05", periods=84, name="date")


def analysed(**daily):
    totals = {f"total_{name}": np.round(np.cumsum(new)) for name, new in daily.items()}
    return epilib.analyse(pd.DataFrame(totals, DATES), population=1e9, backtest_weeks=1)


def drawn(analysis):
    return {line.get_label(): line.get_ydata() for line in charts.overview(analysis).axes[0].lines}


def test_reports_that_stop_early_are_the_first_finding():
    text = findings(analysed(cases=np.r_[np.full(54, 500), np.zeros(30)]))
    assert text.startswith("- **Reports of cases stop after 6 May 2021, 30 days before the end.**")


def test_a_chart_calls_only_what_was_reported_reported():
    cases = np.full(84, 500)
    assert set(drawn(analysed(cases=cases))["Reported"]) == {3_500}
    cases[-22:] = [0] * 21 + [11_000]
    lines = drawn(analysed(cases=cases))
    assert "Reported" not in lines
    assert list(lines["As reported"][:3]) == [3_000, 0, 0]
    assert abs(lines["Our count"][-2] - 3_500) <= 1  # spread in whole cases


def test_a_week_that_lowers_the_total_has_no_rate():
    deaths = np.r_[np.full(77, 2), -3, np.zeros(6)]
    week = tables.reported(analysed(cases=np.full(84, 500), deaths=deaths)).iloc[0]
    assert (week["Deaths"], week["Deaths per 100,000"]) == (-3, "(total corrected)")


def test_south_africas_pace_is_squared_with_its_table_and_its_forecast(mirror):
    text = findings(epilib.analyse("South Africa", end="2021-12-04", backtest_weeks=1))
    assert "For the week before it reported 29,373, but after mending" in text
    assert "It expects the growth to slow" in text
    assert 'Read that share as "at most"' in text


def test_a_thousandfold_range_of_patients_is_not_quoted(mirror):
    text = findings(epilib.analyse("Spain", end="2020-11-13", backtest_weeks=1))
    assert "in hospital on that day is too uncertain to give" in text
