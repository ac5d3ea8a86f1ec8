"""Use today's epilib on what a user of each release has: notebooks, params and result folders.

`python .ci/released.py` does all of it, and `python .ci/released.py 04 06` only those notebooks.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.release import CHECKOUT, RELEASES, extract


def epilib(code: Path, folder: Path, *arguments: object) -> None:
    """Run the command in a folder, with the copy of epilib that lies under `code`."""
    command = [sys.executable, "-m", "epilib", *map(str, arguments)]
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(code)}, check=True)


def require(holds: object, fault: str) -> None:
    if not holds:
        sys.exit(f"A promise to users is broken: {fault}.")


def require_whole(stored: Path, now: Path) -> None:
    """Every stored file still has its like, with the same columns or keys and perhaps more."""
    for path in stored.rglob("*.*"):
        name = path.relative_to(stored)
        require((now / name).is_file(), f"{name} is gone")
        require(fields(path) <= fields(now / name), f"{name} lost columns or keys")


def fields(path: Path) -> set[str]:
    if path.suffix == ".csv":
        return set(pd.read_csv(path, nrows=0))
    return set(json.loads(path.read_bytes())) if path.suffix == ".json" else set()


def require_same_verdicts(stored: Path, now: Path) -> None:
    columns = ["paper", "claim", "published", "verdict"]
    before, after = (pd.read_csv(folder / "ledger.csv")[columns] for folder in (stored, now))
    require(before.equals(after), f"the ledger in {now.name}/ changed")


def notebooks_still_run(release: Path, study: Path, only: list[str]) -> None:
    """In a folder of the released notebooks, params and figures, as its user would rerun them."""
    for folder in ("notebooks", "params", "figures"):
        shutil.copytree(release / folder, study / folder)
    epilib(CHECKOUT, study, "run", "--require-data", *(["--only", *only] if only else []))
    require(not (study / "results").exists(), "its params do not count as the papers' settings")
    require_whole(release / "figures", study / "figures")
    require_same_verdicts(release / "figures", study / "figures")


def examples_still_run(release: Path, home: Path) -> None:
    """The released params files of other countries, on today's notebooks."""
    for example in sorted(release.glob("params/examples/*.yaml")):
        todays = CHECKOUT / example.relative_to(release)
        if todays.is_file() and todays.read_bytes() == example.read_bytes():
            continue  # .ci/run has run it already
        if numbers := re.findall(r"_(\d\d)", example.stem):
            command = ["run", "--only", *numbers]
        else:  # the settings of a report, with its counts beside them
            command = ["country", "--data", example.with_suffix(".csv")]
        epilib(CHECKOUT, home, *command, "--params", example, "--out", example.stem)


def reports_still_open(release: Path, study: Path, home: Path) -> None:
    """A folder of reports that the release wrote is added to, and a report is made again."""
    stored, reports = home / "stored", home / "reports"
    epilib(release, home, "country", "Chile", "--end", "2020-12-31", "--out", stored)
    shutil.copytree(stored, reports)
    epilib(CHECKOUT, study, "country", "Peru", "--end", "2020-12-31", "--out", reports)
    require("Chile" in (reports / "index.html").read_text("utf-8"), "the index lost a report")
    epilib(CHECKOUT, home, "country", "--params", stored / "Chile/params.yaml", "--out", reports)
    require_whole(stored, reports)


def check(commit: str, only: list[str]) -> None:
    print(f"-- What was made with {commit}", flush=True)
    with tempfile.TemporaryDirectory(prefix="epilib-") as scratch:
        release, study, home = (Path(scratch) / name for name in ("release", "study", "home"))
        if not extract(commit, release):
            sys.exit(f"This check needs {commit} in git history.")
        present = [number for number in only if any(release.glob(f"notebooks/{number}_*"))]
        if present or not only:
            notebooks_still_run(release, study, present)
        if not only:
            home.mkdir()
            examples_still_run(release, home)
            reports_still_open(release, study, home)
    print(f"What was made with {commit} still works.")


if __name__ == "__main__":
    for released in RELEASES.values():
        check(released, only=sys.argv[1:])
