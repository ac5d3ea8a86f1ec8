"""Pinned input files: found in the mirror or the cache, else downloaded, and always checked."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import yaml

from epilib import run_state, settings
from epilib.errors import EpilibError, unknown
from epilib.writing import write


class Unavailable(EpilibError):
    """An input file that is neither on this machine nor within reach."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(
            f"{name} is not on this machine and {reason}. "
            f"Get it from {SOURCES[name].url} and name its folder with --data-dir."
        )
        self.name, self.reason = name, reason

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (self.name, self.reason)


@dataclass(frozen=True)
class Source:
    content: str
    credit: str
    licence: str
    url: str
    sha256: str
    size: int
    other_urls: Sequence[str] = ()  # tried in turn if `url` fails, under the same checksum

    def fault(self, path: Path) -> str | None:
        """What keeps this file from being the pinned one, if anything does."""
        return self.fault_of(path.read_bytes())

    def fault_of(self, content: bytes) -> str | None:
        checksum = hashlib.sha256(content).hexdigest()
        if checksum == self.sha256 or self._differs_only_in_line_ends(content):
            return None
        if content.lstrip()[:15].lower().startswith((b"<!doctype html", b"<html")):
            return "is a web page, not the data file"
        if len(content) < self.size:
            return (
                f"is truncated: {len(content):,} of {self.size:,} bytes, so its checksum is wrong"
            )
        return f"has the wrong checksum: sha256 {checksum[:12]}…, not {self.sha256[:12]}…"

    def _differs_only_in_line_ends(self, content: bytes) -> bool:
        """Copies of one CSV file end their lines in either way, and both read alike."""
        plain = content.replace(b"\r\n", b"\n")
        forms = (plain, plain.replace(b"\n", b"\r\n")) if self.url.endswith(".csv") else ()
        return any(hashlib.sha256(form).hexdigest() == self.sha256 for form in forms)


SOURCES = {
    name: Source(**fields)
    for name, fields in yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes()).items()
}


def fetch(name: str) -> Path:
    """The path of a pinned file whose checksum holds."""
    if name not in SOURCES:
        raise unknown("input file", name, SOURCES)
    path = _mirrored(name) or _cached(name)
    run_state.current().files_read[name] = SOURCES[name].sha256
    return path


def fetch_all(folder: Path) -> None:
    """Put every input file in a folder that --data-dir can name. What is there already stays."""
    faults = []
    for name, source in SOURCES.items():
        path = folder / name
        try:
            if not path.exists():
                write(path, fetch(name).read_bytes())
            elif fault := source.fault(path):
                faults.append(f"{path} {fault}. Move it away to have it fetched again.")
        except EpilibError as error:
            faults.append(str(error))
    if faults:
        summary = f"{folder} lacks {len(faults)} of the {len(SOURCES)} input files."
        raise EpilibError("\n".join([summary, *faults]))


def _mirrored(name: str) -> Path | None:
    if not (folder := settings.data_folder()):
        return None
    if not Path(folder).is_dir():
        raise EpilibError(
            f"The data folder {folder} does not exist. Check --data-dir or EPILIB_DATA."
        )
    path = Path(folder) / name
    if not path.is_file():
        return None
    if fault := SOURCES[name].fault(path):
        raise EpilibError(f"{path} {fault}. Replace it with {SOURCES[name].url}")
    return path


def _cached(name: str) -> Path:
    path = settings.cache_folder("data") / name
    fault = SOURCES[name].fault(path) if path.is_file() else "is absent"
    if not fault:
        return path
    if settings.is_offline():
        damage = f" (the cached copy {fault})" if path.is_file() else ""
        raise Unavailable(name, f"downloads are switched off{damage}")
    write(path, _downloaded(name))
    return path


def _downloaded(name: str) -> bytes:
    """The file's content, from the first of its addresses that has it."""
    from epilib.data import downloads  # only a download pays for importing requests

    source = SOURCES[name]
    failures, wrong_content = [], None
    for address in (source.url, *source.other_urls):
        try:
            content = downloads.get(address)
        except downloads.Failed as failure:
            failures.append(str(failure))
            continue
        if not (fault := source.fault_of(content)):
            return content
        wrong_content = f"The download of {name} from {address} {fault}, and was not kept."
    if wrong_content:
        raise EpilibError(
            f"{wrong_content} Try again, or get {source.url} and name its folder with --data-dir."
        )
    raise Unavailable(name, "; ".join(dict.fromkeys(failures)))
