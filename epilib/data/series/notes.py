"""What a reader is told about the data."""

import re
import shlex
import sys
import warnings
from dataclasses import dataclass
from datetime import date

# What to advise in place of an option, for the files that are read without any.
_INSTEAD_OF = {
    "--sheet": "Keep only one.",
    "--encoding": "Save it as UTF-8.",
    "--date-order|--weeks": "Write the dates like 2020-03-31.",
    "--date-column": "Keep the dates in one column, headed date.",
}


class Caution(UserWarning):
    """The file may mean something else than it was read as."""


@dataclass(frozen=True)
class Note:
    found: str
    done: str
    is_caution: bool = False  # the results may be far off, so it is shown before all else

    def __str__(self) -> str:
        return f"{self.found} {self.done}"


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    """Warn the caller's caller. A notebook shows the sentence alone, without a path or code."""
    usual = warnings.formatwarning
    if "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
        warnings.formatwarning = lambda *_: f"Warning: {text}\n"
    try:
        warnings.warn(text, category, stacklevel=3)
    finally:
        warnings.formatwarning = usual


def without_options(error: Exception) -> str:
    for option, advice in _INSTEAD_OF.items():
        if sentence := re.search(rf"(?<=\. )[^.]*({option})", str(error)):
            return str(error)[: sentence.start()] + advice
    return str(error)


def day_of(when: date) -> str:
    """A date for a sentence: 2 April 2020."""
    return f"{when.day} {when:%B %Y}"


def several(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str], most: int = 12) -> str:
    return ", ".join(repr(name[:40]) for name in names[:most]) + (" …" if names[most:] else "")


def where_option(heading: str, value: str) -> str:
    return "--where " + shlex.quote(f"{heading}={value}")
