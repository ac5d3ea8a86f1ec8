"""Pereira (2020): SI and SIR. In this paper γ is transmission and α removal."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from epilib.engine import Flow, Model, people, rate, simulate

__all__ = ["SI", "SIR", "cumulative_cases"]

SI = Model(
    "SI",
    compartments={"S": "susceptible", "I": "infected"},
    parameters={"N": people("all who will be infected"), "beta": rate("transmission rate")},
    flows={"infection": Flow("S", "I", "beta * S * I / N")},
    infected=["I"],
)

SIR = Model(
    "SIR",
    compartments={"S": "susceptible", "I": "infected", "R": "removed"},
    parameters={
        "N": people("population"),
        "gamma": rate("transmission rate"),
        "alpha": rate("removal rate"),
    },
    flows={
        "infection": Flow("S", "I", "gamma * S * I / N"),
        "removal": Flow("I", "R", "alpha * I"),
    },
    infected=["I"],
)


def cumulative_cases(theta: Mapping[str, ArrayLike], population: float, days: int) -> np.ndarray:
    """The paper's a(t): a_0 and all infections since, from i_0 infected and r_0 removed."""
    values = {"N": population, "gamma": theta["gamma"], "alpha": theta["alpha"]}
    run = simulate(SIR, values, {"I": theta["i_0"], "R": theta["r_0"]}, days, ["infection"])
    return np.asarray(theta["a_0"])[..., None] + run["infection"]
