"""Picks the rows that were asked for, with --where and by the name of a place, and names them."""

import re
from dataclasses import dataclass, replace

import pandas as pd

from epilib.data import places
from epilib.data.places import country_code, country_name, plain
from epilib.data.series import vocabulary as known
from epilib.data.series.keys import Key, Kind, are_countries, proper_names
from epilib.data.series.notes import Note, listed, several
from epilib.data.series.request import Request, column_named
from epilib.errors import EpilibError, unknown

EVERY = "*"
SHORT_NAMES = ("uk", "us", "usa", "uae")  # codes that people use as names


@dataclass(frozen=True)
class Choice:
    cells: pd.DataFrame
    asked: frozenset[int] = frozenset()  # columns of which the user chose the values to add
    narrowed: frozenset[int] = frozenset()  # columns by which some places or groups were left out
    found_in: Key | None = None  # the column that holds the name of the place


def choose_rows(
    cells: pd.DataFrame, keys: list[Key], headings: list[str], request: Request, notes: list[Note]
) -> Choice:
    choice = apply_where(cells, keys, headings, request, notes)
    countries = next((key for key in keys if key.kind == Kind.COUNTRY), None)
    if countries:
        column = choice.cells[countries.at]
        names = sorted(set(column.unique()) - {""})
        if len(names) > 1 and (blank := column == "").any():
            raise EpilibError(f"Line {blank.idxmax()} names no place. Fill it in, or remove it.")
        distinct = len({country_code(name) or name for name in names})
        if distinct > 1 and not request.place and countries.at not in choice.asked:
            raise EpilibError(
                f"It holds {len(names)} places ({listed(names, 4)}). Choose one with --country."
            )
    if not request.place:
        return choice
    if found := _find(choice.cells, keys, request.place):
        key, rows = found
        if len(rows) < len(choice.cells):
            used = listed(list(rows[key.at].unique()), 3)
            done = f"Only the rows with {used} under {key.heading!r} were used."
            notes.append(Note("The file holds several places.", done))
        return replace(choice, cells=rows, found_in=key)
    _check_name_for_all(choice, keys, request.place)
    return choice


def identify(choice: Choice, keys: list[Key], wanted: str | None) -> tuple[str | None, str | None]:
    """The name of the place whose rows these are and, if it is a whole country, its code."""
    name, code = wanted, None
    if wanted and not choice.found_in:
        code = _code_for_all(keys, wanted)
    for key in (key for key in keys if key.is_place or key == choice.found_in):
        values = list(choice.cells[key.at].unique())
        codes = {_code_of(key, value, keys, choice) for value in values if value}
        by_full_name = wanted and plain(wanted) != plain(values[0])
        if not by_full_name and _is_state_code(key, values[0]):
            codes = set()
        if len(codes) == 1 and None not in codes:
            code = codes.pop()
        elif key.kind == Kind.COUNTRY:
            name = name or (values[0] if len(values) == 1 else None)
        elif len(values) == 1 and proper_names(values) and _is_region(key, values[0], choice):
            name, code = _as_asked(values[0], choice, keys, wanted or ""), None
    name = country_name(code) if code else name
    unnamed = [key for key in keys if key.at in choice.narrowed]
    if any(not key.is_place or choice.cells[key.at].nunique() > 1 for key in unnamed):
        code = None  # such as the women of a country, or two of its regions
    return name, code


def _is_state_code(key: Key, name: str) -> bool:
    says_country = known.words(key.heading) & (known.COUNTRIES | {"iso", "iso2"})
    return len(name) == 2 and not says_country and places.is_region_among(name, key.names)


def _as_asked(name: str, choice: Choice, keys: list[Key], wanted: str) -> str:
    """With the wider place after it, if that was needed to ask for it."""
    outer = plain(wanted.removeprefix(name).partition(",")[2])
    around = [choice.cells[key.at].iloc[0] for key in keys if key.is_place and outer]
    return next((f"{name}, {other}" for other in around if plain(other) == outer), name)


def apply_where(
    cells: pd.DataFrame, keys: list[Key], headings: list[str], request: Request, notes: list[Note]
) -> Choice:
    """Values of one column are alternatives, and each column must have one of its values."""
    conditions: dict[tuple[int, bool], list[str]] = {}
    for name, keeps, value in request.conditions:
        conditions.setdefault((column_named(name, headings), keeps), []).append(value)
    narrowed, parts = set(), {key.at for key in keys if key.is_part}
    for (at, keeps), values in conditions.items():
        if EVERY in values:
            continue
        present = list(cells[at].unique())
        meant = [name for value in values for name in _values_meant(value, present, headings[at])]
        kept = cells[at].isin(meant) == keeps
        if not kept.any():
            raise EpilibError(f"--where leaves no rows of {headings[at]!r}.")
        wholes = any(known.is_whole(name) or name in ("00+", "0+") for name in meant)
        if at in parts and not kept.all() and not wholes:
            narrowed.add(at)
        found = f"{several(kept.sum(), 'row')} of {len(kept):,} {'have' if keeps else 'lack'}"
        notes.append(Note(f"{found} {listed(meant)} under {headings[at]!r}.", "Only they count."))
        cells = cells[kept]
    return Choice(cells, frozenset(at for at, _ in conditions), frozenset(narrowed))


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
        if len({country_code(name) or name for name in around}) > 1:
            choices = listed([f"{rows[key.at].iloc[0]}, {name}" for name in around], 40)
            raise EpilibError(
                f"{len(around)} places are called {wanted!r}. Choose one with --country: {choices}."
            )


def _check_name_for_all(choice: Choice, keys: list[Key], wanted: str) -> None:
    """A name that is not in the file may only be that of the country which all its rows are in."""
    added = [key for key in keys if key.kind == Kind.OTHER and key.at in choice.asked]
    added = [key for key in added if choice.cells[key.at].nunique() > 1]
    columns = [key for key in keys if key.is_place] + added
    names = [name for key in columns for name in proper_names(list(choice.cells[key.at].unique()))]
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


def _code_of(key: Key, name: str, keys: list[Key], choice: Choice) -> str | None:
    """The code of the country that this name stands for in this column, if it does."""
    code = country_code(name)
    if key.kind == Kind.COUNTRY:
        says_so = known.words(key.heading) & (known.COUNTRIES | known.CODES)
        namesakes = len(name) > 3 and places.countries_with_region(name) - {code}
        alone = len(key.names) == 1 and not namesakes
        among_others = names_a_country(name) and key.at not in choice.narrowed
        return code if says_so or are_countries(key.names) or alone or among_others else None
    if not code or not names_a_country(name) or key.kind == Kind.COUNTY:
        return None
    regions = [name for other in keys if other.kind == Kind.REGION for name in other.names]
    if code in places.TERRITORIES or places.share_by_country(regions).get(code, 0) > 0.25:
        return code
    was_picked = key == choice.found_in or key.at in choice.narrowed
    covers_the_rest = len(key.names) > 1 and not was_picked
    return code if covers_the_rest or (len(key.names) == 1 and not key.is_subnational) else None


def _is_region(key: Key, name: str, choice: Choice) -> bool:
    """Whether the one name in this column is a region's, and not a continent's or a filler."""
    if key == choice.found_in or key.at in choice.narrowed:
        return True
    if len(key.names) > 1:  # what is left of several is their total
        return False
    return key.is_subnational or (len(name) > 3 and bool(places.countries_with_region(name)))
