"""Grundmann and Michels (2020): SEIRD, forced by rates that change from interval to interval."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import Flow, Model, Schedule, duration, people, piecewise, rate, share, steps
from epilib.engine.schedules import Pieces

__all__ = ["SEIRD", "SHAPES", "continuous_levels", "forced", "from_table"]

SEIRD = Model(
    "SEIRD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "alpha": rate("1 / incubation time"),
        "T_I": duration("infectious period"),
        "f": share("share of cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * I / N"),
        "onset": Flow("E", "I", "alpha * E"),
        "recovery": Flow("I", "R", "(1 - f) * I / T_I"),
        "death": Flow("I", "D", "f * I / T_I"),
    },
    definitions={"C": "I + R + D"},
    infected=["E", "I"],
)

# How β decays inside an interval, from its level on day tau.
SHAPES = {
    "constant": "level",
    "rational": "level * (1 - rho * (t - tau) / t)",
    "exponential": "level * exp(-rho * (t - tau))",
}


def forced(
    shape: str, starts: ArrayLike, levels: Pieces, rhos: Pieces, taus: Pieces | None = None
) -> Schedule:
    """β over intervals that begin on the days `starts`, which are also the taus unless given."""
    starts = np.asarray(starts)
    taus = starts if taus is None else taus
    return piecewise(SHAPES[shape], starts[1:], level=levels, rho=rhos, tau=taus)


def continuous_levels(shape: str, starts: np.ndarray, first: ArrayLike, rhos: Pieces) -> np.ndarray:
    """The levels that let each interval begin where the one before it ends."""
    ends = np.nextafter(starts[1:], -np.inf)
    decays = np.moveaxis(forced(shape, starts, np.ones(len(starts)), rhos)(ends), -1, 0)
    return np.cumprod([np.broadcast_to(first, decays.shape[1:]), *decays], axis=0)


def from_table(table: pd.DataFrame, taus: Pieces | None = None) -> dict[str, Schedule]:
    """The schedules of a table like the paper's Table 1: beta, alpha, rho and f by first day."""
    return {
        "beta": forced("rational", table.index, table.beta.to_numpy(), table.rho.to_numpy(), taus),
        "alpha": steps(table.index[1:], table.alpha.to_numpy()),
        "f": steps(table.index[1:], table.f.to_numpy()),
    }
