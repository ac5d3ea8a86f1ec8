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
from epilib.data import papers, sources, stand_ins
from epilib.errors import EpilibError, unknown
from epilib.papers.ita.unread_keys import idle_values
from epilib.params.catalogue import catalogue
from epilib.params.loading import qualified
from epilib.report import style
from epilib.report.text import as_csv, plain_text, say, show
from epilib.study import ledger, paper_cells
from epilib.study.claims import claims_of
from epilib.study.notice import Notice
from epilib.study.whose_run import cannot_travel, resolve_for
from epilib.writing import write

__all__ = ["Study"]


class Study:
    """Opened at the top of a notebook, by the notebook's name in params/notebooks.yaml."""

    def __init__(self, notebook: str, overrides: Mapping[str, Any] | None = None) -> None:
        entries = catalogue()
        if not (entry := entries.get(notebook)) or not entry.params:
            listed = [name for name, entry in entries.items() if entry.params]
            raise unknown("notebook in params/notebooks.yaml", notebook, listed)
        paper_cells.run_again()
        stand_ins.reset(allow=False)
        papers.from_own_file.clear()
        overrides = qualified(overrides or {}, entry.params)
        if reason := cannot_travel(notebook, entry, overrides):
            raise EpilibError(reason)
        self._setting = resolve_for(entry, overrides)
        self.params = self._setting.params
        self.at_home = not self._setting.abroad
        self.is_papers_own = self._setting.is_papers_own

        self._notebook, self._paper = notebook, entry.folder
        self._claims = claims_of(notebook, entry.folder)
        self._rows: dict[str, dict[str, str]] = {}
        self._items: dict[str, str] = {}
        self._alts: dict[str, str] = {}
        self._headline: dict[str, Any] = {}
        self._errors: dict[str, float | None] = {}
        self._unshown: list[str] = []
        out = os.environ.get("EPILIB_OUT") or settings.output_root() / "results" / "interactive"
        self._out = Path(out)
        stand_ins.reset(allow=entry.stand_in and self.at_home)
        if self._setting.place.own_series:
            papers.from_own_file.add(self.params.country)
        if not self.at_home:
            paper_cells.skip(notebook, self._setting.place.paper.country)
        self._notice = Notice(self._setting, of_a_paper=bool(self._claims))
        if "EPILIB_RECORD" not in os.environ:  # the pipeline asks this of all its notebooks at once
            for fault in idle_values({notebook: self.params}, overrides):
                self._notice.warn(fault)
        self._record()

    @property
    def population(self) -> float:
        """The number of people in the study's place."""
        return self._setting.place.population

    def counts(self, start: Any = None, end: Any = None) -> pd.DataFrame:
        """Cumulative counts by date, from the user's `data` or else from Johns Hopkins."""
        return self._setting.place.counts_between(start, end)

    def warn(self, problem: str, advice: str) -> None:
        """Say what is wrong and what to try: here, at the top and in the command's output."""
        self._notice.warn(f"{problem} {advice}")
        self._record()

    def judge_fit(self, errors: Mapping[str, float], advice: str, limit: float = 0.1) -> None:
        """Keep a fit's relative errors, by what was fitted, and warn of any above the limit."""
        self._errors |= json.loads(pd.Series(errors, dtype=float).to_json())
        self._record()
        misses = [
            f"{name} by {error:.1%}" for name, error in errors.items() if not abs(error) <= limit
        ]
        if misses:
            problem = f"Poor fit: the model misses {' and '.join(misses)}"
            self.warn(f"{problem}, where up to {limit:.0%} would pass.", advice)

    def figure(
        self,
        figure: Figure,
        name: str,
        caption: str,
        needs_data: bool = True,
        alt: str | None = None,
    ) -> None:
        """Save a figure as <paper>/<name>.png, and show it with its caption.

        `alt` describes it to a reader who cannot see it; without it, the caption does."""
        synthetic = needs_data and stand_ins.in_use
        png = style.as_png(figure, "STAND-IN DATA: SYNTHETIC" if synthetic else None)
        alt = self._alts[f"{self._paper}/{name}.png"] = plain_text(alt or caption)
        caption = self._keep(f"{name}.png", png, caption, needs_data)
        style.show_png(png, figure, alt)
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
        if not self.is_papers_own:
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
        if rows and self.is_papers_own:
            say(ledger.as_markdown(pd.DataFrame(rows)))

    def _keep(self, file: str, content: bytes, caption: str, needs_data: bool) -> str:
        caption = " ".join(caption.split())
        if numbered := re.match(r"(fig|table)0*(\d+[a-z]?)_", file):
            caption = (
                f"**{'Figure' if numbered[1] == 'fig' else 'Table'} {numbered[2]}.** {caption}"
            )
        if needs_data and stand_ins.in_use:
            caption += " **From synthetic stand-in data.**"
        write(self._out / self._paper / file, content)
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
                "alts": dict(sorted(self._alts.items())),
                "headline": self._headline,
                "abroad": not self.at_home,
                "papers_own": self.is_papers_own,
                "chosen": {key: c.reason for key, c in self._setting.place.chosen.items()},
                "errors": self._errors,
                "warnings": self._notice.warnings,
                "claims": [
                    self._rows.get(key) or claim.row(self._paper, unchecked=unreached)
                    for key, claim in self._claims.items()
                    if self.at_home
                ],
            }
            write(Path(path), json.dumps(record))
