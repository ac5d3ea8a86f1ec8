"""`epilib country`: reports for one place or many, on local cores or a Dask cluster."""

import hashlib
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from epilib import settings
from epilib.data.places import country_code, jhu_countries
from epilib.data.series import load_series, places_in
from epilib.data.sources import Unavailable
from epilib.errors import EpilibError
from epilib.params import load_params
from epilib.params.loading import qualified
from epilib.pipeline import notebooks, workers
from epilib.pipeline.country_task import NOTEBOOK, STUDIES, Outcome, Task, prepare
from epilib.pipeline.progress import bars, console
from epilib.pipeline.publishing import FORMAT, replace_all
from epilib.report import pages
from epilib.report.text import as_csv

_RECEIPT = "run.json"  # written last, so a folder that has one is whole


def run(
    names: Sequence[str],
    layers: Sequence[Mapping[str, Any]],
    out: Path | None,
    scheduler: str | None,
) -> None:
    if not all(map(country_code, names)) and country_code(" ".join(names)):
        raise EpilibError(f'Put quotes round a name of several words: "{" ".join(names)}".')
    overrides = _merged(layers, names)
    params, _ = (load_params(study, overrides) for study in STUDIES)
    notebooks.read(settings.workspace() / "notebooks" / f"{NOTEBOOK}.py")
    everything = list(names) == ["all"]
    if everything:
        names = places_in(params.data, params.read) if params.data else jhu_countries()
    elif not names:
        names = [_only_place(params, "new_country.country" in overrides)]
    if len(names) > 1 and params.population:
        raise EpilibError(
            "One population cannot be right for several places. Run them one at a time."
        )
    out = out or settings.output_root() / "results" / "countries"
    out.mkdir(parents=True, exist_ok=True)

    outcomes: dict[str, Outcome] = {}
    with bars() as progress:
        bar = progress.add_task("Countries", total=len(names))

        def finish(outcome: Outcome, status: str) -> None:
            outcomes[outcome.place] = outcome
            progress.advance(bar)
            if len(names) > 1:
                console.print(
                    f"[{len(outcomes)}/{len(names)}] {outcome.place}: {outcome.reason or status}"
                )

        fingerprints: dict[str, str] = {}

        def to_do() -> Iterator[Task]:
            for name in names:
                try:
                    task = prepare({**overrides, "new_country.country": name})
                except Unavailable:
                    raise
                except EpilibError as error:
                    finish(Outcome(name, str(error)), "")
                    continue
                for note in task.notes if params.data and len(names) == 1 else ():
                    print(f"Note: {note}", file=sys.stderr)
                if headline := _finished(out / folder_name(task.place), task.fingerprint):
                    finish(Outcome(task.place, headline=headline), "already done")
                elif task.place not in fingerprints:
                    fingerprints[task.place] = task.fingerprint
                    yield task

        for outcome in workers.carry_out_all(to_do(), len(names), scheduler):
            finish(_saved(outcome, fingerprints[outcome.place], out), "done")
    _conclude(
        list(outcomes.values()), out, many=len(names) > 1 or everything, strict=not everything
    )


def folder_name(place: str) -> str:
    """The name itself where every file system takes it; else what is safe of it, and a hash."""
    safe = re.sub(r"[^\w ,'()-]+", "_", place).encode()[:100].decode(errors="ignore").strip(" _-")
    reserved = re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", safe, re.IGNORECASE)
    if safe == place and not reserved:
        return place
    return f"{safe or 'place'}-{hashlib.sha256(place.encode()).hexdigest()[:6]}"


def _merged(layers: Sequence[Mapping[str, Any]], names: Sequence[str]) -> dict[str, Any]:
    overrides: dict[str, Any] = {}
    for layer in (qualified(layer, STUDIES) for layer in layers):
        theirs = layer.get("new_country.country")
        if theirs and any(_identity(name) != _identity(theirs) for name in names):
            layer.pop("new_country.population", None)  # it is another place's
        overrides |= layer
    return overrides


def _identity(name: str) -> str:
    return country_code(name) or name


def _only_place(params: Any, named: bool) -> str:
    if named:
        return params.country
    if not params.data:
        raise EpilibError("Name a country, or `all`, or give a file of your own with --data.")
    return load_series(params.data, None, params.read).place


def _finished(folder: Path, fingerprint: str) -> dict[str, Any] | None:
    """The headline of a whole earlier run on the same inputs, if there is one."""
    try:
        receipt = json.loads((folder / _RECEIPT).read_bytes())
        whole = all((folder / name).is_file() for name in receipt["files"])
        return receipt["headline"] if whole and receipt["fingerprint"] == fingerprint else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _saved(outcome: Outcome, fingerprint: str, out: Path) -> Outcome:
    """Write a place's files, and keep only what the index needs."""
    folder, files, reason = out / folder_name(outcome.place), outcome.files, outcome.reason
    if not reason:
        receipt = {
            "format": FORMAT,
            "fingerprint": fingerprint,
            "files": list(files),
            "headline": outcome.headline,
        }
        files = files | {_RECEIPT: json.dumps(receipt, indent=1).encode()}
    elif files:
        reason += f" The notebook is in {folder / 'failed'}."
    _write(folder, files)
    return Outcome(outcome.place, reason, headline=outcome.headline)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    replace_all({folder / name: content for name, content in files.items()})


def _conclude(outcomes: Iterable[Outcome], out: Path, many: bool, strict: bool) -> None:
    rows = [
        {
            "place": o.place,
            **o.headline,
            "folder": "" if o.reason else folder_name(o.place),
            "reason": o.reason,
        }
        for o in outcomes
    ]
    table = pd.DataFrame(rows).sort_values("place", ignore_index=True)
    table = table[[*table.columns.drop(["folder", "reason"]), "folder", "reason"]]
    failed = table[table.reason != ""]
    if many:
        _write(
            out,
            {
                "index.csv": as_csv(table, "%.12g").encode(),
                "index.html": pages.index(table).encode(),
            },
        )
        console.print(
            f"{len(table) - len(failed)} of {len(table)} have a report. Open {out / 'index.html'}"
        )
        if len(failed) == len(table) or (strict and len(failed)):
            raise EpilibError(f"No report for {', '.join(failed.place[:10])}. The index says why.")
    elif len(failed):
        raise EpilibError(failed.reason[0])
    else:
        console.print(f"Open {out / table.folder[0] / 'report.html'}")
