"""The helpers behind the notebooks. This page loads nothing heavy until it is asked for."""

from typing import TYPE_CHECKING, Any

from epilib import compat
from epilib.errors import EpilibError

if TYPE_CHECKING:
    from epilib.country.analysis import analyse
    from epilib.fitter.fitting import fit

__all__ = ["EpilibError", "analyse", "fit"]

compat.install()


def __getattr__(name: str) -> Any:
    if name == "analyse":
        from epilib.country.analysis import analyse

        return analyse
    if name == "fit":
        from epilib.fitter.fitting import fit

        return fit
    if name == "__version__":
        from importlib.metadata import version

        return version("epilib")
    raise AttributeError(f"module 'epilib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "__version__"})
