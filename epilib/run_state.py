"""The state of one run: what its command decided, and what it has read and made so far."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from typing import Any

_VARIABLE = "EPILIB_RUN"


@dataclass(frozen=True)
class Orders:
    """What a command decided. Where it left something open, `settings` asks the environment."""

    workspace: str | None = None
    data_folder: str | None = None
    offline: bool = False
    require_data: bool = False
    jobs: int | None = None
    edited: bool = False  # the user has changed the notebooks, so no claim is to be checked
    figure_format: str | None = None  # in which each figure is saved too, beside its PNG file
    out: str | None = None  # the folder for a notebook's figures and tables
    record: str | None = None  # the file in which it lists them for the pipeline
    series: str | None = None  # the folder of a series that the command has read already

    def changed(self, **changes: Any) -> "Orders":
        """A copy. Paths are kept as text, so that it can be sent to another process."""
        plain = {k: os.fspath(v) if isinstance(v, os.PathLike) else v for k, v in changes.items()}
        return replace(self, **plain)

    def as_environment(self) -> dict[str, str]:
        """The one thing that the pipeline hands a kernel."""
        return {_VARIABLE: json.dumps(asdict(self))}


@dataclass(frozen=True)
class StudyRules:
    """What holds while a study is the one in use, for code that is not handed the study."""

    may_stand_in: bool = False
    stand_in_counts: Mapping[str, Callable[[], Any]] = field(default_factory=dict)  # by country
    own_counts_of: str | None = None  # the place whose counts come from a user's file
    skip_cell: Callable[[str, Any], str] | None = (
        None  # from a cell's code and tags, why to skip it
    )


@dataclass
class RunState:
    orders: Orders
    rules: StudyRules = field(default_factory=StudyRules)
    # Nothing is ever taken out of the rest, so a second study cannot hide what the first did.
    files_read: dict[str, str] = field(default_factory=dict)  # with their checksums
    stand_ins: list[tuple[str, str]] = field(default_factory=list)  # a file, and what replaced it
    record: dict[str, Any] = field(default_factory=dict)


_runs = [RunState(Orders(**json.loads(os.environ.get(_VARIABLE, "{}"))))]


def current() -> RunState:
    return _runs[-1]


@contextmanager
def new_run(orders: Orders) -> Iterator[None]:
    """A run inside this process, which leaves the outer one as it was."""
    _runs.append(RunState(orders))
    try:
        yield
    finally:
        _runs.pop()
