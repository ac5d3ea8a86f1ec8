"""The ITA models against results that were computed independently, Prem's own among them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epilib.compat.ita import prem_settings
from epilib.data.demography import SETTINGS, Demography, wuhan
from epilib.engine import simulate
from epilib.models import ita
from epilib.papers.ita.microregions import microregions
from epilib.papers.ita.scenarios import Experiment
from epilib.papers.ita.travel import commuting
from epilib.params import load_params

PARAMS = load_params("ita")


@pytest.fixture
def brazil(reference):
    """The report's ages, and the 2017 matrices that its authors had."""
    table = pd.read_csv(reference / "contacts_brazil_2017.csv", index_col=["setting", "age"])
    table = table.rename({"others": "other"})
    contacts = {name: table.loc[name].to_numpy() for name in SETTINGS}
    pyramid = pd.DataFrame([PARAMS.report_ages_percent])
    return Demography(pyramid, np.arange(0, 80, 5), contacts).scaled_to(210e6)


@pytest.mark.parametrize("days", [3, 7])
@pytest.mark.parametrize("label", [200, 2000])
def test_daily_steps_are_prems_own_program(mirror, reference, days, label):
    expected = pd.read_csv(reference / "prem_ensemble.csv").query(
        "d_I == @days and I0_label == @label"
    )
    r0, seeded = np.linspace(1.6, 3, 200), PARAMS.wuhan.seeded_shares[label]
    outputs = ["M", "E + M", "onset + no_onset", "onset"]
    run = simulate(
        **prem_settings(PARAMS, wuhan(), r0, days, seeded), outputs=outputs, step=1, sum_over="age"
    )
    cases, infected, onsets, clinical = run.values()
    ours = {"M": cases, "infected": infected}
    ours |= {"onsets": np.diff(onsets, prepend=0), "clinical": np.diff(clinical, prepend=0)}
    for name, runs in ours.items():
        for summary in np.median, np.min, np.max:
            column = expected[f"{name}_{summary.__name__}"]
            # A day's onsets are a difference of totals in the millions, good to 1e-8 people.
            np.testing.assert_allclose(summary(runs, axis=0), column, rtol=1e-6, atol=1e-8)


def test_the_plateau_of_figure_2_is_plain_seir_on_prems_draws(mirror, reference):
    r0 = pd.read_csv(reference / "prem_r0_sample.csv").R0.to_numpy()
    settings = prem_settings(PARAMS, wuhan(), r0, 7, 0.0002)
    settings["values"]["rho"] = 1
    cases = simulate(**settings, outputs=["M"], step=1, sum_over="age")["M"][:, -1]
    assert 100 * np.median(cases) / PARAMS.wuhan.population == pytest.approx(67.52, abs=0.1)
    assert np.median(r0) == pytest.approx(PARAMS.wuhan.posterior_median_r0, abs=1e-4)


def test_brazils_scenarios(reference, brazil):
    rows = list(pd.read_csv(reference / "brazil_scenarios.csv").itertuples())
    models = {"SEAHIRQ": ita.SEAHIR_Q, "SEAIR": ita.with_hospital_load(ita.SEAIR)}
    assert len(rows) == 18
    for row in rows:
        experiment = Experiment(models[row.model], PARAMS.disease, brazil)
        testing = {"test_symptomatic": row.x_I, "test_asymptomatic": row.x_A}
        plan = PARAMS.scenarios[str(row.scenario)].model_copy(update=testing)
        run = experiment.run(2.5, 1000, 730, [*"MDIHL"], plan, sum_over="age")
        ours = [experiment.beta(2.5).item(), experiment.reproduction_number(2.5, plan)]
        ours += [100 * run["M"][-1] / 210e6, run["D"][-1], *(run[name].max() for name in "IHL")]
        theirs = [
            row.beta,
            row.R_start,
            row.attack_pct,
            row.deaths,
            row.I_peak,
            row.H_peak,
            row.L_peak,
        ]
        assert ours == pytest.approx(theirs, rel=1e-3)
        days = [row.I_peak_day, row.H_peak_day, row.L_peak_day]
        assert [run[name].argmax() for name in "IHL"] == pytest.approx(days, abs=1)


def test_the_microregions_and_their_epidemic(mirror, reference, brazil):
    regions = microregions()
    census = pd.read_csv(reference / "microregions.csv", index_col="code")
    assert np.array_equal(regions.ages, census.filter(regex=r"^a\d"))
    assert regions.borders.nnz == 2 * 1541
    assert regions.flows.nnz == 1135
    assert 365 * regions.flows.sum() == pytest.approx(91_691_346)

    sizes, harmless = (
        regions.table.population,
        PARAMS.disease.without_deaths(),
    )
    travel = commuting(sizes, regions.borders, 0.01) + regions.flows
    experiment = Experiment(ita.SEAIR, harmless, replace(brazil, pyramid=regions.ages), travel)
    run = experiment.run(
        2.5, 100 * (sizes.index == 35061), 500, ["I", "M"], sum_over="age", rtol=1e-6
    )
    expected = pd.read_csv(reference / "spatial_run.csv", index_col="code").loc[sizes.index]
    np.testing.assert_allclose(100 * run["M"][:, -1] / sizes, expected.attack_pct, rtol=1e-3)
    np.testing.assert_allclose(run["I"].max(axis=1), expected.I_peak, rtol=1e-3)
    np.testing.assert_allclose(run["I"].argmax(axis=1), expected.I_peak_day, atol=1)
    national = run["I"].sum(axis=0)
    assert (national.max(), national.argmax()) == (pytest.approx(8_729_199, rel=1e-3), 198)
