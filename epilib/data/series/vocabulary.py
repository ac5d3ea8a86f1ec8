"""What headings and labels say. The words that are known are listed in vocabulary.yaml."""

import re
from functools import lru_cache
from pathlib import Path
from types import SimpleNamespace

import yaml

from epilib.data.places import plain

_LISTS = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_bytes())
MONTHS = [names.split() for names in _LISTS.pop("month_names")]
_UNIT_DAYS = {
    unit: hours / 24 for hours, units in _LISTS.pop("units").items() for unit in units.split()
}
_SPELLED = _LISTS.pop("spelled_numbers")
_LAYOUTS = _LISTS.pop("layouts")
known = SimpleNamespace(**{name: frozenset(text.split()) for name, text in _LISTS.items()})

# Deaths come first because of "confirmed deaths".
MEASURES = {"deaths": known.deaths, "recovered": known.recovered, "cases": known.cases}
KINDS = {"daily": known.new, "cumulative": known.total | known.running}
CALENDAR = known.years | known.months | known.weeks | known.days
PERIODS = CALENDAR | known.periods
PLACE_WORDS = known.countries | known.places | known.areas | known.states | known.counties
_COUNT_WORDS = known.fillers.union(known.qualifiers, *MEASURES.values(), *KINDS.values())
_OF_DATES = known.dates | known.years | known.weeks | known.starts | known.ends | {"mmwr"}
_JOINABLE = _COUNT_WORDS | PLACE_WORDS | _OF_DATES | known.codes | known.names
# With one of these a heading is still recognised as a count. `window_of` knows many more.
_WINDOW = re.compile(
    r"(?i)(?:last|past|sum|roll|rolling|cases(?=_?7$))[ _]?(7|14)(?!\d)(?:[ _]?days)?"
    r"|(?:last|past)[ _]?(\d\d?)[ _]?days"
    r"|(?<!\d)(7|14)[ _-]?(?:days?|dagen|tage|d[ií]as|jours|giorni|(?:[djt]|tg|gg)(?![a-z]))"
)
_RATE = re.compile(
    r"\b(rate|(ratio|taux|tx|tasa|taxa|tasso|incidenza|prop|proportion|pct|share|positivity)\b)"
    r"|(tion|ence|ity|case|ili|ari)rate|inzidenz|percent|inc ?100|100 ?(k|mil)|10+ ?000"
    r"|(per|pro|por|pour|je) ?(1 ?0|1 ?m|mil\b|mill|capita|thousand)|\bia ?(7|14)\b"
)


@lru_cache(maxsize=20_000)
def words(text: str) -> frozenset[str]:
    """The words of a heading, however they are joined: total_cases, totalCases or totalcases."""
    return frozenset(part for word in _spaced(text).split() for part in _unjoined(word))


def _spaced(text: str) -> str:
    return plain(re.sub(r"(?<=[a-z\d])(?=[A-Z])", " ", text))


def _unjoined(word: str) -> tuple[str, ...]:
    if word in _JOINABLE:
        return (word,)
    for at in range(3, len(word) - 2):
        if word[:at] in _JOINABLE and set(rest := _unjoined(word[at:])) <= _JOINABLE:
            return word[:at], *rest
    return (word,)


def count_words(heading: str) -> frozenset[str]:
    """A heading's words, with phrases such as "cases to date" put in known terms."""
    text = re.sub(r"(?i)(year[ _-]?)?to[ _-]date|so[ _]far|running", " total ", heading)
    text = re.sub(r"(?i)per[ _](day|week|month)", " daily ", text)
    text = _WINDOW.sub(" inc ", text)
    return words(re.sub(r"(?i)by[ _]?[a-z]+[ _]?date|by[ _]?day|28[ _]?days", " lab ", text))


def measure_of(heading: str, apart_from: frozenset[str] = frozenset()) -> str | None:
    """Cases, deaths or recovered, if the heading names one of them and nothing else."""
    found = count_words(heading) - apart_from
    if found <= _COUNT_WORDS:
        return next((measure for measure, names in MEASURES.items() if found & names), None)
    return None


def other_words(heading: str) -> frozenset[str]:
    """What a heading says besides what is counted, such as the Guinea of Cases_Guinea."""
    return count_words(heading) - _COUNT_WORDS


def kind_of(heading: str) -> str | None:
    """Daily, for the new counts of any period, or cumulative, if the heading says so."""
    return next((kind for kind, names in KINDS.items() if count_words(heading) & names), None)


def window_of(heading: str) -> int | None:
    """The number of days that each count sums up, if the heading gives one."""
    found = words(heading)
    if found & known.means:
        return None
    if (days := _length_in(heading)) > 1:
        # Britain counted those who died within 28 or 60 days of a test.
        is_definition = days in (28, 60) or "within" in found
        return None if is_definition and found & known.deaths and not found & known.last else days
    if usual := _WINDOW.search(heading):
        return int(usual[1] or usual[2] or usual[3])
    if found & known.fortnightly:
        return 14
    return 7 if found & known.weekly else 30 if found & known.monthly else None


def _length_in(heading: str) -> int:
    """The days of a phrase such as 30d, "last four weeks" or "rolling 28". Else 0."""
    text = re.sub(r"covid ?19|cov ?2|h\d+ ?n\d+", "virus", _spaced(heading))
    parts = [str(_SPELLED.get(part, part)) for part in re.findall(r"\d+|[a-z]+", text)]
    parts = ["", *parts, "", ""]
    for before, number, unit, after in zip(parts, parts[1:], parts[2:], parts[3:], strict=False):
        if number in known.last and unit in _UNIT_DAYS and len(unit) > 2:  # as in "last month"
            return round(_UNIT_DAYS[unit])
        is_age_or_delay = before in known.before_ages or after in known.after_delays
        if number.isdecimal() and not before.isdecimal() and not is_age_or_delay:
            lacks_unit = before in known.last and (not unit or unit in _COUNT_WORDS)
            if 1 < (days := int(number) * _UNIT_DAYS.get(unit, lacks_unit)) <= 366:
                return round(days)
    return 0


def layouts_of(headings: list[str]) -> set[str]:
    """The names of the publishers' layouts that have these headings."""
    names = set(map(plain, headings))
    return {layout for layout, forms in _LAYOUTS.items() if any(map(names.issuperset, forms))}


def is_rate(label: str) -> bool:
    return "%" in label or bool(_RATE.search(_spaced(label)))


def is_incidence(label: str) -> bool:
    """Some mean a count by that word, and others a rate."""
    return bool(words(label) & known.incidence) and not words(label) & {"num", "number", "count"}


def is_publication(heading: str) -> bool:
    pattern = r"\b(as ?of|issue|vintage|version|snapshot|publi(shed|cation)|released?|datenstand)\b"
    return bool(re.search(pattern, _spaced(heading)))


def is_completeness(heading: str) -> bool:
    found = words(heading)
    is_days = "days" in found and found <= known.fillers | known.days_covered
    is_date = found & (CALENDAR | known.dates) and not found & {"complete", "incomplete", "partial"}
    return is_days or (bool(found & (known.coverage | known.unfinished)) and not is_date)


def is_value(heading: str) -> bool:
    """Whether a heading stands over numbers without saying of what, as "weekly_count" does."""
    found = words(heading) - known.new
    return bool(found - {"metric"}) and found <= known.values | KINDS["cumulative"]


def is_whole(label: str) -> bool:
    """Whether a label such as "All ages" stands for all the others in its column."""
    found = words(label)
    return bool(found & known.whole) and found <= known.whole | known.everyone


def is_subtotal(label: str) -> bool:
    return bool(words(label) & {"total", "totale", "subtotal", "gesamt", "insgesamt"})


def is_of_which(label: str) -> bool:
    """Whether a label says that its people are in another row too."""
    return bool(re.match(r"(of which|davon|darunter|dont|di cui|dos quais) ", plain(label)))


def is_unknown(label: str) -> bool:
    is_phrase = plain(label) in ("n a", "not stated", "not known")
    return is_phrase or words(label) <= known.unknown | known.unassigned
