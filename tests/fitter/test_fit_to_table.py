"""`epilib.fit` against published values, twins written with SciPy, and synthetic outbreaks."""

import pickle
import subprocess
import sys
import warnings
from dataclasses import replace

import lmfit
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from scipy.integrate import odeint

import epilib
from benchmarks.coverage import NOISES, SIR, coverage
from epilib import EpilibError
from epilib.engine import Flow, Parameter, Strata, logistic, rate, simulate, spline, steps
from epilib.fitter.observations import observations
from epilib.params import Free

pytestmark = pytest.mark.filterwarnings("error")

IN_BED = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]  # BMJ 1978, 1:578
SCHOOL = pd.DataFrame({"in_bed": IN_BED}, pd.date_range("1978-01-22", periods=14))
GUESSES = {"b": Free(1, 0, 10), "g": Free(0.5, 0, 10), "N": 763}
TOWN, DAY_ZERO = {"N": 1e5, "b": 0.4, "g": 0.2}, "2020-01-01"


def school(**changes):
    arguments = {"model": SIR, "table": SCHOOL, "observed": {"in_bed": "I"}, "parameters": GUESSES}
    return epilib.fit(**arguments | {"initial": {"I": 1}, "start": "1978-01-21"} | changes)


def town(outputs=("I",), days=80, model=SIR, **changes):
    return simulate(model, TOWN | changes, {"I": 10}, days, outputs).dated(DAY_ZERO)


def in_bed(b, g):
    def slopes(y, t):
        return [-b * y[0] * y[1] / 763, b * y[0] * y[1] / 763 - g * y[1]]

    return odeint(slopes, [762, 1], np.arange(15), rtol=1e-10)[1:, 1]


def test_the_school_outbreak_gives_the_reference_values():
    assert school().values == pytest.approx({"b": 1.6692, "g": 0.4435, "N": 763}, abs=1e-4)
    with pytest.warns(UserWarning, match="scatters more than Poisson"):
        poisson = school(noise="poisson")
    assert poisson.values == pytest.approx({"b": 1.6894, "g": 0.4761, "N": 763}, abs=1e-4)
    r0 = school(noise="negative binomial").r0
    assert [r0.estimate, r0.low, r0.high] == pytest.approx([3.19, 2.77, 3.70], abs=0.01)


def test_errors_and_intervals_are_those_of_a_twin():
    fit = school()
    best, covariance = optimize.curve_fit(lambda _, b, g: in_bed(b, g), [], IN_BED, [1.5, 0.5])
    assert fit.params["b"].stderr == pytest.approx(np.sqrt(covariance[0, 0]), rel=1e-3)
    limit = np.sum((in_bed(*best) - IN_BED) ** 2) * (1 + stats.t.ppf(0.975, 12) ** 2 / 12)
    for r0 in fit.interval("R0"):
        held = optimize.least_squares(lambda g, r0=r0: in_bed(r0 * g[0], g[0]) - IN_BED, [0.5])
        assert 2 * held.cost == pytest.approx(limit, rel=2e-3)


def test_lmfit_parameters_with_a_formula_and_open_bounds():
    given = lmfit.create_params(
        R0=3, days=1, N={"value": 763, "vary": False}, g={"expr": "1 / days"}, b={"expr": "R0 * g"}
    )
    fit, direct = school(parameters=given), school()
    assert given["R0"].value == 3
    assert fit.params["b"].stderr == pytest.approx(direct.params["b"].stderr, rel=1e-3)
    np.testing.assert_allclose(fit.estimates.loc["R0"], direct.r0, rtol=1e-3)
    np.testing.assert_allclose(fit.estimates.loc["g"], direct.estimates.loc["g"], rtol=1e-3)
    assert "R0" in pickle.loads(pickle.dumps(fit)).report()


def test_kikwit_with_its_unobserved_days_is_fitted_as_by_a_twin(reference):
    table = pd.read_csv(reference / "outbreaks/ebola_kikwit_1995.csv")
    table.loc[~table.reporting, ["onset", "death"]] = np.nan
    seir = replace(
        SIR,
        compartments={"S": "", "E": "", "I": "", "R": ""},
        parameters=SIR.parameters | {"a": rate("onset")},
        flows=SIR.flows
        | {"infection": Flow("S", "E", "b * S * I / N"), "onset": Flow("E", "I", "a * E")},
    )
    b = logistic(Free(0.3, 0, 2), Free(0.05, 0, 2), Free(120, 60, 180), 0.3)
    given = {"N": 5e6, "a": 0.15, "g": Free(0.15, 0.02, 1), "b": b, "dying": Free(0.7, 0, 1)}
    observed = {"onset": "onset", "death": "dying * recovery"}
    with pytest.warns(UserWarning, match="scatters more|same side"):
        fit = epilib.fit(seir, table, observed, given, {"I": 1}, "1995-01-05", "poisson")

    def cost(x):
        g, early, late, midpoint, dying = x

        def slopes(y, t):
            new = (early + (late - early) / (1 + np.exp(0.3 * (midpoint - t)))) * y[0] * y[2] / 5e6
            return [-new, new - 0.15 * y[1], 0.15 * y[1] - g * y[2], 0.15 * y[1], dying * g * y[2]]

        totals = odeint(slopes, [5e6 - 1, 0, 1, 0, 0], np.arange(193), rtol=1e-10)[:, 3:]
        return -np.nansum(stats.poisson.logpmf(table[["onset", "death"]], np.diff(totals, axis=0)))

    ours = [fit.params[k].value for k in ("g", "b_early", "b_late", "b_midpoint", "dying")]
    sizes = np.array([0.1, 0.1, 0.1, 100, 1])
    first, bounds = [1.5, 2.3, 0.5, 1.25, 0.8], [(0, 5)] * 5
    twin = optimize.minimize(lambda x: cost(x * sizes), first, method="SLSQP", bounds=bounds)
    assert cost(ours) <= twin.fun + 1e-4
    assert ours == pytest.approx(twin.x * sizes, rel=0.01, abs=1e-4)


def test_a_flow_is_counted_since_the_row_before_even_if_that_is_blank():
    run = town(["I", "infection"]).iloc[[0, 3, 10, 11, 25, 40, 47, 60, 80]]
    table = pd.DataFrame({"ill": run.I, "cases": 0.3 * run.infection.diff()})[1:]
    table.iloc[2, 1] = table.iloc[4, 0] = table.iloc[-1] = np.nan
    given = {"N": 1e5, "b": Free(0.3, 0, 2), "g": Free(0.1, 0, 1), "seen": Free(0.5, 0, 1)}
    observed = {"ill": "I", "cases": "seen * infection"}
    fit = epilib.fit(SIR, table[::-1], observed, given, {"I": Free(3, 0, 100)}, DAY_ZERO)
    truth = TOWN | {"seen": 0.3, "I_0": 10}
    assert fit.params.valuesdict() == pytest.approx(truth, rel=1e-5)
    assert fit.curve.ill.iloc[-1] == pytest.approx(run.I.iloc[-1], rel=1e-4)  # a forecast
    assert len(fit.plot().axes) == 2


def test_each_series_has_its_own_scatter():
    rng = np.random.default_rng(0)
    table = town(["I", "R"]) + rng.normal(0, [10, 2000], (81, 2))
    fit = epilib.fit(SIR, table, {"I": "I", "R": "R"}, GUESSES | {"N": 1e5}, {"I": 10})
    assert fit.scales == pytest.approx({"I": 10, "R": 2000}, rel=0.2)


@pytest.mark.parametrize(
    "given",
    [
        {"b": steps([30], [Free(0.3, 0, 2), Free(0.3, 0, 2)])},
        {**lmfit.create_params(b_0=0.3, b_1=0.3), "b": steps([30], ["b_0", "b_1"])},
        {**lmfit.create_params(b_0=0.3, b_1=0.3), "b": lambda p: steps([30], [p["b_0"], p["b_1"]])},
    ],
)
def test_a_schedules_levels_are_fitted(given):
    fit = epilib.fit(SIR, town(b=steps([30], [0.4, 0.15])), {"I": "I"}, TOWN | given, {"I": 10})
    assert fit.values["b"]([0, 30]) == pytest.approx([0.4, 0.15], rel=1e-5)
    assert fit.estimates.estimate.to_dict() == pytest.approx({"b_0": 0.4, "b_1": 0.15, "R0": 2})


def test_a_fixed_schedule_and_a_dated_series_are_taken_as_they_are():
    falling = spline(0, 80, np.linspace(0.5, 0.2, 5))
    dated = pd.Series(falling(np.arange(81)), pd.date_range(DAY_ZERO, periods=81))
    for b in falling, dated:
        given = {"N": 1e5, "b": b, "g": Free(0.1, 0, 1)}
        fit = epilib.fit(SIR, town(b=falling), {"I": "I"}, given, {"I": 10})
        assert fit.values["g"] == pytest.approx(0.2)


def test_a_tiny_parameter_gets_the_same_fit_as_its_usual_form():
    mass_action = replace(
        SIR,
        parameters=SIR.parameters | {"b": Parameter("spread", "1 / (people * day)")},
        flows=SIR.flows | {"infection": Flow("S", "I", "b * S * I")},
    )
    rng = np.random.default_rng(0)
    table = town(N=1e8, days=120) + rng.normal(0, 2e5, (121, 1))
    fits = [
        epilib.fit(model, table, {"I": "I"}, {"N": 1e8, "b": b, "g": Free(0.25, 0, 1)}, {"I": 10})
        for model, b in [(mass_action, Free(5e-9, 0, 1)), (SIR, Free(0.5, 0, 1))]
    ]
    tiny, usual = (fit.estimates.loc["b"] for fit in fits)
    np.testing.assert_allclose(1e8 * tiny, usual, rtol=1e-3)


def test_age_bands_are_added_up():
    model = replace(SIR, flows=SIR.flows | {"infection": Flow("S", "I", "b * S * contacts(I / N)")})
    strata, first = Strata([4e4, 6e4], [[2, 1], [1, 1]]), {"I": [10, 0]}
    run = simulate(model, {"b": 0.2, "g": 0.2}, first, 60, strata=strata, sum_over="age")
    given = {"b": Free(0.1, 0, 1), "g": 0.2}
    fit = epilib.fit(model, run.dated(DAY_ZERO), {"I": "I"}, given, first, strata=strata)
    assert fit.r0.estimate == pytest.approx((3 + np.sqrt(5)) / 2)


def test_a_fit_owns_up_to_its_faults():
    with pytest.warns(UserWarning) as said:
        assert not school(most_steps=2, starts=1).converged
    assert "did not converge" in str(said[0].message)

    with pytest.warns(UserWarning, match="on a bound of g|same side"):
        bounded = school(parameters=GUESSES | {"g": Free(0.6, 0.5, 1)})
    assert "on a bound of g" in bounded.report()
    assert bounded.interval("g")[0] == 0.5

    product = {"x": Free(1, 0.5, 4), "y": Free(1, 0.1, 10), "b": "x * y"}
    with pytest.warns(UserWarning, match="cannot tell apart the effects of x, y:"):
        ridge = school(parameters=GUESSES | product)
    assert ridge.interval("x") == (0.5, 4)
    assert ridge.interval("b") == pytest.approx(school().interval("b"), rel=0.01)

    staged = replace(SIR, parameters=SIR.parameters | {"w": rate("unused")})
    with pytest.warns(UserWarning, match="cannot identify w"):
        idle = school(model=staged, parameters=GUESSES | {**lmfit.create_params(w=1)})
    assert idle.interval("w") == (0, np.inf)
    with pytest.raises(EpilibError, match="no limit to 'w'"):
        idle.sample()


def test_early_growth_alone_does_not_fix_r0():
    table = town(days=15, N=1e8).apply(np.random.default_rng(0).poisson)
    with pytest.warns(UserWarning, match="cannot tell apart|on a bound") as said:
        fit = epilib.fit(SIR, table, {"I": "I"}, GUESSES | {"N": 1e8}, {"I": 10}, noise="poisson")
    assert "b, g" in str(said[-1].message)
    assert fit.r0.low < 1.05 < 50 < fit.r0.high


def test_running_totals_are_warned_of():
    new = np.random.default_rng(0).poisson(town(["infection"]).diff().fillna(0))
    table = pd.DataFrame({"total": 10 + new.cumsum()}, town().index)
    with pytest.warns(UserWarning, match="fit the new counts instead"):
        epilib.fit(SIR, table, {"total": "I + R"}, GUESSES | {"N": 1e5}, {"I": 10})


def test_the_posterior_is_that_of_a_grid():
    fit = school(parameters=GUESSES | {"g": 0.45})
    with pytest.warns(UserWarning, match="not converged"):
        fit.sample(steps=20)
    draws = fit.sample(4000)
    grid = np.linspace(1.5, 1.85, 141)
    # A flat prior on the standard deviation leaves this power of the sum of squares.
    weights = np.array([np.sum((in_bed(b, 0.45) - IN_BED) ** 2) ** -6.5 for b in grid])
    mean = np.average(grid, weights=weights)
    spread = np.sqrt(np.average((grid - mean) ** 2, weights=weights))
    assert draws.b.mean() == pytest.approx(mean, abs=0.2 * spread)
    assert draws.b.std() == pytest.approx(spread, rel=0.15)
    assert list(draws) == ["b", "R0", "in_bed_sd"]


def test_intervals_and_bands_hold_the_truth_on_short_series():
    """The benchmark has enough fits to judge each kind of noise by itself."""
    held = sum(coverage(noise, 14, fits=60) for noise in NOISES) / len(NOISES)
    assert 90 <= held[["b", "g", "R0"]].mean() <= 98
    assert 90 <= held["band"] <= 98


@pytest.mark.parametrize(
    "saved",
    [
        lambda table: table.to_csv(index_label="date"),
        lambda table: (
            "Boys in bed\n\n" + table.rename_axis("Datum").to_csv(sep=";", date_format="%d.%m.%Y")
        ),
        lambda table: "\ufeff" + table.to_csv(index_label="Date", header=["In bed"], na_rep="NA"),
    ],
)
def test_a_file_is_read_as_people_save_it(saved, tmp_path):
    table = SCHOOL.mask(SCHOOL == 76)
    (tmp_path / "boys.csv").write_text(saved(table), "utf-8")
    assert school(table=tmp_path / "boys.csv").values == school(table=table).values


@pytest.fixture
def observed(tmp_path):
    def read(text):
        (tmp_path / "mine.csv").write_text(text, "utf-8")
        return observations(tmp_path / "mine.csv", ["in_bed"]).in_bed

    return read


@pytest.mark.parametrize(
    "text",
    [
        ",in_bed\n1666-06-18,3\n1666-07-03,8\n1666-07-19,\n1667-10-20,4",
        "InBed\n1666-06-18\t3\n1666-07-03\t8\n1666-07-19\tNA\n1667-10-20\t4",
        "Our data\nt,in_bed\n1666-06-18,3\n1666-07-03,8\n1666-07-19,\n1667-10-20,4\nAll,15\nSource",
        "seen,sent,in_bed\n1666-06-18,1668-01-01,3\n1666-07-03,1668-01-01,8\n"
        "1666-07-19,1668-01-01,\n1667-10-20,1668-01-01,4",
    ],
)
def test_a_files_dates_may_be_old_uneven_and_under_any_heading(observed, text):
    days = pd.to_datetime(["1666-06-18", "1666-07-03", "1666-07-19", "1667-10-20"])
    assert list(observed(text).index) == list(days)
    np.testing.assert_array_equal(observed(text), [3, 8, np.nan, 4])


def three_days(separator, cells):
    rows = [f"2020-03-0{day}{separator}{cell}" for day, cell in enumerate(cells.split(), 1)]
    return "\n".join([f"date{separator}in_bed", *rows])


@pytest.mark.parametrize(
    ("separator", "cells", "numbers"),
    [
        (",", "1 1.492 2.226", [1, 1.492, 2.226]),
        (",", '800 "1,200" "2,500"', [800, 1200, 2500]),
        (";", "1.100 1.200 2.500", [1100, 1200, 2500]),
        (";", "0,5 1,492 -2", [0.5, 1.492, -2]),
        ("\t", "300 800 1.200", [300, 800, 1200]),
    ],
)
def test_a_files_marks_are_told_from_its_separator_and_its_numbers(
    observed, separator, cells, numbers
):
    assert observed(three_days(separator, cells)).tolist() == numbers


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (three_days(",", "300 800 1.200"), "Line 4: '1.200' is ambiguous"),
        (three_days(";", "1,100 1,200 2,500"), "ambiguous"),
        (three_days("\t", "1.100 1.200 2.500"), "ambiguous"),
        (three_days(",", "1 2 3") + "\n,4", "Line 5: '' is not a date"),
        ("date,in_bed\n01/02/2020,1\n02/02/2020,2", "Write the dates like 2020-03-31"),
        ("day,in_bed\n1,1\n2,2", "one column, headed date"),
        ("date,in_beds\n2020-03-01,1", "Did you mean 'in_beds'"),
    ],
)
def test_a_files_fault_is_named_without_the_options_of_a_command(observed, text, message):
    with pytest.raises(EpilibError, match=message) as raised:
        observed(text)
    assert " --" not in str(raised.value)


def test_a_code_in_a_file_is_left_out_with_a_warning(observed):
    with pytest.warns(UserWarning, match="'-99'"):
        assert observed(three_days(",", "3 -99 8")).count() == 2


@pytest.mark.parametrize("in_notebook", [True, False])
def test_a_warning_is_a_plain_sentence_only_in_a_notebook(monkeypatch, in_notebook):
    monkeypatch.setattr("IPython.get_ipython", lambda: in_notebook)
    shown, usual = [], warnings.formatwarning
    with warnings.catch_warnings(action="always"):
        warnings.showwarning = lambda *parts: shown.append(warnings.formatwarning(*parts[:4]))
        fit = school(noise="poisson")
    if in_notebook:
        assert shown == [f"Warning: {text}\n" for text in fit.warnings] != []
    else:
        assert shown[0].startswith(__file__)
    assert warnings.formatwarning is usual


def with_cell(value):
    return SCHOOL.astype(object).mask(SCHOOL == 76, value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"table": SCHOOL.reset_index(drop=True)}, "needs dates"),
        ({"table": IN_BED}, "must be a pandas DataFrame"),
        ({"table": "absent.csv"}, "no file"),
        ({"table": pd.concat([SCHOOL, SCHOOL[:1]])}, "1978-01-22 is in the table twice"),
        ({"table": SCHOOL[:2]}, "too few"),
        ({"table": SCHOOL[:0]}, "no numbers"),
        ({"table": with_cell("many")}, "is many on 1978-01-25"),
        ({"table": with_cell(-99)}, "leave the cell blank"),
        ({"table": with_cell(-2), "noise": "poisson"}, "cannot be negative"),
        ({"observed": {"I": "in_bed"}}, "Unknown column 'I'"),
        ({"observed": {"in_bed": "J"}}, "Unknown symbol 'J'"),
        ({"observed": "in_bed"}, "Say what each column is"),
        ({"start": "1978-01-25"}, "before the start"),
        ({"start": 0}, "must be a date"),
        ({"start": "soon"}, "must be a date|not a date"),
        ({"noise": "poison"}, "Did you mean 'poisson'"),
        ({"intial": {}}, "Did you mean 'initial'"),
        ({"initial": {"I": "seed"}}, "Unknown symbol 'seed'"),
        ({"initial": [762, 1, 0]}, "must be a dict"),
        ({"parameters": TOWN}, "Every parameter is fixed"),
        ({"parameters": GUESSES | {"I0": Free(1, 0, 5)}}, "Unknown parameter of SIR 'I0'"),
        ({"parameters": GUESSES | {"b": "R0 * g"}}, "lmfit cannot read"),
        ({"parameters": GUESSES | {"R": Free(2, 0, 9), "b": "R * g"}}, "'R' is a compartment"),
        ({"parameters": GUESSES | {"b": (1, 0, 5)}}, "Free"),
        ({"parameters": GUESSES | {"b": Free(-1, -2, 2)}}, "must start in"),
        ({"parameters": {"b": Free(1, 0, 5), "g": 0.5}}, "needs a value for 'N'"),
    ],
)
def test_a_slip_is_refused_by_name(change, message):
    with pytest.raises(EpilibError, match=message):
        school(**change)


def test_lmfit_loads_only_for_a_fit():
    code = (
        "import sys, epilib; assert 'numpy' not in sys.modules; import epilib.inference.intervals"
    )
    subprocess.run([sys.executable, "-c", f"{code}; assert 'lmfit' not in sys.modules"], check=True)
