"""Araujo (2020): SEIARD, an SEIR model that tells detected cases from undetected ones."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from epilib.engine import Flow, Model, Schedule, logistic, people, rate, share

__all__ = ["SEIARD", "first_wave", "second_wave"]

SEIARD = Model(
    "SEIARD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious, undetected",
        "I_D": "infectious, detected",
        "R": "recovered, undetected",
        "R_D": "recovered, detected",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "q": share("infectiousness of a detected case, relative to an undetected one"),
        "sigma": rate("1 / incubation time"),
        "p": share("share of infections that are detected"),
        "gamma": rate("recovery rate of undetected cases"),
        "gamma_D": rate("recovery rate of detected cases"),
        "delta": share("share of detected cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * (I + q * I_D) / N"),
        "missed": Flow("E", "I", "(1 - p) * sigma * E"),
        "detection": Flow("E", "I_D", "p * sigma * E"),
        "recovery": Flow("I", "R", "gamma * I"),
        "discharge": Flow("I_D", "R_D", "gamma_D * I_D"),
        "death": Flow("I_D", "D", "gamma_D * delta / (1 - delta) * I_D"),
    },
    definitions={"C": "I_D + R_D + D"},
    infected=["E", "I", "I_D"],
)

Symbols = Mapping[str, ArrayLike]


def first_wave(theta: Symbols) -> dict[str, ArrayLike | Schedule]:
    """The model's values from the paper's symbols: β moves from β0 to β1 around day x0."""
    beta = logistic(theta["beta_0"], theta["beta_1"], theta["x_0"], theta["k"])
    return _constants(theta) | {"beta": beta}


def second_wave(theta: Symbols, *, rising: bool) -> dict[str, ArrayLike | Schedule]:
    """β moves from β6 to β5. δ falls from δ0 to δ1 as the paper says, or rises as it prints."""
    early, late = ("delta_1", "delta_0") if rising else ("delta_0", "delta_1")
    return _constants(theta) | {
        "beta": logistic(theta["beta_6"], theta["beta_5"], theta["x_0"], theta["k"]),
        "delta": logistic(theta[early], theta[late], theta["dat"], theta["mu"]),
    }


def _constants(theta: Symbols) -> dict[str, ArrayLike | Schedule]:
    return {name: value for name, value in theta.items() if name in SEIARD.parameters}
