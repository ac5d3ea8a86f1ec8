"""The one way to write files, which loses neither a user's own nor an earlier run's."""

import contextlib
import hashlib
import itertools
import os
import re
import shutil
import tempfile
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from epilib.errors import EpilibError


def write(path: Path, content: bytes | str) -> None:
    """Whoever reads the folder sees the whole file or none of it. Text is written as UTF-8."""
    replace_all({path: content.encode() if isinstance(content, str) else content})


def replace_all(files: Mapping[Path, bytes], remove: Iterable[Path] = ()) -> None:
    """Write these files and remove those, or else leave every one of them as it was."""
    remove = [path for path in remove if path not in files and path.is_file()]
    new = {path: _beside(path, "partial") for path in files}
    old = {path: _beside(path, "earlier") for path in [*files, *remove] if path.is_file()}
    folders = {folder for path in files for folder in path.parents if not folder.exists()}
    changed: list[Path] = []
    try:
        for path, content in files.items():  # first, so that a full disk spoils nothing
            path.parent.mkdir(parents=True, exist_ok=True)
            new[path].write_bytes(content)
        for path, copy in old.items():
            shutil.copy2(path, copy)
        for path in [*files, *remove]:
            if path in files:
                new[path].replace(path)
            else:
                path.unlink()
            changed.append(path)
    except BaseException as error:
        for done in changed:
            if done in old:
                old.pop(done).replace(done)
            else:
                done.unlink()
        if isinstance(error, OSError):
            is_locked = isinstance(error, PermissionError) and not _why_unwritable(path.parent)
            advice = " If it is open in another program, such as Excel, close it and run again."
            reason = f"{error.strerror or error}.{advice if is_locked else ''}"
            raise EpilibError(f"Cannot write {path}: {reason}") from None
        raise
    finally:
        for leftover in [*new.values(), *old.values()]:
            with contextlib.suppress(OSError):
                leftover.unlink()
        _remove_if_empty(folders | {path.parent for path in remove})


def require_writable(folders: Iterable[Path]) -> None:
    """Stop before a run whose results could not be saved."""
    for folder in sorted(set(folders)):
        if reason := _why_unwritable(folder):
            raise EpilibError(
                f"Cannot write to {folder}: {reason}. Make it writable, or choose another folder "
                "with --out."
            )


def _why_unwritable(folder: Path) -> str:
    """Only a try can tell, since permissions say nothing of a read-only disk."""
    nearest = next(path for path in [folder, *folder.absolute().parents] if os.path.lexists(path))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        return error.strerror or str(error)
    return ""


def refuse_foreign(paths: Iterable[Path], ours: Collection[Path]) -> None:
    """Stop if any of these paths is taken by something that is not known to be epilib's."""
    for path in sorted(paths):
        if os.path.lexists(path) and path not in ours:
            raise EpilibError(
                f"The run would overwrite {path}, which epilib has no record of writing. "
                "Move it or its folder away, or choose another folder with --out."
            )


def numbered(folder: Path) -> Iterator[Path]:
    """Names to try for a folder that may be taken: Peru, Peru-2, Peru-3 and so on."""
    yield folder
    for number in itertools.count(2):
        yield folder.with_name(f"{folder.name}-{number}")


def folder_name(place: str) -> str:
    """The name itself where every file system takes it; else what is safe of it, and a hash."""
    safe = re.sub(r"[^\w ,'()-]+", "_", place).encode()[:100].decode(errors="ignore").strip(" _-")
    reserved = re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", safe, re.IGNORECASE)
    if safe == place and not reserved:
        return place
    return f"{safe or 'place'}-{hashlib.sha256(place.encode()).hexdigest()[:6]}"


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, reverse=True):  # the inner ones first
        with contextlib.suppress(OSError):
            folder.rmdir()


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.{suffix}")
