"""What the released notebooks 07 and 08 imported, and today's write out themselves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.data.demography import Demography
from epilib.engine import Strata
from epilib.models.ita import SEAIR
from epilib.papers.ita.epidemic_start import Outbreak, reportable
from epilib.papers.ita.outcomes import OUTPUTS, as_dates, first_day, limits, outcomes, with_limits
from epilib.papers.ita.params import Params
from epilib.papers.ita.scenarios import Experiment, Plan

__all__ = ["first_day", "prem_settings", "spectral_radius"]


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


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Curves are by date, with a column for each output and one for each day's new `cases`."""

    numbers: Mapping[str, Mapping[str, np.ndarray]]  # by start, then by name: one for each run
    middle: Mapping[str, pd.DataFrame]  # by start: the run at the median R0
    lowest: pd.DataFrame  # of all the runs, day by day
    highest: pd.DataFrame

    @classmethod
    def run(
        cls,
        experiment: Experiment,
        outbreaks: Mapping[str, Outbreak],
        plan: Plan,
        r0: ArrayLike,
        days: int,
        icu_beds: float,
    ) -> "Ensemble":
        counted = reportable(experiment.model)
        numbers, middle, lows, highs = {}, {}, [], []
        for start, outbreak in outbreaks.items():
            run = outbreak.run(experiment, r0, days, [*dict.fromkeys([*OUTPUTS, counted])], plan)
            run["cases"] = np.diff(run[counted], prepend=run[counted][:, :1])
            numbers[start] = outcomes(run, icu_beds, run.days)
            dates = as_dates(run.days, outbreak.day_zero)
            median = (np.size(r0) - 1) // 2
            middle[start] = pd.DataFrame({k: runs[median] for k, runs in run.items()}, dates)
            lows.append([runs.min(axis=0) for runs in run.values()])
            highs.append([runs.max(axis=0) for runs in run.values()])
        lowest = pd.DataFrame(np.min(lows, axis=0).T, dates, [*run])
        highest = pd.DataFrame(np.max(highs, axis=0).T, dates, [*run])
        return cls(numbers, middle, lowest, highest)

    def by_start(self) -> pd.DataFrame:
        """The median, lowest and highest of each number, for each start apart."""
        return pd.concat({k: limits(runs) for k, runs in self.numbers.items()}, names=["start"])

    def overall(self) -> pd.Series:
        """The same over the runs of both starts, as one row of a table."""
        runs = pd.concat(map(pd.DataFrame, self.numbers.values()))
        return pd.Series(with_limits(limits(runs).loc["median"], runs))
