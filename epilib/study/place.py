"""A study's place: its counts, its population, and the values that are chosen from them."""

import datetime
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from epilib.data.johns_hopkins import between, johns_hopkins
from epilib.data.places import find_place
from epilib.data.series import Caution, ReadOptions, Series, load_series, require_enough
from epilib.data.series.loading import require_plausible
from epilib.data.sources import Unavailable
from epilib.errors import EpilibError
from epilib.params.loading import Draft
from epilib.params.schema import PlaceParams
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
        self._johns_hopkins = cache(johns_hopkins)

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
            belong_together = self.is_given("country") or params.data == self.paper.data
            named = params.country if belong_together else None
            return self._read(named)
        except EpilibError as error:
            with suppress(EpilibError):  # a file of many places may hold the paper's
                return self._read(params.country)
            raise EpilibError(_with_keys(str(error))) from None

    def _read(self, name: str | None) -> Series:
        params = self.params
        people = params.population if self.is_given("population") else None
        with warnings.catch_warnings(action="ignore", category=Caution):  # the study shows them
            return load_series(params.data, name, params.read, people)

    @property
    def name(self) -> str:
        return self.own_series.place if self.own_series else self.params.country

    @property
    def notes(self) -> list[str]:
        """What the reader found in the user's file, and what it did about it."""
        notes = self.own_series.notes if self.own_series else []
        return [_with_keys(str(note)) for note in notes if not note.is_caution]

    @property
    def cautions(self) -> list[str]:
        """Where the user's file may mean something else than it was read as."""
        cautions = self.own_series.cautions if self.own_series else []
        return [_with_keys(str(caution)) for caution in cautions]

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
        self._require_place()
        release = None if self.own_series else self.params.release
        return between(self.counts, start, end, self.name, release)

    @property
    def population(self) -> float:
        if given := getattr(self.params, "population", None):
            return float(given)
        self._require_place()
        if series := self.own_series:
            known = series.population or (series.code and find_place(series.code).population)
        else:
            known = find_place(self.params.country).population
        if not known:
            raise EpilibError(f"No population is known for {self.name}. Set `population`.")
        return float(known)

    def find_counts(self) -> None:
        """Settle the source of a paper's counts, the place's name and its population."""
        if series := self.own_series:
            self.take_name_from_file()
            if series.population:
                self.choose("population", series.population, "from the file")
        else:
            dates = [value for value in self._draft.given() if isinstance(value, datetime.date)]
            if max(dates, default=datetime.date.min) > _JANUARY_RELEASE_ENDS:
                self.choose("release", "final", "the paper's release ends before the dates given")
            elif not self._has_enough():
                self.choose("release", "final", "the paper's release has too few cases from here")
        if not self.params.population:
            self.choose("population", self.population, "from the Johns Hopkins table")
        require_enough(self.counts.dropna(subset="cases"))
        require_plausible(self.counts.cases.max(), self.population, "`population`")

    def take_name_from_file(self) -> None:
        if series := self.own_series:
            self.choose("country", series.place, f"the name that {self.params.data.name} gives")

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

    def _has_enough(self) -> bool:
        try:
            require_enough(self.counts.dropna(subset="cases"))
        except Unavailable:
            raise
        except EpilibError:
            return False
        return True

    def _require_place(self) -> None:
        if not (isinstance(self.params, PlaceParams) and (self.params.country or self.own_series)):
            file = f"params/{self._draft.study}.yaml"
            raise EpilibError(f"This study has no place. Give {file} a `country` or `data`.")


def _with_keys(message: str) -> str:
    """The reader names the flags of `epilib country`. Here they are keys: `read.date_order`."""

    def key(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"`read.{name}`" if name in ReadOptions.model_fields else f"`{name}`"

    return re.sub(r"(?<!\S)--([a-z]+(?:-[a-z]+)*)", key, message)
