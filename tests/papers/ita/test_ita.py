"""The ITA system: fitted starts, local plans, imports, arrival, and keys that must matter."""

from dataclasses import replace
from unittest.mock import MagicMock

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from epilib import EpilibError
from epilib.data.outlines import country_outline
from epilib.engine import Flow, simulate
from epilib.models import ita
from epilib.papers.ita.arrival import WithoutAges, arrival_limits, reported_arrival, scores
from epilib.papers.ita.early_fit import cases_to_fit, reports
from epilib.papers.ita.epidemic_start import Outbreak, calibrate
from epilib.papers.ita.outcomes import OUTPUTS, outcomes
from epilib.papers.ita.scenarios import Experiment, demography_of, people_of, plans_of
from epilib.papers.ita.territory import Territory
from epilib.params import load_params
from epilib.params.catalogue import select
from epilib.pipeline.planning import plan
from epilib.study import Study
from epilib.study.claims import Claim, claims_of
from epilib.study.whose_run import resolve

DATES = pd.date_range("2020-03-01", "2020-04-30")
CASES = pd.Series(np.round(np.cumsum(3 * np.exp(0.12 * np.arange(len(DATES))))), DATES)
WINDOW = CASES["2020-03-13":"2020-03-31"]
FILES = {
    "ages": "age,population\n0,3e6\n20,5e6\n55,2e6\n",
    "contacts": "setting,age,0,20,55\n"
    + "".join(
        f"{name},0,{school},1,0.25\n{name},20,0.5,2,0.5\n{name},55,0.25,1,1\n"
        for name, school in {"home": 2, "work": 0, "school": 6, "other": 1}.items()
    ),
    "regions": "code,name,lat,lon,population\nA,Ay,0,0,6e6\nB,Bee,1,1,3e6\nC,Sea,5,2,1e6\n",
    "borders": "origin,destination\nA,B\nB,C\n",
}


def written(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return str(folder / name)


@pytest.fixture(scope="module")
def atlantis(tmp_path_factory):
    """The overrides for a made-up country of three regions and three age bands."""
    folder = tmp_path_factory.mktemp("atlantis")
    files = {f"files.{name}": written(folder, name, text) for name, text in FILES.items()}
    reports = pd.DataFrame({"cases": CASES, "other": 2 * CASES}).rename_axis("date").to_csv()
    return files | {"country": "Atlantis", "data": written(folder, "reports.csv", reports)}


def territory_of(overrides, **spatial):
    territory = Territory.of(
        load_params("ita", overrides | {f"spatial.{key}": value for key, value in spatial.items()})
    )
    return territory, territory.experiment(territory.commuters + territory.distant_trips)


def test_brazil_has_the_reports_matrices_but_demography_of_keeps_those_of_2021(mirror, reference):
    params = load_params("ita")
    home = pd.read_csv(reference / "contacts_brazil_2017.csv", index_col=[0, 1]).loc["home"]
    np.testing.assert_allclose(people_of(params).contacts["home"], home)
    later = demography_of(params, "Brazil").contacts["home"]
    assert not np.allclose(later, home)
    np.testing.assert_array_equal(people_of(params, "2021").contacts["home"], later)


def test_a_fitted_outbreak_follows_the_reports_and_ignores_the_plan_until_day_0(atlantis):
    params = load_params("ita", atlantis)
    experiment = Experiment(ita.SEAHIR_Q, params.disease, people_of(params))
    outbreak = Outbreak.fitted(calibrate(experiment, WINDOW, 10))
    free, locked = (
        outbreak.run(experiment, 2, 30, ["onset"], params.scenarios[key]).dated(outbreak.day_zero)
        for key in "18"
    )
    new = free.onset.diff()[WINDOW.index[1:]]
    np.testing.assert_allclose(new / 10, WINDOW.diff().iloc[1:], rtol=0.08)
    np.testing.assert_allclose(locked[:"2020-03-31"], free[:"2020-03-31"], rtol=1e-4)
    assert locked.onset.iloc[-1] < 0.7 * free.onset.iloc[-1]


def test_unlinked_regions_run_as_countries_with_their_own_plan_r0_and_beds(atlantis):
    chain = "Lock down on day 30, test from day 120"
    local = {"Bee": {"plan": chain, "r0": 4}, "C": {"icu_beds_per_100k": 5}}
    territory, _ = territory_of(atlantis, local=local)
    params, apart = territory.params, territory.experiment(sparse.csr_array((3, 3)))
    outbreak = Outbreak(DATES[0], np.full(3, 50.0))
    run = outbreak.run(apart, 2.5, 200, ["D"], territory.plans("2"), territory.relative_r0)
    for row, (key, r0) in enumerate([("2", 2.5), (chain, 4), ("2", 2.5)]):
        people = people_of(params).scaled_to(territory.sizes[row])
        alone = Experiment(ita.SEAHIR_Q, params.disease, people)
        expected = alone.run(r0, 50, 200, ["D"], plans_of(params)[key], sum_over="age")
        assert run["D"][row, -1] == pytest.approx(expected["D"][-1], rel=1e-3)
    assert territory.icu_beds.tolist() == pytest.approx([1200, 600, 50])


def test_a_regions_own_value_wins_over_its_states(atlantis):
    territory, _ = territory_of(atlantis, local={"Ay": {"r0": 5}, "North": {"r0": 1}})
    table = territory.regions.table.assign(state=[*"NNS"], state_name=["North", "North", "South"])
    territory = replace(territory, regions=replace(territory.regions, table=table))
    assert (2.5 * territory.relative_r0).tolist() == [5, 1, 2.5]
    with pytest.raises(EpilibError, match="Bee"):
        territory.members("Be")


@pytest.mark.parametrize("imports", [None, 0, 3])
def test_seeds_and_imports_together_give_the_fitted_national_curve(atlantis, imports):
    territory, experiment = territory_of(atlantis, imports_per_day=imports)
    outbreak = territory.outbreak(experiment, WINDOW, 10)
    onsets = outbreak.run(experiment, 2, 0, ["onset"])["onset"].sum(axis=0)
    assert np.diff(onsets)[-1] / 10 == pytest.approx(WINDOW.diff().iloc[-1], rel=0.05)
    assert outbreak.imports.sum() == pytest.approx(imports) or imports is None


def test_runs_in_whole_people_without_ages_grow_like_the_equations_with_them(atlantis):
    territory, experiment = territory_of(atlantis)
    simple, lockdown = WithoutAges.of(experiment), territory.plans("8")
    expected = territory.outbreak(experiment, WINDOW, 10).run(
        experiment, 2.5, 20, ["onset"], lockdown
    )
    outbreak = territory.outbreak(simple, WINDOW, 10)
    runs = outbreak.run(simple, 2.5, 20, ["onset"], lockdown, replicates=60)["onset"]
    np.testing.assert_array_equal(runs, runs.round())
    np.testing.assert_allclose(runs[..., -1].mean(axis=0), expected["onset"][:, -1], rtol=0.12)


def test_a_day_that_never_comes_is_not_the_last_day():
    days = np.arange(-2, 3)
    curves = np.array([[0, 3, 9, 4, 1], [0, 1, 2, 3, 4], [0, 0, 0, 0, 0.0]])
    numbers = outcomes(dict.fromkeys(OUTPUTS, curves), [2, 5, 0], days)
    assert numbers["peak ICU day"].tolist() == [0, np.inf, np.inf]
    assert numbers["ICU full on day"].tolist() == [-1, np.inf, np.inf]

    runs = np.array([[[0, 0, 0, 1, 2]], [[0, 0, 0, 0, 0]], [[0, 2, 2, 2, 2]]])
    assert arrival_limits(runs, np.array([2]), days).iloc[0].tolist() == [2, -1, np.inf]


def test_arrival_is_scored_on_the_places_that_the_reports_reach():
    totals = pd.DataFrame({"a": [5, 9, 9], "b": [0, 5, 9], "c": [0, np.nan, 5], "d": 0}, DATES[:3])
    reported = reported_arrival(totals, np.full(4, 5), DATES[1])
    assert reported.tolist() == [-1, 0, 1, np.inf]
    guess = pd.Series([2, 1, np.inf, 0], [*"abcd"])
    assert scores(reported, {"guess": guess}, {}).iloc[0].tolist() == pytest.approx([3, 3, 0.5])


def test_a_countrys_reports_are_not_fitted_to_a_town():
    study = MagicMock(params=load_params("ita"))
    assert cases_to_fit(study, 50_000) is None
    assert "assumed" in study.warn.call_args.args[0]


def test_another_country_gets_its_own_window_or_an_assumed_start(mirror):
    spain = resolve("ita", {"country": "Spain"}).params
    assert (str(spain.calibration.start), spain.contacts_edition) == ("2020-03-02", "2021")
    assert spain.population is None
    assert not resolve("ita", {"country": "Turkmenistan"}).params.calibration.fit
    with pytest.raises(EpilibError, match="Brazil only"):
        resolve("ita", {"country": "Spain", "contacts_edition": 2017})


def test_brazils_cases_are_the_states_own_unless_the_params_say_otherwise(mirror):
    def totals(later_days=0, **window):
        overrides = {f"calibration.{key}": value for key, value in window.items()}
        return reports(Study("08_ita_scenarios", overrides), later_days)

    assert totals().iloc[[0, -1]].cases.tolist() == [109, 5832]
    assert totals(by_state=False).iloc[[0, -1]].cases.tolist() == [151, 5717]
    assert totals(28, end="2020-06-01").index[-1] == pd.Timestamp("2020-06-07")
    with pytest.raises(EpilibError, match="by_state"):
        totals(end="2020-06-08")
    with pytest.raises(EpilibError, match="Brazil only"):
        resolve("ita", {"country": "Spain", "calibration.by_state": True})


def test_cases_so_far_keep_those_who_lose_their_immunity():
    waning = replace(ita.SIR, flows={**ita.SIR.flows, "waning": Flow("R", "S", "gamma * R")})
    values, start = {"beta": 0.5, "gamma": 0.2, "T_C": 0.01}, {"S": 990, "I": 10}
    run = simulate(ita.with_repeat_cases(waning), values, start, 100, ["M", "infection"])
    np.testing.assert_allclose(run["M"], 10 + run["infection"])
    assert ita.with_repeat_cases(ita.SEAHIR_Q) is ita.SEAHIR_Q


def test_an_outline_surrounds_its_country():
    lon, lat = np.vstack(country_outline("Kenya")).T
    assert lon.min() < 36.8 < lon.max() and lat.min() < -1.3 < lat.max()  # Nairobi
    assert country_outline("Atlantis") == []


def test_the_ledger_notices_a_broken_flow(mirror):
    """Patients leave hospital twice as fast, which the Wuhan benchmark cannot see."""
    params = load_params("ita")
    cases = reports(Study("08_ita_scenarios"))
    flows = {**ita.SEAHIR_Q.flows, "discharge": Flow("H", "R", "2 * gamma_HR * H")}
    claim = claims_of("08_ita_scenarios", "ita")["deaths"]
    first_scenario = Claim(**claim.model_dump() | {"expected": claim.expected[0]})
    for model, verdict in (
        (ita.SEAHIR_Q, "reproduced"),
        (replace(ita.SEAHIR_Q, flows=flows), "failed"),
    ):
        experiment = Experiment(model, params.disease, people_of(params))
        outbreak = Outbreak.fitted(calibrate(experiment, cases.cases))
        assert (
            first_scenario.verdict(outbreak.run(experiment, 2.2965, 730, "D")["D"][-1]) == verdict
        )


@pytest.mark.parametrize(
    ("only", "overrides"),
    [
        ("09", {"runs": 5}),
        ("08", {"spatial.r0": 3}),
        ("07", {"model": "SIR"}),
        ("09", {"spatial.distance_km": 100}),
        ("08", {"disease.births_per_day": 0}),
    ],
)
def test_a_key_that_the_chosen_notebooks_ignore_is_refused(only, overrides):
    with pytest.raises(EpilibError, match="would change nothing"):
        plan(select([only]), [overrides])
    plan(select([only]), [overrides | {"r0_range": 2}])  # a file that serves several notebooks
