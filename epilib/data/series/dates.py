"""Reads dates, weeks and months in any usual spelling, and refuses to guess day from month."""

import re
import unicodedata
from calendar import monthrange
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

import pandas as pd
from epiweeks import Week

from epilib.data.series.notes import Note
from epilib.data.series.vocabulary import MONTHS, known
from epilib.data.series.workbooks import NO_VALUE
from epilib.errors import EpilibError

DAY_ORDERS = ("dmy", "mdy", "ymd")
WEEK_NAMES = {"iso": "ISO weeks, Monday to Sunday", "cdc": "CDC weeks, Sunday to Saturday"}
EARLIEST = 1800  # an earlier year is a mistake, except in a study of history
EXCEL_DAY_ZERO = date(1899, 12, 30)

_TIME = re.compile(r"(?<=[\d.日])[t ,:]+\d\d?:\d\d.*| \(.*\)$")
_LINKS = re.compile(r"(?<=\d)(st|nd|rd|th|er|o)\b|\b(de|del|of)\b|^x(?=\d)")
_RANGE = re.compile(r" (?:to|-|–|bis|au|al?) |/(?=\d{4}-\d\d-)")


def is_date(text: str) -> bool:
    """Whether this is written as a date. A bare number is not, though it may be read as one."""
    return len(text) < 80 and not re.fullmatch(r"[-+]?\d*[.,]?\d*", text.strip()) and readable(text)


def is_period(text: str) -> bool:
    return any(_read(text, scheme) for scheme in ("month", *WEEK_NAMES))


def readable(text: str) -> bool:
    return any(_read(text, order) for order in DAY_ORDERS) or is_period(text)


def read_dates(
    texts: pd.Series, given: set[str | None], usual: list[str], notes: list[Note]
) -> dict[str, date]:
    """The date of each text, which for a week or month is its last day.

    One scheme holds for all: an order such as dmy, month, iso or cdc. It is the one that most texts
    follow, and the others get no date. `given` holds the user's, and `usual` breaks a tie.
    """
    unique = texts.drop_duplicates()
    orders = [order for order in DAY_ORDERS if order in given] or DAY_ORDERS
    weeks = [system for system in WEEK_NAMES if system in given]
    readings = {
        scheme: _read_all(list(unique), scheme)
        for scheme in [*orders, *(weeks or ["month", *WEEK_NAMES])]
    }
    if not (most := max(map(len, readings.values()))):
        raise unreadable(unique, given)
    valid = {scheme: dates for scheme, dates in readings.items() if len(dates) == most}
    scheme = next((scheme for scheme in usual if scheme in valid), None) or _likeliest(valid)
    if scheme == "month":  # Mar-01 and Mar-02 would be March of 2001 and of 2002
        usual_gap = pd.Series(valid[scheme], dtype="M8[s]").diff().abs().median()
        if usual_gap.days >= 365:
            raise EpilibError(
                f"Dates such as {unique.iloc[0]!r} lack a year. Write them like 2020-03-31."
            )
    if scheme in WEEK_NAMES:
        other = "cdc" if scheme == "iso" else "iso"
        done = f"They were read as {WEEK_NAMES[scheme]}. If they are not, give --weeks {other}."
        notes.append(Note("The dates are week numbers.", done))
        for text, when in valid[scheme].items():
            if when != _read(text, scheme):
                notes.append(Note(f"{text!r} spans New Year.", f"It was taken to end on {when}."))
    _refuse_swapped(valid[scheme])
    return valid[scheme]


def _read_all(texts: list[str], scheme: str) -> dict[str, date]:
    dates = {text: when for text in texts if (when := _read(text, scheme))}
    days, week = set(dates.values()), timedelta(7)
    # The week of New Year is often filed under the other of its years, where it has no neighbours.
    for text in texts if scheme in WEEK_NAMES else ():
        year = re.search(r"(19|20)\d\d", text)
        if not year or (text in dates and days & {dates[text] - week, dates[text] + week}):
            continue
        for other in (int(year[0]) - 1, int(year[0]) + 1):
            when = _read(text.replace(year[0], str(other), 1), scheme)
            if when and (when.month, when.day) <= (1, 7) and when not in days:
                is_expected = when - week in days and ("53" in text or when + week in days)
                dates |= {text: when} if is_expected else {}
    return dates


def unreadable(texts: pd.Series, given: set[str | None]) -> EpilibError:
    """The error for the first of these texts, which got no date."""
    line, text = next(iter(texts.items()))
    if text.startswith("="):
        return EpilibError(f"Line {line}: {text!r} {NO_VALUE}")
    if re.search(r"(?i)w ?\d\d?$", text):
        weeks = WEEK_NAMES["cdc" if "cdc" in given else "iso"]
        return EpilibError(
            f"Line {line}: {text!r} is not among the {weeks}. Check it, and --weeks."
        )
    return EpilibError(
        f"Line {line}: {text!r} is not a date{' like the others' if readable(text) else ''}. "
        "Write it like 2020-03-31, or check --date-order and --date-column."
    )


def _likeliest(valid: dict[str, dict[str, date]]) -> str:
    if not valid.keys() & DAY_ORDERS:
        return next(iter(valid))
    if "dmy" in valid and "mdy" in valid and valid["dmy"] != valid["mdy"]:
        text = next(text for text in valid["dmy"] if valid["dmy"][text] != valid["mdy"][text])
        raise EpilibError(
            f"The date {text!r} is ambiguous: it could be day first or month first, like all the "
            "others. Give --date-order dmy or --date-order mdy."
        )
    # 21/03/20 could start with its year, but then the rows would lie years apart.
    return min(valid, key=lambda order: max(valid[order].values()) - min(valid[order].values()))


def _refuse_swapped(dates: dict[str, date]) -> None:
    """A spreadsheet in the wrong locale converts only the dates that it can get wrong."""
    converted = [when for text, when in dates.items() if text.endswith(" 00:00:00")]
    if 1 < len(converted) < len(dates) and max(when.day for when in converted) <= 12:
        raise EpilibError(
            "Only the dates up to the 12th are stored as dates, so Excel may have swapped their "
            "day and month. Use the original CSV file, or write all dates like 2020-03-31."
        )


@lru_cache(maxsize=60_000)
def _read(text: str, scheme: str) -> date | None:
    if re.fullmatch(r"(1\d|20)\d\d-\d\d-\d\d", text):  # nearly every date, so it goes first
        with suppress(ValueError):
            return date.fromisoformat(text) if scheme in DAY_ORDERS else None
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).strip().lower()
    read = _day if scheme in DAY_ORDERS else _period
    for candidate in dict.fromkeys([text, _RANGE.split(text)[-1]]):  # of a range, its end
        with suppress(ValueError, OverflowError):
            if (when := read(candidate, scheme)) and EARLIEST < when.year < 2200:
                return when
    return None


def _parts(text: str) -> list[str]:
    """The numbers and words of a date, or none if it has other signs than those between them."""
    text = _LINKS.sub(" ", _TIME.sub("", text))
    return re.findall(r"\d+|[a-z]+", text) if re.fullmatch(r"[-/., _\da-z年月日]+", text) else []


def _day(text: str, order: str) -> date | None:
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        return EXCEL_DAY_ZERO + timedelta(int(text[:5]))
    if re.fullmatch(r"1\d{9}(000)?", text):  # seconds or milliseconds since 1970
        return date(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    parts = _parts(re.sub(r"^x?(\d{4})(\d\d)(\d\d)(\.0)?$", r"\1-\2-\3", text))
    if len(parts) > 3 and re.match(r"[a-z]+(-feira)?[., ]", text):  # the name of the day
        parts = parts[1 + (parts[1] == "feira") :]
    if len(parts) == 4 and parts[1] == "w":  # 2021-W09-1
        return date.fromisocalendar(int(parts[0]), int(parts[2]), int(parts[3]))
    if len(parts) != 3:
        return None
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha():
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    return date(_year(year), _month(month), int(day))


def _year(text: str) -> int:
    """Counts are of the past, so 98 is 1998."""
    if len(text) != 2:
        return int(text)
    year = 2000 + int(text)
    return year if year <= date.today().year + 1 else year - 100


def _period(text: str, scheme: str) -> date | None:
    """The last day of a month such as 2021-03 or Mar 2021, or of a week such as 2021-W09."""
    parts = _parts(re.sub(r"^(\d{4})(\d\d)(\.0)?$", r"\1-\2", text))
    if re.fullmatch(r"[a-z]{3,4}\.?-\d\d", text):  # a spreadsheet's Mar-21
        parts[1] = str(_year(parts[1]))
    marks = ("m",) if scheme == "month" else known.week_marks
    parts = [part for part in parts if part not in marks]
    if len(parts) != 2 or 4 not in map(len, filter(str.isdecimal, parts)):
        return None
    year, number = parts if parts[0].isdecimal() and len(parts[0]) == 4 else parts[::-1]
    if scheme == "month":
        month = _month(number)
        return date(int(year), month, 1).replace(day=monthrange(int(year), month)[1])
    return Week(int(year), int(number), scheme).enddate()


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text)
    (number,) = (  # a ValueError unless just one month has a name that begins so
        number
        for number, names in enumerate(MONTHS, 1)
        if len(text) >= 3 and any(name.startswith(text) for name in names)
    )
    return number
