"""Gives each row of a table its date or, in a wide table, each column."""

import pandas as pd

from epilib.data.places import plain
from epilib.data.series import vocabulary as known
from epilib.data.series.columns import Table
from epilib.data.series.dates import is_date, is_period, read_dates, readable
from epilib.data.series.keys import Key
from epilib.data.series.notes import Note, several
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import words
from epilib.errors import EpilibError

TOTALS = r"(?i)\b(?:totals?|totale|sum|summe|gesamt|average|mean)\b"


def dated_rows(table: Table, request: Request, notes: list[Note]) -> tuple[pd.DataFrame, pd.Series]:
    """The rows of data, and the date of each of them or, in a wide table, of each column."""
    layout, cells = table.layout, table.cells
    if layout.days:
        texts = pd.Series([table.headings[at] for at in layout.days], layout.days)
        return cells, as_dates(texts, table, request, notes, lines=[1] * len(texts))
    if not layout.is_line_list:
        cells = _filled_down(table, notes)
    texts = _date_texts(cells, layout.dates)
    undated = texts[texts.isin([text for text in texts.unique() if not readable(text)])]
    skipped = undated.index[_may_lack_date(cells.loc[undated.index], undated, table)]
    if len(skipped) == len(cells):
        raise EpilibError("No row has both a date and a count. Check --date-column.")
    if len(skipped):
        found = f"The table has {several(len(skipped), 'row')} with no date, first on line"
        notes.append(Note(f"{found} {skipped[0]}.", "Such rows were left out."))
        cells, texts = cells.drop(skipped), texts.drop(skipped)
    return cells, as_dates(texts, table, request, notes)


def _filled_down(table: Table, notes: list[Note]) -> pd.DataFrame:
    """The cells, with a place or year filled in where merged cells give it only once."""
    cells = table.cells.copy(deep=False)
    for at in [*table.layout.keys, *table.layout.dates.values()]:
        heading, labels = table.headings[at], cells[at]
        if not labels.iloc[0] or not words(heading) & (known.PLACE_WORDS | known.YEARS):
            continue
        if (labels.iloc[1:3] == "").all() and labels[labels != ""].is_unique and len(labels) > 3:
            cells[at] = labels.mask(labels == "").ffill()
            found = f"Each value of {heading!r} stands once, above empty cells."
            notes.append(Note(found, "It was taken to hold for those rows too."))
    return cells


def _date_texts(cells: pd.DataFrame, columns: dict[str, int]) -> pd.Series:
    """The column of dates, or one that is put together from years and weeks, months or days."""
    if "date" in columns:
        return cells[columns["date"]]
    year, *rest = (cells[at].str.removesuffix(".0") for at in columns.values())
    if "week" in columns:
        rest = ["W" + rest[0].str.replace(r"^\D+(?=\d)", "", regex=True)]
    return year.str.cat(rest, "-").where(year != "", rest[0].str.removeprefix("W"))


def _may_lack_date(rows: pd.DataFrame, texts: pd.Series, table: Table) -> pd.Series:
    """Units, footnotes, sums and cases of unknown date. Any other row with a count needs a date."""
    layout = table.layout

    def has(columns: list[int], pattern: str) -> pd.Series:
        return rows[columns].astype(str).apply(lambda c: c.str.contains(pattern)).any(axis=1)

    if layout.is_line_list:
        return ~texts.str.contains(r"^\W*\d|^=").astype(bool)
    said_unknown = (texts != "") & texts.map(known.is_unknown).astype(bool)
    last_and_blank = (texts.index == table.cells.index[-1]) & (texts == "")
    is_sum = has(list(rows.columns), TOTALS) | last_and_blank
    return ~has(layout.counts, r"^[-+]?\d|^=") | is_sum | said_unknown


def as_dates(
    texts: pd.Series,
    table: Table,
    request: Request,
    notes: list[Note],
    lines: list[int] | None = None,
) -> pd.Series:
    """Dates, with a tie settled by what the headings tell of the publisher."""
    usual = _usual_schemes(table)
    given: set[str | None] = {request.options.date_order, request.options.weeks}
    dates = read_dates(texts.set_axis(lines or texts.index), given, usual, notes)
    codes, unique = pd.factorize(texts)
    return pd.Series(pd.DatetimeIndex([dates[t] for t in unique]).as_unit("ns")[codes], texts.index)


def _usual_schemes(table: Table) -> list[str]:
    """The ways of writing dates that these headings suggest, the likeliest first."""
    names = set(map(plain, table.headings))
    own = words(" ".join(table.headings[at] for at in table.layout.dates.values()))
    # Beside the dates' own heading, "se" is likelier a standard error than a semana epidemiológica.
    hints = own | (words(" ".join(table.headings[:100])) - {"se"})
    suggested = {
        "dmy": "daterep" in names,  # ECDC's files
        "mdy": "country region" in names,  # JHU's files
        "month": not own & known.WEEKS,
        "cdc": hints & known.CDC_WEEKS and "iso" not in own,
        "iso": True,
    }
    return [scheme for scheme, holds in suggested.items() if holds]


def date_heading(table: Table, cells: pd.DataFrame) -> str:
    """The words that tell which day of its period a date is. Numbered weeks are at their end."""
    columns = table.layout.dates
    if columns and is_period(_date_texts(cells[:1], columns).iloc[0]):
        return "end"
    return " ".join(table.headings[at] for at in columns.values())


def has_week_numbers(cells: pd.DataFrame, keys: list[Key], dates: pd.Series) -> bool:
    """Whether a column gives the ISO week in which each row's date lies."""
    for key in keys:
        if words(key.heading) & known.WEEKS:
            numbers = cells[key.at].str.extract(r"(\d\d?)$")[0].astype(float)
            if (numbers == dates[cells.index].dt.isocalendar()["week"].astype(float)).all():
                return True
    return False


def days_covered(
    table: Table, cells: pd.DataFrame, keys: list[Key], dates: pd.Series, request: Request
) -> int | None:
    """The days from the first date of a row to its last, if rows give both and all agree."""
    if not table.layout.dates:
        return None
    for key in keys:
        if words(key.heading) & known.STARTS and all(map(is_date, cells[key.at].unique())):
            spans = dates[cells.index] - as_dates(cells[key.at], table, request, [])
            return spans.iloc[0].days + 1 if spans.nunique() == 1 else None
    return None
