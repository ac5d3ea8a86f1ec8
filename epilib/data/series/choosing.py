"""Picks the rows that were asked for, with --where and by the name of a place, and names them."""

import re
from dataclasses import dataclass, replace

import pandas as pd

from epilib.data import places
from epilib.data.places import country_code, country_name, plain
from epilib.data.series.columns import Table
from epilib.data.series.keys import Key, Kind, are_countries, proper_names
from epilib.data.series.notes import Note, listed, several
from epilib.data.series.request import Request, column_named
from epilib.data.series.vocabulary import is_whole, known
from epilib.errors import EpilibError, unknown

EVERY = "*"
SHORT_NAMES = ("uk", "us", "usa", "uae")  # codes that people use as names


@dataclass(frozen=True)
class Choice:
    """Some rows of a table, and how they were chosen."""

    table: Table
    cells: pd.DataFrame
    dates: pd.Series  # of all the table's rows or, in a wide table, of its columns
    keys: list[Key]
    asked: frozenset[int] = frozenset()  # columns of which the user chose the values to add
    narrowed: frozenset[int] = frozenset()  # columns by which some places or groups were left out
    found_in: Key | None = None  # the column that holds the name of the place

    @property
    def own_dates(self) -> pd.Series:
        return self.dates if self.table.layout.days else self.dates[self.cells.index]

    def names(self, key: Key) -> list[str]:
        return list(self.cells[key.at].unique())

    def without(self, key: Key) -> "Choice":
        return replace(self, keys=[other for other in self.keys if other != key])

    def was_picked(self, key: Key) -> bool:
        return key == self.found_in or key.at in self.narrowed


def choose_place(choice: Choice, wanted: str | None, notes: list[Note]) -> Choice:
    if countries := next((key for key in choice.keys if key.kind == Kind.COUNTRY), None):
        names = sorted(set(choice.names(countries)) - {""})
        if len(names) > 1 and (blank := choice.cells[countries.at] == "").any():
            raise EpilibError(f"Line {blank.idxmax()} names no place. Fill it in, or remove it.")
        if _are_several(names) and not wanted and countries.at not in choice.asked:
            raise EpilibError(
                f"It holds {len(names)} places ({listed(names, 4)}). Choose one with --country."
            )
    if not wanted:
        return choice
    if not (found := _find(choice.cells, choice.keys, wanted)):
        _check_name_for_all(choice, wanted)
        return choice
    key, rows = found
    if len(rows) < len(choice.cells):
        used = listed(list(rows[key.at].unique()), 3)
        done = f"Only the rows with {used} under {key.heading!r} were used."
        notes.append(Note("The file holds several places.", done))
    return replace(choice, cells=rows, found_in=key)


def _are_several(names: list[str]) -> bool:
    return len({country_code(name) or name for name in names}) > 1


def identify(choice: Choice, wanted: str | None) -> tuple[str | None, str | None]:
    """The name of the place whose rows these are and, if it is a whole country, its code."""
    if wanted and places.is_region_among(wanted, choice.table.layout.places):
        return wanted, None
    name, code = wanted, None
    if wanted and not choice.found_in:
        code = _code_for_all(choice.keys, wanted)
    for key in (key for key in choice.keys if key.is_place or key == choice.found_in):
        values = choice.names(key)
        codes = {_code_of(key, value, choice) for value in values if value}
        by_full_name = wanted and plain(wanted) != plain(values[0])
        if not by_full_name and _is_state_code(key, values[0]):
            codes = set()
        if len(codes) == 1 and None not in codes:
            code = codes.pop()
        elif key.kind == Kind.COUNTRY:
            name = name or (values[0] if len(values) == 1 else None)
        elif len(values) == 1 and proper_names(values) and _is_region(key, values[0], choice):
            name, code = _as_asked(values[0], choice, wanted or ""), None
    name = country_name(code) if code else name
    unnamed = [key for key in choice.keys if key.at in choice.narrowed]
    if any(not key.is_place or len(choice.names(key)) > 1 for key in unnamed):
        code = None  # such as the women of a country, or two of its regions
    return name, code


def _is_state_code(key: Key, name: str) -> bool:
    says_country = key.says(known.countries | {"iso", "iso2"})
    return len(name) == 2 and not says_country and places.is_region_among(name, key.names)


def _as_asked(name: str, choice: Choice, wanted: str) -> str:
    """With the wider place after it, if that was needed to ask for it."""
    outer = plain(wanted.removeprefix(name).partition(",")[2])
    around = [choice.names(key)[0] for key in choice.keys if key.is_place and outer]
    return next((f"{name}, {other}" for other in around if plain(other) == outer), name)


def apply_where(choice: Choice, request: Request, notes: list[Note]) -> Choice:
    """Values of one column are alternatives, and each column must have one of its values."""
    cells, headings = choice.cells, choice.table.headings
    conditions: dict[tuple[int, bool], list[str]] = {}
    for name, keeps, value in request.conditions:
        conditions.setdefault((column_named(name, headings), keeps), []).append(value)
    narrowed, parts = set(), {key.at for key in choice.keys if key.is_part}
    for (at, keeps), values in conditions.items():
        if EVERY in values:
            continue
        present = list(cells[at].unique())
        meant = [name for value in values for name in _values_meant(value, present, headings[at])]
        kept = cells[at].isin(meant) == keeps
        if not kept.any():
            raise EpilibError(f"--where leaves no rows of {headings[at]!r}.")
        wholes = any(is_whole(name) or name in ("00+", "0+") for name in meant)
        if at in parts and not kept.all() and not wholes:
            narrowed.add(at)
        found = f"{several(kept.sum(), 'row')} of {len(kept):,} {'have' if keeps else 'lack'}"
        notes.append(Note(f"{found} {listed(meant)} under {headings[at]!r}.", "Only they count."))
        cells = cells[kept]
    asked = frozenset(at for at, _ in conditions)
    return replace(choice, cells=cells, asked=asked, narrowed=frozenset(narrowed))


def _values_meant(value: str, present: list[str], heading: str) -> list[str]:
    exact = [name for name in present if name.casefold() == value.casefold()]
    alike = [name for name in present if plain(name) == plain(value) and not value[-1:].isdigit()]
    if not exact and len(alike) != 1:
        raise unknown(f"value of {heading!r}:", value, present)
    return exact or alike


def _find(cells: pd.DataFrame, keys: list[Key], wanted: str) -> tuple[Key, pd.DataFrame] | None:
    """The rows of the widest place of that name. "Cook, Illinois" is sought within Illinois."""
    searched = [key for key in keys if key.is_place or key.kind == Kind.OTHER]
    for key in searched:
        if names := _matches(key, list(cells[key.at].unique()), wanted):
            if key.kind == Kind.COUNTRY and len(key.names) == 2:
                names.append("")  # one country, named in its first row alone
            rows = cells[cells[key.at].isin(names)]
            _refuse_namesakes(rows, key, searched, wanted)
            return key, rows
    inner, comma, outer = wanted.rpartition(",")
    if comma and (around := _find(cells, keys, outer.strip())):
        key, rows = around
        return _find(rows, [other for other in keys if other != key], inner.strip())
    for key in searched:  # Texas, where names are like "Ash, Texas" or "Ash (Texas)"
        wider = {name: re.split("[,(]", name)[-1] for name in cells[key.at].unique()}
        if names := [name for name in wider if plain(wider[name]) == plain(wanted) != ""]:
            return key, cells[cells[key.at].isin(names)]
    return None


def _matches(key: Key, names: list[str], wanted: str) -> list[str]:
    """The names that are spelled like the wanted one, or that stand for the same country."""
    spelled = [
        name for name in names if name and (plain(name) or name) == (plain(wanted) or wanted)
    ]
    if not spelled and key.kind == Kind.COUNTRY:
        places.refuse_ambiguous(wanted)
    code = country_code(wanted)
    if not code or not key.is_place:
        return spelled
    same = [name for name in names if name not in spelled and country_code(name) == code]
    return spelled + [name for name in same if key.kind == Kind.COUNTRY or names_a_country(name)]


def names_a_country(name: str) -> bool:
    """Whether a name among regions can only be a country's: not Brazil's state SE, nor Georgia."""
    code = country_code(name)
    if not code or (len(name) <= 3 and plain(name) not in SHORT_NAMES):
        return False
    return len(name) <= 3 or code in places.TERRITORIES or not places.countries_with_region(name)


def _refuse_namesakes(rows: pd.DataFrame, key: Key, keys: list[Key], wanted: str) -> None:
    if key.kind not in (Kind.REGION, Kind.COUNTY):
        return
    for wider in reversed(keys[: keys.index(key)]):
        around = sorted(set(rows[wider.at].unique()) - {""})
        if _are_several(around):
            choices = listed([f"{rows[key.at].iloc[0]}, {name}" for name in around], 40)
            raise EpilibError(
                f"{len(around)} places are called {wanted!r}. Choose one with --country: {choices}."
            )


def _check_name_for_all(choice: Choice, wanted: str) -> None:
    """A name that is not in the file may only be that of the country which all its rows are in."""
    keys = choice.keys
    added = [key for key in keys if key.kind == Kind.OTHER and key.at in choice.asked]
    columns = [key for key in keys if key.is_place or (key in added and choice.names(key)[1:])]
    names = [name for key in columns for name in proper_names(choice.names(key))]
    if not names:
        return
    code, shares = country_code(wanted), _shares(keys)
    own = shares.get(code or "", 0)
    is_foreign = max(shares.values(), default=0) > max(0.5, 2 * own)
    is_one_region = len(names) == 1 and own
    is_abbreviation = len(plain(wanted)) <= 2 and plain(wanted) not in SHORT_NAMES and own <= 0.5
    has_countries = any(key.kind == Kind.COUNTRY and proper_names(key.names) for key in keys)
    areas = [name for key in columns if not key.is_subnational for name in key.names]
    has_countries |= any(map(names_a_country, areas)) and not own
    if not code or has_countries or is_foreign or is_one_region or is_abbreviation:
        raise unknown("place", wanted, names)


def _shares(keys: list[Key]) -> dict[str, float]:
    """How much of the widest column of regions each country has."""
    widest = next((key for key in keys if key.kind == Kind.REGION), None)
    return places.share_by_country(proper_names(widest.names)) if widest else {}


def _code_for_all(keys: list[Key], wanted: str) -> str | None:
    """A file of counties that is called Georgia need not be the country's."""
    code = country_code(wanted)
    abroad = places.countries_with_region(wanted) - {code} if len(wanted) > 3 else set()
    has_regions = any(key.is_place and proper_names(key.names) for key in keys)
    return None if abroad and has_regions and not _shares(keys).get(code or "") else code


def _code_of(key: Key, name: str, choice: Choice) -> str | None:
    """The code of the country that this name stands for in this column, if it does."""
    code = country_code(name)
    if key.kind == Kind.COUNTRY:
        says_so = key.says(known.countries | known.codes)
        namesakes = len(name) > 3 and places.countries_with_region(name) - {code}
        alone = len(key.names) == 1 and not namesakes
        among_others = names_a_country(name) and key.at not in choice.narrowed
        return code if says_so or are_countries(key.names) or alone or among_others else None
    if not code or not names_a_country(name) or key.kind == Kind.COUNTY:
        return None
    regions = [name for other in choice.keys if other.kind == Kind.REGION for name in other.names]
    if code in places.TERRITORIES or places.share_by_country(regions).get(code, 0) > 0.25:
        return code
    covers_the_rest = len(key.names) > 1 and not choice.was_picked(key)
    return code if covers_the_rest or (len(key.names) == 1 and not key.is_subnational) else None


def _is_region(key: Key, name: str, choice: Choice) -> bool:
    """Whether the one name in this column is a region's, and not a continent's or a filler."""
    if choice.was_picked(key):
        return True
    if len(key.names) > 1:  # what is left of several is their total
        return False
    return key.is_subnational or (len(name) > 3 and bool(places.countries_with_region(name)))
