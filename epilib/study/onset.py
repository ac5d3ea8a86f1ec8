"""Counts for a model that begins on a chosen day, with nobody counted before it."""

import datetime

import pandas as pd

from epilib.data.series import clean
from epilib.errors import EpilibError


def counted_from(totals: pd.DataFrame, start: datetime.date, mend: bool = False) -> pd.DataFrame:
    """The totals from the start on, less what had been counted before that day.

    The first total of a series may hold any number of earlier days, so it counts as before. With
    `mend`, falls in a total and backlogs reported on one day are first spread over earlier days.
    """
    if mend:
        totals, _ = clean(totals)
    days = pd.date_range(start, totals.index[-1], name="date")
    if days.empty:
        raise EpilibError(
            f"The reports end on {totals.index[-1].date()}, before `start` ({start})."
        )
    eve = days[0] - pd.Timedelta(days=1) if days[0] > totals.index[0] else days[0]
    known = totals.ffill().fillna(0)
    return known.reindex(days, fill_value=0) - known.reindex([eve], fill_value=0).iloc[0]
