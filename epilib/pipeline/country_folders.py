"""The folder of country reports: each place's files with their receipt, and the index of all."""

import hashlib
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from epilib.errors import EpilibError
from epilib.pipeline import pages
from epilib.pipeline.country_task import Outcome
from epilib.pipeline.links import notebook_at
from epilib.pipeline.records import FORMAT
from epilib.report.text import as_csv
from epilib.writing import folder_name, refuse_foreign, replace_all

_RECEIPT = "run.json"
_INDEX = ("index.csv", "index.html")


def finished(folder: Path, fingerprint: str) -> dict[str, Any] | None:
    """The headline of an earlier run on the same inputs and code, if its files are untouched."""
    receipt = _receipt(folder)
    if receipt.get("fingerprint") == fingerprint:
        with suppress(OSError, KeyError):
            checksums = {name: _checksum((folder / name).read_bytes()) for name in receipt["files"]}
            return receipt["headline"] if checksums == receipt["checksums"] else None
    return None


def save(outcome: Outcome, fingerprint: str, out: Path) -> Outcome:
    """Write all of a place's files or none, and keep only what the index needs."""
    folder, files, reason = out / folder_name(outcome.place), outcome.files, outcome.reason
    files = files | {n: notebook_at(files[n], folder / n) for n in files if n.endswith(".ipynb")}
    earlier: list[Path] = []
    if not reason:
        receipt = {
            "format": FORMAT,
            "fingerprint": fingerprint,
            "files": list(files),
            "checksums": {name: _checksum(content) for name, content in files.items()},
            "headline": outcome.headline,
        }
        files = files | {_RECEIPT: json.dumps(receipt, indent=1).encode()}
        earlier = [folder / Path(name).name for name in _receipt(folder).get("files", ())]
    targets = {folder / name: content for name, content in files.items()}
    try:
        refuse_foreign(targets, [path for path in targets if _is_ours(path, folder)])
        replace_all(targets, remove=earlier)
    except EpilibError as error:
        return Outcome(outcome.place, f"{reason} {error}".strip())
    if reason and files:
        reason += f" The notebook is in {folder / 'failed'}."
    return Outcome(outcome.place, reason, headline=outcome.headline)


def refuse_foreign_index(out: Path) -> None:
    refuse_foreign([out / name for name in _INDEX], _our_index(out))


def refresh_index(out: Path) -> None:
    """After one place's run: list it with the others, unless the index is somebody else's."""
    present = [out / name for name in _INDEX if (out / name).exists()]
    if present == _our_index(out) and (present or len(_reports(out)) > 1):
        write_index(out, [])


def write_index(out: Path, outcomes: Iterable[Outcome]) -> None:
    """List every report in the folder, and each place for which the last try failed."""
    refuse_foreign_index(out)
    rows = _reports(out)
    reasons = {place: why for place, why in _earlier_reasons(out).items() if place not in rows}
    reasons |= {outcome.place: outcome.reason for outcome in outcomes}
    for place, reason in reasons.items():
        rows.setdefault(place, {"place": place, "folder": ""})["reason"] = reason
    table = pd.DataFrame([{"reason": "", **rows[place]} for place in sorted(rows)])
    table = table[[*table.columns.drop(["folder", "reason"]), "folder", "reason"]]
    content = as_csv(table, "%.12g"), pages.index(table)
    replace_all({out / name: text.encode() for name, text in zip(_INDEX, content, strict=True)})


def _reports(out: Path) -> dict[str, dict[str, Any]]:
    """By place, the headline and the folder of each report."""
    rows: dict[str, dict[str, Any]] = {}
    for page in sorted(out.glob("*/report.html")):
        if _is_signed(page):
            folder = page.parent.name
            headline = {"place": folder, **_receipt(page.parent).get("headline", {})}
            # A report that was moved aside keeps its place's name, so its folder's tells it apart.
            if folder_name(headline["place"]) != folder:
                headline["place"] = folder
            if _holds(page, b'<p class="caution">'):
                headline["caution"] = "the counts may be far off: see the report"
            rows[headline["place"]] = headline | {"folder": folder}
    return rows


def _earlier_reasons(out: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, KeyError):
        table = pd.read_csv(out / "index.csv", dtype=str, keep_default_na=False)
        places = table["place"].str.replace(r"^'(?=\s*[=+@-])", "", regex=True)  # see as_csv
        return {place: why for place, why in zip(places, table["reason"], strict=True) if why}
    return {}


def _receipt(folder: Path) -> dict[str, Any]:
    """What run.json says, or nothing if it is absent, damaged or not ours."""
    with suppress(OSError, ValueError):
        match receipt := json.loads((folder / _RECEIPT).read_bytes()):
            case {"fingerprint": str(), "files": list(), "headline": dict()}:
                return receipt
    return {}


def _is_ours(path: Path, folder: Path) -> bool:
    if path.parent != folder:  # the notebook of a failed run
        return _holds(path, b"injected-parameters")
    if receipt := _receipt(folder):
        return path.name in [*receipt["files"], _RECEIPT]
    return _is_signed(folder / "report.html")  # a report that has lost its receipt


def _our_index(out: Path) -> list[Path]:
    table, page = (out / name for name in _INDEX)
    ours = {table: _holds(table, rb"\Aplace,(.*,)?folder,reason\r?\n"), page: _is_signed(page)}
    return [path for path in ours if ours[path]]


def _is_signed(page: Path) -> bool:
    return _holds(page, re.escape(pages.SIGNATURE).encode())


def _holds(path: Path, pattern: bytes) -> bool:
    return path.is_file() and bool(re.search(pattern, path.read_bytes()))


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
