"""A notebook's link to its params, its output folder and its rows of the ledger."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from epilib import run_state, settings
from epilib.errors import EpilibError, unknown
from epilib.params.catalogue import entry_of
from epilib.params.loading import layered
from epilib.report import style
from epilib.report.text import as_csv, plain_text, say, show
from epilib.run_state import StudyRules
from epilib.study import ledger, paper_cells
from epilib.study.claims import claims_of
from epilib.study.idle_values import idle_values, in_words
from epilib.study.notice import Notice
from epilib.study.record import Record
from epilib.study.whose_run import cannot_travel, resolve_for
from epilib.writing import write

__all__ = ["Study"]

_OTHER_SETTINGS = "The run did not use the paper's settings."


class Study:
    """Opened at the top of a notebook, by its name. `21_rumour` reads params/rumour.yaml."""

    def __init__(
        self,
        notebook: str,
        overrides: Mapping[str, Any] | None = None,
        country: str | None = None,
        data: str | Path | None = None,
    ) -> None:
        """`country` and `data` are the two overrides that papermill's `-p` can set directly."""
        entry, run = entry_of(notebook), run_state.current()
        run.rules = StudyRules()  # no stand-in may choose a value
        plain = {
            key: str(value) for key, value in {"country": country, "data": data}.items() if value
        }
        self.overrides = overrides = layered([overrides or {}, plain], entry.params)
        if reason := cannot_travel(notebook, entry, overrides):
            raise EpilibError(reason)
        self._setting = setting = resolve_for(notebook, entry, overrides)
        self.params = setting.params
        self.at_home = not setting.abroad
        self.is_papers_own = setting.is_papers_own

        self._notebook, self._paper, self._run = notebook, entry.folder, run
        self._rules = run.rules = self._rules_for(entry.stand_in)
        # In Jupyter, a study that is opened again reads its data again, and they may now be real.
        self._earlier_stand_ins = 0 if run.orders.record else len(run.stand_ins)
        self._out = Path(run.orders.out or settings.output_root() / "results" / "interactive")
        self._claims = claims_of(notebook, entry.folder)
        self._unshown: dict[str, dict[str, str]] = {}
        self._notice = Notice(setting, of_a_paper=bool(self._claims))
        self._record = Record(run, notebook, setting)
        unreached = "The notebook did not check it." if self.is_papers_own else _OTHER_SETTINGS
        rows = {key: c.row(self._paper, unchecked=unreached) for key, c in self._claims.items()}
        self._record.expect(self._for_the_record(rows))
        if not run.orders.record:  # the pipeline asks this of all its notebooks at once
            idle = idle_values([setting.unread_keys(notebook)], overrides)
            for fault in in_words(idle, "this notebook"):
                self._notice.warn(fault)
        for caution in setting.place.cautions:
            self.warn("Caution:", caution)

    @property
    def population(self) -> float:
        """The number of people in the study's place."""
        return self._setting.place.population

    def counts(self, start: Any = None, end: Any = None) -> pd.DataFrame:
        """Cumulative counts by date, from the user's `data` or else from Johns Hopkins."""
        latest, self._run.rules = self._run.rules, self._rules
        try:
            return self._setting.place.counts_between(start, end)
        finally:
            self._run.rules = latest
            self._record.add()

    def warn(self, problem: str, advice: str) -> None:
        """Say what is wrong and what to try: here, at the top and in the command's output."""
        self._notice.warn(f"{problem} {advice}")
        self._record.add(warnings=dict.fromkeys(self._notice.warnings))

    def judge_fit(self, errors: Mapping[str, float], advice: str, limit: float = 0.1) -> None:
        """Keep a fit's relative errors, by what was fitted, and warn of any above the limit."""
        self._record.add(errors=json.loads(pd.Series(errors, dtype=float).to_json()))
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
        synthetic = needs_data and self._is_synthetic
        png = style.as_png(figure, "STAND-IN DATA: SYNTHETIC" if synthetic else None)
        alt = plain_text(alt or caption)
        caption = self._keep(f"{name}.png", png, caption, needs_data)
        self._record.add(alts={f"{self._paper}/{name}.png": alt})
        if kind := self._run.orders.figure_format:
            write(self._out / self._paper / f"{name}.{kind}", style.as_file(figure, kind))
            self._record.add(copies={f"{self._paper}/{name}.{kind}": None})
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
        self._record.add(headline=json.loads(pd.Series(numbers).to_json()))

    def check(self, key: str, value: Any) -> None:
        """Test a value that this run computed against a claim in params/claims/."""
        if key not in self._claims:
            raise unknown(f"claim of {self._notebook}", key, self._claims)
        claim, unchecked = self._claims[key], None
        if not self.is_papers_own:
            unchecked = _OTHER_SETTINGS
        elif claim.needs_data and self._is_synthetic:
            unchecked = "The run used stand-in data."
        row = self._unshown[key] = claim.row(self._paper, value, unchecked)
        self._record.add(claims=self._for_the_record({key: row}))

    def verdicts(self) -> None:
        """Show the claims that were checked since the last call."""
        rows = list(self._unshown.values())
        self._unshown.clear()
        if rows and self.is_papers_own:
            say(ledger.as_markdown(pd.DataFrame(rows)))

    def _keep(self, file: str, content: bytes, caption: str, needs_data: bool) -> str:
        if Path(file).anchor or ".." in Path(file).parts:
            raise EpilibError(f"{file!r} would lie outside {self._paper}/. Give a plain name.")
        caption = " ".join(caption.split())
        if numbered := re.match(r"(fig|table)0*(\d+[a-z]?)_", file):
            caption = (
                f"**{'Figure' if numbered[1] == 'fig' else 'Table'} {numbered[2]}.** {caption}"
            )
        if needs_data and self._is_synthetic:
            caption += " **From synthetic stand-in data.**"
        write(self._out / self._paper / file, content)
        self._record.add(items={f"{self._paper}/{file}": caption})
        return caption

    @property
    def _is_synthetic(self) -> bool:
        return len(self._run.stand_ins) > self._earlier_stand_ins

    def _for_the_record(self, rows: Mapping[str, Any]) -> dict[str, Any]:
        """Another place's run has no part in the ledger."""
        return {f"{self._notebook} {key}": row for key, row in rows.items() if self.at_home}

    def _rules_for(self, allows_stand_ins: bool) -> StudyRules:
        place, stand_ins = self._setting.place, self._setting.definition.stand_ins
        if self.at_home:
            return StudyRules(allows_stand_ins and bool(stand_ins), stand_ins)
        return StudyRules(
            own_counts_of=self.params.country if place.own_series else None,
            skip_cell=paper_cells.skipper(self._notebook, place.paper.country),
        )
