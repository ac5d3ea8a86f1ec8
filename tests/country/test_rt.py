"""Rt against a closed form, against synthetic epidemics and against Germany's official series."""

import numpy as np
import pandas as pd
import pytest

import epilib
from epilib.data.outbreaks import outbreak
from epilib.inference.renewal import Timing, daily_shares, fit_renewal

DATES = pd.date_range("2020-03-01", periods=220, name="date")
DAYS = np.arange(len(DATES))
COURSES = {
    "steps": np.select([DAYS < 45, DAYS < 105, DAYS < 165], [1.45, 0.75, 1.25], 0.85),
    "ramps": np.interp(DAYS, [35, 50, 100, 115, 160, 170], [1.5, 0.78, 0.78, 1.25, 1.25, 0.8]),
}


@pytest.mark.parametrize("mean", [0, 0.4, 2.6, 15])
def test_daily_shares_keep_the_mean(mean):
    shares = daily_shares(mean, 0.5)
    assert shares.sum() == pytest.approx(1)
    assert shares @ np.arange(len(shares)) == pytest.approx(mean, rel=0.005)


@pytest.mark.parametrize(("growth", "generation"), [(0.1, 4.8), (-0.05, 4.8), (0.03, 15)])
def test_steady_growth_gives_the_rt_of_the_euler_lotka_equation(growth, generation):
    cases = pd.Series(1e5 * np.exp(growth * DAYS[:80]), DATES[:80]).cumsum()
    timing = Timing(generation, 10)
    rt = fit_renewal(cases, timing).table().rt[DATES[0] :]
    shape = 1 / timing.generation_spread**2
    assert rt.to_numpy() == pytest.approx((1 + growth * generation / shape) ** shape, rel=0.01)
    assert timing.growth(rt.iloc[-1]) == pytest.approx(growth, rel=0.02)


@pytest.mark.parametrize("course", COURSES)
@pytest.mark.parametrize(("generation", "delay"), [(4.8, 10), (2.8, 5)])
@pytest.mark.parametrize("weekly", [False, True])
def test_synthetic_epidemics_are_tracked_on_time_and_covered(course, generation, delay, weekly):
    truth = pd.Series(COURSES[course], DATES)
    cases = outbreak(truth, generation, delay, seed=1).cases.cumsum()
    if weekly:
        cases = cases[2::7].asfreq("D").interpolate()
    table = fit_renewal(cases, Timing(generation, delay)).table()[DATES[14] :]
    known = table[~table.rt_extrapolated]
    truth = truth[known.index]
    assert (known.rt - truth).abs().mean() <= 0.06
    assert truth.between(known.rt_low, known.rt_high).mean() >= 0.85
    crossed, found = (np.flatnonzero(np.diff(r > 1)) for r in (truth, known.rt))
    assert len(found) == len(crossed) == 3
    assert abs(found - crossed).max() <= 3


def test_the_last_days_are_marked_and_held_level_with_a_widening_band():
    cases = outbreak(pd.Series(1.2, DATES[:70]), 4.8, 7, seed=0).cases.cumsum()
    table = fit_renewal(cases, Timing(4.8, 7)).table()
    assert list(table.rt_extrapolated[-8:]) == [False] + [True] * 7
    assert table.rt[-8:].nunique() == 1
    width = (table.rt_high - table.rt_low)[-8:]
    assert width.is_monotonic_increasing
    assert width.iloc[-1] > 1.2 * width.iloc[0]


def test_germany_agrees_with_the_robert_koch_institute(mirror):
    official = pd.read_csv(mirror / "Nowcast_R_aktuell.csv", index_col=0, parse_dates=True)
    by_onset = epilib.analyse("Germany").rt.rt.shift(5)  # symptoms begin five days after infection
    gaps = (by_onset - official.PS_7_Tage_R_Wert)["2020-04-01":"2021-12-31"]
    assert gaps.abs().mean(skipna=False) <= 0.08
    assert 1.29 <= epilib.analyse("Germany", end="2020-10-24").trend.rt <= 1.44
