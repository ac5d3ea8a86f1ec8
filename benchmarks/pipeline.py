"""The whole of run_all.py with an empty compile cache, written to a scratch folder."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from typing import Any

import psutil

from epilib.data.sources import SOURCES, fetch


def cold_run() -> dict[str, Any]:
    [data] = {fetch(name).parent for name in SOURCES}
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "run_all.py", "--data-dir", data, "--out", f"{scratch}/out"]
        began, peak = time.perf_counter(), 0
        run = psutil.Popen(command, env=os.environ | {"EPILIB_CACHE": scratch}, stdout=sys.stderr)
        while run.poll() is None:
            with suppress(psutil.Error):  # a kernel can end while it is being counted
                peak = max(peak, sum(p.memory_info().rss for p in [run, *run.children(True)]))
            time.sleep(0.1)
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, command)
        minutes = (time.perf_counter() - began) / 60
    return {"minutes on two cores": minutes, "peak memory of all its processes (MB)": peak / 1e6}
