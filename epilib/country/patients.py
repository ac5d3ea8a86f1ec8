"""A user's own counts of patients: reading them, and their forecast."""

from pathlib import Path

import pandas as pd

from epilib.country import handover
from epilib.country.params import Params
from epilib.data.series.dated_table import read_dated_table
from epilib.data.series.notes import day_of
from epilib.errors import EpilibError
from epilib.inference.forecast import TARGETS, hub_rows
from epilib.inference.occupancy import outlook_of
from epilib.params.reading import ReadOptions

WARDS = {"hospital": "in hospital", "icu": "in intensive care"}


def read_patients(params: Params, given: pd.DataFrame | None, population: float) -> pd.DataFrame:
    """The counts up to `end`, by date. There are no columns if the user gave none."""
    source: Path | pd.DataFrame | None = params.patients if given is None else given
    if source is None:
        return pd.DataFrame(index=pd.DatetimeIndex([], name="date"))
    if given is None and (handed := handover.received_patients(params)) is not None:
        return handed
    options = ReadOptions(date_order=params.read.date_order, decimal=params.read.decimal)
    table = read_dated_table(source, WARDS, options).dropna(axis="columns", how="all")
    if table.empty:
        raise EpilibError("The patients' columns `hospital` and `icu` hold no number.")
    table = table.loc[: params.end and str(params.end)]
    for ward, counts in table.items():
        if len(wrong := counts[(counts < 0) | (counts > population)]):
            raise EpilibError(
                f"There cannot be {wrong.iloc[0]:,.0f} patients {WARDS[ward]} on "
                f"{day_of(wrong.index[0])}, among {population:,.0f} people. Correct that count, "
                "or leave it blank."
            )
    return table


def with_patients(
    rows: pd.DataFrame,
    patients: dict[str, pd.Series],
    cases: pd.Series,
    stay_days: float,
    population: float,
) -> pd.DataFrame:
    """A forecast's rows, followed by those for the patients on the last day of each week."""
    if not patients:
        return rows
    medians = rows[(rows.target == TARGETS["cases"]) & (rows.output_type_id == 0.5)]
    ahead = medians.set_index("target_end_date").value
    quantiles = {
        ward: outlook_of(counts, cases, ahead, stay_days).quantiles().clip(max=population)
        for ward, counts in patients.items()
    }
    more = hub_rows(quantiles, rows.reference_date.iloc[0], rows.location.iloc[0])
    return pd.concat([rows, more], ignore_index=True)
