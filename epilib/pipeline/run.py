"""`epilib run`: check everything, run the notebooks aside, and publish only a run that held."""

import json
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from epilib import run_state, settings
from epilib.data.sources import SOURCES, Unavailable, fetch
from epilib.errors import EpilibError
from epilib.params.catalogue import select
from epilib.pipeline import execution, kernels, notebooks, pages, publishing
from epilib.pipeline.planning import Job, plan
from epilib.pipeline.progress import bars, console
from epilib.pipeline.publishing import Destination
from epilib.pipeline.records import Records, ledger_of, summaries
from epilib.pipeline.template import Template
from epilib.study import ledger
from epilib.writing import write


def run(
    only: Sequence[str],
    overrides: Sequence[Mapping[str, Any]],
    out: Path | None,
    template: Template | None = None,
) -> None:
    """Run notebooks under layers of overrides, of which the last wins."""
    jobs = plan(select(only), overrides, all_wanted=bool(only))
    missing = _missing_inputs(jobs)
    if missing:
        jobs = _with_stand_ins(jobs, missing, all_wanted=bool(only))
    papers_own = all(job.is_papers_own for job in jobs.values())
    Destination.of(out, papers_own, bool(missing)).check({name: {} for name in jobs})
    _announce(jobs)

    with tempfile.TemporaryDirectory(prefix="epilib-") as scratch:
        staged = Path(scratch) / "staged"
        staged.mkdir()
        try:
            records = _execute(jobs, staged, bool(missing), template)
            _refuse_shared_files(records)
            _refuse_failed_claims(records, staged)
            stood_in = {*missing, *(n for r in records.values() for n in r.get("stand_ins", ()))}
            # A notebook may have changed its settings in a later cell, where no plan could see it.
            papers_own &= all(record.get("papers_own", True) for record in records.values())
            destination = Destination.of(out, papers_own, bool(stood_in))
            moved = publishing.publish(staged, records, destination)
        except EpilibError as error:
            kept = _kept_aside(staged, out or settings.output_root() / "results")
            raise EpilibError(f"{error}\nEarlier outputs are untouched{kept}.") from None

    for place, folder in moved.items():
        console.print(f"The earlier results for {place} were moved to {folder}")
    for name, record in records.items():
        for warning in record.get("warnings", ()):
            console.print(f"Warning from {name}: {warning}", style="bold yellow")
    gallery = destination.folder / "README.md"
    console.print(f"{ledger.tally(ledger_of(records))} The gallery is {gallery}")
    if stood_in:
        console.print(_stand_in_notice(stood_in, missing), style="bold yellow")


def _announce(jobs: dict[str, Job]) -> None:
    """Say which notebooks do not run their paper's settings, since the cause may be an old edit."""
    for name, job in jobs.items():
        if job.setting and job.setting.abroad:
            message = f"{name} runs for {job.setting.params.country}."
            if job.setting.place.chosen:
                message += " The notebook shows the values chosen for it."
            console.print(message)
        elif job.setting and not job.setting.is_papers_own:
            unchecked = ", so its claims are not checked" if job.has_claims else ""
            console.print(f"{name} differs from {job.setting.departure()}{unchecked}.")


def _kept_aside(staged: Path, parent: Path) -> str:
    try:
        return f"; what this run made is in {publishing.keep_failed(staged, parent)}"
    except EpilibError:  # that must not hide the first fault
        return ""


def _with_stand_ins(
    jobs: dict[str, Job], missing: dict[str, Unavailable], all_wanted: bool
) -> dict[str, Job]:
    """The jobs that can run without the missing inputs."""
    console.print(_stand_in_notice(missing, missing), style="bold yellow")
    able = {}
    for name, job in jobs.items():
        lacking = missing.keys() & set(job.entry.inputs)
        if job.entry.stand_in or not lacking:
            able[name] = job
        elif all_wanted or not job.is_papers_own:
            raise missing[min(lacking)]
        else:
            console.print(f"{name} is left out: a real country gets no stand-in.")
    return able


def _missing_inputs(jobs: dict[str, Job]) -> dict[str, Unavailable]:
    needed = {name for job in jobs.values() if not job.abroad for name in job.entry.inputs}
    missing = {}
    for name in sorted(needed):
        try:
            fetch(name)
        except Unavailable as error:
            if settings.requires_data():
                raise
            missing[name] = error
    return missing


def _stand_in_notice(names: Iterable[str], missing: Mapping[str, Unavailable]) -> str:
    lines = [
        "STAND-IN RUN: synthetic data replace inputs that are out of reach, and figures/ is left "
        "alone.",
        "For real results, run `epilib fetch DIR` on a machine that is online, or get these files "
        "yourself, and name their folder with --data-dir:",
    ]
    for name in sorted(names):
        why = f" ({missing[name].reason})" if name in missing else ""
        lines.append(f"  {name}{why}: {SOURCES[name].url}")
    return "\n".join(lines)


def _execute(
    jobs: dict[str, Job], staged: Path, offline: bool, template: Template | None
) -> Records:
    """Run as many notebooks at a time as there are cores. None reads another."""
    stopping = threading.Event()
    shared = run_state.current().orders.changed(
        workspace=settings.workspace(), offline=offline or settings.is_offline()
    )
    if len(jobs) >= 3 * settings.cores():  # the notebooks fill the cores, so threads only compete
        shared = shared.changed(jobs=1)

    def one(name: str) -> dict[str, Any]:
        if stopping.is_set():
            return {}
        job, record, began = jobs[name], staged.parent / f"{name}.json", time.monotonic()
        orders = shared.changed(out=staged, record=record)
        bar = progress.add_task(name, total=sum(c.cell_type == "code" for c in job.cells.cells))
        destination = staged / "notebooks" / f"{name}.ipynb"
        try:
            notebook = execution.execute(
                job.cells,
                destination,
                job.parameters,
                orders,
                lambda: progress.advance(bar),
                template=template,
            )
        except BaseException:
            stopping.set()
            raise
        progress.remove_task(bar)
        console.print(f"{name:<30}{time.monotonic() - began:5.0f} s")
        made = json.loads(record.read_bytes()) if record.is_file() else {}
        if job.parameters and job.setting and job.setting.differences and made.get("papers_own"):
            raise EpilibError(
                f"{name} did not use the values that you gave. It needs a cell tagged `parameters` "
                f'with `overrides = {{}}`, and then `Study("{name}", overrides)`.'
            )
        if "place" in made.get("headline", {}):
            page = f"{job.entry.folder}/report.html"
            write(staged / page, pages.report(notebook, made))
            made["items"][page] = "All of this as one web page."
        if not job.is_papers_own:  # the paper's own run must keep the cells of its script
            notebooks.put_warnings_first(notebook, made.get("warnings", ()))
            notebooks.write(notebook, destination)
        return made

    if template:
        template.wait_until_ready()
    with bars() as progress, ThreadPoolExecutor(settings.cores()) as pool:
        futures = {name: pool.submit(one, name) for name in _starting_order(jobs)}
        try:
            running = set(futures.values())
            while running:  # on Windows, a wait without a timeout does not hear Ctrl-C
                done, running = wait(running, timeout=0.2, return_when=FIRST_COMPLETED)
                for future in done:
                    future.result()
        except BaseException:
            stopping.set()
            kernels.kill_all()
            raise
    return {name: futures[name].result() for name in jobs}


def _starting_order(jobs: dict[str, Job]) -> list[str]:
    return sorted(jobs, key=lambda name: settings.cores() > 1 and not jobs[name].entry.slow)


def _refuse_shared_files(records: Records) -> None:
    makers: dict[str, str] = {}
    for name, record in records.items():
        for item in record.get("items", ()):
            if makers.setdefault(item, name) != name:
                raise EpilibError(f"{makers[item]} and {name} both save {item}. Rename one.")


def _refuse_failed_claims(records: Records, staged: Path) -> None:
    failed = ledger_of(records).query("verdict == 'failed'")
    if len(failed):
        for name, content in summaries(records, "notebooks").items():
            write(staged / name, content)
        lines = [
            f"Failed claim ({row.paper}): {row.claim}: got {row.reproduced}; "
            f"published {row.published or 'nothing'}, held to {row.tolerance}."
            for row in failed.itertuples()
        ]
        cause = (
            "If you changed a notebook on purpose, add --edited: the run is then saved as your "
            "own, in results/custom/, and the claims are left unchecked. Otherwise the cause lies "
            "in the claims file, in epilib itself or in the version of a package."
        )
        raise EpilibError("\n".join([*lines, cause]))
