"""`epilib.analyse` and its projections, on synthetic epidemics whose future is known."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import epilib
from epilib import EpilibError
from epilib.country import charts as country_charts
from epilib.country.findings import findings
from epilib.country.params import Params
from epilib.data import outbreaks
from epilib.papers.ita.scenarios import Experiment, chosen_model, demography_of
from epilib.params import load_params

DATES = pd.date_range("2020-04-04", periods=141, name="date")
TODAY = DATES[84]  # a Saturday


def epidemic(cut_on=None, factor=0.5, r=1.2):
    course = pd.Series(r, DATES)
    if cut_on:
        course[cut_on:] *= factor
    return outbreaks.outbreak(course, 4.8, 10, seed=0, first_infections=500, noise=0.03)


def totals(daily):
    return daily[["cases", "deaths"]].cumsum().add_prefix("total_")


def analysed(daily=None, **settings):
    daily = epidemic() if daily is None else daily
    return epilib.analyse(totals(daily[:TODAY]), **{"population": 1e9, **settings})


def plan(analysis, name):
    table = analysis.projections
    return table[table.scenario == name].set_index("date").drop(columns="scenario")


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, epilib; print(epilib.__version__, 'numpy' in sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert printed.split()[0][0].isdigit()
    assert printed.split()[1] == "False"


def test_a_file_a_table_of_totals_and_one_of_daily_counts_give_the_same(tmp_path):
    daily = epidemic()[:TODAY]
    totals(daily).to_csv(tmp_path / "town.csv")
    sources = [str(tmp_path / "town.csv"), daily[["cases", "deaths"]].reset_index()]
    expected = analysed()
    for source in sources:
        analysis = epilib.analyse(source, population="1,000,000,000")
        assert analysis.disease is None
        pd.testing.assert_frame_equal(analysis.rt, expected.rt)
        assert list(analysis.forecast.value) == list(expected.forecast.value)
    with pytest.raises(EpilibError, match="--population"):
        epilib.analyse(sources[0])
    with pytest.raises(EpilibError, match=r"missing\.csv"):
        epilib.analyse("missing.csv")


def test_a_region_gets_nothing_from_the_country_of_its_name():
    states = pd.concat(totals(epidemic()).assign(state=name) for name in ("Georgia", "Texas"))
    with pytest.raises(EpilibError, match="--population"):
        epilib.analyse(states, country="Georgia")
    analysis = epilib.analyse(states, country="Georgia", population=1e8)
    assert analysis.scenarios.empty
    assert "no ages" in analysis.why_no_burden


@pytest.mark.parametrize("days_ahead", [7, -30])
def test_a_plan_tells_what_the_same_epidemic_does_with_that_cut(days_ahead):
    start = TODAY + pd.Timedelta(days=days_ahead)
    analysis = analysed(what_if={"cut by 0.3": [{"start": start.date(), "transmission": 0.7}]})
    assert list(analysis.outlook.scenario) == ["as now", "cut by 0.3"]
    for name, truth in {"as now": epidemic(), "cut by 0.3": epidemic(start, 0.7)}.items():
        days = plan(analysis, name)
        assert days.index[[0, -1]].tolist() == [min(start, DATES[85]), DATES[-1]]
        for outcome in "cases", "deaths":
            month = days[DATES[85] : DATES[112]].filter(like=outcome).sum()
            real = truth[outcome][DATES[85] : DATES[112]].sum()
            assert month[outcome] == pytest.approx(real, rel=0.2)
            assert month[f"{outcome}_low"] < real < month[f"{outcome}_high"]


def test_a_plan_that_changes_nothing_is_as_now_and_a_scenario_scales_rt_as_in_the_ita_model():
    steps = {"same": {"transmission": 1}, "in force": {"scenario": 3}, "lockdown": {"scenario": 8}}
    what_if = {name: [{"start": "2020-06-01", **step}] for name, step in steps.items()}
    analysis = analysed(ages_from="Spain", scenario_now=3, what_if=what_if, population=1e10)
    for name in "same", "in force":
        pd.testing.assert_frame_equal(plan(analysis, name), plan(analysis, "as now"), rtol=1e-6)

    ita = load_params("ita")
    experiment = Experiment(chosen_model(ita), ita.disease, demography_of(ita, "Spain"))
    now, lockdown = (experiment.reproduction_number(2, ita.scenarios[key]) for key in "38")
    growth = np.log(plan(analysis, "lockdown").cases).diff().iloc[-1]
    expected = analysis.timing.growth(analysis.trend.rt * lockdown / now)
    assert growth == pytest.approx(expected, abs=0.003)


def test_isolating_the_old_saves_more_lives_than_cases():
    what_if = {"old": [{"start": "2020-06-28", "scenario": 5}]}
    analysis = analysed(ages_from="Italy", what_if=what_if)
    left = (plan(analysis, "old") / plan(analysis, "as now")).iloc[-1]
    assert max(left.deaths, left.hospital) < 0.9 * left.cases < 0.9


def test_beds_carry_on_from_the_calibration_and_fill_later_after_a_cut():
    analysis = analysed(ages_from="Italy", icu_beds=1000, cuts=[0.05, 0.5])
    icu = pd.concat([analysis.burden.icu[-2:], plan(analysis, "as now").icu[:1]])
    before, after = np.diff(np.log(icu))
    assert after == pytest.approx(before, abs=0.002)
    now, small_cut, large_cut = analysis.outlook.icu_full
    days = plan(analysis, "as now").icu
    assert days[now] > 1000 >= days[:now].iloc[-2]
    assert now < small_cut
    assert pd.isna(large_cut)


def test_a_projection_cannot_infect_more_people_than_there_are():
    analysis = analysed(epidemic(r=1.35), population=5e6, cases_reported=0.4, projection_days=300)
    days = plan(analysis, "as now")
    assert days.cases.iloc[-1] < days.cases.max() / 100
    assert days.cases.sum() < 0.4 * 5e6


def lumpy():
    daily = epidemic(r=1.0)
    daily.loc[DATES[57] :, "cases"] *= np.repeat([1, 4, 1, 4, *[1] * 8], 7)
    return daily


@pytest.mark.parametrize("daily", [epidemic(r=0.85), epidemic(r=1.5), lumpy()])
def test_the_first_week_agrees_with_the_forecast(daily):
    analysis = analysed(daily)
    rows = analysis.forecast.query("horizon == 1").set_index(["target", "output_type_id"]).value
    week = plan(analysis, "as now")[DATES[85] : DATES[91]].sum()
    assert rows["inc case", 0.025] <= week.cases <= rows["inc case", 0.975]
    assert rows["inc death", 0.025] <= week.deaths <= rows["inc death", 0.975]


@pytest.mark.parametrize(("r", "lump"), [(1.0, 4), (1.6, 1)])
def test_days_after_the_last_saturday_move_the_forecast_and_the_projection_alike(r, lump):
    daily = epidemic(r=r)[: DATES[89]]
    daily.loc[DATES[86] :, "cases"] *= lump
    analysis = epilib.analyse(totals(daily), population=1e9)
    week = analysis.forecast.query("horizon == 1 and target == 'inc case'").value
    counted = daily.cases[DATES[85] :].sum()
    assert week.min() >= counted
    assert week.iloc[1] <= counted + plan(analysis, "as now").cases[:2].sum() <= week.iloc[-2]


def test_irregular_reports_give_no_trend_in_the_text_the_chart_and_the_projection():
    analysis = analysed(lumpy())
    assert "too irregular to tell a trend" in findings(analysis)
    legend = country_charts.overview(analysis).legends[0]
    assert "No trend: reports too irregular" in [text.get_text() for text in legend.texts]
    last = analysis.rt.iloc[-1]
    assert last.rt_low < 1 < last.rt_high
    cases = plan(analysis, "as now").cases
    assert cases.iloc[-1] == pytest.approx(cases.iloc[0], rel=0.01)
    level = lumpy().cases[DATES[71] : TODAY].sum() / 2
    medians = analysis.forecast.query("target == 'inc case' and output_type_id == 0.5").value
    assert [*medians, cases[:7].sum()] == pytest.approx([level] * 5, abs=1)


def test_another_disease_has_its_own_timing_and_nothing_of_covid():
    course = pd.Series(1.6, DATES)
    daily = outbreaks.outbreak(course, 15, 12, seed=0, first_infections=200, fatality=0.2)
    analysis = analysed(daily, disease="Ebola", generation_days=15, delay_days=12)
    assert analysis.trend.low < 1.6 < analysis.trend.high
    assert analysis.rt.rt_extrapolated.sum() == 12
    assert analysis.death_days == pytest.approx(14, abs=4)
    assert analysis.scenarios.empty
    assert analysis.families.empty
    assert "COVID" not in findings(analysis)
    assert "COVID-19's values were assumed" in findings(analysed(daily))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"what_if": {"a": [{"start": "2020-07-01"}]}}, "`transmission` or `scenario`"),
        ({"what_if": {"a": []}}, "needs a step"),
        ({"what_if": {"a": [{"start": "2020-07-01", "transmission": 50}]}}, "from 0 to 5"),
        ({"what_if": {"a": [{"start": "2020-07-01", "transmision": 1}]}}, "Did you mean"),
        ({"what_if": {"a": [{"start": "2019-07-01", "transmission": 1}]}}, "first day of data"),
        ({"what_if": {"a": [{"start": "2022-07-01", "transmission": 1}]}}, "a year after"),
        ({"what_if": {"a": [{"start": "2020-07-01", "transmission": 1}] * 2}}, "order of date"),
        ({"what_if": {"as now": [{"start": "2020-07-01", "transmission": 1}]}}, "another name"),
        ({"what_if": {"a": [{"start": "2020-07-01", "scenario": 8}]}}, "no ages"),
        (
            {"what_if": {"a": [{"start": "2020-07-01", "scenario": 9}]}, "ages_from": "Peru"},
            "Unknown scenario",
        ),
        ({"chains": {"mine": {0: 1, 30: 8}}}, "what_if"),
        ({"disease": "Ebola"}, "--generation-days"),
        ({"generation_days": 0}, "from 1 to 60"),
        ({"projection_days": 1e7}, "from 56 to 365"),
        ({"deaths_reported": 80}, "write 0.8"),
        ({"population": "170.000"}, "thousands"),
    ],
)
def test_what_cannot_be_used_is_refused_at_once(settings, message):
    with pytest.raises(EpilibError, match=message):
        analysed(**settings)


def test_the_johns_hopkins_data_cannot_be_called_another_disease():
    with pytest.raises(EpilibError, match="--data"):
        epilib.analyse("Guinea", disease="Ebola", generation_days=15)


def test_the_defaults_of_the_schema_are_the_shipped_values():
    shipped = load_params("new_country")
    required = {name for name, field in Params.model_fields.items() if field.is_required()}
    assert Params(**shipped.model_dump(include=required)) == shipped


def test_the_example_file_is_what_the_generator_makes():
    assert (ROOT / "params/examples/synthetic_epidemic.csv").read_text(
        "utf-8"
    ) == outbreaks.example()


def test_a_name_with_dots_is_a_country_and_not_a_file(mirror):
    assert epilib.analyse("U.S.A").series.code == "USA"
    with pytest.raises(EpilibError, match=r"usa\.csv"):
        epilib.analyse("usa.csv")


def test_a_scenario_that_is_still_rising_has_no_peak_day(mirror):
    table = epilib.analyse("Portugal", end="2020-10-24").scenarios
    days = table.filter(regex="^peak .* day$")
    assert np.isinf(days).any(axis=None)
    assert days[np.isfinite(days)].max(axis=None) < 730
