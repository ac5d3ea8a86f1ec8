"""A stand-in for Germany's counts: the published parameters, replayed with seeded noise."""

import pandas as pd

from epilib.data.stand_ins import LAST_DAY, with_noise
from epilib.engine import simulate
from epilib.models.germany import SEIARD, first_wave, second_wave
from epilib.params.loading import shipped_params


def counts() -> pd.DataFrame:
    """Cumulative cases, deaths and recovered."""
    params = shipped_params("germany")
    model, start, split = SEIARD, params.wave1.start, params.wave1.end
    outputs, people = [*model.states, "C"], {"N": params.population}
    values = first_wave(params.wave1.parameters | params.published.wave1 | people)
    first = simulate(model, values, {"I_D": 1}, (split - start).days, outputs)
    theta = params.wave2.parameters | params.published.wave2 | people
    days = (LAST_DAY.date() - split).days
    second = simulate(
        model, second_wave(theta, rising=False), first.last(model.states), days, outputs
    )
    run = pd.concat([first.dated(start)[:-1], second.dated(split)])
    return with_noise(pd.DataFrame({"cases": run.C, "deaths": run.D, "recovered": run.R_D}))
