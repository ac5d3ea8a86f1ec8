"""`epilib run`: check everything, run the notebooks aside, and publish only a run that held."""

import json
import shutil
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from epilib import settings
from epilib.data.places import country_code, find_place
from epilib.data.sources import SOURCES, Unavailable, fetch
from epilib.errors import EpilibError
from epilib.params import load_params
from epilib.params.catalogue import Entry, select
from epilib.params.loading import qualified, shipped_params
from epilib.pipeline import execution, notebooks, publishing
from epilib.pipeline.progress import bars, console
from epilib.report import pages
from epilib.report.claims import claims_of


@dataclass(frozen=True)
class Job:
    entry: Entry
    cells: NotebookNode
    overrides: dict[str, Any]
    abroad: bool  # pointed at another country than the paper's


def run(only: Sequence[str], overrides: Sequence[Mapping[str, Any]], out: Path | None) -> None:
    """Run notebooks under layers of overrides, of which the last wins."""
    jobs = plan(select(only), overrides)
    root = settings.output_root()
    changed = any(job.overrides for job in jobs.values())
    if out and out.resolve() == (root / "figures").resolve():
        raise EpilibError("figures/ is kept for default runs on real data. Choose another --out.")
    publishing.earlier_records(out or root / ("results/custom" if changed else "figures"))

    missing = _missing_inputs(jobs)
    if missing:
        console.print(_stand_in_notice(missing), style="bold yellow")
        for name, job in list(jobs.items()):
            if not job.entry.stand_in and (lacking := missing.keys() & set(job.entry.inputs)):
                if only or job.overrides:
                    raise missing[min(lacking)]
                console.print(f"{name} is left out: a real country gets no stand-in.")
                del jobs[name]

    with tempfile.TemporaryDirectory(prefix="epilib-") as scratch:
        staged = Path(scratch) / "staged"
        staged.mkdir()
        aside = (out or root / "results") / "failed"
        try:
            records = _execute(jobs, staged, offline=bool(missing))
            _refuse_failed_claims(records, staged)
        except EpilibError as error:
            shutil.copytree(staged, aside, dirs_exist_ok=True)
            kept = f"Earlier outputs are untouched; what this run made is in {aside}."
            raise EpilibError(f"{error}\n{kept}") from None
        stood_in = {name for record in records.values() for name in record.get("stand_ins", ())}
        if out or changed or missing or stood_in:
            folder = out or root / "results" / ("stand-in" if missing or stood_in else "custom")
            publishing.publish(staged, records, folder, folder / "notebooks")
        else:
            folder = root / "figures"
            ours = settings.workspace() == root  # else the notebooks belong to an installed package
            publishing.publish(staged, records, folder, (root if ours else folder) / "notebooks")
    console.print(f"{publishing.tally(records)}. The gallery is {folder / 'README.md'}")
    if missing or stood_in:
        console.print(_stand_in_notice({*missing, *stood_in}), style="bold yellow")


def plan(entries: dict[str, Entry], layers: Sequence[Mapping[str, Any]]) -> dict[str, Job]:
    """Refuse whatever can be refused before a kernel starts."""
    in_use = sorted({study for entry in entries.values() for study in entry.params})
    overrides: dict[str, Any] = {}
    for layer in (qualified(layer, in_use) for layer in layers):
        if layer and not (studies := {key.split(".")[0] for key in layer}) & set(in_use):
            raise EpilibError(
                f"No selected notebook reads params/{min(studies)}.yaml. Check --only."
            )
        overrides |= layer
    params = {
        s: load_params(s, overrides) for s in {*in_use, *(k.split(".")[0] for k in overrides)}
    }
    changed = [study for study in in_use if params[study] != load_params(study)]
    abroad = [s for s in in_use if params[s].country != shipped_params(s).country]
    for study in abroad:
        own_data = getattr(params[study], "data", None) or (
            study == "ita" and params[study].files.ages
        )
        if not (own_data or country_code(params[study].country)):
            find_place(params[study].country)
    jobs = {}
    for name, entry in entries.items():
        claims_of(name, entry.folder)
        cells = notebooks.read(settings.workspace() / "notebooks" / f"{name}.py")
        if is_abroad := bool(entry.params) and entry.params[0] in abroad:
            notebooks.without_paper_cells(cells)
        studies = set(entry.params) & set(changed)
        own = {key: value for key, value in overrides.items() if key.split(".")[0] in studies}
        jobs[name] = Job(entry, cells, own, is_abroad)
    return jobs


def _missing_inputs(jobs: dict[str, Job]) -> dict[str, Unavailable]:
    missing = {}
    for name in sorted(
        {name for job in jobs.values() if not job.abroad for name in job.entry.inputs}
    ):
        try:
            fetch(name)
        except Unavailable as error:
            if settings.switch("EPILIB_REQUIRE_DATA"):
                raise
            missing[name] = error
    return missing


def _stand_in_notice(names: Any) -> str:
    listed = "".join(f"\n  {name}: {SOURCES[name].url}" for name in sorted(names))
    return (
        "STAND-IN RUN: synthetic data replace inputs that are out of reach, and figures/ is left "
        f"alone.\nFor real results, get these files and name their folder with --data-dir:{listed}"
    )


def _execute(jobs: dict[str, Job], staged: Path, offline: bool) -> publishing.Records:
    """Start the notebooks in order, as many at a time as there are cores. None reads another."""
    stopping = threading.Event()

    def one(name: str) -> dict[str, Any]:
        if stopping.is_set():
            return {}
        job, record, began = jobs[name], staged.parent / f"{name}.json", time.monotonic()
        environment = {
            "EPILIB_WORKSPACE": str(settings.workspace()),
            "EPILIB_OUT": str(staged),
            "EPILIB_RECORD": str(record),
        } | ({"EPILIB_OFFLINE": "1"} if offline else {})
        bar = progress.add_task(name, total=sum(c.cell_type == "code" for c in job.cells.cells))
        parameters = {"overrides": job.overrides} if job.overrides else {}
        destination = staged / "notebooks" / f"{name}.ipynb"
        try:
            notebook = execution.execute(
                job.cells, destination, parameters, environment, lambda: progress.advance(bar)
            )
        except BaseException:
            stopping.set()
            raise
        progress.remove_task(bar)
        console.print(f"{name:<30}{time.monotonic() - began:5.0f} s")
        made = json.loads(record.read_bytes()) if record.is_file() else {}
        if place := made.get("headline", {}).get("place"):
            page = f"{job.entry.folder}/report.html"
            (staged / page).write_text(pages.report(notebook, place), encoding="utf-8")
            made["items"][page] = "All of this as one web page."
        return made

    with bars() as progress, ThreadPoolExecutor(settings.cores()) as pool:
        futures = {name: pool.submit(one, name) for name in jobs}
        try:
            for future in as_completed(futures.values()):
                future.result()
        except BaseException:
            stopping.set()
            execution.kill_kernels()
            raise
    return {name: future.result() for name, future in futures.items()}


def _refuse_failed_claims(records: publishing.Records, staged: Path) -> None:
    failed = publishing.ledger(records).query("verdict == 'failed'")
    if len(failed):
        publishing.summarise(staged, records, "notebooks")
        lines = [
            f"Failed claim ({row.paper}): {row.claim}: got {row.reproduced}; "
            f"published {row.published}, held to {row.tolerance}."
            for row in failed.itertuples()
        ]
        raise EpilibError("\n".join(lines))
