"""What a notebook says first when it is not the paper's own run: how it differs, and its faults."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from IPython.display import display
from pydantic_core import to_jsonable_python

from epilib.report.text import as_markdown, escape, escape_around, say
from epilib.study.whose_run import Setting


class Notice:
    """Shown where the study is opened, and shown again in that place with each warning."""

    def __init__(self, setting: Setting, of_a_paper: bool) -> None:
        self.warnings: list[str] = []
        self._text = _describe(setting) if of_a_paper and not setting.is_papers_own else ""
        self._shown = self._text and display(self._page(), raw=True, display_id=True)

    def warn(self, warning: str) -> None:
        say(as_warnings([warning]))
        if warning not in self.warnings:
            self.warnings.append(warning)
        if self._shown:
            self._shown.update(self._page(), raw=True)

    def _page(self) -> dict[str, str]:
        return {"text/markdown": f"{as_warnings(self.warnings)}\n\n{self._text}".strip()}


def as_warnings(warnings: Sequence[str]) -> str:
    return "\n\n".join(f"> **Warning.** {_marked(warning)}" for warning in warnings)


def _marked(text: str) -> str:
    """Markdown for plain sentences in which only `code` is marked up."""
    return escape_around(text, r"`[^`]+`", "{}")


def _describe(setting: Setting) -> str:
    if not setting.abroad:
        return (
            f"**This run differs from {escape(setting.departure())}.** The claims are not checked, "
            "and numbers in the text and in some captions are those of the usual settings."
        )
    place, home = setting.place, setting.place.paper.country
    source = f", from {escape(setting.params.data.name)}" if place.own_series else ""
    parts = [
        f"**This run is for {escape(setting.params.country)}{source}.** The paper's claims are not "
        f"checked, and the cells that replay its results for {home} are skipped. Any passage below "
        f"on the paper or on {home} describes the paper, and not this run."
    ]
    parts += [f"- {_marked(note)}" for note in place.notes]
    if place.chosen:
        rows = [
            (c.key, _typed(to_jsonable_python(c.value)), c.reason) for c in place.chosen.values()
        ]
        parts += [
            "These values were chosen for this place. To change one, set it in `overrides` or "
            "with `-p`.",
            as_markdown(pd.DataFrame(rows, columns=["key", "value", "why"])),
        ]
    return "\n\n".join(parts)


def _typed(value: Any) -> str:
    """A value as a user would type it."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_typed(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_typed, value)) + "]"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return value if isinstance(value, str) else json.dumps(value)
