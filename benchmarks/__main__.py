"""Run each benchmark in a process of its own, print the results and save them."""

import argparse
import importlib
import json
import os
import platform
import subprocess
import sys
from pathlib import Path

# By name: the module, its function, and the cores that it may use.
BENCHMARKS = {
    "batch": ("ensembles", "batch", 1),
    "ages": ("ensembles", "ages", 1),
    "single": ("ensembles", "single", 1),
    "stochastic": ("stochastic", "against_epydemix", 1),
    "two_cores": ("ensembles", "two_cores", 2),
    "fit": ("fit", "whole_fit", 1),
    "coverage": ("coverage", "of_intervals", 1),
    "microregions": ("spatial", "brazil", 1),
    "scaling": ("spatial", "scaling", 1),
    "country": ("pipeline", "one_country", 2),
    "pipeline": ("pipeline", "cold_run", 2),
}


def measure(name: str) -> dict[str, object]:
    module, function, cores = BENCHMARKS[name]
    if hasattr(os, "sched_setaffinity"):  # binds the peers' threads too
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    os.environ.update(EPILIB_JOBS=str(cores), OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    return getattr(importlib.import_module(f"benchmarks.{module}"), function)()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)} (default: all)")
    parser.add_argument("--inside", choices=BENCHMARKS, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.inside:
        print(json.dumps(measure(options.inside)))
        return
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {min(unknown)}")

    results: dict[str, object] = {"machine": f"{platform.machine()}, {os.cpu_count()} cores"}
    for name in options.names or BENCHMARKS:
        command = [sys.executable, "-m", "benchmarks", "--inside", name]
        results[name] = found = json.loads(subprocess.check_output(command))
        print(name)
        for key, value in found.items():
            print(
                f"  {key:<52}{value:.4g}" if isinstance(value, float) else f"  {key:<52}{value}",
                flush=True,
            )
    Path("results").mkdir(exist_ok=True)
    Path("results/benchmarks.json").write_text(json.dumps(results, indent=1) + "\n")


main()
