"""How the notebooks of release 0.1.0 got their counts, which today's ask their `Study` for."""

import datetime
from typing import Any

import pandas as pd

from epilib import run_state
from epilib.data.johns_hopkins import between, johns_hopkins
from epilib.data.places import find_place
from epilib.errors import EpilibError

__all__ = ["population_of", "reported"]


def reported(
    country: str, release: str, start: datetime.date, end: datetime.date | None = None
) -> pd.DataFrame:
    """Cumulative cases, deaths and recovered by date, from a release of the Johns Hopkins data."""
    if country == run_state.current().rules.own_counts_of:
        raise EpilibError(
            "This notebook reads the Johns Hopkins series, so it cannot use `data`. "
            "Let it call `study.counts`, as the notebooks from `epilib init` do."
        )
    return between(johns_hopkins(country, release), start, end, country, release)


def population_of(params: Any) -> float:
    """The population in a params file or, where it gives none, Johns Hopkins's for its country."""
    if population := params.population or find_place(params.country).population:
        return float(population)
    raise EpilibError(f"No population is known for {params.country}. Set `population`.")
