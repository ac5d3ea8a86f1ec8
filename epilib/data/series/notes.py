"""What a reader is told about the data."""

import shlex
from dataclasses import dataclass
from datetime import date


class Caution(UserWarning):
    """The file may mean something else than it was read as."""


@dataclass(frozen=True)
class Note:
    found: str
    done: str
    is_caution: bool = False  # the results may be far off, so it is shown before all else

    def __str__(self) -> str:
        return f"{self.found} {self.done}"


def day_of(when: date) -> str:
    """A date for a sentence: 2 April 2020."""
    return f"{when.day} {when:%B %Y}"


def several(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str], most: int = 12) -> str:
    return ", ".join(repr(name[:40]) for name in names[:most]) + (" …" if names[most:] else "")


def where_option(heading: str, value: str) -> str:
    return "--where " + shlex.quote(f"{heading}={value}")
