"""What a notebook's run has made so far, kept for the pipeline's manifest."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from epilib.run_state import RunState
from epilib.study.whose_run import Setting
from epilib.writing import write

_GATHERED = ("items", "alts", "headline", "chosen", "errors", "warnings", "claims", "copies")


class Record:
    """A study's way into its run's record. A notebook that opens several adds them all up."""

    def __init__(self, run: RunState, notebook: str, setting: Setting) -> None:
        self._run, self._content = run, run.record
        if not self._content:
            self._content |= {"notebook": notebook, "abroad": False, "papers_own": True}
            self._content |= {part: {} for part in _GATHERED}
        if self._content["notebook"] == notebook:
            self._content["parameters"] = setting.params.model_dump(mode="json")
            self._content["abroad"] |= setting.abroad
            self._content["chosen"] = {key: c.reason for key, c in setting.place.chosen.items()}
        self._content["papers_own"] &= setting.is_papers_own

    def add(self, **parts: Mapping[str, Any]) -> None:
        """Add to these parts, and hand all to the pipeline if that is what runs the notebook."""
        for part, entries in parts.items():
            self._content[part] |= entries
        if path := self._run.orders.record:
            write(Path(path), json.dumps(self._as_stored()))

    def expect(self, claims: Mapping[str, Any]) -> None:
        """List claims as unchecked, unless an earlier study of this run has checked them."""
        self.add(claims={**claims, **self._content["claims"]})

    def _as_stored(self) -> dict[str, Any]:
        content = self._content
        return {
            "parameters": content["parameters"],
            "inputs": dict(sorted(self._run.files_read.items())),
            "stand_ins": dict(self._run.stand_ins),
            "items": dict(sorted(content["items"].items())),
            "alts": dict(sorted(content["alts"].items())),
            **{
                key: content[key]
                for key in ("headline", "abroad", "papers_own", "chosen", "errors")
            },
            "warnings": list(content["warnings"]),
            "claims": list(content["claims"].values()),
            **({"copies": sorted(content["copies"])} if content["copies"] else {}),
        }
