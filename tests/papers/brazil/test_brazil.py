"""Notebook 06's ledger and choices abroad."""

from dataclasses import replace

import pytest

from epilib import EpilibError
from epilib.engine import Flow
from epilib.models import brazil
from epilib.params import load_params
from epilib.study.claims import claims_of
from epilib.study.whose_run import resolve


@pytest.mark.parametrize(("factor", "verdict"), [(1, "reproduced"), (1.001, "failed")])
def test_the_ledger_notices_a_faster_removal(monkeypatch, factor, verdict):
    flows = {**brazil.SIR.flows, "removal": Flow("I", "R", f"{factor} * alpha * I")}
    monkeypatch.setattr(brazil, "SIR", replace(brazil.SIR, flows=flows))
    params = load_params("brazil")
    cases = brazil.cumulative_cases(params.published, params.population, 5000)
    claim = claims_of("06_sir_brazil", "brazil")["plateau"]
    assert claim.verdict(cases[[params.forecast_days, -1]]) == verdict


def test_a_late_start_forecasts_only_as_far_as_the_data_go(mirror):
    setting = resolve("brazil", {"country": "Kenya"})
    last = setting.place.counts.index[-1].date()
    assert setting.params.forecast_days == (last - setting.params.start).days


def test_a_negative_rate_is_refused():
    with pytest.raises(EpilibError, match=r"sir\.alpha cannot be negative"):
        load_params("brazil", {"sir.alpha": -0.1})
