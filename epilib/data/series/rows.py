"""Reads the chosen rows of a table as dated counts, whatever the table's layout."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from epilib.data.places import plain
from epilib.data.series import vocabulary as known
from epilib.data.series.choosing import Choice, choose_rows, identify
from epilib.data.series.columns import Table
from epilib.data.series.dating import (
    as_dates,
    date_heading,
    dated_rows,
    days_covered,
    has_week_numbers,
)
from epilib.data.series.headings import choose_measures, no_counts
from epilib.data.series.keys import Key, Kind, read_keys
from epilib.data.series.notes import Note, listed, several
from epilib.data.series.numbers import is_missing, read_numbers, read_population
from epilib.data.series.parts import Splitter
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import measure_of, words
from epilib.errors import EpilibError, unknown

NOT_CASES = frozenset({"discarded", "negative", "excluded", "descartado", "negativo", "not a case"})
MOST_LABELS = 300  # of measures in one column

Counts = dict[str, pd.DataFrame]  # for each measure, by line number: date, count, and later part


@dataclass(frozen=True)
class Records:
    counts: Counts  # the measure that was sought comes first
    labels: dict[str, str]  # the heading of each measure, or the label of its rows; may be empty
    dates: pd.DatetimeIndex  # of all the chosen rows, blank ones too
    date_heading: str
    kind: str | None  # rows, daily or cumulative, if the layout tells
    clash: EpilibError | None  # to raise if the counts are new ones, since a date has two
    place: str | None
    code: str | None
    population: int | None
    is_excerpt: bool  # the file has other places or groups too
    names_its_place: bool
    narrowed: set[str]  # the headings by which --where left places or groups out
    window: int | None  # the days between each row's first date and its last, if it has both
    has_week_numbers: bool  # beside its dates


def read_records(table: Table, request: Request, notes: list[Note]) -> Records:
    layout, main, request = table.layout, request.measure, request.fitted_to(table.headings)
    cells, dates = dated_rows(table, request, notes)
    keys, cells = read_keys(replace(table, cells=cells), request)
    sought = replace(request, place=None) if layout.place_in_headings else request
    choice = choose_rows(cells, keys, table.headings, sought, notes)
    is_excerpt = bool(choice.narrowed) or layout.place_in_headings
    is_excerpt |= choice.found_in is not None and len(choice.found_in.names) > 1

    labels: dict[str, str] = {}
    if layout.is_line_list:
        counts = _listed_cases(table, choice, keys, dates, request, notes)
    else:
        counts, labels, keys = _counted(table, choice, keys, dates, request, notes)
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
        counts, parts, clash = _in_parts(counts, choice, keys, notes)

    choice = replace(choice, cells=choice.cells.loc[parts.index])
    place, code = identify(choice, keys, request.place)
    chosen_dates = dates if layout.days else dates[parts.index]
    return Records(
        counts=counts,
        labels=labels,
        dates=pd.DatetimeIndex(chosen_dates.unique()).sort_values(),
        date_heading=date_heading(table, cells),
        kind="rows" if is_line_list else _published_kind(table),
        clash=clash,
        place=place,
        code=code,
        population=_population(choice.cells, parts, keys, layout.population),
        is_excerpt=is_excerpt,
        names_its_place=is_excerpt or choice.found_in is not None,
        narrowed={plain(table.headings[at]) for at in choice.narrowed},
        window=days_covered(table, choice.cells, keys, dates, request),
        has_week_numbers=not layout.days and has_week_numbers(choice.cells, keys, dates),
    )


def _published_kind(table: Table) -> str | None:
    """ECDC's headings and JHU's do not say what kind of count they hold."""
    names = set(map(plain, table.headings))
    if {"daterep", "cases"} <= names:
        return "daily"
    return "cumulative" if table.layout.days and "country region" in names else None


def _counted(
    table: Table,
    choice: Choice,
    keys: list[Key],
    dates: pd.Series,
    request: Request,
    notes: list[Note],
) -> tuple[Counts, dict[str, str], list[Key]]:
    """Each measure's counts and label, and the keys without the one that labels the measures."""
    layout, main, cells = table.layout, request.measure, choice.cells
    column = layout.measures.get(main, layout.value)
    heading = "" if column is None else table.headings[column]
    # Where each measure is: its lines, its columns and its label.
    found = {m: (cells.index, [at], table.headings[at]) for m, at in layout.measures.items()}
    numbers = layout.days if column is None else [column]
    if len(found) < 2 and (indicator := _indicator(choice, keys, request, heading)):
        key, chosen = indicator
        keys = [other for other in keys if other != key]
        found = {
            measure: (cells.index[cells[key.at] == label], numbers, f"{label} {heading}".strip())
            for measure, label in chosen.items()
        }
        used = " and ".join(f"{label!r} as {measure}" for measure, label in chosen.items())
        unused = sorted(set(cells[key.at].unique()) - set(chosen.values()))
        done = f"It gives {used}. Left out: {listed(unused, 6)}." if unused else f"It gives {used}."
        notes.append(Note(f"The column {key.heading!r} says what each row counts.", done))
    elif not found:
        if main in request.named or (main == "cases" and not layout.days):
            raise no_counts(
                [h for at, h in enumerate(table.headings) if at not in layout.days], request
            )
        found = {main: (cells.index, numbers, heading)}

    lines = cells.index[cells.index.isin([line for at, _, _ in found.values() for line in at])]
    columns = sorted({at for _, columns, _ in found.values() for at in columns})
    values = read_numbers(cells.loc[lines, columns], request.options.decimal, notes)
    counts = {}
    for measure, (lines, columns, _) in sorted(found.items(), key=lambda item: item[0] != main):
        block = values.loc[lines, columns].to_numpy()
        when = np.tile(dates, len(lines)) if layout.days else dates[lines].to_numpy()
        long = pd.DataFrame({"count": block.ravel(), "date": when}, lines.repeat(len(columns)))
        counts[measure] = long.dropna()
    return counts, {measure: label for measure, (_, _, label) in found.items()}, keys


def _indicator(
    choice: Choice, keys: list[Key], request: Request, heading: str
) -> tuple[Key, dict[str, str]] | None:
    """The column that says what each row counts, with its label for each measure."""
    # A name that the user gave is either the heading of the numbers or a label.
    as_heading = {
        f"{m}_column": None for m, name in request.named.items() if plain(name) == plain(heading)
    }
    request = replace(request, options=request.options.model_copy(update=as_heading))
    for key in keys:
        if key.kind == Kind.NUMBER or len(key.names) > MOST_LABELS:
            continue
        labels = dict(enumerate(choice.cells[key.at].unique()))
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


def _listed_cases(
    table: Table,
    choice: Choice,
    keys: list[Key],
    dates: pd.Series,
    request: Request,
    notes: list[Note],
) -> Counts:
    """The cases of a line list, and its deaths if it gives their dates."""
    cells = choice.cells
    for key in keys:
        names = list(cells[key.at].unique())
        is_status = words(key.heading) & {"status", "classification", "definition", "result"}
        if is_status and key.at not in choice.asked and NOT_CASES & set(map(plain, names)):
            raise EpilibError(
                f"Not every row is a case: {key.heading!r} has {listed(sorted(names))}. "
                f"Choose with --where '{key.heading}=VALUE', once for each value that counts."
            )
    has_id = any(words(key.heading) >= {"case", "id"} for key in keys)
    if has_id and (copies := cells.duplicated()).any():
        found = (
            f"The list repeats {several(copies.sum(), 'case')}, first on line {copies.idxmax()}."
        )
        notes.append(Note(found, "Each was counted once."))
        cells = cells[~copies]
    when = {request.measure: dates.loc[cells.index]}
    if (at := table.layout.measures.get("deaths")) is not None:
        texts = cells[at][~cells[at].map(is_missing).astype(bool)]
        when["deaths"] = as_dates(texts, table, request, notes) if len(texts) else dates[:0]
    return {measure: pd.DataFrame({"count": 1.0, "date": days}) for measure, days in when.items()}


def _in_parts(
    counts: Counts, choice: Choice, keys: list[Key], notes: list[Note]
) -> tuple[Counts, pd.Series, EpilibError | None]:
    """The counts that may be added, the part of each line, and a clash that totals may survive."""
    splitter = Splitter(choice.cells, next(iter(counts.values())), keys, choice.asked, notes)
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


def _population(
    cells: pd.DataFrame, parts: pd.Series, keys: list[Key], at: int | None
) -> int | None:
    """The sum over the parts. One number for all the ages of a place is that of the place."""
    if at is None:
        return None
    people = cells[at].map({text: read_population(text) for text in cells[at].unique()})
    places = cells[[key.at for key in keys if key.is_place]].assign(people=people.astype(float))
    each = places.groupby(parts).agg(dict.fromkeys(places, "first") | {"people": "max"})
    by_group = any(key.kind in (Kind.AGE, Kind.GROUP) for key in keys)
    each = each.drop_duplicates() if by_group else each
    nowhere = each.index.map(
        lambda part: bool(part) and any(map(known.is_unknown, part.split(", ")))
    )
    each = each[each["people"].notna() | ~nowhere.to_numpy(bool)]
    return None if each["people"].isna().any() else int(each["people"].sum()) or None
