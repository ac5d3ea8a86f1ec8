"""A series and its patients as plain files, by which `epilib country` hands them to a worker."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import pandas as pd

from epilib import run_state
from epilib.country.params import Params
from epilib.data.series import Note, Series

_TABLES = ("counts", "reported")


def as_files(
    series: Series, params: Params, patients: pd.DataFrame | None = None
) -> dict[str, bytes]:
    about = {f.name: getattr(series, f.name) for f in fields(series) if f.name not in _TABLES}
    about |= {"notes": [*map(asdict, series.notes)], "asked for": _request(params)}
    texts = {f"{name}.csv": getattr(series, name).to_csv(index_label="date") for name in _TABLES}
    if params.patients and patients is not None:
        texts["patients.csv"] = patients.to_csv(index_label="date")
    texts["about.json"] = json.dumps(about)
    return {name: text.encode() for name, text in texts.items()}


def received(params: Params) -> Series | None:
    """The series that this run was handed, if it is the one that these params ask for."""
    if not (folder := run_state.current().orders.series):
        return None
    about = json.loads(Path(folder, "about.json").read_bytes())
    if about.pop("asked for") != _request(params):
        return None
    about["notes"] = [Note(**note) for note in about["notes"]]
    for name in _TABLES:
        table = pd.read_csv(Path(folder, f"{name}.csv"), index_col="date", parse_dates=True)
        about[name] = table.asfreq("D")
    return Series(**about)


def received_patients(params: Params) -> pd.DataFrame | None:
    """The patients that came with that series."""
    if not received(params):
        return None
    table = pd.read_csv(Path(str(run_state.current().orders.series), "patients.csv"), dtype=str)
    return table.set_index(pd.DatetimeIndex(table.pop("date"))).astype(float)


def _request(params: Params) -> dict[str, Any]:
    request = params.model_dump(
        mode="json", include={"country", "data", "read", "patients", "end", "population"}
    )
    del request["read"]["deaths_file"]  # a worker is not told of it, since it has no such file
    return request
