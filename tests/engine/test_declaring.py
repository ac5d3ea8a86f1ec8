"""What a declaration refuses, and what is derived from it."""

from dataclasses import replace

import numpy as np
import pytest
import sympy

from epilib import EpilibError, engine
from epilib.engine import Flow, Tracker, rate
from epilib.models.brazil import SIR
from epilib.models.germany import SEIARD
from epilib.models.italy_reviewed import SIDARTHE


def with_flow(*flow):
    return replace(SIR, flows=SIR.flows | {"extra": Flow(*flow)})


@pytest.mark.parametrize(
    ("flow", "message"),
    [
        (("I", "R", "alhpa * I"), "flow 'extra'.*'alhpa'.*Did you mean 'alpha'"),
        (("I", "D", "alpha * I"), "Unknown compartment 'D'"),
        (("I", "R", "alpha * I * S"), r"is in people\*\*2/day"),
        (("I", "R", "I"), "is in people; it must be in people/day"),
        (("I", "R", "alpha * (I + alpha)"), "Units do not match"),
        (("I", "R", "alpha * I * exp(t)"), "t is in day"),
        (("I", "R", "alpha * I *"), "Cannot read"),
        (("I", "R", "alpha * I.real"), "not plain arithmetic"),
        (("I", "R", "alpha * expo(I)"), "Unknown function 'expo'"),
        (("I", "R", "alpha * infection"), "which is a flow"),
    ],
)
def test_a_faulty_flow_is_refused_by_name(flow, message):
    with pytest.raises(EpilibError, match=message):
        with_flow(*flow)


def test_names_must_be_distinct_and_usable():
    with pytest.raises(EpilibError, match="declares 'I' twice"):
        replace(SIR, parameters=SIR.parameters | {"I": rate("clash")})
    with pytest.raises(EpilibError, match="Write lamda"):
        replace(SIR, parameters=SIR.parameters | {"lambda": rate("force")})


def test_a_tracker_is_checked_for_units():
    with pytest.raises(EpilibError, match="tracker 'X'"):
        replace(SIR, trackers={"X": Tracker("lag", "alpha * I", unit="1")})


def test_the_jacobian_matches_finite_differences():
    values = {"N": 100, "beta": 0.9, "q": 0.4, "sigma": 0.2, "p": 0.3, "gamma": 0.15}
    values |= {"gamma_D": 0.1, "delta": 0.05}
    symbols = {sympy.Symbol(name): value for name, value in values.items()}
    states, point = sympy.symbols(SEIARD.states), np.array([60.0, 10, 8, 7, 6, 5, 4])
    rates = sympy.lambdify([states], [rate.subs(symbols) for rate in SEIARD.derivatives().values()])
    steps = [np.subtract(rates(point + h), rates(point - h)) / 2e-4 for h in 1e-4 * np.eye(7)]
    found = sympy.lambdify([states], engine.jacobian(SEIARD).subs(symbols))(point)
    np.testing.assert_allclose(found, np.transpose(steps), atol=1e-9)


def test_r0_of_sidarthe_is_its_authors_closed_form():
    v = dict(zip(SIDARTHE.parameters, np.random.default_rng(1).uniform(0.01, 0.5, 17), strict=True))
    r1, r2 = v["epsilon"] + v["zeta"] + v["lamda"], v["eta"] + v["rho"]
    r3, r4 = v["theta"] + v["mu"] + v["kappa"], v["nu"] + v["xi"]
    late = v["delta"] * (v["eta"] * v["epsilon"] / r2 + v["zeta"] * v["theta"] / r3) / r4
    closed = (v["alpha"] + v["beta"] * v["epsilon"] / r2 + v["gamma"] * v["zeta"] / r3 + late) / r1
    assert engine.reproduction_number(SIDARTHE, v) == pytest.approx(closed, rel=1e-12)


def test_births_and_deaths_give_the_endemic_equilibrium():
    turnover = {f"death_{name}": Flow(name, None, f"mu * {name}") for name in "SIR"}
    turnover["birth"] = Flow(None, "S", "mu * N")
    model = replace(SIR, parameters=SIR.parameters | {"mu": rate("")}, flows=SIR.flows | turnover)
    S, N, alpha, gamma, mu = sympy.symbols("S N alpha gamma mu")
    found = {sympy.simplify(point[S]) for point in engine.equilibria(model)}
    assert found == {N, N * (alpha + mu) / gamma}
    assert sympy.simplify(engine.basic_reproduction_number(model) - gamma / (alpha + mu)) == 0


def test_the_dimensionless_form_has_no_population_left():
    S, I, alpha, gamma = sympy.symbols("S^* I^* alpha gamma")
    _, infected, _ = engine.dimensionless(SIR, "alpha")
    assert infected.rhs == gamma * S * I / alpha - I
