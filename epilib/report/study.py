"""A notebook's link to its params, its output folder and its rows of the ledger."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from epilib import settings
from epilib.data import sources, stand_ins
from epilib.errors import unknown
from epilib.params import load_params
from epilib.params.catalogue import catalogue
from epilib.params.loading import shipped_params
from epilib.report import style
from epilib.report.claims import claims_of
from epilib.report.text import as_csv, say, show

__all__ = ["Study"]


class Study:
    """Opened at the top of a notebook, by the notebook's name in params/notebooks.yaml."""

    def __init__(self, notebook: str, overrides: Mapping[str, Any] | None = None) -> None:
        if not (entry := catalogue().get(notebook)) or not entry.params:
            listed = [name for name, entry in catalogue().items() if entry.params]
            raise unknown("notebook in params/notebooks.yaml", notebook, listed)
        self.params = load_params(entry.params[0], overrides)
        published = shipped_params(entry.params[0])
        self._as_published = self.params == published
        self._notebook, self._paper = notebook, entry.folder
        self._at_home = self.params.country == published.country
        self._claims = claims_of(notebook, entry.folder)
        self._rows: dict[str, dict[str, str]] = {}
        self._items: dict[str, str] = {}
        self._headline: dict[str, Any] = {}
        self._unshown: list[str] = []
        out = os.environ.get("EPILIB_OUT") or settings.output_root() / "results" / "interactive"
        self._out = Path(out)
        stand_ins.reset(allow=entry.stand_in and self._at_home)

    def figure(self, figure: Figure, name: str, caption: str, needs_data: bool = True) -> None:
        """Save a figure as <paper>/<name>.png, and show it with its caption."""
        synthetic = needs_data and stand_ins.in_use
        png = style.as_png(figure, "STAND-IN DATA: SYNTHETIC" if synthetic else None)
        caption = self._keep(f"{name}.png", png, caption, needs_data)
        style.show_png(png, figure)
        say(caption)

    def table(self, table: pd.DataFrame, name: str, caption: str, needs_data: bool = True) -> None:
        """Save a table as <paper>/<name>.csv, and show it with its caption."""
        show(table, self._keep(f"{name}.csv", as_csv(table).encode(), caption, needs_data))

    def save(self, table: pd.DataFrame, name: str, caption: str) -> None:
        """Save a table that is too long to show."""
        self._keep(f"{name}.csv", as_csv(table).encode(), caption, needs_data=True)

    def headline(self, **numbers: Any) -> None:
        """Keep a few numbers for the manifest and for an index of many runs."""
        self._headline = json.loads(pd.Series(numbers).to_json())
        self._record()

    def check(self, key: str, value: Any) -> None:
        """Test a value that this run computed against a claim in params/claims/."""
        if key not in self._claims:
            raise unknown(f"claim of {self._notebook}", key, self._claims)
        claim, unchecked = self._claims[key], None
        if not self._as_published:
            unchecked = "The run did not use the paper's settings."
        elif claim.needs_data and stand_ins.in_use:
            unchecked = "The run used stand-in data."
        self._rows[key] = claim.row(self._paper, value, unchecked)
        self._unshown.append(key)
        self._record()

    def verdicts(self) -> None:
        """Show the claims that were checked since the last call."""
        rows = [self._rows[key] for key in dict.fromkeys(self._unshown)]
        self._unshown.clear()
        if rows and self._as_published:
            columns = ["claim", "basis", "published", "reproduced", "tolerance", "verdict"]
            show(pd.DataFrame(rows)[columns])

    def _keep(self, file: str, content: bytes, caption: str, needs_data: bool) -> str:
        caption = " ".join(caption.split())
        if numbered := re.match(r"(fig|table)0*(\d+[a-z]?)_", file):
            caption = (
                f"**{'Figure' if numbered[1] == 'fig' else 'Table'} {numbered[2]}.** {caption}"
            )
        if needs_data and stand_ins.in_use:
            caption += " **From synthetic stand-in data.**"
        path = self._out / self._paper / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        self._items[f"{self._paper}/{file}"] = caption
        self._record()
        return caption

    def _record(self) -> None:
        """Hand what was made so far to the pipeline, if it is the one running this notebook."""
        if path := os.environ.get("EPILIB_RECORD"):
            unreached = "The notebook did not check it."
            record = {
                "parameters": self.params.model_dump(mode="json"),
                "inputs": dict(sorted(sources.files_read.items())),
                "stand_ins": stand_ins.in_use,
                "items": dict(sorted(self._items.items())),
                "headline": self._headline,
                "claims": [
                    self._rows.get(key) or claim.row(self._paper, unchecked=unreached)
                    for key, claim in self._claims.items()
                    if self._at_home
                ],
            }
            Path(path).write_text(json.dumps(record), encoding="utf-8")
