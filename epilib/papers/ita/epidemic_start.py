"""How an ITA epidemic reaches day 0, fitted to reports or assumed, and runs that go on from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from epilib.engine import Model, Run, Strata, simulate, steps
from epilib.papers.ita.calibration import DAILY_MISSES, Calibration, Misses, fit_cases
from epilib.papers.ita.scenarios import NO_MEASURES, Experiment, LocalPlans, Plan


@dataclass(frozen=True, eq=False)
class Outbreak:
    """`seeds` people are in I `lead` days before day 0, and spread freely with `r0` until then."""

    day_zero: pd.Timestamp
    seeds: ArrayLike
    lead: int = 0
    r0: float = 0
    imports: ArrayLike = 0  # infections caught abroad each day, for a model that has them

    @classmethod
    def fitted(cls, fit: Calibration) -> "Outbreak":
        """The outbreak of a fit, whose last day becomes day 0."""
        end = fit.compared.index[-1]
        return cls(end, fit.seeds, (end - fit.start).days, fit.r0)

    def run(
        self,
        experiment: Experiment,
        r0: ArrayLike,
        days: int,
        outputs: Sequence[str],
        plan: Plan | LocalPlans = NO_MEASURES,
        relative_r0: ArrayLike = 1,
        **options: Any,
    ) -> Run:
        """From the first seeds to `days` past day 0, on which the plan and the new R0 begin.

        Outputs are summed over the ages, unless the options for `simulate` say otherwise.
        """
        later = experiment.beta(r0) * np.asarray(relative_r0)[..., None]
        values, strata = experiment.under(plan, steps([0], [experiment.beta(self.r0), later]), 0)
        if "iota" in experiment.model.parameters:
            people = experiment.people.population.sum(axis=-1)
            values["iota"] = (self.imports / np.maximum(people, 1))[..., None]
        return simulate(
            experiment.model,
            values,
            experiment.seeded(self.seeds),
            np.arange(-self.lead, days + 1),
            outputs,
            strata=strata,
            **{"sum_over": "age", "rtol": 1e-5, **options},
        )


def reportable(model: Model) -> str:
    """The output that counts all cases with symptoms so far, which is what reports can see."""
    return "onset" if "onset" in model.flows else "M"


def calibrate(
    experiment: Experiment,
    cases: pd.Series,
    cases_per_report: float = 1,
    misses: Misses = DAILY_MISSES,
) -> Calibration:
    """Fit β and the starting infections of one population to its total cases by date."""
    strata = Strata(experiment.people.population, experiment.contacts())
    return fit_cases(
        experiment.model,
        experiment.values,
        strata,
        cases,
        counted=reportable(experiment.model),
        share_reported=1 / cases_per_report,
        misses=misses,
    )


def weekly_error(fit: Calibration) -> float:
    """The misses in each week's new cases, added up, as a share of all that were reported."""
    weeks_before_end = (fit.compared.index[-1] - fit.compared.index).days // 7
    weeks = fit.compared.groupby(weeks_before_end).sum()
    return float((weeks.fitted - weeks.reported).abs().sum() / weeks.reported.sum())


def growth_rate(fit: Calibration) -> float:
    """The fitted curve's growth on its last day, per day."""
    before, last = fit.compared.fitted.iloc[-2:]
    return float(np.log(last / before))
