import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epilib.inference.forecast import QUANTILES, baseline
from epilib.inference.scores import score, summarise, wis

COUNT = st.floats(0, 1e6)


def totals(**weeks):
    """Cumulative counts from a Saturday on, with each week reported on its Saturday."""
    columns = {name: np.repeat(np.cumsum([0, *each]), 7)[:-6] for name, each in weeks.items()}
    table = pd.DataFrame(columns, dtype=float)
    return table.set_axis(pd.date_range("2021-01-02", periods=len(table)))


@given(st.lists(COUNT, min_size=23, max_size=23).map(sorted), COUNT)
def test_wis_is_the_weighted_sum_of_interval_scores(quantiles, observed):
    total = abs(observed - quantiles[11]) / 2
    for k, alpha in enumerate([0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]):
        lower, upper = quantiles[k], quantiles[-1 - k]
        outside = max(lower - observed, 0) + max(observed - upper, 0)
        total += alpha / 2 * (upper - lower + 2 / alpha * outside)
    assert wis(quantiles, observed) == pytest.approx(total / 11.5)


def test_each_week_is_scored_against_its_own_outcome():
    # Three equal weeks make the baseline a point at 100, whose WIS is its absolute error.
    reported = totals(cases=[100, 100, 100, 50, 90, -30])
    rows = baseline(reported, "X", pd.Timestamp("2021-01-23"))
    rows["value"] = 100 * rows["output_type_id"]
    scores = score(rows.sample(frac=1, random_state=0), reported)
    assert scores["horizon"].tolist() == [1, 2, 3]  # the fourth week is not in yet
    assert scores["observed"].tolist() == [50, 90, 0]
    assert scores["baseline_wis"].tolist() == pytest.approx([50, 10, 100])
    assert scores["wis"].tolist() == pytest.approx([wis(100 * QUANTILES, y) for y in (50, 90, 0)])
    assert scores["covered_50"].tolist() == [True, False, False]
    assert scores["covered_95"].tolist() == [True, True, False]
    summary = summarise(scores).loc["inc case"]
    assert summary["relative_wis"] == pytest.approx(scores["wis"].sum() / 160)
    assert summary[["forecasts", "coverage_50", "coverage_95"]].tolist() == [3, 1 / 3, 2 / 3]


def test_there_is_no_ratio_to_a_baseline_without_error():
    reported = totals(cases=[10, 20, 30, 40], deaths=[0, 0, 0, 0])
    rows = baseline(reported, "X", pd.Timestamp("2021-01-23"))
    summary = summarise(score(rows.assign(value=rows["value"] + 1), reported))
    assert summary["relative_wis"].isna().to_dict() == {"inc case": False, "inc death": True}
