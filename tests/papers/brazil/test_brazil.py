"""Notebook 06's models, ledger and choices abroad."""

import jupytext
import numpy as np
import pytest
from conftest import ROOT
from scipy.optimize import brentq

from epilib import EpilibError
from epilib.params import load_params
from epilib.study import Study
from epilib.study.claims import claims_of
from epilib.study.whose_run import resolve


@pytest.fixture
def notebook(monkeypatch):
    """Runs the notebook up to its first forecast, on stand-in data and with edits."""
    monkeypatch.setattr(Study, "figure", lambda *_, **__: None)
    monkeypatch.setattr(Study, "table", lambda *_, **__: None)

    def run(edits):
        cells = jupytext.read(ROOT / "notebooks/06_sir_brazil.py").cells
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        code = code[: code.index("def implied")]
        for old, new in ({"overrides = {}": 'overrides = {"starts": 1}'} | edits).items():
            assert code.count(old) == 1
            code = code.replace(old, new)
        exec(code, names := {})
        return names

    return run


@pytest.mark.parametrize(("factor", "verdict"), [(1, "reproduced"), (1.001, "failed")])
def test_the_plateau_is_the_final_size_and_the_ledger_watches_it(notebook, factor, verdict):
    names = notebook({'"alpha * I"': f'"{factor} * alpha * I"'})
    paper = names["params"].published
    plateau, r0 = names["plateau"](paper), paper["gamma"] / paper["alpha"] / factor
    attack_rate = brentq(lambda z: 1 - z - np.exp(-r0 * z), 0.01, 1)
    assert plateau == pytest.approx(attack_rate * names["M"], rel=0.001)
    claim = claims_of("06_sir_brazil", "brazil")["plateau"]
    assert claim.verdict([names["replay"].iloc[-1], plateau]) == verdict


def test_with_waning_immunity_there_is_no_plateau(notebook):
    waning = {
        '"alpha": rate(': '"omega": rate("loss of immunity"), "alpha": rate(',
        '"removal": Flow(': '"waning": Flow("R", "S", "omega * R"), "removal": Flow(',
        "params.sir | {}": 'params.sir | {"omega": 1 / 180}',
    }
    names = notebook(waning)
    assert np.isnan(names["plateau"](names["sir"].values))


def test_a_late_start_forecasts_only_as_far_as_the_data_go(mirror):
    setting = resolve("brazil", {"country": "Kenya"})
    last = setting.place.counts.index[-1].date()
    assert setting.params.forecast_days == (last - setting.params.start).days


def test_a_negative_rate_is_refused():
    with pytest.raises(EpilibError, match=r"sir\.alpha cannot be negative"):
        load_params("brazil", {"sir.alpha": -0.1})
