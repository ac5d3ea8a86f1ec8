"""Tells what kind of thing each remaining column names: places, ages, other groups, or versions."""

from collections.abc import Set
from dataclasses import dataclass
from enum import IntEnum

import pandas as pd

from epilib.data.age_bands import read_band
from epilib.data.places import country_code, plain, share_by_country
from epilib.data.series.columns import Table
from epilib.data.series.numbers import is_missing, is_number
from epilib.data.series.request import Request, column_named
from epilib.data.series.vocabulary import PLACE_WORDS, is_unknown, is_whole, known, words

MOST_NAMES = 500  # looked at in each column


class Kind(IntEnum):
    """In the order in which rows are narrowed down, so wider places come first."""

    LEVEL = 0  # says whether a row is a nation's, a region's or a town's
    COUNTRY = 1  # or any places that are never added up unasked
    REGION = 2
    COUNTY = 3
    AGE = 4
    GROUP = 5  # such as sex
    VERSION = 6  # such as a source: the same people again
    OTHER = 7
    NUMBER = 8


@dataclass(frozen=True)
class Key:
    at: int
    heading: str
    kind: Kind
    names: list[str]  # its values in the whole file
    is_certain: bool  # of its kind; else it counts only where it splits the rows of a date

    @property
    def is_place(self) -> bool:
        return Kind.COUNTRY <= self.kind <= Kind.COUNTY

    @property
    def is_part(self) -> bool:
        """Whether nobody is counted under two of its values, subtotals aside."""
        return Kind.COUNTRY <= self.kind <= Kind.GROUP

    @property
    def is_subnational(self) -> bool:
        return self.says(known.states | known.counties)

    def says(self, vocabulary: Set[str]) -> bool:
        return bool(words(self.heading) & vocabulary)


def read_keys(table: Table, request: Request) -> tuple[list[Key], pd.DataFrame]:
    """The keys, widest first, and the table's cells with each name spelled in one way."""
    cells, keys = table.cells.copy(deep=False), []
    name = request.options.place_column
    places = column_named(name, table.headings) if name else None
    for at in table.layout.keys:
        names = list(cells[at].unique())
        if at not in table.layout.dates.values() and (respelled := _one_spelling(names)):
            cells[at] = cells[at].map(lambda name, to=respelled: to.get(name, name)).astype(object)
            names = [name for name in names if name not in respelled]
        heading = table.headings[at]
        kind, is_certain = _kind(heading, names[:MOST_NAMES], at == places)
        keys.append(Key(at, heading, kind, names, is_certain))
    # Beside a column of names, a code only matters if two places share a name.
    named = {key.kind for key in keys if not key.says(known.codes)}
    for index, key in enumerate(keys):
        is_code = key.says(known.codes) and key.at != places
        if is_code and key.kind in named & {Kind.REGION, Kind.COUNTY}:
            keys[index] = Key(key.at, key.heading, Kind.OTHER, key.names, False)
    return sorted(keys, key=_width), cells


def are_countries(names: list[str], codes_count: bool = True) -> bool:
    found = [name for name in names if country_code(name)]
    # Many states' two letters are a country's too, but hardly ever all of them.
    if codes_count and len(found) == len(names) > 1:
        return True
    as_regions = max(share_by_country(names).values(), default=0) * len(names)
    return sum(len(name) > 2 for name in found) > max(1, len(names) / 2, as_regions)


def proper_names(names: list[str]) -> list[str]:
    return [name for name in names if not is_unknown(name) and not is_whole(name)]


def _width(key: Key) -> tuple[int, bool, int]:
    return key.kind, key.says(known.codes), len(key.names)


def _one_spelling(names: list[str]) -> dict[str, str]:
    """The first spelling for each later one. Signs matter beside numbers, as in <5 and 5+."""
    first: dict[str, str] = {}
    respelled = {}
    for name in names:
        if not any(map(str.isdigit, name)) and not name.endswith(("+", "-")):
            letters = plain(name.replace("&", "and")).replace(" ", "")
            if letters and first.setdefault(letters, name) != name:
                respelled[name] = first[letters]
    return respelled


def _kind(heading: str, every_name: list[str], said_to_be_places: bool) -> tuple[Kind, bool]:
    found, names = words(heading), proper_names(every_name)
    plainly = found - known.codes - known.names - {"group", "band", "range", "grupo", "faixa"}
    numeric = all(is_number(name) or is_missing(name) for name in names)
    if found & known.levels and found - known.levels <= PLACE_WORDS:
        of_places = found & PLACE_WORDS or any(words(n) & PLACE_WORDS for n in names)
        return (Kind.LEVEL if of_places else Kind.OTHER), False
    if found & (known.indicators | known.versions):
        return Kind.VERSION, False
    for kind, vocabulary in ((Kind.AGE, known.ages), (Kind.GROUP, known.groups)):
        if found & vocabulary and (plainly <= vocabulary or not numeric):
            return kind, plainly <= vocabulary
    if len(names) > 1 and not numeric:
        if all(map(read_band, names)):
            return Kind.AGE, False
        if all(plain(name) in known.sexes for name in names):
            return Kind.GROUP, False
    is_certain = said_to_be_places or (bool(found) and plainly <= PLACE_WORDS)
    if numeric and not (said_to_be_places or (is_certain and found & PLACE_WORDS)):
        return Kind.NUMBER, False
    kind = _kind_of_place(found, names, said_to_be_places)
    return kind, kind != Kind.OTHER and is_certain


def _kind_of_place(found: frozenset[str], names: list[str], said_to_be_places: bool) -> Kind:
    if found & {"who", "continent", "income"}:  # groups of countries
        return Kind.OTHER
    subnational = found & (known.states | known.counties)
    if found & known.countries and not subnational:
        return Kind.COUNTRY
    if found & {"iso", "iso2", "iso3"} and names and all(map(country_code, names[:1])):
        return Kind.COUNTRY
    if subnational <= {"state"} and are_countries(names, codes_count=not subnational):
        return Kind.COUNTRY
    if found & known.counties:
        return Kind.COUNTY
    if subnational or found & known.areas or said_to_be_places:
        return Kind.REGION
    spelled_out = [name for name in names if len(name) > 3 or found & known.places]
    if max(share_by_country(spelled_out).values(), default=0) * len(spelled_out) > len(names) / 2:
        return Kind.REGION
    return Kind.COUNTRY if found & known.places else Kind.OTHER
