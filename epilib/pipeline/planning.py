"""What `epilib run` is to do. Whatever can be refused before a kernel starts is refused here."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode
from pydantic_core import to_json

from epilib import run_state, settings
from epilib.data.places import country_code, find_place
from epilib.errors import EpilibError
from epilib.params.catalogue import Entry
from epilib.params.loading import Draft, layered, load_params, naming_the_file, qualified
from epilib.pipeline import notebooks
from epilib.pipeline.progress import console
from epilib.study.claims import claims_of
from epilib.study.idle_values import idle_values, in_words
from epilib.study.whose_run import Setting, cannot_travel, resolve_for

Overrides = Mapping[str, Any]


@dataclass(frozen=True)
class Job:
    entry: Entry
    cells: NotebookNode
    parameters: Overrides = field(default_factory=dict)  # in place of those in its first cell
    setting: Setting | None = None
    has_claims: bool = False

    @property
    def abroad(self) -> bool:
        return self.setting is not None and self.setting.abroad

    @property
    def is_papers_own(self) -> bool:
        """Whether the notebook, just as it is stored, runs the paper's own settings."""
        is_as_stored = not (self.parameters or run_state.current().orders.edited)
        return is_as_stored and (self.setting is None or self.setting.is_papers_own)


def plan(
    entries: dict[str, Entry], layers: Sequence[Overrides], all_wanted: bool = False
) -> dict[str, Job]:
    """A job for each notebook. Unless all are wanted, those that cannot travel are left out."""
    in_use = sorted({study for entry in entries.values() for study in entry.params})
    with naming_the_file(layers, in_use):
        layers = [qualified(layer, in_use) for layer in layers]
        for layer in filter(None, layers):
            _require_readers(layer, in_use)
        jobs = {name: _job(name, entry, layers, all_wanted) for name, entry in entries.items()}
    planned = {name: job for name, job in jobs.items() if job}
    for layer in layers:
        _refuse_idle(layer, planned)
    return planned


def _refuse_idle(layer: Overrides, jobs: Mapping[str, Job]) -> None:
    """A file may serve several notebooks, so a layer is refused only if all of it is idle."""
    faults = []
    for study in sorted({key.partition(".")[0] for key in layer}):
        readers = [
            job.setting.unread_keys(name)
            for name, job in jobs.items()
            if job.setting and study in job.entry.params
        ]
        own = {key: value for key, value in layer.items() if key.startswith(f"{study}.")}
        faults += in_words(idle_values(readers, own), "the chosen notebooks")
    if faults and len(faults) == len(layer):
        raise EpilibError("\n".join(faults))
    for fault in faults:
        console.print(fault, style="bold yellow")


def _job(name: str, entry: Entry, layers: Sequence[Overrides], is_wanted: bool) -> Job | None:
    has_claims = bool(claims_of(name, entry.folder))
    cells = notebooks.read(settings.workspace() / "notebooks" / f"{name}.py")
    if run_state.current().orders.edited:  # the checks may not even run on another model
        notebooks.drop_cells(cells, "ledger")
    if not entry.params:
        return Job(entry, cells)
    in_cell, plain = notebooks.overrides_in(cells, name)
    stored = _for(entry, layered([in_cell, plain], entry.params))
    wanted = _for(entry, layered([stored, *layers], entry.params))
    if reason := cannot_travel(name, entry, wanted):
        if is_wanted:
            raise EpilibError(reason)
        console.print(f"Left out: {reason}")
        return None
    setting = resolve_for(name, entry, wanted)
    _require_known_place(setting)
    for study in entry.params[1:]:
        load_params(study, wanted)
    if setting.abroad:
        notebooks.move_abroad(cells, setting.place.paper.country, setting.params.country)
    as_stored = wanted == stored or (  # `-p country Brazil` changes nothing in 06
        setting.is_papers_own and not any(Draft(s, stored).differences() for s in entry.params)
    )
    # What the cell's plain parameters said is among the overrides now.
    parameters = {} if as_stored else {"overrides": wanted, **dict.fromkeys(plain)}
    return Job(entry, cells, parameters, setting, has_claims)


def _require_readers(layer: Overrides, in_use: list[str]) -> None:
    """A layer may hold keys for other notebooks too, but they must be valid, and not be all."""
    studies = {key.split(".")[0] for key in layer}
    if not studies & set(in_use):
        raise EpilibError(f"No selected notebook reads params/{min(studies)}.yaml. Check --only.")
    for study in studies - set(in_use):
        Draft(study, layer)


def _for(entry: Entry, overrides: Overrides) -> Overrides:
    """Those that a notebook reads, as plain values that papermill can write into a cell."""
    own = {key: value for key, value in overrides.items() if key.split(".")[0] in entry.params}
    return json.loads(to_json(own, fallback=str))


def _require_known_place(setting: Setting) -> None:
    params = setting.params
    own_data = getattr(params, "data", None) or setting.definition.describes_place(params)
    if setting.abroad and not (own_data or country_code(params.country)):
        find_place(params.country)
