"""What is edited in notebooks 02 to 04 is what they run, and a misleading edit is warned of."""

from dataclasses import replace
from types import SimpleNamespace

import jupytext
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy.integrate import solve_ivp
from scipy.special import expit

from epilib.engine import Flow, Tracker
from epilib.models.germany import SEIARD
from epilib.papers.germany import cautions
from epilib.params import load_params
from epilib.run_state import Orders, new_run

OMEGA = 0.05
WANING = {
    '"delta": share(': '"omega": rate("loss of immunity"), "delta": share(',
    '"death": Flow(': '"waning": Flow("R", "S", "omega * R"), "death": Flow(',
    "added = {}": f'added = {{"omega": {OMEGA}}}',
}


def with_waning(notebook, until, overrides, out):
    """The notebook's names, after its edited cells have run as far as the one that sets `until`."""
    text = (ROOT / f"notebooks/{notebook}.py").read_text("utf-8")
    for old, new in (WANING | {"overrides = {}": f"overrides = {overrides}"}).items():
        assert text.count(old) == 1
        text = text.replace(old, new)
    names = {"__name__": __name__}
    with new_run(Orders(out=str(out), edited=True)):
        for cell in jupytext.reads(text, "py:percent").cells:
            if cell.cell_type == "code" and until not in names:
                exec(cell.source, names)
    return SimpleNamespace(**names)


def twin(theta, N, first_day, days, omega):
    """I_D and C in the first wave with waning immunity, written out by hand."""
    v = SimpleNamespace(**theta)

    def change(t, state):
        S, E, I, I_D, R, _ = state
        beta = v.beta_0 + (v.beta_1 - v.beta_0) * expit(v.k * (t - v.x_0))
        infected, detected = beta * S * (I + v.q * I_D) / N, v.p * v.sigma * E
        return [
            omega * R - infected,
            infected - v.sigma * E,
            v.sigma * E - detected - v.gamma * I,
            detected - v.gamma_D / (1 - v.delta) * I_D,
            v.gamma * I - omega * R,
            detected,
        ]

    I, I_D = first_day
    start = [N - I - I_D, 0, I, I_D, 0, I_D]
    run = solve_ivp(change, (0, days), start, t_eval=range(days + 1), rtol=1e-10, atol=1e-12)
    return run.y[3], run.y[5]


def test_waning_immunity_in_notebook_04_is_fitted_and_drawn(mirror, tmp_path):
    people = 2e6  # few enough for immunity to matter
    made = with_waning("04_fit_germany", "run1", {"starts": 1, "population": people}, tmp_path)
    reported = made.wave1.data.cases.to_numpy()
    waning, lasting = (twin(made.fit1.values, people, (0, 1), 140, w)[1] for w in (OMEGA, 0))
    assert waning[-1] > 1.01 * lasting[-1]
    assert made.fit1.residuals + reported == pytest.approx(waning, rel=1e-5)
    assert made.run1.C.to_numpy() == pytest.approx(waning, rel=1e-5)


def test_waning_immunity_in_notebook_02_reaches_the_experiment(tmp_path):
    made = with_waning("02_sensitivity_wave1", "peaks", {}, tmp_path)
    theta = {name: np.mean(ends) for name, ends in made.ranges.items()}
    waning, lasting = (twin(theta, 1, (0.001, 0), 300, w)[0].max() for w in (OMEGA, 0))
    found = made.peaks({name: np.array([value]) for name, value in theta.items()})
    assert waning > 1.01 * lasting
    assert found["Peak of detected cases"] == pytest.approx([waning], rel=1e-3)


def warnings_of(check, subject, **overrides):
    said = []
    params = load_params("germany", overrides)
    check(SimpleNamespace(params=params, warn=lambda problem, _: said.append(problem)), subject)
    return " ".join(said)


def test_a_flow_out_of_the_cumulative_cases_is_warned_of_unless_they_are_still_counted():
    check = cautions.warn_of_wrong_comparisons
    leaky = replace(SEIARD, flows={**SEIARD.flows, "back": Flow("R_D", "S", "gamma * R_D")})
    tracked = {"W": Tracker("detected, and susceptible again", "gamma * R_D")}
    mended = replace(leaky, trackers=tracked, definitions={"C": "I_D + R_D + D + W"})
    assert "`back` takes people out of C" in warnings_of(check, leaky)
    assert warnings_of(check, mended) == warnings_of(check, SEIARD) == ""


def test_fitting_deaths_with_the_papers_slip_is_warned_of():
    check, mended = cautions.warn_of_wrong_comparisons, {"wave2.fit_rising_fatality": False}
    assert "drawn with another" in warnings_of(check, SEIARD, deaths_weight=1)
    assert warnings_of(check, SEIARD, deaths_weight=1, **mended) == ""


@pytest.mark.parametrize(("peaks", "is_warned_of"), [([60, 250], False), ([140], True)])
def test_a_split_that_is_no_trough_is_warned_of(peaks, is_warned_of):
    daily = sum(1000 * np.exp(-(((np.arange(305) - peak) / 25) ** 2)) for peak in peaks)
    data = pd.DataFrame({"cases": daily.cumsum()}, pd.date_range("2020-01-27", periods=305))
    said = warnings_of(cautions.warn_of_weak_waves, data.assign(deaths=data.cases / 50))
    assert ("not a trough" in said) == is_warned_of
