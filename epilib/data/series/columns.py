"""Finds the headings of a table of counts, and keeps the columns that may be of use."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, zip_longest
from operator import itemgetter

import numpy as np
import pandas as pd

from epilib.data.series.date_columns import Sample
from epilib.data.series.dates import is_date
from epilib.data.series.headings import Layout, count_headings, find_layout
from epilib.data.series.notes import Note
from epilib.data.series.request import Request
from epilib.data.series.tables import HEAD, Search, Source, read_cells
from epilib.data.series.vocabulary import measure_of
from epilib.data.series.workbooks import Row
from epilib.errors import EpilibError

MAX_ROWS = 10_000_000
BATCH = 2_000  # rows

FindLayout = Callable[[list[str], Sample, Request], Layout]


@dataclass(frozen=True)
class Table:
    headings: list[str]
    layout: Layout
    cells: pd.DataFrame  # text, by line number and column position
    separator: str  # of a text file's cells


def read_table(
    source: Source, request: Request, notes: list[Note], find: FindLayout = find_layout
) -> Table:
    search = Search(
        score=lambda head: max(_scores(head, request), default=(0, 0)),
        encoding=request.options.encoding,
        sheet=request.options.sheet,
        is_wanted=lambda sheet: measure_of(sheet) == request.measure,
    )
    return read_cells(source, search, notes, partial(_table, request, find))


def _scores(head: list[Row], request: Request) -> list[tuple[int, int]]:
    """How much each row looks like the headings: its cells that could be one, and all its cells."""
    texts = [
        [cell for cell in row[:100] if 0 < len(cell) < 100 and not cell.isdecimal()]
        for _, row in head
    ]
    dates = [sum(map(is_date, cells[:30])) for cells in texts]
    dated_rows = sum(count > 2 for count in dates)  # several are rows of data, not headings
    return [
        (count_headings(cells, request) + dated * (dated > 2 >= dated_rows), sum(map(bool, row)))
        for (_, row), cells, dated in zip(head, texts, dates, strict=True)
    ]


def _table(request: Request, find: FindLayout, rows: Iterator[Row], separator: str) -> Table:
    head = list(islice(rows, HEAD))
    scores = _scores(head, request)
    at = scores.index(max(scores)) if head else 0
    if not (below := head[at + 1 :]):
        raise EpilibError("It has no rows of data. Give a table with dates and cases.")
    headings = [heading.strip(" \t\xa0\ufeff") for heading in head[at][1]]
    # R's write.table gives no heading to the names of its rows, which are numbers or dates.
    names = [row[0] for _, row in below if len(row) == len(headings) + 1 and row[-1]]
    are_dates = len(names) == len(below) and all(map(is_date, names))
    are_numbers = names == [str(number + 1) for number in range(len(below))]
    if are_numbers or (are_dates and separator != "," and not request.are_reports):
        headings = ["", *headings]
    columns = zip_longest(headings, *(row for _, row in below), fillvalue="")
    sample = [list(filter(None, map(str.strip, cells[1:]))) for cells in columns]
    layout = find(headings, sample, request)
    return Table(headings, layout, _cells(chain(below, rows), len(headings), layout), separator)


def _cells(rows: Iterator[Row], width: int, layout: Layout) -> pd.DataFrame:
    used, days = layout.used, set(layout.days)
    pick = itemgetter(*used) if used[1:] else lambda row: [row[used[0]]]
    labels = [index for index, at in enumerate(used) if at not in days]
    lines: list[int] = []
    batches: list[np.ndarray] = []
    while len(lines) <= MAX_ROWS:
        picked: list[str] = []  # flat, which NumPy takes far faster than a list of rows
        for line, row in islice(rows, BATCH):
            lines.append(line)
            picked += pick(row if len(row) == width else _padded(line, row, width))
        if not picked:
            return pd.DataFrame(np.vstack(batches), np.array(lines), used, object, copy=False)
        cells = np.fromiter(picked, object, len(picked)).reshape(-1, len(used))
        for index in labels:  # equal texts share their memory
            codes, texts = pd.factorize(cells[:, index])
            cells[:, index] = np.array(list(map(str.strip, texts)), object)[codes]
        batches.append(cells)
    raise EpilibError(f"It has over {MAX_ROWS:,} rows. Keep only those of your place.")


def _padded(line: int, row: list[str], width: int) -> list[str]:
    if any(map(str.strip, row[width:])) and any(map(str.isdecimal, row)):
        raise EpilibError(
            f"Line {line} has {len(row)} cells under {width} headings. "
            "Add the missing heading, or put quotes round a value such as 1,234."
        )
    return row + [""] * width
