"""The one decision: is this the paper's own run, other settings at home, or another place?

The pipeline and a notebook's `Study` both ask `resolve`, so that it makes no difference whether a
value came from `-p`, from `--params`, from an edited params/ or from the parameters cell.
"""

import datetime
import importlib
import importlib.util
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from epilib.data import papers
from epilib.data.places import country_code, find_place
from epilib.data.series import ReadOptions, Series, load_series, require_enough
from epilib.data.series.loading import require_plausible
from epilib.data.sources import Unavailable
from epilib.errors import EpilibError
from epilib.params.catalogue import Entry
from epilib.params.loading import Draft
from epilib.params.with_counts import CountedParams

_JANUARY_RELEASE_ENDS = datetime.date(2021, 1, 1)


@dataclass(frozen=True)
class Choice:
    key: str
    value: Any
    reason: str


class Place:
    """A study's place, with its counts, its population and the values chosen from them."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.paper = draft.paper
        self.chosen: dict[str, Choice] = {}
        self._johns_hopkins = cache(papers.johns_hopkins)

    @property
    def params(self) -> Any:
        """The params so far: the user's values, then those chosen, then the paper's."""
        return self._draft.params

    def is_given(self, key: str) -> bool:
        """Whether the user set this value, or any part of it."""
        return self._draft.is_given(key)

    def choose(self, key: str, value: Any, reason: str) -> Any:
        """Set a value unless the user has, and return the one that is in force."""
        if self._draft.fill(key, value.item() if isinstance(value, np.generic) else value):
            self.chosen[key] = Choice(key, self._draft[key], reason)
        return self._draft[key]

    @cached_property
    def own_series(self) -> Series | None:
        """The user's file, as `epilib country` reads it."""
        params = self.params
        if not (isinstance(params, CountedParams) and params.data):
            return None
        try:
            named = params.country if self.is_given("country") else None
            return load_series(params.data, named, params.read)
        except EpilibError as error:
            with suppress(EpilibError):  # a file of many places may hold the paper's
                return load_series(params.data, params.country, params.read)
            raise EpilibError(_with_keys(str(error))) from None

    @property
    def notes(self) -> list[str]:
        """What the reader found in the user's file, and what it did about it."""
        return [_with_keys(str(note)) for note in self.own_series.notes] if self.own_series else []

    @property
    def counts(self) -> pd.DataFrame:
        """Cumulative cases by date, and deaths and recovered where they are known."""
        if not self.own_series:
            return self._johns_hopkins(self.params.country, self.params.release)
        if lacking := [name for name in self.params.needs if name not in self.own_series.counts]:
            raise EpilibError(
                f"{self.params.data.name} has no usable {lacking[0]}, which this study fits. Name "
                "the column under `read`, or try notebook 06 or `epilib country`, which need only "
                "cases."
            )
        return self.own_series.complete

    def counts_between(self, start: Any, end: Any) -> pd.DataFrame:
        release = None if self.own_series else self.params.release
        return papers.between(self.counts, start, end, self.params.country, release)

    @property
    def population(self) -> float:
        return papers.population_of(self.params)

    def takeoff(self) -> datetime.date:
        """The first day with a case that four weeks of steady reports follow.

        Many countries found a few travellers with the disease, and then nobody for weeks."""
        cases = self.counts.cases.ffill().fillna(0)
        new = cases.diff().fillna(cases.iloc[0])
        weeks = [cases.shift(-7 * (k + 1)) - cases.shift(-7 * k) for k in range(4)]
        steady = (new > 0) & (np.minimum.reduce(weeks) > 0) & (sum(weeks) >= 20)
        if not steady.any():
            raise EpilibError(f"{self.params.country} never reports cases for four weeks running.")
        return steady.idxmax().date()


@dataclass(frozen=True)
class Setting:
    """A study's resolved params, and how they stand to the paper's."""

    params: Any
    place: Place
    differences: list[str]  # the keys whose values are not the paper's
    abroad: bool  # another country, or the user's own counts

    @property
    def is_papers_own(self) -> bool:
        return not self.differences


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
            _choose_from_data(place, draft)
        except Unavailable:
            if needs_data:
                raise
    elif draft.params.country != draft.paper.country:
        draft.respell_country()
    differences = [".".join(key) for key in draft.differences()]
    return Setting(draft.checked(), place, differences, abroad)


def resolve_for(entry: Entry, overrides: Mapping[str, Any]) -> Setting:
    """The setting of a notebook: that of its first params file, and any change in the others."""
    setting = resolve(entry.params[0], overrides, needs_data=bool(entry.inputs))
    others = [Draft(study, overrides) for study in entry.params[1:]]
    changed = [".".join([other.study, *key]) for other in others for key in other.differences()]
    return replace(setting, differences=setting.differences + changed)


def cannot_travel(notebook: str, entry: Entry, overrides: Mapping[str, Any]) -> str | None:
    """Why a notebook cannot be run with these overrides, if it is tied to its paper's place."""
    if entry.home_only and _is_abroad(draft := Draft(entry.params[0], overrides)):
        return f"{notebook} cannot be run for {draft.params.country}. {entry.home_only}"
    return None


def _is_abroad(draft: Draft) -> bool:
    country, home = draft.params.country, draft.paper.country
    elsewhere = country != home and country_code(country) != country_code(home)
    return elsewhere or bool(getattr(draft.params, "data", None))


def _choose_from_data(place: Place, draft: Draft) -> None:
    params = draft.params
    if isinstance(params, CountedParams) and (params.data or not params.can_assume):
        _find_counts(place, draft)
    if draft.study in ("germany", "italy", "brazil", "cohorts", "ita"):
        chooser = f"epilib.papers.{draft.study}.abroad"
        importlib.import_module(chooser).choose(place)


def _find_counts(place: Place, draft: Draft) -> None:
    """Settle the source of the counts, the place's name and its population."""
    if series := place.own_series:
        place.choose("country", series.place, f"the name that {place.params.data.name} gives")
        if series.population:
            place.choose("population", series.population, "from the file")
        elif not (place.params.population or series.code):
            raise EpilibError(f"No population is known for {series.place}. Set `population`.")
    else:
        dates = [value for value in draft.given() if isinstance(value, datetime.date)]
        if max(dates, default=datetime.date.min) > _JANUARY_RELEASE_ENDS:
            place.choose("release", "final", "the paper's release ends before the dates given")
        elif not _has_enough(place):
            place.choose("release", "final", "the paper's release has too few cases from here")
    if not place.params.population:
        known = find_place((series and series.code) or place.params.country).population
        place.choose("population", known, "from the Johns Hopkins table")
    require_enough(place.counts.dropna(subset="cases"))
    require_plausible(place.counts.cases.max(), place.population, "`population`")


def _has_enough(place: Place) -> bool:
    try:
        require_enough(place.counts.dropna(subset="cases"))
    except Unavailable:
        raise
    except EpilibError:
        return False
    return True


def _with_keys(message: str) -> str:
    """The reader names the flags of `epilib country`. Here they are keys: `read.date_order`."""

    def key(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"`read.{name}`" if name in ReadOptions.model_fields else f"`{name}`"

    return re.sub(r"(?<!\S)--([a-z]+(?:-[a-z]+)*)", key, message)
