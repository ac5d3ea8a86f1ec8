"""Shows a paper's figures with their captions, which are in captions.yaml in the paper's folder.

An entry there has the figure's `caption`, and as `alt` a text for a reader who cannot see it. Where
`alt` is left out, the figure's own labels serve. `without_data` marks a figure that stand-in data
cannot change. The texts may name `{place}`, `{params.…}`, any other key of the entry, and the words
that the notebook passes.
"""

import datetime
import string
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from epilib.errors import unknown
from epilib.params.files import read_yaml
from epilib.report.style import described
from epilib.report.text import day_of, escape
from epilib.study import Study


class _InWords(string.Formatter):
    """Dates are written out, and text stays text unless the field says `{name:markup}`."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, datetime.date):
            return day_of(value)
        if isinstance(value, str):
            return value if format_spec == "markup" else escape(value)
        return format(value, format_spec)


def drawer(study: Study, paper: str, **common_words: Any) -> Callable[..., None]:
    """A function `draw(name, figure, **words)`, which saves a figure and shows it."""
    entries = read_yaml(Path(__file__).parent / paper / "captions.yaml")
    common_words |= {"params": study.params, "place": study.params.country}

    def draw(name: str, figure: Figure, **words: Any) -> None:
        if name not in entries:
            raise unknown("figure with a caption", name, entries)
        entry, fill = entries[name], _InWords().format
        words = entry | common_words | words
        alt = fill(entry["alt"], **words) if "alt" in entry else described(figure)
        study.figure(
            figure, name, fill(entry["caption"], **words), "without_data" not in entry, alt
        )

    return draw
