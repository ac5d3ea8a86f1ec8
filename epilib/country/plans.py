"""Plans as what they do to transmission: for each step, a matrix between the age bands.

The measures now in force are the reference. Under them the matrix leaves the size and the ages of
the epidemic as they are, so that a plan changes only what it names.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epilib.country.params import AS_NOW, MOST_PROJECTION_DAYS, Params, Step
from epilib.data.demography import Demography
from epilib.data.series.notes import day_of
from epilib.engine import reproduction_number
from epilib.errors import EpilibError, unknown
from epilib.models.ita import SEAHIR_Q
from epilib.papers.ita import params as ita
from epilib.papers.ita.scenarios import Experiment

_SHOWN_DAYS = 28  # a projection runs at least this long after a plan's last step


@dataclass(frozen=True, eq=False)
class Plans:
    """`steps[name][date]` takes each band's infections to the next generation, relative to now."""

    steps: dict[str, dict[pd.Timestamp, np.ndarray]]
    now: np.ndarray
    people: np.ndarray  # by band; there is only one unless a plan names a scenario
    first_day: pd.Timestamp
    last_day: pd.Timestamp


def chosen_plans(params: Params, tomorrow: pd.Timestamp) -> dict[str, list[Step]]:
    """The user's plans or, without any, plain cuts from the day after the data."""
    cuts = {
        f"transmission cut by {100 * cut:g}%": [Step(start=tomorrow.date(), transmission=1 - cut)]
        for cut in params.cuts
    }
    return {AS_NOW: []} | (params.what_if or cuts)


def prepare_plans(
    params: Params,
    report: ita.Params,
    data_days: pd.DatetimeIndex,
    today: pd.Timestamp,
    demography: Callable[[], Demography],
) -> Plans:
    """Check the plans against the data. `today` is the last day of those that is complete."""
    tomorrow = today + pd.Timedelta(days=1)
    plans = chosen_plans(params, tomorrow)
    starts = [pd.Timestamp(step.start) for plan in plans.values() for step in plan]
    limit = data_days[-1] + pd.Timedelta(days=MOST_PROJECTION_DAYS)
    for name, plan in plans.items():
        for step in plan:
            if not data_days[0] <= pd.Timestamp(step.start) <= limit:
                raise EpilibError(
                    f"what_if.{name} has a step on {day_of(pd.Timestamp(step.start))}. Steps must "
                    f"lie between the first day of data, {day_of(data_days[0])}, and a year after "
                    f"the last, {day_of(limit)}."
                )

    people, matrices = np.ones(1), {params.scenario_now: np.ones((1, 1))}
    if named := {step.scenario for plan in plans.values() for step in plan if step.scenario}:
        ages = demography()
        people, matrices = ages.population, _relative_to(params.scenario_now, named, report, ages)
    now = matrices[params.scenario_now]

    def matrix_of(step: Step) -> np.ndarray:
        return (
            matrices[str(step.scenario)] if step.transmission is None else step.transmission * now
        )

    steps = {
        name: {pd.Timestamp(step.start): matrix_of(step) for step in plan}
        for name, plan in plans.items()
    }
    ends = [start + pd.Timedelta(days=_SHOWN_DAYS) for start in starts]
    last_day = max([data_days[-1] + pd.Timedelta(days=params.projection_days), *ends])
    return Plans(steps, now, people, min([tomorrow, *starts]), last_day)


def _relative_to(
    now: str, names: set[str], report: ita.Params, people: Demography
) -> dict[str, np.ndarray]:
    """Each scenario's next-generation matrix, in units of the steady spread under `now`."""
    known = report.scenarios | report.testing
    experiment = Experiment(SEAHIR_Q, report.disease, people)
    matrices = {}
    for name in sorted({now, *names}):
        if name not in known:
            raise unknown("scenario", name, known)
        scenario = known[name]
        testing = {"x_I": scenario.test_symptomatic, "x_A": scenario.test_asymptomatic}
        each = reproduction_number(SEAHIR_Q, {**experiment.values, **testing, "beta": 1})
        matrices[name] = experiment.contacts(scenario) * each
    sizes, shapes = np.linalg.eig(matrices[now])
    size, shape = sizes.real.max(), abs(shapes[:, sizes.real.argmax()]).clip(1e-9)
    if size <= 0:
        raise EpilibError(f"Under scenario_now, {now}, nobody meets anybody. Choose another.")
    return {name: matrix * shape / shape[:, None] / size for name, matrix in matrices.items()}
