"""Finds the column of dates, or the columns that hold their parts."""

import re

from epilib.data.places import plain
from epilib.data.series.dates import is_date, is_period
from epilib.data.series.notes import listed
from epilib.data.series.request import column_named
from epilib.data.series.vocabulary import CALENDAR, is_publication, known, words
from epilib.errors import EpilibError

Sample = list[list[str]]  # the first cells of each column, without the empty ones


def find_dates(
    free: dict[int, str], sample: Sample, headings: list[str], name: str | None
) -> dict[str, int]:
    """One column of whole dates, weeks or months, or else the columns of their parts."""
    parts = _date_parts(free, sample)
    if name:
        at = column_named(name, headings)
        if at not in parts.values() and "year" in parts and _are_small(sample[at]):
            return {"year": parts["year"], "week": at}
        return parts if at in parts.values() and len(parts) > 1 else {"date": at}
    # The season 2020/21 is not week 21, and the day of publication is the last resort.
    free = {at: heading for at, heading in free.items() if not words(heading) & known.seasons}
    dated = [at for at in free if any(map(is_date, sample[at]))]
    has_weeks = any(words(free[at]) & known.weeks and not _are_small(sample[at]) for at in free)
    if len(parts) > 1 or has_weeks or not all(is_publication(free[at]) for at in dated):
        free = {at: heading for at, heading in free.items() if not is_publication(heading)}
        dated = [at for at in dated if at in free]
    by_day = [at for at in dated if not any(map(is_period, sample[at]))]
    if not by_day and len(parts) > 1:
        return parts
    named = [at for at in free if words(free[at]) & known.dates]
    exact = [at for at in named if plain(free[at]) in known.dates]
    vague = [
        at for at in free if words(free[at]) & (CALENDAR - known.years | {"time", "timestamp"})
    ]
    dated = by_day or dated
    ends = [at for at in dated if words(free[at]) & known.ends]
    starts = [at for at in dated if words(free[at]) & known.starts]
    best = (
        [at for at in exact if at in dated]
        or (starts and ends)
        or exact
        or [at for at in named if at in dated]
        or dated
        or named
        or [at for at in vague if not _are_small(sample[at])]
    )
    if len(best) > 1:
        raise EpilibError(
            f"Several columns could hold the date: {listed([free[at] for at in best])}. "
            "Choose one with --date-column."
        )
    if not best:
        raise EpilibError(
            f"No date column was recognised among the headings {listed(headings)}. "
            "Name it with --date-column. Weeks, months or days need a column of years beside them."
        )
    return {"date": best[0]}


def _date_parts(headings: dict[int, str], sample: Sample) -> dict[str, int]:
    def first(vocabulary: frozenset[str], pattern: str) -> int | None:
        for at, heading in headings.items():
            fits = sum(bool(re.fullmatch(pattern + r"(\.0)?", cell)) for cell in sample[at])
            if words(heading) & vocabulary and fits > len(sample[at]) / 2:
                return at
        return None

    year, week = first(known.years, r"\d{4}"), first(known.weeks, r"\D*\d\d?")
    month, day = first(known.months, r"(\d\d?|\D+)"), first(known.days | known.dates, r"\d\d?")
    if year is None:
        return {}
    if month is not None and day is not None:
        return {"year": year, "month": month, "day": day}
    if week is not None:
        return {"year": year, "week": week}
    return {"year": year} if month is None else {"year": year, "month": month}


def _are_small(cells: list[str]) -> bool:
    return all(len(cell) <= 2 for cell in cells)
