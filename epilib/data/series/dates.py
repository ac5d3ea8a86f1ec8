"""Reads dates in any usual spelling, and refuses to guess between day and month."""

import re
import unicodedata
from datetime import date, timedelta
from functools import lru_cache

import pandas as pd

from epilib.errors import EpilibError

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_PART = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    rf"{_PART}[-/., 年]+{_PART}[-/., 月]+(\d{{1,4}})[.日]?(?:[t ,]+\d\d?:\d\d.*)?"
)
EXCEL_DAY_ZERO = date(1899, 12, 30)
LONELY_DAYS = 180  # a first or last date this far from all the others is a typing mistake


def is_date(text: str) -> bool:
    """Whether this is written as a date. A bare number is not, though it may be read as one."""
    return bool(_DATE.fullmatch(_tidy(text))) and readable(text)


def readable(text: str) -> bool:
    return any(_read(text, order) for order in ("dmy", "mdy", "ymd"))


def read_dates(texts: pd.Series, order: str | None, usual_order: str | None) -> dict[str, date]:
    """The date of each text. All must follow one order; the publisher's usual one breaks a tie."""
    unique = texts.drop_duplicates()
    readings = {
        option: {text: when for text in unique if (when := _read(text, option))}
        for option in ([order] if order else ["dmy", "mdy", "ymd"])
    }
    valid = {option: dates for option, dates in readings.items() if len(dates) == len(unique)}
    if not valid:
        best = max(readings, key=lambda option: len(readings[option]))
        line, text = next(item for item in unique.items() if item[1] not in readings[best])
        raise EpilibError(
            f"Line {line}: {text!r} is not a date{f' in {best} order' if readable(text) else ''}. "
            "Write it like 2020-03-31, or check --date-order and --date-column."
        )
    if usual_order in valid:
        return valid[usual_order]
    if "dmy" in valid and "mdy" in valid and valid["dmy"] != valid["mdy"]:
        text = next(text for text in unique if valid["dmy"][text] != valid["mdy"][text])
        raise EpilibError(
            f"The date {text!r} is ambiguous: it could be day first or month first, like all the "
            "others. Give --date-order dmy or --date-order mdy."
        )
    # 21/03/20 could start with its year, but then the rows would lie years apart.
    dates = min(valid.values(), key=lambda dates: max(dates.values()) - min(dates.values()))
    _refuse_strays(unique, dates)
    return dates


def _refuse_strays(texts: pd.Series, dates: dict[str, date]) -> None:
    days = sorted(set(dates.values()))
    for end, neighbour in ((0, 1), (-1, -2)) if len(days) > 3 else ():
        if abs(days[end] - days[neighbour]).days > LONELY_DAYS:
            line, text = next(item for item in texts.items() if dates[item[1]] == days[end])
            raise EpilibError(
                f"Line {line}: {text!r} lies months from every other date. Correct or remove it."
            )
    # A spreadsheet in the wrong locale converts only the dates that it can get wrong.
    converted = [dates[text] for text in texts if text.endswith(" 00:00:00")]
    if 1 < len(converted) < len(texts) and max(when.day for when in converted) <= 12:
        raise EpilibError(
            "Only the dates up to the 12th are stored as dates, so Excel may have swapped their "
            "day and month. Use the original CSV file, or write all dates like 2020-03-31."
        )


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().lower()


@lru_cache(maxsize=20_000)
def _read(text: str, order: str) -> date | None:
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", _tidy(text))
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        return EXCEL_DAY_ZERO + timedelta(int(text[:5]))
    if not (match := _DATE.fullmatch(text)):
        return None
    parts = match.groups()
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha():
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    try:
        number = MONTHS.split().index(month[:3]) + 1 if month.isalpha() else int(month)
        when = date(int(year) + 2000 * (len(year) == 2), number, int(day))
    except ValueError:
        return None
    return when if 1800 < when.year < 2200 else None
