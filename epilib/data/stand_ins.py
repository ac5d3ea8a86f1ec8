"""Which inputs have been replaced by stand-ins in this process, and whether they may be."""

from collections.abc import Callable
from typing import TypeVar

from epilib import settings
from epilib.data.sources import Unavailable

T = TypeVar("T")

in_use: dict[str, str] = {}  # the missing file, and what took its place
_allowed = False


def reset(allow: bool) -> None:
    """Only a notebook that is about a paper's own country allows stand-ins."""
    global _allowed
    _allowed = allow
    in_use.clear()


def real_or_stand_in(real: Callable[[], T], stand_in: Callable[[], T], description: str) -> T:
    try:
        return real()
    except Unavailable as missing:
        if not _allowed or settings.switch("EPILIB_REQUIRE_DATA"):
            raise
        if missing.name not in in_use:
            print(f"STAND-IN for {missing.name}: {description}. What follows from it is no result.")
        in_use[missing.name] = description
        return stand_in()
