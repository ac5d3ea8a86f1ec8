"""Compile a module with Numba once, and keep it in the user's cache under a hash of its text."""

import hashlib
import importlib.util
import shutil
import sys
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from epilib import settings
from epilib.writing import write

# The engine's files that are compiled, each with those from which it takes compiled code.
_HELPERS = {
    "integrator": ("endings", "lanes", "tableau"),
    "sampler": ("endings", "lanes", "draws", "jumps"),
    "levelling": ("lanes",),
}


@cache
def load(source: str) -> Any:
    """The object named `compiled` in a module of this text."""
    folder = _folder(source)
    name = folder.name
    file, seal = folder / f"{name}.py", folder / "seal"
    with FileLock(folder.with_suffix(".lock")):
        # Damaged machine code can crash the process, so it is checked before it is loaded.
        if not seal.is_file() or seal.read_bytes() != _checksum(folder):
            shutil.rmtree(folder, ignore_errors=True)
            write(file, source)
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        exec(compile(source, file, "exec"), module.__dict__)
        write(seal, _checksum(folder))
    return module.compiled


@cache
def entry_point(module: str) -> Callable[..., None]:
    """The compiled function of one of the engine's files, renewed when it or a helper changes."""
    for other in _HELPERS:  # rather than wait for another process, compile what it is not
        if _is_being_compiled(module) and not _is_being_compiled(other):
            load(_source(other))
    dispatcher = load(_source(module))
    return dispatcher.overloads[dispatcher.signatures[0]].entry_point  # skips typing each call


@cache
def _source(module: str) -> str:
    paths = [Path(__file__).with_name(f"{name}.py") for name in (module, *_HELPERS[module])]
    source, *used = [path.read_text("utf-8") for path in paths]
    return f"{source}# helpers: {hashlib.sha256(''.join(used).encode()).hexdigest()}\n"


def _folder(source: str) -> Path:
    key = f"{source}{sys.version}{version('numba')}"
    name = f"epilib_kernel_{hashlib.sha256(key.encode()).hexdigest()[:20]}"
    return settings.cache_folder("kernels") / name


def _is_being_compiled(module: str) -> bool:
    folder = _folder(_source(module))
    try:
        with FileLock(folder.with_suffix(".lock"), timeout=0):
            return False
    except Timeout:
        return not (folder / "seal").is_file()


def _checksum(folder: Path) -> bytes:
    files = sorted(path for path in folder.rglob("*.*") if path.is_file())
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()
