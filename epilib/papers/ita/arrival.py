"""When an epidemic reaches each place: in stochastic runs, and in the reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from epilib.papers.ita.outcomes import first_day
from epilib.papers.ita.params import Scenario
from epilib.papers.ita.scenarios import NO_MEASURES, Experiment

CHANCE_LIMITS = {"": 0.5, ", lowest": 0.05, ", highest": 0.95}


@dataclass(frozen=True, eq=False)
class WithoutAges(Experiment):
    """An experiment in one age band, which is quick enough to run in whole people.

    A scenario changes each region's R by the same factor as it does with all the bands.
    """

    by_age: Experiment = field(kw_only=True)

    @classmethod
    def of(cls, by_age: Experiment) -> "WithoutAges":
        one_contact = {"home": np.ones((1, 1))}
        people = replace(by_age.people, bands=np.array([0]), contacts=one_contact)
        model, own_values = by_age.model, by_age.own_values
        return cls(model, by_age.disease, people, by_age.travel, own_values, by_age=by_age)

    def contacts(self, scenario: Scenario = NO_MEASURES) -> np.ndarray:
        if scenario == NO_MEASURES:
            return np.ones((len(self.people.population), 1, 1))
        untested = scenario.model_copy(update={"test_symptomatic": 0, "test_asymptomatic": 0})
        return self.by_age.reproduction_number(1, untested)[:, None, None]


def arrival_limits(cases: np.ndarray, enough: np.ndarray, days: np.ndarray) -> pd.DataFrame:
    """The day on which each place's cases [run, place, day] reach its threshold.

    That is the median run's day, then those of the 5th and the 95th percentile.
    """
    arrived = first_day((cases >= enough[:, None]) & (cases > 0), days)
    return pd.DataFrame(
        {
            f"arrival day{name}": np.quantile(arrived, share, axis=0, method="nearest")
            for name, share in CHANCE_LIMITS.items()
        }
    )


def reported_arrival(totals: pd.DataFrame, enough: np.ndarray, day_zero: pd.Timestamp) -> pd.Series:
    """The same from total cases by date, with a column for each place."""
    days = (totals.index - day_zero).days.to_numpy()
    return pd.Series(first_day(enough[:, None] <= totals.to_numpy().T, days), totals.columns)


def scores(
    reported: pd.Series, days: Mapping[str, pd.Series], orders: Mapping[str, pd.Series]
) -> pd.DataFrame:
    """How well some guesses, of the days or only of their order, foretell the reported days.

    A place that the reports never reach is left out. One that a guess never reaches is a miss.
    """
    reported = reported[np.isfinite(reported)]
    rows = {}
    for name, guess in {**days, **orders}.items():
        guess, row = guess[reported.index], {}
        if name in days:
            row["median error (days)"] = (guess - reported).abs().median()
            row["median lateness (days)"] = (guess - reported).median()
        if guess.nunique() > 1:
            row["rank correlation"] = guess.rank().corr(reported.rank())
        rows[name] = row
    return pd.DataFrame.from_dict(rows, "index").rename_axis("guess")
