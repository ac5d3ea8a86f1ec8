"""The one decision: is this the paper's own run, other settings at home, or another place?

The pipeline and a notebook's `Study` both ask `resolve`, so that it makes no difference whether a
value came from `-p`, from `--params`, from an edited params/ or from the parameters cell.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from epilib import run_state
from epilib.data.places import country_code
from epilib.data.sources import Unavailable
from epilib.params.catalogue import Entry, study_name
from epilib.params.definitions import Definition
from epilib.params.loading import Draft
from epilib.params.schema import PlaceParams
from epilib.study.place import Choice, Place


@dataclass(frozen=True)
class Setting:
    """A study's resolved params, and how they stand to the paper's.

    In a user's own study, the paper's settings are those of its params file.
    """

    study: str
    definition: Definition
    params: Any
    place: Place
    differences: list[str]  # the keys whose values are not the paper's
    abroad: bool  # another country, or other counts

    @property
    def is_papers_own(self) -> bool:
        return not (self.differences or run_state.current().orders.edited)

    def departure(self, most: int = 6) -> str:
        """The differences, to follow "differs from" in a sentence."""
        keys = self.differences
        listed = ", ".join(keys[:most]) + (f" and {len(keys) - most} more" if keys[most:] else "")
        usual = "the paper's settings" if self.definition.has_paper else "its usual settings"
        if not self.definition.folder:
            usual = f"params/{self.study}.yaml"
        edits = "its edited cells" if run_state.current().orders.edited else ""
        return f"{usual} in {', and in '.join(filter(None, [listed, edits]))}"

    def unread_keys(self, notebook: str) -> Mapping[str, str]:
        """The full keys that cannot change this notebook's results, each with its reason."""
        unread = self.definition.unread_keys
        return unread(self.params, notebook) if unread else {}


def resolve(
    study: str, overrides: Mapping[str, Any] | None = None, needs_data: bool = True
) -> Setting:
    """A study's params, with whatever is tied to the paper's country chosen anew for another."""
    draft = Draft(study, overrides or {})
    place = Place(draft)
    if abroad := _is_abroad(draft):
        for key in draft.leave_country():
            place.chosen[key] = Choice(key, draft[key], f"the paper's is for {draft.paper.country}")
        try:
            (draft.definition.choose_abroad or Place.take_name_from_file)(place)
        except Unavailable:
            if needs_data:
                raise
    elif _has_home(draft) and draft.params.country != draft.paper.country:
        draft.respell_country()
    differences = [".".join(key) for key in draft.differences()]
    return Setting(study, draft.definition, draft.checked(), place, differences, abroad)


def resolve_for(notebook: str, entry: Entry, overrides: Mapping[str, Any]) -> Setting:
    """The setting of a notebook: that of its first params file, and any change in the others."""
    first, *rest = entry.params or [study_name(notebook)]
    setting = resolve(first, overrides, needs_data=bool(entry.inputs))
    others = [Draft(study, overrides) for study in rest]
    changed = [".".join([other.study, *key]) for other in others for key in other.differences()]
    return replace(setting, differences=setting.differences + changed)


def cannot_travel(notebook: str, entry: Entry, overrides: Mapping[str, Any]) -> str | None:
    """Why a notebook cannot be run with these overrides, if it is tied to its paper's place."""
    if entry.home_only and entry.params and _is_abroad(draft := Draft(entry.params[0], overrides)):
        return f"{notebook} cannot be run for {draft.params.country}. {entry.home_only}"
    return None


def _has_home(draft: Draft) -> bool:
    return isinstance(draft.paper, PlaceParams) and bool(draft.paper.country)


def _is_abroad(draft: Draft) -> bool:
    if not _has_home(draft):
        return False
    country, home = draft.params.country, draft.paper.country
    elsewhere = (country_code(country) or country) != (country_code(home) or home)
    return elsewhere or getattr(draft.params, "data", None) != getattr(draft.paper, "data", None)
