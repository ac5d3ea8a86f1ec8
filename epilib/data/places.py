"""Finds a country or territory from any usual spelling of its name, or from its ISO code."""

import csv
import gettext
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import pycountry
import yaml

from epilib.data.sources import fetch
from epilib.errors import EpilibError, unknown

__all__ = ["Place", "country_code", "country_name", "find_place", "jhu_countries"]

_LISTS = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes())
NAMES: dict[str, list[str]] = _LISTS["names"]
TERRITORIES = _LISTS["territories"].split()


@dataclass(frozen=True)
class Place:
    name: str  # the usual English name
    jhu: str  # as Johns Hopkins University's files spell it
    iso3: str | None
    population: int | None  # of the rows that are counted: France without its overseas parts


def find_place(name: str) -> Place:
    """The country or territory of that name in JHU's tables. A near miss is an error."""
    refuse_ambiguous(name)
    places = _places(fetch("UID_ISO_FIPS_LookUp_Table.csv"))
    code = country_code(name)
    if code in places:
        return places[code]
    for other in _jhu_names():  # ships and the Olympics have cases, but no code or population
        if plain(other) == plain(name) or (code and code == country_code(other)):
            return Place(other, other, code, None)
    if code:
        raise EpilibError(
            f"JHU's tables do not list {country_name(code)}. "
            "Give your own file with --data, and --population."
        )
    spellings = [spelling for place in places.values() for spelling in (place.name, place.jhu)]
    raise unknown("country", name, spellings)


def jhu_countries() -> list[str]:
    """The usual name of every country in JHU's final release, and of its few ships and events."""
    return sorted(find_place(name).name for name in _jhu_names())


def country_code(name: str) -> str | None:
    """The ISO 3166 alpha-3 code for a name or code, if it has one. Needs no download."""
    key = _key(name)
    return _english_codes().get(key) or _translated_codes().get(key)


def country_name(code: str) -> str:
    """The usual English name for a code from `country_code`."""
    if code in NAMES:
        return NAMES[code][0]
    country = pycountry.countries.lookup(code)
    return str(getattr(country, "common_name", country.name))


def countries_with_region(name: str) -> set[str]:
    """The codes of the countries that have a region of this name or abbreviation in ISO 3166-2."""
    return _region_countries().get(_key(name), set())


def share_by_country(regions: Collection[str]) -> dict[str, float]:
    """For each country that has some of these regions, the share of them that it has."""
    found = Counter(code for name in regions for code in countries_with_region(name))
    return {code: count / len(regions) for code, count in found.items()}


def is_one_among(region: str, others: Collection[str]) -> bool:
    """Whether ISO 3166-2 puts this region beside most of the others, and none inside it."""
    if _key(region) in _parent_regions().values():
        return False
    shares = share_by_country(others)
    countries = countries_with_region(region) - {country_code(region)}
    return any(shares.get(code, 0) > 0.5 for code in countries)


def is_region_among(name: str, peers: Collection[str]) -> bool:
    """Whether a name such as AZ is likelier a region's than a country's, going by its peers.

    Nearly any code is some region's, so a tie counts only for the states of the USA.
    """
    countries = sum(bool(country_code(peer)) for peer in peers)
    regions = Counter(code for peer in peers for code in countries_with_region(peer))
    return country_code(name) not in TERRITORIES and any(
        regions[code] > countries or (code == "USA" and regions[code] == countries > 0)
        for code in countries_with_region(name) - {country_code(name)}
    )


def enclosing(regions: Collection[str]) -> dict[str, str]:
    """For each of these regions that lies in another of them, that other one.

    Most must be one country's, or a Highland county of Ohio would lie in Scotland.
    """
    if max(share_by_country(regions).values(), default=0) <= 0.5:
        return {}
    by_key = {_key(name): name for name in regions}
    outer = {name: by_key.get(_parent_regions().get(key, "?")) for key, name in by_key.items()}
    return {name: other for name, other in outer.items() if other and other != name}


def refuse_ambiguous(name: str) -> None:
    """Stop at a name, such as Korea, that two countries share."""
    if both := _LISTS["ambiguous"].get(plain(name)):
        choices = " or ".join(repr(country_name(code)) for code in both)
        raise EpilibError(f"{name!r} could mean two countries. Say {choices}.")


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Words in lower case, without accents or punctuation, for comparing names."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


@lru_cache(maxsize=20_000)
def _key(name: str) -> str:
    """The same for "Korea, South" and "South Korea", and for "U.S.A." and "USA"."""
    words = plain(re.sub(r"\[\d\]|['’]|(?<=\b\w)\.", "", name)).split()  # WHO writes Kosovo[1]
    if len(words) > 1:
        words = [word for word in words if word not in ("the", "of", "and")]
    return " ".join(sorted("saint" if word == "st" and words[1:] else word for word in words))


@cache
def _english_codes() -> dict[str, str]:
    fields = ("alpha_2", "alpha_3", "name", "common_name", "official_name")
    official = {
        _key(getattr(country, field)): country.alpha_3
        for country in pycountry.countries
        for field in fields
        if hasattr(country, field)
    }
    return official | {_key(name): code for code, names in NAMES.items() for name in names}


@cache
def _translated_codes() -> dict[str, str]:
    codes = defaultdict(set)
    for language in _LISTS["languages"].split():
        words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        for country in pycountry.countries:
            for name in {country.name, getattr(country, "common_name", country.name)}:
                codes[_key(words.gettext(name))].add(country.alpha_3)
    return {key: found.pop() for key, found in codes.items() if len(found) == 1}


@cache
def _region_countries() -> dict[str, set[str]]:
    alpha_3 = {country.alpha_2: country.alpha_3 for country in pycountry.countries}
    english = gettext.translation("iso3166-2", pycountry.LOCALES_DIR, ["en"], fallback=True)
    codes = defaultdict(set)
    for region in pycountry.subdivisions:
        country, abbreviation = region.code.split("-")
        names = [*re.split(r"[\[\]]", region.name), english.gettext(region.name), abbreviation]
        for key in map(_key, names):
            # Numbers, single letters and points of the compass could be anywhere.
            if not re.fullmatch(r".?|\d+|((north|south|east|west)(ern)? ?|cent(er|re|ral))+", key):
                codes[key].add(alpha_3[country])
    return dict(codes)


@cache
def _parent_regions() -> dict[str, str]:
    """The region that each province lies in, where ISO 3166-2 has two levels."""
    keys = {region.code: _key(region.name.partition("[")[0]) for region in pycountry.subdivisions}
    inner = [region for region in pycountry.subdivisions if region.parent_code in keys]
    return {keys[region.code]: keys[region.parent_code] for region in inner}


@cache
def _places(lookup_table: Path) -> dict[str, Place]:
    """Countries, and the territories that JHU lists as their provinces, by code."""
    with lookup_table.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["iso3"] and not row["Admin2"]]
    first: dict[str, dict[str, str]] = {}
    for row in sorted(rows, key=lambda row: row["Province_State"]):  # a country before its parts
        if code := country_code(row["iso3"]):
            first.setdefault(code, row)
    people = {code: int(row["Population"] or 0) for code, row in first.items()}
    # China has no row of its own, and its provinces' rows include these two.
    people["CHN"] += people["HKG"] + people["MAC"]
    return {
        code: Place(
            name=country_name(code),
            jhu=row["Province_State"] or row["Country_Region"],
            iso3=code,
            population=people[code] or None,
        )
        for code, row in first.items()
    }


def _jhu_names() -> set[str]:
    with fetch("time_series_covid19_confirmed_global.csv").open(encoding="utf-8") as file:
        return {row[1] for row in csv.reader(file)} - {"Country/Region"}
