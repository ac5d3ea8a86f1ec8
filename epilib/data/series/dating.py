"""Gives each row of a table its date or, in a wide table, each column."""

from calendar import MONDAY, SUNDAY

import pandas as pd
from epiweeks import Week

from epilib.data.places import plain
from epilib.data.series import vocabulary as known
from epilib.data.series.columns import Table
from epilib.data.series.dates import is_date, is_period, read_dates, readable, unreadable
from epilib.data.series.keys import Key
from epilib.data.series.notes import Note, several, where_option
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import words
from epilib.errors import EpilibError

TOTALS = r"(?i)\b(?:totals?|totale|sum|summe|gesamt|average|mean)\b"
LONELY_DAYS = 180  # a first or last date this far from all the others is a typing mistake


def dated_rows(table: Table, request: Request, notes: list[Note]) -> tuple[pd.DataFrame, pd.Series]:
    """The rows of data, and the date of each of them or, in a wide table, of each column.

    A faulty date matters only in the rows that are chosen, so it is left to `check_dates`.
    """
    layout, cells = table.layout, table.cells
    if layout.days:
        texts = pd.Series([table.headings[at] for at in layout.days], layout.days)
        dates = as_dates(texts, table, request, notes)
        _refuse_faulty(texts.set_axis([1] * len(texts)), dates, dates, request)
        return cells, dates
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


def check_dates(table: Table, cells: pd.DataFrame, dates: pd.Series, request: Request) -> None:
    if not table.layout.days:
        _refuse_faulty(_date_texts(cells, table.layout.dates), dates[cells.index], dates, request)


def _refuse_faulty(texts: pd.Series, dates: pd.Series, every: pd.Series, request: Request) -> None:
    if dates.isna().any():
        raise unreadable(texts[dates.isna().to_numpy()], {request.options.weeks})
    days = sorted(every.dropna().unique())
    for end, neighbour in ((0, 1), (-1, -2)) if len(days) > 3 else ():
        strays = texts[(dates == days[end]).to_numpy()]
        if len(strays) and abs(days[end] - days[neighbour]).days > LONELY_DAYS:
            raise EpilibError(
                f"Line {strays.index[0]}: {strays.iloc[0]!r} lies months from every other date. "
                "Correct or remove it."
            )


def of_one_period(
    cells: pd.DataFrame, keys: list[Key], dates: pd.Series, days: pd.Series, notes: list[Note]
) -> pd.DataFrame:
    """The rows without those that cover whole years. A column of periods is for --where."""
    for key in keys:
        if len(key.names) > 1 and all(plain(name) in known.PERIODS for name in key.names):
            spans = dates.groupby(cells[key.at]).agg(["min", "max", "size"]).sort_values("min")
            has_years = words(" ".join(spans.index)) & (known.YEARS | {"yearly", "annual"})
            if len(spans) > 1 and (has_years or (spans["min"] <= spans["max"].shift()).any()):
                raise EpilibError(
                    f"Its rows cover periods of different lengths, as {key.heading!r} says. "
                    f"Choose with {where_option(key.heading, spans['size'].idxmax())}."
                )
    years = days.index[(days >= 365) & (days.median() < 365)]
    if len(years):
        notes.append(Note(f"Line {years[0]} covers a whole year.", "Such rows were left out."))
    return cells.drop(years)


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
    is_year = texts.str.fullmatch(r"(19|20)\d\d(-W)?").astype(bool)
    is_sum = has(list(rows.columns), TOTALS) | last_and_blank | is_year
    return ~has(layout.counts, r"^[-+]?\d|^=") | is_sum | said_unknown


def as_dates(texts: pd.Series, table: Table, request: Request, notes: list[Note]) -> pd.Series:
    """Dates, with a tie settled by what the headings tell of the publisher. NaT if faulty."""
    given: set[str | None] = {request.options.date_order, request.options.weeks}
    dates = read_dates(texts, given, _usual_schemes(table), notes)
    codes, unique = pd.factorize(texts)
    return pd.Series(pd.DatetimeIndex(map(dates.get, unique)).as_unit("ns")[codes], texts.index)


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
        "cdc": (hints & known.CDC_WEEKS and "iso" not in own) or "time value" in names,
        "iso": True,
    }
    return [scheme for scheme, holds in suggested.items() if holds]


def dated_by(
    table: Table,
    cells: pd.DataFrame,
    keys: list[Key],
    dates: pd.Series,
    published: pd.Series | None,
) -> str | None:
    """Which day of its week or month a date is, if the file tells: first, last or first if new."""
    columns = table.layout.dates
    found = words(" ".join(table.headings[at] for at in columns.values()))
    if found & known.ENDS or (columns and is_period(_date_texts(cells[:1], columns).iloc[0])):
        return "last"
    # The last of these is Delphi's time_value.
    if found & known.STARTS or found in ({"week", "of"}, {"w", "c"}, {"time", "value"}):
        return "first"
    if dates.dt.is_month_start.all():
        return "first" if found & known.MONTHS else "first if new"
    weekdays = set(dates.dt.day_of_week)
    if weekdays == {MONDAY} and found & known.WEEKS:
        return "first"
    if columns and weekdays in ({MONDAY}, {SUNDAY}) and (system := _numbering(cells, keys, dates)):
        return "last" if (system, *weekdays) == ("iso", SUNDAY) else "first if new"
    if weekdays == {SUNDAY} and published is not None and (published.max() - dates.max()).days < 6:
        return "last"  # a week cannot end after its count was published
    is_epiweek = found & known.WEEKS and found & known.CDC_WEEKS
    return "first" if is_epiweek and weekdays <= {MONDAY, SUNDAY} else None


def _numbering(cells: pd.DataFrame, keys: list[Key], dates: pd.Series) -> str | None:
    """The calendar in which a column gives the number of each date's week, if one does."""
    days = dates.drop_duplicates()
    for key in (key for key in keys if words(key.heading) & known.WEEKS):
        numbers = cells[key.at][days.index].str.extract(r"(\d\d?)$")[0].astype(float).tolist()
        for system in ("iso", "cdc"):
            if numbers == [Week.fromdate(day.date(), system).week for day in days]:
                return system
    return None


def days_covered(
    table: Table, cells: pd.DataFrame, keys: list[Key], dates: pd.Series, request: Request
) -> pd.Series:
    """The days from the first date of each row to its last. Empty unless rows give both."""
    for key in keys if table.layout.dates else ():
        if words(key.heading) & known.STARTS and all(map(is_date, cells[key.at].unique())):
            return (dates[cells.index] - as_dates(cells[key.at], table, request, [])).dt.days + 1
    return pd.Series(dtype=int)
