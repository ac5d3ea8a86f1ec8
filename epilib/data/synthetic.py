"""Stand-ins for the papers' case series: published parameters, replayed with seeded noise."""

from typing import Any

import numpy as np
import pandas as pd

from epilib.engine import simulate
from epilib.errors import EpilibError
from epilib.models import brazil, germany, italy, italy_reviewed
from epilib.params.loading import shipped_params

_LAST_DAY = pd.Timestamp("2021-01-02")  # as in the release that they stand in for


def series(country: str) -> pd.DataFrame:
    """Cumulative cases, deaths and recovered."""
    replay = {"Germany": _germany, "Italy": _italy, "Brazil": _brazil}.get(country)
    if not replay:
        raise EpilibError(f"There is no stand-in for {country}. Give the data with --data-dir.")
    return _noisy(replay(shipped_params(country.lower())))


def civil_protection(region: str | None) -> pd.DataFrame:
    """SIDARTHE's diagnosed cases; a region gets its share of the population."""
    params = shipped_params("italy_reviewed")
    sidarthe = params.sidarthe
    values = {**italy_reviewed.in_phases(sidarthe.phases), "N": params.population}
    outputs = {
        "diagnosed": "cases",
        "death": "deaths",
        "healing_D + healing_R + healing_T": "recovered",
    }
    days = np.arange(1, sidarthe.days + 1)
    run = simulate(italy_reviewed.SIDARTHE, values, sidarthe.initial, days, list(outputs))
    totals = run.dated(pd.Timestamp(sidarthe.day_one) - pd.Timedelta(days=1)).rename(
        columns=outputs
    )
    share = params.forced.regions.get(region, params.population) / params.population
    counts = _noisy(share * totals)[4:]  # the real files begin four days later
    return counts.assign(active=counts.cases - counts.deaths - counts.recovered)


def _germany(params: Any) -> pd.DataFrame:
    model, start, split = germany.SEIARD, params.wave1.start, params.wave1.end
    outputs, people = [*model.states, "C"], {"N": params.population}
    values = germany.first_wave(params.wave1.parameters | params.published.wave1 | people)
    first = simulate(model, values, {"I_D": 1}, (split - start).days, outputs)
    theta = params.wave2.parameters | params.published.wave2 | people
    days = (_LAST_DAY.date() - split).days
    second = simulate(
        model, germany.second_wave(theta, rising=False), first.last(model.states), days, outputs
    )
    run = pd.concat([first.dated(start)[:-1], second.dated(split)])
    return pd.DataFrame({"cases": run.C, "deaths": run.D, "recovered": run.R_D})


def _italy(params: Any) -> pd.DataFrame:
    table, size = params.as_run.published, params.population
    taus = [params.as_run.first_guess["v"], *[params.infectious_days] * (len(table) - 1)]
    values = {**italy.from_table(table, taus), "N": size, "T_I": params.infectious_days}
    days = np.arange(table.index[0], (_LAST_DAY.date() - params.day_zero).days + 1)
    initial = {"I": params.as_run.infected * size}
    run = simulate(italy.SEIRD, values, initial, days, ["C", "D", "R"]).dated(params.day_zero)
    return run.set_axis(["cases", "deaths", "recovered"], axis=1)


def _brazil(params: Any) -> pd.DataFrame:
    dates = pd.date_range(params.start, _LAST_DAY, name="date")
    cases = brazil.cumulative_cases(params.published, params.population, len(dates) - 1)
    return pd.DataFrame({"cases": cases, "deaths": 0.0, "recovered": 0.0}, dates)


def _noisy(totals: pd.DataFrame) -> pd.DataFrame:
    """Each day's count drawn around its mean, with 20% of spread beyond Poisson's."""
    random = np.random.default_rng(0)
    daily = totals.diff().fillna(0).clip(lower=0)
    counts = random.poisson(daily * random.gamma(25, 1 / 25, daily.shape))
    return (
        np.ceil(totals.iloc[0]).astype(int)
        + pd.DataFrame(counts, totals.index, totals.columns).cumsum()
    )
