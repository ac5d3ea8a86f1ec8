"""One country's run as bytes in and bytes out, so that a worker needs no shared disk."""

import hashlib
import json
import pickle
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml

from epilib import settings
from epilib.data.series import Note
from epilib.params import load_params
from epilib.pipeline import execution, notebooks
from epilib.report import pages
from epilib.studies.country import HANDED_OVER, series_for

NOTEBOOK = "12_new_country"
STUDIES = ("new_country", "ita")
_NEEDED = [
    f"notebooks/{NOTEBOOK}.py",
    "params/notebooks.yaml",
    *(f"params/{s}.yaml" for s in STUDIES),
]


@dataclass(frozen=True)
class Task:
    place: str
    overrides: dict[str, Any]
    files: dict[str, bytes]  # a small workspace, with the series in it
    resolved: str  # params.yaml
    fingerprint: str  # of everything that the result depends on
    notes: list[Note]


@dataclass(frozen=True)
class Outcome:
    place: str
    reason: str = ""  # why there is no report
    files: dict[str, bytes] = field(default_factory=dict)
    headline: dict[str, Any] = field(default_factory=dict)


def prepare(overrides: Mapping[str, Any]) -> Task:
    """Read the data and the params here, where the files are."""
    params, ita = (load_params(study, overrides) for study in STUDIES)
    series = series_for(params)
    files = {name: (settings.workspace() / name).read_bytes() for name in _NEEDED}
    sent = dict(overrides)
    for key, path in ita.files:
        if path:
            files[f"{key}.csv"], sent[f"ita.files.{key}"] = path.read_bytes(), f"{key}.csv"
    own = params.model_dump(mode="json") | {"population": series.population}
    own["data"] = params.data and str(params.data.absolute())
    resolved = yaml.safe_dump(
        {"new_country": own, "ita": ita.model_dump(mode="json")},
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
    )
    inputs = [version("epilib"), resolved, series.reported.to_csv(), series.counts.to_csv()]
    fingerprint = hashlib.sha256(b"".join([*map(str.encode, inputs), *files.values()])).hexdigest()
    return Task(
        series.place,
        sent,
        files | {"series.pickle": pickle.dumps(series)},
        resolved,
        fingerprint,
        series.notes,
    )


def carry_out(task: Task, cores: int) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="epilib-") as scratch:
        root = Path(scratch)
        for name, content in task.files.items():
            (root / name).parent.mkdir(exist_ok=True)
            (root / name).write_bytes(content)
        executed, record = root / f"{NOTEBOOK}.ipynb", root / "record.json"
        paths = {
            "EPILIB_WORKSPACE": root,
            "EPILIB_OUT": root,
            "EPILIB_RECORD": record,
            HANDED_OVER: root / "series.pickle",
        }
        environment = {name: str(value) for name, value in (paths | {"EPILIB_JOBS": cores}).items()}
        cells = notebooks.read(root / _NEEDED[0])
        try:
            notebook = execution.execute(
                cells, executed, {"overrides": task.overrides}, environment, cwd=root
            )
        except execution.NotebookFailed as error:
            return Outcome(
                task.place, str(error), {f"failed/{executed.name}": executed.read_bytes()}
            )
        files = {path.name: path.read_bytes() for path in [executed, *sorted(root.glob("*/*.csv"))]}
        files |= {
            "report.html": pages.report(notebook, task.place).encode(),
            "params.yaml": task.resolved.encode(),
        }
        return Outcome(
            task.place, files=files, headline=json.loads(record.read_bytes())["headline"]
        )
