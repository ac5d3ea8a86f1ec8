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

from filelock import FileLock

from epilib import settings
from epilib.writing import write


@cache
def load(source: str) -> Any:
    """The object named `compiled` in a module of this text."""
    key = f"{source}{sys.version}{version('numba')}"
    name = f"epilib_kernel_{hashlib.sha256(key.encode()).hexdigest()[:20]}"
    folder = settings.cache_folder("kernels") / name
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
def entry_point(module: str, *helpers: str) -> Callable[..., None]:
    """The compiled function of one of the engine's files, renewed when it or a helper changes."""
    folder = Path(__file__).parent
    source, *used = [(folder / f"{name}.py").read_text("utf-8") for name in (module, *helpers)]
    dispatcher = load(f"{source}# helpers: {hashlib.sha256(''.join(used).encode()).hexdigest()}\n")
    return dispatcher.overloads[dispatcher.signatures[0]].entry_point  # skips typing each call


def _checksum(folder: Path) -> bytes:
    files = sorted(path for path in folder.rglob("*.*") if path.is_file())
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()
