"""R0 and Rt of textbook models and of generated ones: right, or refused with what is needed."""

from dataclasses import replace

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from epilib import EpilibError, engine
from epilib.engine import (
    Flow,
    Model,
    Parameter,
    Strata,
    Tracker,
    erlang,
    people,
    rate,
    reproduction_number,
    share,
    simulate,
)

KINDS = {"N": people(""), "K": people(""), "p": share(""), "m": Parameter("", "people/day")}
VALUES = {"N": 1000, "K": 500, "p": 0.25, "m": 7, "b": 0.6, "g": 0.2, "s": 0.5, "u": 0.01}
PARAMETERS = {name: KINDS.get(name, rate("")) for name in VALUES}


def declare(compartments, infected, *flows, **more):
    """Flows are written "S I: rate", with _ for the outside."""
    parsed = {}
    for k, text in enumerate(flows):
        ends, formula = text.split(":")
        source, target = (None if name == "_" else name for name in ends.split())
        parsed[f"flow_{k}"] = Flow(source, target, formula)
    names, parameters = dict.fromkeys(compartments.split(), ""), more.pop("parameters", PARAMETERS)
    return Model("test", names, parameters, parsed, infected=infected.split(), **more)


SIR = "S I: b * S * I / N", "I R: g * I"
BIRTHS = "_ S: u * N", "S _: u * S", "I _: u * I", "R _: u * R"
DAMPED = "S I: b * B * S * I / N", "I R: g * I"
WATER = "S I: b * S * (I / N + W / (K + W))", "I R: g * I"
VECTORS = declare(
    "S I R X Y", "I Y", "S I: b * S * Y / N", "I R: g * I", "X Y: s * X * I / N",
    "_ X: g * (X + Y)", "X _: g * X", "Y _: g * Y",
)  # fmt: skip
STRAINS = declare(
    "S I J R Q", "I J", *SIR, "S J: s * S * J / N", "J Q: g * J / 2", "R J: p * s * R * J / N"
)
VACCINE = declare(
    "S V I R", "I", *SIR, *BIRTHS, "S V: u * S", "V _: u * V", "V I: p * b * V * I / N"
)

FIXED = {
    "maternal immunity first": (declare("M S I R", "I", "M S: u * M", *SIR), 3),
    "E left out": (declare("S E I R", "I", "S E: b * S * I / N", "E I: s * E", SIR[1]), 3),
    "I left out": (declare("S E I R", "E", "S E: b * S * I / N", "E I: s * E", SIR[1]), 3),
    "A left out": (
        declare(
            "S E I A R", "E I", "S E: b * S * (I + A) / N", "E I: s * E", "E A: s * E",
            "I R: g * I", "A R: g * A", "R S: u * R", "_ A: m",
        ),
        3,
    ),
    "relapse": (declare("S I R", "I", *SIR, "R I: u * R", "R _: u * R"), 6),
    "reinfection": (declare("S I R", "I", *SIR, "R I: p * b * R * I / N"), 3),
    "births": (declare("S I R", "I", *SIR, *BIRTHS), 0.6 / 0.21),
    "a campaign": (declare("S I R", "I", *SIR, "S R: u * S"), 3),
    "imports": (declare("S I R", "I", "S I: (b * I + m) * S / (S + I + R)", SIR[1]), 3),
    "no S": (declare("I", "I", "_ I: b * I * (N - I) / N", "I _: g * I"), 3),
    "a dead end listed": (declare("S I R", "I R", *SIR), 3),
    "no recovery": (declare("S I", "I", SIR[0]), np.inf),
    "limited care": (declare("S I R", "I", SIR[0], "I R: min(g * max(I, 0), m)"), 3),
    "a switch": (declare("S I R", "I", "S I: b * (0 < I < K) * S * I / N", SIR[1]), 3),
    "a tracker at 1": (
        declare("S I R", "I", *DAMPED, trackers={"B": Tracker("", "s * (1 - B - I / N)", "1")}),
        3,
    ),
    "a declared tracker": (
        declare("S I R", "I", *DAMPED, trackers={"B": Tracker("", "-s * B * I / N", "1", 0.5)}),
        1.5,
    ),
    "water as a tracker": (
        declare("S I R", "I", *WATER, trackers={"W": Tracker("", "u * I - s * W")}),
        3 + 3 * 2 * 0.01 / 0.5,
    ),
    "water as a compartment": (
        declare("S I R W", "I", *WATER, "_ W: u * I", "W _: s * W"),
        3 + 3 * 2 * 0.01 / 0.5,
    ),
    "two strains": (STRAINS, 5),
    "stages": (erlang(declare("S I R", "I", *SIR), "I", 12), 3),
}  # fmt: skip


@pytest.mark.parametrize(("model", "r0"), FIXED.values(), ids=FIXED)
def test_r0_where_the_model_fixes_the_state_without_infection(model, r0):
    assert reproduction_number(model, VALUES) == pytest.approx(r0)
    assert float(engine.basic_reproduction_number(model).subs(VALUES)) == pytest.approx(r0)


OPEN = {
    "vectors": (VECTORS, {"S": 1000, "X": 1200}, 3),
    "hosts without S": (
        declare(
            "I X Y",
            "I Y",
            "_ I: b * Y * (N - I) / N",
            "I _: g * I",
            "X Y: s * X * I / N",
            "Y X: g * Y",
        ),
        {"X": 1200},
        3,
    ),
    "vaccination": (VACCINE, {"S": 500, "V": 500}, 0.6 / 0.21 * 1.25 / 2),
    "births apart from N": (declare("S I R", "I", *SIR, "_ S: m", *BIRTHS[1:]), {"S": 700}, 2),
    "born immune": (
        declare("M S I R", "I", *SIR, "_ M: u * N", "M S: u * M", "M _: u * M", *BIRTHS[1:]),
        {"S": 500, "M": 500},
        0.3 / 0.21,
    ),
    "a tracker that only falls": (
        declare("S I R", "I", *DAMPED, trackers={"B": Tracker("", "-s * B * I / N", "1")}),
        {"S": 1000, "B": 1},
        3,
    ),
}


@pytest.mark.parametrize(("model", "at", "r0"), OPEN.values(), ids=OPEN)
def test_r0_asks_for_the_state_where_the_model_leaves_it_open(model, at, r0):
    with pytest.raises(EpilibError, match="at=") as refusal:
        reproduction_number(model, VALUES)
    assert all(f'"{name}"' in str(refusal.value) for name in at)
    assert reproduction_number(model, VALUES, at=at) == pytest.approx(r0)
    assert float(engine.basic_reproduction_number(model, at).subs(VALUES)) == pytest.approx(r0)


def test_r0_is_never_left_as_a_formula():
    parameters = {"b": Parameter("", "1/day/people"), "g": rate("")}
    model = declare("S I R", "I", "S I: b * S * I", "I R: g * I", parameters=parameters)
    with pytest.raises(EpilibError, match="depends on the number of people"):
        reproduction_number(model, {"b": 1e-3, "g": 0.2})
    found = reproduction_number(model, {"b": 1e-3, "g": 0.2}, at={"S": [200, 600]})
    assert found.dtype == float and found == pytest.approx([1, 3])


@pytest.mark.parametrize(
    ("model", "at", "message"),
    [
        (VECTORS, {"S": 1000}, "nothing fixes the size of X"),
        (VECTORS, {"S": 1000, "X": 10, "Y": 1}, "Y must be empty"),
        (VECTORS, {"S": 1000, "X": -1}, "cannot be -1"),
        (VECTORS, {"S": 1000, "x": 1}, "Did you mean 'X'"),
        (declare("S I R", "S I", *SIR), None, "No flow of test brings new infections"),
        (declare("S I A", "I", "S I: b * S * (I + A) / N"), None, "List A in `infected`"),
        (declare("S I R", "I", "S I: b * S * sqrt(I / N)", SIR[1]), None, "not in proportion"),
        (
            declare("S I R", "I", *WATER, trackers={"W": Tracker("", "u * I + s * W")}),
            None,
            "would never empty",
        ),
    ],
)
def test_what_has_no_r0_is_refused_by_name(model, at, message):
    with pytest.raises(EpilibError, match=message):
        reproduction_number(model, VALUES, at=at)


def groups(count):
    flows, parameters = [], {"g": rate("")}
    for i in range(count):
        force = " + ".join(f"b{i}{j} * I{j} / (S{j} + I{j} + R{j})" for j in range(count))
        flows += [f"S{i} I{i}: S{i} * ({force})", f"I{i} R{i}: g * I{i}"]
        parameters |= {f"b{i}{j}": rate("") for j in range(count)}
    names = [" ".join(f"{kind}{i}" for i in range(count)) for kind in "SIR"]
    return declare(" ".join(names), names[1], *flows, parameters=parameters)


@pytest.mark.parametrize("count", [2, 3, 5])
def test_rt_of_several_groups_is_the_largest_eigenvalue_on_every_day(count):
    random = np.random.default_rng(count)
    b, sizes = random.uniform(0, 0.4, (count, count)), random.uniform(1e3, 1e4, count)
    values = {f"b{i}{j}": value for (i, j), value in np.ndenumerate(b)} | {"g": 0.2}
    model, at = groups(count), {f"S{i}": size for i, size in enumerate(sizes)}
    run = simulate(model, values, at | {"I0": 1e-9}, 150, ["Rt", *at])
    left = np.transpose([run[name] for name in at])
    expected = np.abs(np.linalg.eigvals(left[:, :, None] * b / sizes / 0.2)).max(axis=1)
    np.testing.assert_allclose(run["Rt"], expected, rtol=1e-9)
    assert reproduction_number(model, values, at=at) == pytest.approx(expected[0])
    if count == 2:
        formula = engine.basic_reproduction_number(model, at)
        assert float(formula.subs(values)) == pytest.approx(expected[0])
    else:
        with pytest.raises(EpilibError, match="no short formula"):
            engine.basic_reproduction_number(model, at)


def test_the_formula_for_vectors_is_ross_and_macdonalds():
    b, g, s, K, N = sympy.symbols("b g s K N")
    formula = engine.basic_reproduction_number(VECTORS, {"S": "N", "X": "K"})
    assert sympy.simplify(formula**2 - b * s * K / (g**2 * N)) == 0


def test_r0_by_age_counts_every_route_and_ageing():
    model = declare("S I R", "I", "S I: S * (b * contacts(I / N) + s * I / N)", "I R: g * I")
    ageing = {f"ageing_{k}": Flow(k, k, f"u * {k}", ageing=True) for k in "SIR"}
    model = replace(model, flows=model.flows | ageing)
    sizes, contacts = np.array([1e3, 3e3, 2e3]), np.random.default_rng(0).uniform(0, 3, (3, 3))
    g, u = np.array([0.1, 0.2, 0.4]), np.array([0.05, 0.02, 9])
    F = 0.6 * sizes[:, None] * contacts / sizes + 0.5 * np.eye(3)
    V = np.diag(g + np.append(u[:2], 0)) - np.diag(u[:2], -1)
    values = {"b": [[0.6], [0]], "s": 0.5, "g": g, "u": u}
    found = reproduction_number(model, values, Strata(sizes, contacts))
    assert found == pytest.approx(
        [np.abs(np.linalg.eigvals(F @ np.linalg.inv(V))).max(), 0.5 / 0.15]
    )


@settings(max_examples=12)
@given(seed=st.integers(0, 10**6))
def test_a_small_outbreak_grows_exactly_when_r0_is_above_one(seed):
    """Groups, stages, relapse and water, in any order, with only some declared as infected."""
    random = np.random.default_rng(seed)

    def some():
        return f"{random.uniform(0.2, 1):.2f}"

    count, water, bands = random.integers(1, 4), random.random() < 0.5, random.random() < 0.3
    chains = [[f"I{i}{k}" for k in range(random.integers(1, 4))] for i in range(count)]
    stages, flows = [name for chain in chains for name in chain], []
    for i, chain in enumerate(chains):
        spreaders = [chain[-1], *random.choice(stages, 2), *["W"] * water]
        force = " + ".join(f"{some()} * {name}" for name in spreaders)
        flows.append(f"S{i} {chain[0]}: b * S{i} * contacts(({force}) / N)")
        flows += [
            f"{a} {b}: {some()} * g * {a}"
            for a, b in zip(chain, [*chain[1:], f"R{i}"], strict=True)
        ]
        flows.append(f"R{i} S{i}: g * R{i}")
        if random.random() < 0.4:
            flows.append(f"R{i} {random.choice(chain)}: {some()} * g * R{i}")
    names = random.permutation([*stages, *(f"{kind}{i}" for kind in "SR" for i in range(count))])
    trackers = {"W": Tracker("", f"g * ({random.choice(stages)} - W)")} if water else {}
    infected = " ".join(random.choice(chain) for chain in chains)
    model = declare(" ".join(names), infected, *flows, trackers=trackers)

    strata = Strata([1e3, 2e3], random.uniform(0, 2, (2, 2))) if bands else None
    at = {f"S{i}": random.uniform(100, 1000, 2 if bands else None) for i in range(count)}
    values = VALUES | {"b": 1, "g": 1}
    b = np.array([[0.97], [1.03]]) / reproduction_number(model, values, strata, at=at)
    start = dict.fromkeys(names, 0) | at | dict.fromkeys(stages, 1e-30)
    run = simulate(
        model, values | {"b": b}, start, [0, 300, 400], [" + ".join(stages)], strata=strata
    )
    [infections] = (curve.sum(axis=1) for curve in run.values())
    assert (infections[:, 2] > infections[:, 1]).tolist() == [False, True]
