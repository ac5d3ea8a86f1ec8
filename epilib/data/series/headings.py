"""Tells from its heading and its first cells what each column holds."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from epilib.data.places import countries_with_region, country_code, country_name, plain
from epilib.data.series import vocabulary
from epilib.data.series.date_columns import Sample, find_dates
from epilib.data.series.dates import is_date
from epilib.data.series.notes import listed
from epilib.data.series.numbers import is_missing, is_number
from epilib.data.series.request import Request, column_named, position, squeezed
from epilib.data.series.vocabulary import count_words, is_value, kind_of, known, measure_of, words
from epilib.errors import EpilibError, unknown

FEW_COLUMNS = 20  # in a narrower table, any column of whole numbers is kept, as it may be a code
_KEY_WORDS = vocabulary.PLACE_WORDS | known.codes | known.names | known.ages | known.groups
_OF_DATES = known.dates | vocabulary.CALENDAR
_PERSONS = frozenset({"case", "caso", "patient", "person", "record"})
_SERIALS = frozenset({"id", "no", "nr", "num", "number", "de", "del", "do"})


@dataclass(frozen=True)
class Layout:
    """The position of each column in use."""

    dates: dict[str, int] = field(default_factory=dict)  # date, or year with week, month or day
    days: list[int] = field(default_factory=list)  # in a wide table, those headed by a date
    measures: dict[str, int] = field(default_factory=dict)  # cases, deaths, recovered
    value: int | None = None  # numbers that a label in their row must explain
    is_line_list: bool = False  # each row is one case
    population: int | None = None
    keys: list[int] = field(default_factory=list)  # any others that may tell rows apart
    places: list[str] = field(default_factory=list)  # that headings name, as Cases_Guinea does

    @property
    def counts(self) -> list[int]:
        return self.days or [at for at in (*self.measures.values(), self.value) if at is not None]

    @property
    def used(self) -> list[int]:
        every = {*self.dates.values(), *self.counts, *self.keys, self.population}
        return sorted(at for at in every if at is not None)


def count_headings(cells: list[str], request: Request) -> int:
    """How many of these cells could be headings. None can, without a column that is sought."""
    if not request.columns:
        return sum(_is_heading(cell, request) for cell in cells)
    sought = len({*map(squeezed, cells)} & {*map(squeezed, request.columns)})
    return sought and sought + any(words(cell) & _OF_DATES for cell in cells)


def _is_heading(text: str, request: Request) -> bool:
    options = request.options
    given = [options.date_column, options.place_column, *request.named.values()]
    found = words(text)
    return bool(found) and bool(
        plain(text) in [plain(name) for name in given if name]
        or measure_of(text)
        or found & known.dates
        or found <= _KEY_WORDS | vocabulary.CALENDAR | known.values | known.population
    )


def find_layout(headings: list[str], sample: Sample, request: Request) -> Layout:
    request = request.fitted_to(headings)
    options = request.options
    days = [at for at, heading in enumerate(headings) if is_date(heading)]
    free = _without(dict(enumerate(headings)), days)
    if len(days) > 2:
        layout = Layout(days=days)
    else:
        layout = _find_counts(free, sample, request)
        free = _without(free, layout.counts)
        layout = replace(layout, dates=find_dates(free, sample, headings, options.date_column))
    rest = _without(free, layout.used)
    people = [at for at in rest if squeezed(rest[at]) in known.population]
    keys = [at for at in rest if at not in people and _may_be_key(rest[at], sample[at], len(rest))]
    keys += [column_named(options.place_column, headings)] if options.place_column else []
    keys += [column_named(name, headings) for name, _, _ in request.conditions]
    return replace(layout, population=next(iter(people), None), keys=sorted(set(keys)))


def choose_measures(
    labels: Mapping[int, str], request: Request, apart_from: frozenset[str] = frozenset()
) -> dict[str, int]:
    """Which of these headings, or labels of rows, holds each measure."""
    chosen = {
        measure: at
        for measure, name in request.named.items()
        if (at := position(name, labels)) is not None
    }
    for measure in ("cases", "deaths", "recovered"):
        if measure in request.named or request.measure not in ("cases", measure):
            continue
        fitting = {
            at: label
            for at, label in labels.items()
            if at not in chosen.values()
            and apart_from <= count_words(label)
            and measure_of(label, apart_from) == measure
        }
        best = _preferred(fitting, request.options.counts)
        if len(best) == 1:
            chosen[measure] = best[0]
        elif best and measure != "recovered":
            raise EpilibError(
                f"Several could hold the {measure}: {listed([labels[at] for at in best])}. "
                f"Choose one with --{measure}-column."
            )
    return dict(sorted(chosen.items()))


def no_counts(headings: Iterable[str], request: Request) -> EpilibError:
    names = list(filter(None, headings))
    if name := request.named.get(request.measure):
        return unknown("column", name, names)
    rows = " If each row is one case, give --counts rows." if request.measure == "cases" else ""
    garbled = "" if "".join(names).isascii() else " Give --encoding if they are garbled."
    return EpilibError(
        f"No {request.measure} column was recognised among the headings {listed(names)}. "
        f"Name it with --{request.measure}-column.{rows}{garbled}"
    )


def _without(headings: dict[int, str], taken: list[int]) -> dict[int, str]:
    return {at: headings[at] for at in sorted(headings.keys() - taken)}


def _preferred(labels: Mapping[int, str], kind: str | None) -> list[int]:
    """Plain headings first. Then totals, because a total stays right after a missing day."""
    unqualified = [at for at in labels if not count_words(labels[at]) & known.qualifiers]
    for wanted in (kind or "cumulative", None, "daily", "cumulative"):
        if best := [at for at in unqualified or labels if kind_of(labels[at]) == wanted]:
            return [at for at in best if not vocabulary.window_of(labels[at])] or best
    return []


def _find_counts(headings: dict[int, str], sample: Sample, request: Request) -> Layout:
    main = request.measure
    if request.options.counts == "rows" or (
        main not in request.named and _is_line_list(headings, sample)
    ):
        return Layout(is_line_list=True, measures=_find_deaths(headings, request))

    if own := _columns_of_place(headings, request):
        like = count_words(headings[own[main]]) - vocabulary.other_words(headings[own[main]])
        others = [vocabulary.other_words(h) for h in headings.values() if like <= count_words(h)]
        names = {" ".join(sorted(name)) for name in others if name - _OF_DATES}
        return Layout(measures=own, places=sorted(names))
    # Cases_Guinea goes with Deaths_Guinea, and never with the deaths of everyone.
    group = vocabulary.other_words(request.named.get(main, ""))
    measures = choose_measures(headings, request, group)
    if len(measures) < 2 and group and not _is_place(" ".join(group)):
        measures = choose_measures(headings, request)
    if main in measures:
        for measure in request.named.keys() - measures.keys():
            if not is_value(headings[measures[main]]):
                raise unknown("column", request.named[measure], filter(None, headings.values()))
        return Layout(measures=measures)
    values = _preferred(
        {at: h for at, h in headings.items() if is_value(h)}, request.options.counts
    )
    if len(values) != 1:
        raise no_counts(headings.values(), request)
    return Layout(value=values[0])


def _columns_of_place(headings: dict[int, str], request: Request) -> dict[str, int]:
    """The measures of the place that is sought, if each place has columns of its own."""
    if not request.place:
        return {}
    main, code = request.measure, country_code(request.place)
    names = {at: " ".join(sorted(vocabulary.other_words(text))) for at, text in headings.items()}
    countries = {at: country_code(name) for at, name in names.items() if len(name) > 3}
    for at, name in names.items():
        if name and (words(name) == words(request.place) or (code and countries.get(at) == code)):
            own = choose_measures(headings, request, words(name))
            if words(headings[at]) == words(name):  # the place's name alone
                own = {main: at} | own
            if main in own and names[own[main]] == name:
                return own
    if len(others := set(filter(None, countries.values()))) > 1 and code not in others:
        raise unknown("place", request.place, map(country_name, sorted(others)))
    return {}


def _is_place(name: str) -> bool:
    return len(name) > 3 and bool(country_code(name) or countries_with_region(name))


def _is_line_list(headings: dict[int, str], sample: Sample) -> bool:
    """Whether cases are numbered, or else described without any number that could be a count."""
    described, counted = False, False
    for at, heading in headings.items():
        found, cells = words(heading), sample[at]
        if found & _PERSONS and found <= _PERSONS | _SERIALS and _are_serial(cells, "id" in found):
            return True
        described |= bool(found & (known.ages | known.groups | {"id", "onset", "outcome"}))
        explained = found <= _KEY_WORDS | vocabulary.CALENDAR | _SERIALS - known.values | {"years"}
        numbers = [cell for cell in cells if re.match(r"[-<]?\d", cell) and not is_date(cell)]
        is_count = bool(measure_of(heading)) or is_value(heading)
        counted |= (is_count and not cells) or (
            bool(numbers) and not explained and not found & known.ages
        )
    return described and not counted


def _are_serial(cells: list[str], is_id: bool) -> bool:
    if is_id or not any(map(is_number, cells)):
        return len(set(cells)) > 0.8 * len(cells)
    return len(cells) > 9 and cells == [str(number + 1) for number in range(len(cells))]


def _find_deaths(headings: dict[int, str], request: Request) -> dict[str, int]:
    """The column of a line list that gives the date of death."""
    if name := request.named.get("deaths"):
        return {"deaths": column_named(name, list(headings.values()))}
    dated = [at for at, heading in headings.items() if words(heading) & known.dates]
    found = [at for at in dated if words(headings[at]) & known.deaths]
    return {"deaths": found[0]} if len(found) == 1 and len(dated) > 1 else {}


def _may_be_key(heading: str, cells: list[str], columns: int) -> bool:
    """Columns of other numbers are most of a large file, so they are not kept."""
    cells = [cell for cell in cells if not is_missing(cell)]
    found = words(heading)
    if not all(map(is_number, cells)) or (found and found <= _KEY_WORDS | {"group"}):
        return True
    if vocabulary.is_completeness(heading):
        return True
    is_count = any(found & measure for measure in vocabulary.MEASURES.values())
    return columns <= FEW_COLUMNS and not is_count and all(map(str.isdecimal, cells))
