"""Whole commands, today's beside the last release's: run_all.py, and a country's report."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import psutil

from benchmarks.release import RELEASES, extract
from benchmarks.timing import best_times
from epilib.data.sources import SOURCES, fetch

RELEASE = [*RELEASES.values()][-1]


def cold_run() -> dict[str, Any]:
    """Two runs of each, with an empty compile cache. Without the release, only today's.

    Today's come first and last, so that a machine that speeds up or slows down favours neither.
    """
    [data] = {fetch(name).parent for name in SOURCES}
    first = _measure(Path.cwd(), data)
    with tempfile.TemporaryDirectory() as folder:
        if not extract(RELEASE, Path(folder)):
            return first
        release = pd.DataFrame([_measure(Path(folder), data) for _ in range(2)]).mean()
    today = pd.DataFrame([first, _measure(Path.cwd(), data)]).mean()
    return {**today, **(today / release).add_suffix(f", against {RELEASE}")}


def one_country() -> dict[str, Any]:
    """`epilib country` for the whole of a series and for its first months, once it has compiled."""
    [data] = {fetch(name).parent for name in SOURCES}
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        if not extract(RELEASE, Path(folder)):
            return {"skipped": f"{RELEASE} is not in git history"}
        for arguments in ["Portugal"], ["Germany", "--end", "2020-10-24"]:
            checkouts = {"today": Path.cwd(), "release": Path(folder)}
            runs = {k: partial(_report, path, data, arguments) for k, path in checkouts.items()}
            times = best_times(runs, 5, time.perf_counter)
            found[f"seconds for {arguments[0]}"] = times["today"]
            found[f"time for {arguments[0]}, against {RELEASE}"] = times["today"] / times["release"]
    return found


def _report(checkout: Path, data: Path, arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as out:
        options = ["--data-dir", str(data), "--out", out]
        command = [sys.executable, "-m", "epilib", "country", *arguments, *options]
        environment = os.environ | {"PYTHONPATH": str(checkout)}
        subprocess.run(command, cwd=checkout, env=environment, stdout=sys.stderr, check=True)


def _measure(checkout: Path, data: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "run_all.py", "--data-dir", data, "--out", f"{scratch}/out"]
        environment = os.environ | {"EPILIB_CACHE": scratch, "PYTHONPATH": str(checkout)}
        began, used, peak = time.perf_counter(), _processor_seconds(), 0
        run = psutil.Popen(command, cwd=checkout, env=environment, stdout=sys.stderr)
        while run.poll() is None:
            with suppress(psutil.Error):  # a kernel can end while it is being counted
                peak = max(peak, sum(map(_memory, [run, *run.children(True)])))
            time.sleep(0.5)
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, command)
        return {
            "minutes on two cores": (time.perf_counter() - began) / 60,
            "minutes of processor time": (_processor_seconds() - used) / 60,
            "peak memory of all processes (MB)": peak / 1e6,
        }


def _memory(process: psutil.Process) -> int:
    """Where the system can tell, a page that processes share is divided among them."""
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.rss)


def _processor_seconds() -> float:
    """Those of all the child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
