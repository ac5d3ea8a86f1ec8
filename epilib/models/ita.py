"""The ITA task force's five models (2020), corrected. Each runs whole, by age, by region or both.

The report divides the force of infection by the whole population, which gives no epidemic. Here
each band's infected are divided by that band's living, N.
"""

from dataclasses import replace
from functools import cache

from epilib.engine import Flow, Model, Tracker, rate, share

__all__ = [
    "MODELS",
    "SEAHIR",
    "SEAHIR_Q",
    "SEAIR",
    "SEIR",
    "SIR",
    "with_hospital_load",
    "with_vital_dynamics",
]

_MEANINGS = {
    "S": "susceptible",
    "E": "exposed",
    "I": "symptomatic",
    "A": "asymptomatic",
    "Q_I": "quarantined, symptomatic",
    "Q_A": "quarantined, asymptomatic",
    "H": "in hospital",
    "R": "recovered",
    "D": "dead",
}
_PARAMETERS = {
    "beta": rate("transmission for each daily contact"),
    "alpha": share("infectiousness of the asymptomatic, relative to the symptomatic"),
    "a": rate("rate of leaving incubation"),
    "rho": share("share who get symptoms"),
    "gamma": rate("recovery rate"),
    "T_C": share("share of the symptomatic who die"),
    "phi": share("share who need a hospital"),
    "icu": share("share of hospital patients in intensive care, the report's η/φ"),
    "gamma_HR": rate("recovery rate in hospital"),
    "T_LC": share("share of hospital patients who die"),
    "x_I": share("chance that a symptomatic case is tested"),
    "x_A": share("chance that an asymptomatic case is tested"),
}


def _declare(
    name: str, compartments: str, parameters: str, flows: dict[str, Flow], **definitions: str
) -> Model:
    names = compartments.split()
    return Model(
        name,
        compartments={key: _MEANINGS[key] for key in names},
        parameters={key: _PARAMETERS[key] for key in parameters.split()},
        flows=flows,
        definitions={
            "N": " + ".join(key for key in names if key != "D"),
            "lamda": f"beta * contacts(({'I + alpha * A' if 'A' in names else 'I'}) / N)",
            "M": " + ".join(key for key in names if key not in ("S", "E")),  # cumulative cases
            **definitions,
        },
        infected=[key for key in names if key in ("E", "I", "A")],
        stationary=[key for key in names if key in ("Q_I", "Q_A", "H", "D")],
    )


_exposure = {"infection": Flow("S", "E", "lamda * S")}
_two_courses = _exposure | {
    "onset": Flow("E", "I", "rho * a * E"),
    "no_onset": Flow("E", "A", "(1 - rho) * a * E"),
    "recovery_A": Flow("A", "R", "gamma * A"),
}
_recovery = {"recovery": Flow("I", "R", "gamma * I")}
_outcomes = _recovery | {"death": Flow("I", "D", "gamma * T_C / (1 - T_C) * I")}
_hospital = _recovery | {
    "admission": Flow("I", "H", "gamma_H * I"),
    "discharge": Flow("H", "R", "gamma_HR * H"),
    "death": Flow("H", "D", "mu_cov * H"),
}
_hospital_terms = {
    "gamma_H": "gamma * phi / (1 - phi)",
    "mu_cov": "gamma_HR * T_LC / (1 - T_LC)",
    "L": "icu * H",
}
_quarantine = {
    "testing_I": Flow("I", "Q_I", "gamma_QI * I"),
    "testing_A": Flow("A", "Q_A", "gamma_QA * A"),
    "admission_Q": Flow("Q_I", "H", "gamma_H * Q_I"),
    "release_I": Flow("Q_I", "R", "gamma * Q_I"),
    "release_A": Flow("Q_A", "R", "gamma * Q_A"),
}

SIR = _declare(
    "SIR", "S I R D", "beta gamma T_C", {"infection": Flow("S", "I", "lamda * S")} | _outcomes
)
SEIR = _declare(
    "SEIR",
    "S E I R D",
    "beta a gamma T_C",
    _exposure | {"onset": Flow("E", "I", "a * E")} | _outcomes,
)
SEAIR = _declare("SEAIR", "S E I A R D", "beta alpha a rho gamma T_C", _two_courses | _outcomes)
SEAHIR = _declare(
    "SEAHIR",
    "S E I A H R D",
    "beta alpha a rho gamma phi icu gamma_HR T_LC",
    _two_courses | _hospital,
    **_hospital_terms,
)
SEAHIR_Q = _declare(
    "SEAHIR-Q",
    "S E I A Q_I Q_A H R D",
    "beta alpha a rho gamma phi icu gamma_HR T_LC x_I x_A",
    _two_courses | _hospital | _quarantine,
    **_hospital_terms,
    gamma_QI="(gamma + gamma_H) * x_I / (1 - x_I)",
    gamma_QA="gamma * x_A / (1 - x_A)",
)
MODELS = {model.name: model for model in (SIR, SEIR, SEAIR, SEAHIR, SEAHIR_Q)}


@cache
def with_hospital_load(model: Model) -> Model:
    """For a model with no hospital, the report's side counts of beds H and intensive care L."""
    if "H" in model.states:
        return model
    return replace(
        model,
        parameters={
            **model.parameters,
            **{k: _PARAMETERS[k] for k in ("phi", "icu", "gamma_HR", "T_LC")},
        },
        trackers={
            "H": Tracker("in hospital", "phi * lamda * S - gamma_HR * H"),
            "L": Tracker("in intensive care", "icu * phi * lamda * S - gamma_HR * L / (1 - T_LC)"),
        },
    )


@cache
def with_repeat_cases(model: Model) -> Model:
    """Keep former cases in the count M when a flow, such as waning immunity, takes them away."""
    counted = {symbol.name for symbol in model.defined["M"].free_symbols}
    returns = [
        name
        for name, flow in model.flows.items()
        if flow.source in counted and flow.target not in counted and name not in counted
    ]
    if not returns:
        return model
    all_cases = " + ".join([model.definitions["M"], *returns])
    return replace(model, definitions={**model.definitions, "M": all_cases})


@cache
def with_imports(model: Model) -> Model:
    """Add infections caught abroad: a traveller leaves susceptible and comes home infected."""
    return replace(
        model,
        parameters={**model.parameters, "iota": rate("rate of being infected abroad")},
        flows={**model.flows, "imported": replace(model.flows["infection"], rate="iota * S")},
    )


@cache
def with_vital_dynamics(model: Model) -> Model:
    """Add births, into the youngest band, and deaths from other causes. Nobody ages."""
    living = [name for name in model.compartments if name != "D"]
    natural = {f"natural_death_{name}": Flow(name, None, f"mu_eq * {name}") for name in living}
    former_cases = [name for name, flow in natural.items() if flow.source not in ("S", "E")]
    vital = {"Lambda": rate("births per person"), "mu_eq": rate("death rate from other causes")}
    return replace(
        model,
        parameters={**model.parameters, **vital},
        flows={**model.flows, "birth": Flow(None, "S", "newborn(Lambda * N)"), **natural},
        definitions={**model.definitions, "M": " + ".join([model.definitions["M"], *former_cases])},
    )
