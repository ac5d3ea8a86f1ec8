"""A stand-in for Italy's counts: the published parameters, replayed with seeded noise."""

import numpy as np
import pandas as pd

from epilib.data.stand_ins import LAST_DAY, with_noise
from epilib.engine import simulate
from epilib.models.italy import SEIRD, from_table
from epilib.models.italy_reviewed import SIDARTHE, in_phases
from epilib.params.loading import shipped_params


def counts() -> pd.DataFrame:
    """Cumulative cases, deaths and recovered."""
    params = shipped_params("italy")
    table, size = params.as_run.published, params.population
    taus = [params.as_run.first_guess["v"], *[params.infectious_days] * (len(table) - 1)]
    values = {**from_table(table, taus), "N": size, "T_I": params.infectious_days}
    days = np.arange(table.index[0], (LAST_DAY.date() - params.day_zero).days + 1)
    initial = {"I": params.as_run.infected * size}
    run = simulate(SEIRD, values, initial, days, ["C", "D", "R"]).dated(params.day_zero)
    return with_noise(run.set_axis(["cases", "deaths", "recovered"], axis=1))


def civil_protection(region: str | None) -> pd.DataFrame:
    """SIDARTHE's diagnosed cases; a region gets its share of the population."""
    params = shipped_params("italy_reviewed")
    sidarthe = params.sidarthe
    values = {**in_phases(sidarthe.phases), "N": params.population}
    outputs = {
        "diagnosed": "cases",
        "death": "deaths",
        "healing_D + healing_R + healing_T": "recovered",
    }
    days = np.arange(1, sidarthe.days + 1)
    run = simulate(SIDARTHE, values, sidarthe.initial, days, list(outputs))
    totals = run.dated(pd.Timestamp(sidarthe.day_one) - pd.Timedelta(days=1)).rename(
        columns=outputs
    )
    share = params.forced.regions.get(region, params.population) / params.population
    counts = with_noise(share * totals)[4:]  # the real files begin four days later
    return counts.assign(active=counts.cases - counts.deaths - counts.recovered)
