"""The ITA report's scenarios for an imagined new epidemic among a place's people."""

import numpy as np
import pandas as pd

from epilib.data.demography import Demography
from epilib.papers.ita.params import Params
from epilib.papers.ita.scenarios import Experiment, chosen_model, summarise


def scenario_table(
    ita: Params, people: Demography, population: float, icu_beds: float
) -> pd.DataFrame:
    """By scenario: the median and the envelope of its headline numbers, over the range of R0."""
    experiment = Experiment(chosen_model(ita), ita.disease, people)
    r0 = np.linspace(*ita.r0_range, ita.runs)
    seeds = min(ita.notified, population / 1000)
    tables = {}
    for key, plan in ita.scenarios.items():
        run = experiment.run(r0, seeds, ita.days, [*"MDIHL"], plan, sum_over="age", rtol=1e-5)
        tables[f"{key}. {plan.label}"] = summarise(run, icu_beds)
    return pd.concat(tables, names=["scenario"])
