"""Gives each row of a table its date or, in a wide table, each column."""

from calendar import MONDAY, SUNDAY
from dataclasses import replace

import pandas as pd
from epiweeks import Week

from epilib.data.places import plain
from epilib.data.series import vocabulary
from epilib.data.series.choosing import Choice
from epilib.data.series.columns import Table
from epilib.data.series.dates import EARLIEST, is_date, is_period, read_dates, readable, unreadable
from epilib.data.series.keys import read_keys
from epilib.data.series.notes import Note, several, where_option
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import is_unknown, is_whole, known, layouts_of, words
from epilib.errors import EpilibError

TOTALS = r"(?i)\b(?:(?:sub)?totals?|totale|sum|summe|gesamt|average|mean)\b"
LONELY_DAYS = 180  # a first or last date this far from all the others is a typing mistake


def dated_rows(table: Table, request: Request, notes: list[Note]) -> Choice:
    """All the rows of data. A faulty date matters only if it is chosen: see `check_dates`."""
    cells = table.cells
    if not table.layout.days and not table.layout.is_line_list:
        cells = _filled_down(table, notes)
    texts = _date_texts(table, cells)
    if not table.layout.days:
        undated = texts[texts.isin([text for text in texts.unique() if not readable(text)])]
        skipped = undated.index[_may_lack_date(cells.loc[undated.index], undated, table, request)]
        if len(skipped) == len(cells):
            raise EpilibError("No row has both a date and a count. Check --date-column.")
        if len(skipped):
            found = f"The table has {several(len(skipped), 'row')} with no date, first on line"
            notes.append(Note(f"{found} {skipped[0]}.", "Such rows were left out."))
            cells, texts = cells.drop(skipped), texts.drop(skipped)
    dates = as_dates(texts, table, request, notes)
    keys, cells = read_keys(replace(table, cells=cells), request)
    return Choice(replace(table, cells=cells), cells, dates, keys)


def check_dates(choice: Choice, request: Request) -> None:
    texts, dates = _date_texts(choice.table, choice.cells), choice.own_dates
    is_faulty = dates.isna() | (request.are_reports & (dates.dt.year <= EARLIEST))
    if is_faulty.any():
        raise unreadable(texts[is_faulty.to_numpy()], {request.options.weeks})
    days = sorted(choice.dates[choice.dates.dt.year > EARLIEST].unique())
    for end, neighbour in ((0, 1), (-1, -2)) if len(days) > 3 and request.are_reports else ():
        strays = texts[(dates == days[end]).to_numpy()]
        if len(strays) and abs(days[end] - days[neighbour]).days > LONELY_DAYS:
            raise EpilibError(
                f"Line {strays.index[0]}: {strays.iloc[0]!r} lies months from every other date. "
                "Correct or remove it."
            )


def of_one_period(choice: Choice, days: pd.Series, notes: list[Note]) -> Choice:
    """The rows without those that cover whole years. A column of periods is for --where."""
    for key in choice.keys if choice.table.layout.dates else ():
        if len(key.names) > 1 and all(plain(name) in vocabulary.PERIODS for name in key.names):
            by_period = choice.dates.groupby(choice.cells[key.at])
            spans = by_period.agg(["min", "max", "size"]).sort_values("min")
            has_years = words(" ".join(spans.index)) & (known.years | {"yearly", "annual"})
            if len(spans) > 1 and (has_years or (spans["min"] <= spans["max"].shift()).any()):
                raise EpilibError(
                    f"Its rows cover periods of different lengths, as {key.heading!r} says. "
                    f"Choose with {where_option(key.heading, spans['size'].idxmax())}."
                )
    years = days.index[(days >= 365) & (days.median() < 365)]
    if len(years):
        notes.append(Note(f"Line {years[0]} covers a whole year.", "Such rows were left out."))
    return replace(choice, cells=choice.cells.drop(years))


def _filled_down(table: Table, notes: list[Note]) -> pd.DataFrame:
    """The cells, with a place or year filled in where merged cells give it only once."""
    cells = table.cells.copy(deep=False)
    for at in [*table.layout.keys, *table.layout.dates.values()]:
        heading, labels = table.headings[at], cells[at]
        if not labels.iloc[0] or not words(heading) & (vocabulary.PLACE_WORDS | known.years):
            continue
        if (labels.iloc[1:3] == "").all() and labels[labels != ""].is_unique and len(labels) > 3:
            cells[at] = labels.mask(labels == "").ffill()
            found = f"Each value of {heading!r} stands once, above empty cells."
            notes.append(Note(found, "It was taken to hold for those rows too."))
    return cells


def _date_texts(table: Table, cells: pd.DataFrame) -> pd.Series:
    """The column of dates, or one that is put together from years and weeks, months or days."""
    if not (columns := table.layout.dates):  # a wide table has them all on its first line
        return pd.Series([table.headings[at] for at in table.layout.days]).rename(lambda _: 1)
    if "date" in columns:
        return cells[columns["date"]]
    year, *rest = (cells[at].str.removesuffix(".0") for at in columns.values())
    if "week" in columns:
        rest = ["W" + rest[0].str.replace(r"^\D+(?=\d)", "", regex=True)]
    return year.str.cat(rest, "-").where(year != "", rest[0].str.removeprefix("W"))


def _may_lack_date(
    rows: pd.DataFrame, texts: pd.Series, table: Table, request: Request
) -> pd.Series:
    """Units, footnotes, sums and cases of unknown date. Any other row with a count needs a date."""
    layout = table.layout

    def has(columns: list[int], pattern: str) -> pd.Series:
        return rows[columns].astype(str).apply(lambda c: c.str.contains(pattern)).any(axis=1)

    if layout.is_line_list:
        return ~texts.str.contains(r"^\W*\d|^=").astype(bool)
    is_sum = has(list(rows.columns), TOTALS) | texts.map(is_whole).astype(bool)
    is_no_data = ~has(layout.counts, r"^[-+]?\d|^=") | is_sum
    said_unknown = (texts != "") & texts.map(is_unknown).astype(bool)
    last_and_blank = (texts.index == table.cells.index[-1]) & (texts == "")
    is_year = texts.str.fullmatch(r"(19|20)\d\d(-W)?").astype(bool)
    return is_no_data | (request.are_reports & (said_unknown | last_and_blank | is_year))


def as_dates(texts: pd.Series, table: Table, request: Request, notes: list[Note]) -> pd.Series:
    """Dates, with a tie settled by what the headings tell of the publisher. NaT if faulty."""
    given: set[str | None] = {request.options.date_order, request.options.weeks}
    dates = read_dates(texts, given, _usual_schemes(table), notes)
    codes, unique = pd.factorize(texts)
    return pd.Series(pd.DatetimeIndex(map(dates.get, unique), dtype="M8[us]")[codes], texts.index)


def _usual_schemes(table: Table) -> list[str]:
    """The ways of writing dates that these headings suggest, the likeliest first."""
    layouts = layouts_of(table.headings)
    own = words(" ".join(table.headings[at] for at in table.layout.dates.values()))
    # Beside the dates' own heading, "se" is likelier a standard error than a semana epidemiológica.
    hints = own | (words(" ".join(table.headings[:100])) - {"se"})
    suggested = {
        "dmy": "ecdc" in layouts,
        "mdy": "jhu" in layouts,
        "month": not own & known.weeks,
        "cdc": (hints & known.cdc_weeks and "iso" not in own) or "delphi" in layouts,
        "iso": True,
    }
    return [scheme for scheme, holds in suggested.items() if holds]


def dated_by(choice: Choice, published: pd.Series | None) -> str | None:
    """Which day of its week or month a date is, if the file tells: first, last or first if new."""
    table, dates, columns = choice.table, choice.own_dates, choice.table.layout.dates
    found = words(" ".join(table.headings[at] for at in columns.values()))
    if found & known.ends or (columns and is_period(_date_texts(table, choice.cells[:1]).iloc[0])):
        return "last"
    # The last of these is Delphi's time_value.
    if found & known.starts or found in ({"week", "of"}, {"w", "c"}, {"time", "value"}):
        return "first"
    if dates.dt.is_month_start.all():
        return "first" if found & known.months else "first if new"
    weekdays = set(dates.dt.day_of_week)
    if weekdays == {MONDAY} and found & known.weeks:
        return "first"
    if columns and weekdays in ({MONDAY}, {SUNDAY}) and (system := _numbering(choice)):
        return "last" if (system, *weekdays) == ("iso", SUNDAY) else "first if new"
    if weekdays == {SUNDAY} and published is not None and (published.max() - dates.max()).days < 6:
        return "last"  # a week cannot end after its count was published
    is_epiweek = found & known.weeks and found & known.cdc_weeks
    return "first" if is_epiweek and weekdays <= {MONDAY, SUNDAY} else None


def _numbering(choice: Choice) -> str | None:
    """The calendar in which a column gives the number of each date's week, if one does."""
    days = choice.own_dates.drop_duplicates()
    for key in (key for key in choice.keys if key.says(known.weeks)):
        numbers = choice.cells[key.at][days.index].str.extract(r"(\d\d?)$")[0].astype(float)
        for system in ("iso", "cdc"):
            if list(numbers) == [Week.fromdate(day.date(), system).week for day in days]:
                return system
    return None


def days_covered(choice: Choice, request: Request) -> pd.Series:
    """The days from the first date of each row to its last. Empty unless rows give both."""
    for key in choice.keys if choice.table.layout.dates else ():
        if key.says(known.starts) and all(map(is_date, choice.names(key))):
            starts = as_dates(choice.cells[key.at], choice.table, request, [])
            return (choice.own_dates - starts).dt.days + 1
    return pd.Series(dtype=int)
