"""Prem et al.'s model of Wuhan, which is the ITA report's SEAIR with particular settings."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epilib.data.demography import Demography
from epilib.engine import Strata
from epilib.models.ita import SEAIR
from epilib.papers.ita.params import Params
from epilib.papers.ita.scenarios import Experiment

__all__ = ["prem_settings", "spectral_radius"]


def spectral_radius(matrix: np.ndarray) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def prem_settings(
    params: Params, wuhan: Demography, r0: ArrayLike, infectious_days: float, seeded: float
) -> dict[str, Any]:
    """The arguments of `simulate`. Add step=1 for Prem's own scheme."""
    people = wuhan.scaled_to(params.wuhan.population)
    disease = params.disease.without_deaths().model_copy(
        update={"infectious_days": infectious_days}
    )
    values = Experiment(SEAIR, disease, people).values
    contacts, sizes = np.sum([*people.contacts.values()], axis=0), people.population
    # Prem scales β by a symmetrised matrix, but then runs with the raw one.
    divisor = spectral_radius((contacts + contacts.T * np.divide.outer(sizes, sizes)) / 2)
    return {
        "model": SEAIR,
        "values": values | {"beta": np.asarray(r0)[..., None] * values["gamma"] / divisor},
        "initial": {"I": seeded * sizes.mean()},
        "days": params.wuhan.days,
        "strata": Strata(sizes, contacts),
    }
