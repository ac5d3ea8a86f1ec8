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
    about["notes"] = [*map(asdict, series.notes)]
    texts = {f"{name}.csv": getattr(series, name).to_csv(index_label="date") for name in _TABLES}
    if params.patients and patients is not None:
        texts["patients.csv"] = patients.to_csv(index_label="date")
    texts["about.json"] = json.dumps(about)
    texts["request.json"] = json.dumps(_request(params))
    return {name: text.encode() for name, text in texts.items()}


def folder_for(params: Params) -> Path | None:
    """Where this run was handed a series, if it is the one that these params ask for."""
    if not (folder := run_state.current().orders.series):
        return None
    asked_for = json.loads(Path(folder, "request.json").read_bytes())
    return Path(folder) if asked_for == _request(params) else None


def received(params: Params) -> Series | None:
    if not (folder := folder_for(params)):
        return None
    about = json.loads((folder / "about.json").read_bytes())
    about["notes"] = [Note(**note) for note in about["notes"]]
    for name in _TABLES:
        table = pd.read_csv(folder / f"{name}.csv", index_col="date", parse_dates=True)
        about[name] = table.asfreq("D")
    return Series(**about)


def received_patients(params: Params) -> pd.DataFrame | None:
    """The patients that came with that series."""
    if not (folder := folder_for(params)):
        return None
    table = pd.read_csv(folder / "patients.csv", dtype=str)
    return table.set_index(pd.DatetimeIndex(table.pop("date"))).astype(float)


def _request(params: Params) -> dict[str, Any]:
    request = params.model_dump(
        mode="json", include={"country", "data", "read", "patients", "end", "population"}
    )
    del request["read"]["deaths_file"]  # a worker is not told of it, since it has no such file
    return request
