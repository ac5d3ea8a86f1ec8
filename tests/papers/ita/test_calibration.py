"""The calibration of the ITA model, against epidemics whose truth is known."""

import numpy as np
import pandas as pd
import pytest

from epilib import EpilibError
from epilib.engine import Strata, simulate, steps
from epilib.models.ita import SEAHIR, SEIR
from epilib.papers.ita.calibration import fit_cases, fit_deaths

PEOPLE = Strata(np.array([6e7, 4e7]), np.array([[8.0, 2.0], [3.0, 4.0]]))
DATES = pd.date_range("2020-03-01", periods=200, name="date")


@pytest.mark.parametrize("growth", [0.05, 0.25])
def test_early_cases_give_the_r0_of_their_growth_rate(growth):
    a, gamma = 0.2, 0.25
    cases = pd.Series(50 * np.exp(growth * np.arange(22)), DATES[:22])
    values = {"a": a, "gamma": gamma, "T_C": 0}
    found = fit_cases(SEIR, values, PEOPLE, cases)
    assert found.r0 == pytest.approx((1 + growth / a) * (1 + growth / gamma), rel=0.01)
    assert found.error < 0.01
    assert found.start == pd.Timestamp("2020-02-16")
    hidden = fit_cases(SEIR, values, PEOPLE, cases, share_reported=0.1)
    assert hidden.seeds == pytest.approx(10 * found.seeds, rel=0.03)


def test_deaths_give_the_infections_and_beds_behind_them():
    values = {"alpha": 0.5, "a": 0.4, "rho": 0.6, "gamma": 0.4, "icu": 0.2, "gamma_HR": 0.1}
    values |= {"phi": np.array([0.01, 0.1]), "T_LC": np.array([0.05, 0.3])}
    beta = steps([45, 130], [0.11, 0.048, 0.07])
    outputs, seeds = ["infection", "H", "D"], {"I": np.array([30, 20])}
    truth = simulate(
        SEAHIR, values | {"beta": beta}, seeds, 199, outputs, strata=PEOPLE, sum_over="age"
    ).dated(DATES[0])
    daily = np.random.default_rng(0).poisson(0.5 * truth.D.diff().fillna(0))
    found = fit_deaths(SEAHIR, values, PEOPLE, pd.Series(daily.cumsum(), DATES), share_reported=0.5)
    fitted = found.run(DATES[-1], outputs, sum_over="age").dated(found.start)
    assert found.fit.converged
    for day in DATES[[80, 175]]:
        assert fitted.loc[day].to_numpy() == pytest.approx(truth.loc[day].to_numpy(), rel=0.12)


def test_too_few_reports_are_refused():
    flat = pd.Series(5, DATES)
    for fit in fit_cases, fit_deaths:
        with pytest.raises(EpilibError, match="needs"):
            fit(SEIR, {"a": 0.2, "gamma": 0.2, "T_C": 0.01}, PEOPLE, flat)
