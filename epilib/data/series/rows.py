"""Reads the chosen rows of a table as dated counts, whatever the table's layout."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from epilib.data.places import plain
from epilib.data.series import dating, versions, vocabulary
from epilib.data.series.choosing import Choice, apply_where, choose_place, identify
from epilib.data.series.columns import Table
from epilib.data.series.dates import unreadable
from epilib.data.series.headings import choose_measures, no_counts
from epilib.data.series.keys import Key, Kind
from epilib.data.series.notes import Note, listed, several, where_option
from epilib.data.series.numbers import is_missing, read_numbers, read_population, rough_numbers
from epilib.data.series.parts import Splitter
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import known, layouts_of, measure_of, words
from epilib.errors import EpilibError, unknown

NOT_CASES = frozenset({"discarded", "negative", "excluded", "descartado", "negativo", "not a case"})
MOST_LABELS = 300  # of measures in one column

Counts = dict[str, pd.DataFrame]  # for each measure, by line number: date, count, and later part


@dataclass(frozen=True)
class Records:
    counts: Counts  # the measure that was sought comes first
    labels: dict[str, str]  # the heading of each measure, or the label of its rows; may be empty
    dates: pd.DatetimeIndex  # of all the chosen rows, blank ones too
    dated_by: str | None  # the day of its week or month that a date is
    kind: str | None  # rows, daily or cumulative, if the user or a publisher's layout tells
    implied: str | None  # the same, going by a hub's layout or by the other headings
    whole_column: Callable[[], pd.DataFrame]  # the numbers of all places, by date and series
    clash: EpilibError | None  # to raise if the counts are new ones, since a date has two
    place: str | None
    code: str | None
    population: int | None
    is_excerpt: bool  # the file has other places or groups too
    names_its_place: bool
    narrowed: set[str]  # the headings by which --where left places or groups out
    window: int | None  # the days between each row's first date and its last, if it has both
    last_complete: pd.Timestamp | None  # if the file shows that later reports are short


def read_records(table: Table, request: Request, notes: list[Note]) -> Records:
    layout, main, request = table.layout, request.measure, request.fitted_to(table.headings)
    choice, published = dating.dated_rows(table, request, notes), None
    has_dated_counts = not layout.days and not layout.is_line_list
    if has_dated_counts:
        published, choice, request = versions.publication_dates(choice, request)
    choice = apply_where(choice, request, notes)
    choice = choose_place(choice, None if layout.places else request.place, notes)
    spans = dating.days_covered(choice, request)
    choice = dating.of_one_period(choice, spans, notes)
    dating.check_dates(choice, request)
    short = [spans.groupby(choice.dates).max() < 0.9 * spans.median()] if len(spans) else []
    if published is not None:
        texts = choice.cells[layout.measures.get(main, layout.counts[0])]
        choice = versions.newest(choice, published, notes)
        short.append(versions.short_by_versions(texts, choice.dates, published))

    labels: dict[str, str] = {}
    every_key = choice.keys
    if layout.is_line_list:
        counts = _listed_cases(choice, request, notes)
    else:
        counts, labels, choice = _counted(choice, request, notes)
    counts = {measure: rows for measure, rows in counts.items() if len(rows)}
    if main not in counts:
        raise EpilibError(f"It has no {main} for this place. Check --country and --{main}-column.")
    only_ones = (counts[main]["count"] == 1).all() and counts[main]["date"].duplicated().any()
    if is_line_list := layout.is_line_list or (only_ones and main == "cases"):
        found = f"Each of the {len(counts[main]):,} rows was taken to be one case."
        notes.append(Note(found, "They were counted by date, and a day without one has none."))
        counts = {measure: rows.assign(part="") for measure, rows in counts.items()}
        clash, parts = None, pd.Series("", choice.cells.index)
    else:
        counts, parts, clash = _in_parts(counts, choice, notes)

    choice = replace(choice, cells=choice.cells.loc[parts.index])
    place, code = identify(choice, request.place)
    if has_dated_counts and not is_line_list:
        short += versions.short_by_labels(choice)
    is_excerpt = bool(choice.narrowed or layout.places)
    is_excerpt |= choice.found_in is not None and len(choice.found_in.names) > 1
    # Rows that count something else tell nothing of what these mean.
    alike = [key.at for key in every_key if key not in choice.keys or key.kind == Kind.VERSION]
    chosen = choice.table.cells.loc[counts[main].index.unique(), alike]
    people = request.population if request.options.rate_per else None
    return Records(
        counts=counts,
        labels=labels,
        dates=pd.DatetimeIndex(choice.own_dates.unique()).sort_values(),
        dated_by=request.options.dated_by or dating.dated_by(choice, published),
        kind="rows" if is_line_list else request.options.counts or _published_kind(table),
        implied=_implied_kind(table, main),
        whole_column=partial(_whole_column, choice, chosen, main),
        clash=clash,
        place=place,
        code=code,
        population=round(people or 0) or _population(choice, parts),
        is_excerpt=is_excerpt,
        names_its_place=is_excerpt or choice.found_in is not None,
        narrowed={plain(table.headings[at]) for at in choice.narrowed},
        window=spans.min() if spans.max() - spans.min() <= 3 else None,
        last_complete=versions.last_complete(short),
    )


def _published_kind(table: Table) -> str | None:
    if "always new" in (layouts := layouts_of(table.headings)):
        return "daily"
    return "cumulative" if table.layout.days and "jhu" in layouts else None


def _implied_kind(table: Table, measure: str) -> str | None:
    """A hub's values are usually new counts, and `cases` beside `new cases` are totals."""
    if "hub" in layouts_of(table.headings):
        return "daily"
    beside = {vocabulary.kind_of(text) for text in table.headings if measure_of(text) == measure}
    return "cumulative" if beside == {None, "daily"} else None


def _whole_column(choice: Choice, chosen: pd.DataFrame, measure: str) -> pd.DataFrame:
    """The numbers of every row with the labels of those chosen, by date and series."""
    cells, layout, dates = choice.table.cells, choice.table.layout, choice.dates
    for at in chosen:
        cells = cells[cells[at].isin(chosen[at].unique())]
    if layout.days:
        numbers = rough_numbers(pd.Series(cells[layout.days].to_numpy().ravel())).to_numpy()
        return pd.DataFrame(numbers.reshape(len(cells), -1).T, dates).sort_index()
    numbers = rough_numbers(cells[layout.measures.get(measure, layout.counts[0])])
    rows = pd.DataFrame({"count": numbers, "date": dates, "series": 0}).dropna()
    for key in (key for key in choice.keys if key.kind != Kind.NUMBER):
        finer = rows.assign(series=rows.groupby(["series", cells[key.at][rows.index]]).ngroup())
        if finer.duplicated(["date", "series"]).sum() < rows.duplicated(["date", "series"]).sum():
            rows = finer
    return rows.groupby(["date", "series"])["count"].max().unstack()


def _counted(
    choice: Choice, request: Request, notes: list[Note]
) -> tuple[Counts, dict[str, str], Choice]:
    """Each measure's counts and label, and the rows without the key that labels the measures."""
    table, cells, dates = choice.table, choice.cells, choice.dates
    layout, main = table.layout, request.measure
    column = layout.measures.get(main, layout.value)
    heading = "" if column is None else table.headings[column]
    # Where each measure is: its lines, its columns and its label.
    found = {m: (cells.index, [at], table.headings[at]) for m, at in layout.measures.items()}
    numbers = layout.days if column is None else [column]
    if len(found) < 2 and (indicator := _indicator(choice, request, heading)):
        key, chosen = indicator
        choice = choice.without(key)
        found = {
            measure: (cells.index[cells[key.at] == label], numbers, f"{label} {heading}".strip())
            for measure, label in chosen.items()
        }
        used = " and ".join(f"{label!r} as {measure}" for measure, label in chosen.items())
        unused = sorted(set(choice.names(key)) - set(chosen.values()))
        done = f"It gives {used}. Left out: {listed(unused, 6)}." if unused else f"It gives {used}."
        notes.append(Note(f"The column {key.heading!r} says what each row counts.", done))
    elif not found:
        needs_no_label = layout.days or "hub" in layouts_of(table.headings)
        if main in request.named or (main == "cases" and not needs_no_label):
            others = [h for at, h in enumerate(table.headings) if at not in layout.days]
            raise no_counts(others, request)
        found = {main: (cells.index, numbers, heading)}

    said = _what_is_counted(choice)
    is_assumed = main == "cases" and not request.named and not layout.measures
    if is_assumed and words(said) & known.deaths:
        raise EpilibError(f"Its rows count {said!r}, not cases.")
    lines = cells.index[cells.index.isin([line for at, _, _ in found.values() for line in at])]
    columns = sorted({at for _, columns, _ in found.values() for at in columns})
    options = request.options
    values = read_numbers(cells.loc[lines, columns], options.decimal, notes, not options.rate_per)
    counts = {}
    for measure, (lines, columns, _) in sorted(found.items(), key=lambda item: item[0] != main):
        block = values.loc[lines, columns].to_numpy()
        when = np.tile(dates, len(lines)) if layout.days else dates[lines].to_numpy()
        long = pd.DataFrame({"count": block.ravel(), "date": when}, lines.repeat(len(columns)))
        counts[measure] = long.dropna()
    return counts, {m: f"{said} {label}".strip() for m, (_, _, label) in found.items()}, choice


def _what_is_counted(choice: Choice) -> str:
    """The label that all rows have in a column such as a hub's `target`."""
    said = []
    for key in (key for key in choice.keys if key.says(known.indicators)):
        names = sorted(choice.names(key))
        if len(names) == 1 and key.kind == Kind.VERSION and not vocabulary.is_whole(names[0]):
            said += names
        elif key.at not in choice.asked and any(map(vocabulary.is_rate, names)):
            option = where_option(key.heading, min(names, key=vocabulary.is_rate))
            found = f"Its rows count different things: {listed(names)}."
            raise EpilibError(f"{found} Choose one, as in {option}.")
    return " ".join(said)


def _indicator(choice: Choice, request: Request, heading: str) -> tuple[Key, dict[str, str]] | None:
    """The column that says what each row counts, with its label for each measure."""
    # A name that the user gave is either the heading of the numbers or a label.
    as_heading = {
        f"{m}_column": None for m, name in request.named.items() if plain(name) == plain(heading)
    }
    request = request.but(**as_heading)
    for key in choice.keys:
        if key.kind == Kind.NUMBER or len(key.names) > MOST_LABELS:
            continue
        labels = dict(enumerate(choice.names(key)))
        chosen = {m: labels[at] for m, at in choose_measures(labels, request).items()}
        if len(chosen) < 2 <= len(labels) and key.at in choice.asked:
            continue  # to be added, such as confirmed and probable cases
        if request.measure in chosen and (len(chosen) > 1 or not key.is_place or request.named):
            if absent := [name for m, name in request.named.items() if m not in chosen]:
                raise unknown(f"value of {key.heading!r}:", absent[0], labels.values())
            return key, chosen
        names_one_measure = len(labels) == 1 and measure_of(labels[0]) and not key.is_place
        if names_one_measure and not measure_of(heading):
            raise EpilibError(
                f"Its rows count {labels[0]!r} under {key.heading!r}, not {request.measure}."
            )
    return None


def _listed_cases(choice: Choice, request: Request, notes: list[Note]) -> Counts:
    """The cases of a line list, and its deaths if it gives their dates."""
    table, cells, dates = choice.table, choice.cells, choice.dates
    for key in choice.keys:
        names = choice.names(key)
        is_status = key.says({"status", "classification", "definition", "result"})
        if is_status and key.at not in choice.asked and NOT_CASES & set(map(plain, names)):
            raise EpilibError(
                f"Not every row is a case: {key.heading!r} has {listed(sorted(names))}. "
                f"Choose with --where '{key.heading}=VALUE', once for each value that counts."
            )
    has_id = any(words(key.heading) >= {"case", "id"} for key in choice.keys)
    if has_id and (copies := cells.duplicated()).any():
        found = (
            f"The list repeats {several(copies.sum(), 'case')}, first on line {copies.idxmax()}."
        )
        notes.append(Note(found, "Each was counted once."))
        cells = cells[~copies]
    when = {request.measure: dates.loc[cells.index]}
    if (at := table.layout.measures.get("deaths")) is not None:
        texts = cells[at][~cells[at].map(is_missing).astype(bool)]
        when["deaths"] = dating.as_dates(texts, table, request, notes) if len(texts) else dates[:0]
        if when["deaths"].isna().any():
            raise unreadable(texts[when["deaths"].isna()], set())
    return {measure: pd.DataFrame({"count": 1.0, "date": days}) for measure, days in when.items()}


def _in_parts(
    counts: Counts, choice: Choice, notes: list[Note]
) -> tuple[Counts, pd.Series, EpilibError | None]:
    """The counts that may be added, the part of each line, and a clash that totals may survive."""
    splitter = Splitter(choice.cells, next(iter(counts.values())), choice.keys, choice.asked, notes)
    parts = splitter.parts()
    kept, clashes = {}, []
    for measure, rows in counts.items():
        own = replace(splitter, counts=rows)
        lines = parts
        if not rows.index.isin(parts.index).any():  # such as deaths of all ages only
            own.cells = choice.cells.loc[rows.index.unique()]
            lines = own.parts()
        kept[measure] = rows[rows.index.isin(lines.index)].assign(part=lines)
        if clash := own.clash(lines):
            share, error = clash
            if share > 0.25:
                raise error
            clashes.append(error)
    return kept, parts, next(iter(clashes), None)


def _population(choice: Choice, parts: pd.Series) -> int | None:
    """The sum over the parts. One number for all the ages of a place is that of the place."""
    cells, keys, at = choice.cells, choice.keys, choice.table.layout.population
    if at is None:
        return None
    people = cells[at].map({text: read_population(text) for text in cells[at].unique()})
    places = cells[[key.at for key in keys if key.is_place]].assign(people=people.astype(float))
    each = places.groupby(parts).agg(dict.fromkeys(places, "first") | {"people": "max"})
    by_group = any(key.kind in (Kind.AGE, Kind.GROUP) for key in keys)
    each = each.drop_duplicates() if by_group else each
    names = each.index
    nowhere = [part != "" and any(map(vocabulary.is_unknown, part.split(", "))) for part in names]
    each = each[each["people"].notna() | ~np.array(nowhere)]
    return None if each["people"].isna().any() else int(each["people"].sum()) or None
