"""Pinned input files: found in the mirror or the cache, else downloaded, and always checked."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import yaml

from epilib import settings
from epilib.errors import EpilibError, unknown

TIMEOUT_SECONDS = 10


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

    def fault(self, path: Path) -> str | None:
        """What keeps this file from being the pinned one, if anything does."""
        content = path.read_bytes()
        checksum = hashlib.sha256(content).hexdigest()
        if checksum == self.sha256:
            return None
        if content.lstrip()[:15].lower().startswith((b"<!doctype html", b"<html")):
            return "is a web page, not the data file"
        if len(content) < self.size:
            return (
                f"is truncated: {len(content):,} of {self.size:,} bytes, so its checksum is wrong"
            )
        return f"has the wrong checksum: sha256 {checksum[:12]}…, not {self.sha256[:12]}…"


SOURCES = {
    name: Source(**fields)
    for name, fields in yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes()).items()
}

# What this process has read, by checksum, for the manifest.
files_read: dict[str, str] = {}
_unreachable: set[str] = set()  # so that a dead network costs one time-out, not one for each file


def fetch(name: str) -> Path:
    """The path of a pinned file whose checksum holds."""
    if name not in SOURCES:
        raise unknown("input file", name, SOURCES)
    path = _mirrored(name) or _cached(name)
    files_read[name] = SOURCES[name].sha256
    return path


def _mirrored(name: str) -> Path | None:
    if not (folder := os.environ.get("EPILIB_DATA")):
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
    if urlsplit(SOURCES[name].url).netloc in _unreachable:
        raise Unavailable(name, "its server cannot be reached")
    if settings.switch("EPILIB_OFFLINE"):
        damage = f" (the cached copy {fault})" if path.is_file() else ""
        raise Unavailable(name, f"downloads are switched off{damage}")
    _download(name, path)
    return path


def _download(name: str, path: Path) -> None:
    import pooch  # only a download pays for these imports
    import requests

    source = SOURCES[name]

    def refuse(fault: str) -> EpilibError:
        return EpilibError(
            f"The download of {name} {fault}, and was not kept. "
            f"Try again, or get {source.url} and name its folder with --data-dir."
        )

    def download_and_check(url: str, partial: str, _: object) -> None:
        pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)(url, partial, None)
        if fault := source.fault(Path(partial)):
            raise refuse(fault)

    pooch.get_logger().setLevel("WARNING")
    try:
        pooch.retrieve(source.url, source.sha256, name, path.parent, downloader=download_and_check)
    except requests.exceptions.ChunkedEncodingError:
        raise refuse("is truncated: the connection broke") from None
    except requests.HTTPError as error:
        raise Unavailable(name, f"its server answered {error.response.status_code}") from None
    except requests.RequestException:
        _unreachable.add(urlsplit(source.url).netloc)
        raise Unavailable(name, "its server cannot be reached") from None
