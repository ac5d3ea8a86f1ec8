"""What a table's layout tells of its counts, where their own heading is silent."""

from epilib.data.places import plain
from epilib.data.series.columns import Table
from epilib.data.series.vocabulary import kind_of, measure_of

# Headings by which the forecast hubs' files are known.
HUBS = (
    {"target end date"},
    {"truth date", "value"},
    {"date", "location", "location name", "value"},
    {"date", "location", "observation"},
    {"anno", "settimana", "incidenza"},
)


def is_a_hubs(table: Table) -> bool:
    return any(hub <= set(map(plain, table.headings)) for hub in HUBS)


def published_kind(table: Table) -> str | None:
    """ECDC's counts are always new, and JHU's are always totals."""
    names = set(map(plain, table.headings))
    if {"daterep", "cases"} <= names:
        return "daily"
    return "cumulative" if table.layout.days and "country region" in names else None


def implied_kind(table: Table, measure: str) -> str | None:
    """A hub's values are usually new counts, and `cases` beside `new cases` are totals."""
    if is_a_hubs(table):
        return "daily"
    beside = {kind_of(heading) for heading in table.headings if measure_of(heading) == measure}
    return "cumulative" if beside == {None, "daily"} else None
