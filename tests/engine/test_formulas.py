"""What modellers can write: the functions of a formula, ageing, and stages."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.linalg import expm

from epilib import EpilibError
from epilib.engine import (
    Flow,
    Model,
    Parameter,
    Strata,
    equations,
    erlang,
    piecewise,
    rate,
    reproduction_number,
    simulate,
)
from epilib.models import ita
from epilib.report.diagram import diagram
from epilib.report.text import as_latex

STAY = Model(
    "stay",
    dict.fromkeys("ABC", ""),
    {"b": rate(""), "c": rate(""), "x": Parameter("", "1", -math.inf)},
    {"to_B": Flow("A", "B", "b * contacts(A)"), "to_C": Flow("A", "C", "c * A")},
)
PLAIN = replace(STAY, flows=STAY.flows | {"to_B": Flow("A", "B", "b * A")})
VALUES = {"b": 0.15, "c": 0.05, "x": 0}


@pytest.mark.parametrize(
    "formula",
    [
        "exp(x) + exp(230 * x) + exp(-230 * x)",
        "log(abs(x)) * sqrt(abs(x)) + abs(x)**x - x**-3 + x**11",
        "sin(pi * x) + cos(x) * tanh(x) + tanh(900 * x)",
        "floor(x) + x // 0.7 + x % 0.7 + min(x, 1, -x / 2) * max(x, 0.5)",
        "(x > 1) + 2 * (x <= -1) + 4 * (-1 < x < 2) + 8 * (x >= 1 or x < -2 and not x < -2.5)",
        "log(x) if x > 0 else -x",
    ],
)
def test_compiled_code_and_numpy_agree_with_python(formula):
    points = np.r_[np.linspace(-3, 3, 40), -1, 1]
    expected = [eval(formula, vars(math) | {"x": x}) for x in points.tolist()]
    compiled = simulate(STAY, VALUES | {"x": points}, {"A": 1}, 0, [formula])[formula]
    np.testing.assert_allclose(compiled[:, 0], expected, rtol=1e-13)
    np.testing.assert_allclose(piecewise(formula, [], x=[points])(0), expected, rtol=1e-13)


def test_a_model_keeps_its_own_pi_and_may_name_things_like_functions():
    parameters = {"pi": rate(""), "floor": rate("")}
    model = Model("m", {"A": ""}, parameters, {"loss": Flow("A", None, "(pi + floor) * A")})
    run = simulate(model, {"pi": 0.25, "floor": 0.75}, {"A": 1}, 1)
    assert run["A"][-1] == pytest.approx(1 / np.e)


@pytest.mark.parametrize(
    ("factor", "message"),
    [
        ("(t == 3)", "only for an instant"),
        ("(t > A)", "Units do not match"),
        ("(x and t > 3)", "'x' must be a comparison"),
        ("(A if t > 3 else b)", "Units do not match"),
        ("cos(t)", "t is in day"),
        ("exp(x, x)", "Cannot read"),
        ("(x >> 1)", "not plain arithmetic"),
    ],
)
def test_a_formula_that_cannot_be_meant_is_refused(factor, message):
    with pytest.raises(EpilibError, match=message):
        replace(STAY, flows={"loss": Flow("A", "B", f"b * A * {factor}")})


def test_people_age_from_band_to_band_and_stay_in_the_last():
    model = replace(STAY, flows=STAY.flows | {"to_C": Flow("A", "A", "c * A", ageing=True)})
    strata, pace = Strata([4000, 0, 1000], np.eye(3)), np.array([0.2, 0.1, 7])
    job = model, VALUES | {"b": 0, "c": pace}, {}, 10, ["A", "to_C"]
    expected = expm(10 * (np.diag(pace[:2], -1) - np.diag([0.2, 0.1, 0]))) @ strata.population
    solved, sampled = simulate(*job, strata=strata), simulate(*job, strata=strata, replicates=200)
    np.testing.assert_allclose(solved["A"][:, -1], expected, rtol=1e-7)
    np.testing.assert_allclose(solved["to_C"][:, -1], [4000 - expected[0], expected[2] - 1000, 0])
    np.testing.assert_allclose(sampled["A"][..., -1].mean(axis=0), expected, rtol=0.01)
    assert simulate(model, VALUES | {"b": 0}, {"A": 5}, 10)["A"][-1] == 5  # one band is the last


@pytest.mark.parametrize("stages", [1, 4, 30])
def test_stages_give_an_erlang_stay_with_the_same_mean_and_exits(stages):
    run = simulate(erlang(PLAIN, "A", stages), VALUES, {"A_1": 1}, 30, ["A", "B", "to_C"])
    gone = stats.erlang(stages, scale=5 / stages).cdf(run.days)
    np.testing.assert_allclose([*run.values()], [1 - gone, 0.75 * gone, 0.25 * gone], atol=1e-7)


def test_a_flow_can_act_throughout_the_stages():
    run = simulate(erlang(PLAIN, "A", 3, throughout=["to_C"]), VALUES, {"A_1": 1}, 400, ["to_C"])
    assert run["to_C"][-1] == pytest.approx(1 - (0.45 / 0.5) ** 3)


def test_stages_keep_r0_and_can_be_added_twice():
    values = {"beta": 0.1, "a": 0.2, "gamma": 0.15, "T_C": 0.1}
    staged, strata = erlang(erlang(ita.SEIR, "E", 2), "I", 3), Strata([1, 2], [[3, 1], [2, 5]])
    assert staged.states == ["S", "E_1", "E_2", "I_1", "I_2", "I_3", "R", "D"]
    assert reproduction_number(staged, values, strata) == pytest.approx(
        reproduction_number(ita.SEIR, values, strata)
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((PLAIN, "A", 0), "whole number"),
        ((PLAIN, "B", 2), "no duration"),
        ((STAY, "A", 2), "times a rate for each person"),
        ((PLAIN, "A", 2, ["to_D"]), "Unknown flow out of A"),
    ],
)
def test_stages_that_cannot_be_made_are_refused(arguments, message):
    with pytest.raises(EpilibError, match=message):
        erlang(*arguments)


def test_all_of_it_can_be_typeset_and_drawn(tmp_path):
    flows = {
        "to_B": Flow("A", "B", "b * A * (3 <= t < 9)**2 * (1 + cos(2 * pi * t / 365))"),
        "to_C": Flow("A", "C", "c * A * floor(x) if t % 7 < 5 else 0"),
        "ageing": Flow("A", "A", "c * A", ageing=True),
    }
    model = erlang(replace(STAY, flows=flows | {"on": Flow("B", "C", "b * B")}), "B", 2)
    assert r"\left[t \geq 3\right]" in as_latex(equations(model)[0].rhs)
    figure = diagram(model)
    figure.savefig(tmp_path / "diagram.png")
    assert "ages" in "".join(text.get_text() for text in figure.axes[0].texts)
