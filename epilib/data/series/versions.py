"""What a file says of its own reports: when each was published, and which are still short."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from epilib.data.places import plain
from epilib.data.series.choosing import Choice
from epilib.data.series.dates import read_dates
from epilib.data.series.keys import Key, Kind
from epilib.data.series.notes import Note, day_of
from epilib.data.series.numbers import rough_numbers
from epilib.data.series.periods import step_of
from epilib.data.series.request import Request
from epilib.data.series.vocabulary import is_completeness, is_publication, known, words
from epilib.errors import EpilibError

ENOUGH = 0.9  # of the final count, or of the usual coverage
RECENT = 8  # reports that show what is usual
LONGEST_WAIT = pd.Timedelta(weeks=6)  # some files call a whole season provisional


def publication_dates(choice: Choice, request: Request) -> tuple[pd.Series | None, Choice, Request]:
    """When each row was published, if a column such as as_of says, and what is left to choose.

    `--where as_of=DAY` asks for what was known on that day, so later rows get no date.
    """
    for key in (key for key in choice.keys if is_publication(key.heading)):
        asked = [text for text in request.options.where if _is_about(text, key)]
        if (dates := _as_days(key.names, request)) is None or asked[1:]:
            continue
        published = choice.cells[key.at].map(dates)
        if asked:
            if (day := _as_days([asked[0].partition("=")[2]], request)) is None or "!" in asked[0]:
                continue
            published = published.where(published <= day.iloc[0])
        others = [text for text in request.options.where if text not in asked]
        return published, choice.without(key), request.but(where=others)
    return None, choice, request


def _is_about(condition: str, key: Key) -> bool:
    return plain(condition.partition("=")[0]) == plain(key.heading)


def _as_days(texts: list[str], request: Request) -> pd.Series | None:
    with suppress(EpilibError):
        dates = read_dates(pd.Series(texts), {request.options.date_order}, ["iso"], [])
        return pd.Series(dates, dtype="M8[ns]") if len(dates) == len(texts) else None
    return None


def newest(choice: Choice, published: pd.Series, notes: list[Note]) -> Choice:
    """The latest version of each row."""
    cells, keys, published = choice.cells, choice.keys, published[choice.cells.index]
    labels = [key for key in keys if key.kind != Kind.NUMBER and not _tells_completeness(key)]
    same_row = [choice.own_dates, *(cells[key.at] for key in labels)]
    is_newest = published == published.groupby(same_row).transform("max")
    if not is_newest.any():
        raise EpilibError("Nothing had been published by that day. Give --where a later one.")
    if not is_newest.all():
        done = f"Each was taken as it stood on {day_of(published.max())}."
        notes.append(Note("The file holds several versions of its counts.", done))
    return replace(choice, cells=cells[is_newest])


def short_by_versions(texts: pd.Series, dates: pd.Series, published: pd.Series) -> pd.Series:
    """For each date, whether earlier counts of its age went on to grow by a tenth or more."""
    rows = pd.DataFrame({"count": rough_numbers(texts), "date": dates, "on": published}).dropna()
    rows = rows.groupby(["date", "on"], as_index=False)["count"].sum()
    latest = ~rows["date"].duplicated(keep="last")
    age = (rows["on"] - rows["date"]).dt.days // step_of(pd.DatetimeIndex(rows["date"][latest]))
    share = rows["count"] / rows.groupby("date")["count"].transform("last")
    usual = share[~latest].groupby(age).agg(lambda shares: shares.iloc[-RECENT:].median())
    return (age[latest].map(usual) < ENOUGH).set_axis(rows["date"][latest])


def short_by_labels(choice: Choice) -> list[pd.Series]:
    """For each column of completeness and each date, whether it says that reports are lacking."""
    found, dates = [], choice.own_dates
    for key in filter(_tells_completeness, choice.keys):
        heading, labels = words(key.heading), choice.cells[key.at]
        yes_or_no = known.yes if heading & (known.unfinished | {"delay"}) else known.no
        is_question = is_completeness(key.heading) and "status" not in heading
        marks = known.unfinished | (yes_or_no if is_question else frozenset())
        cover = rough_numbers(labels).groupby(dates).sum(min_count=1)
        if cover.notna().any() and not set(key.names) <= {"0", "1", ""}:
            found.append(cover < ENOUGH * cover.shift().rolling(RECENT, min_periods=2).median())
        else:
            said = [name for name in key.names if words(name) & marks]
            found.append(labels.isin(said).groupby(dates).any())
    return found


def last_complete(verdicts: list[pd.Series]) -> pd.Timestamp | None:
    """The date before a short run of incomplete reports at the end, if there is such a run."""
    ends = []
    for is_short in verdicts:
        end = is_short.index[~is_short].max()
        if is_short.any() and is_short.iloc[-1] and is_short.index[-1] - end <= LONGEST_WAIT:
            ends.append(end)
    return min(ends, default=None)


def _tells_completeness(key: Key) -> bool:
    is_remark = any(plain(name) in known.unfinished for name in key.names[:RECENT])
    return not key.is_part and (is_remark or is_completeness(key.heading))
