"""Reports that come by day, week or month, and the ones among them that are missing."""

import numpy as np
import pandas as pd

from epilib.data.series.notes import Note, day_of, several

QUIET = 5  # with fewer new counts in each report, a missing one may well have been zero


def step_of(dates: pd.DatetimeIndex) -> int:
    """The usual number of days between reports, if that is a week or more throughout. Else 1."""
    gaps = dates.diff()[1:].days
    if len(gaps) < 2 or np.mean(gaps >= 6) < 0.9:
        return 1
    usual = int(np.quantile(gaps[gaps >= 6], 0.25, method="lower"))
    return 30 if 28 <= usual <= 31 else max(usual, 7)


def period_of(dates: pd.DatetimeIndex) -> str:
    step = step_of(dates)
    return "daily" if step == 1 else "weekly" if step < 28 else "monthly"


def report_days(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """These dates, and those between them on which a report was due."""
    step, offsets = step_of(dates), (dates - dates[0]).days.to_numpy()
    reports = np.cumsum([0, *np.maximum(np.round(np.diff(offsets) / step), 1)])
    due = np.round(np.interp(np.arange(reports[-1] + 1), reports, offsets))
    return dates[0] + pd.to_timedelta(due, unit="D")


def at_period_ends(
    dates: pd.DatetimeIndex, dated_by: str | None, are_new: bool, notes: list[Note]
) -> pd.DatetimeIndex:
    """The dates, moved to the last day of their week or month if they are its first."""
    if (step := step_of(dates)) == 1:
        return dates
    unit = "month" if step == 30 else "week"
    is_first = dated_by == "first" or (dated_by == "first if new" and are_new)
    if is_first and (step != 30 or dates.is_month_start.all()):
        done = "Each count was put on the last day. If that is wrong, give --dated-by last."
        notes.append(Note(f"Each {unit} is dated by its first day.", done))
        return dates + (pd.offsets.MonthEnd(0) if step == 30 else pd.Timedelta(days=step - 1))
    if not dated_by and are_new and step == 7 and dates[-1].day_name() in ("Sunday", "Monday"):
        done = "It was taken for the last. If it is the first, give --dated-by first."
        notes.append(Note("Nothing says which day of its week each date is.", done))
    return dates


def fill_gaps(new: pd.Series, measure: str, notes: list[Note]) -> tuple[pd.Series, pd.Series]:
    """New counts with zeros for the gaps of quiet times, and estimates for the reports lost.

    A gap is left as it is if it comes every week, or if the next report makes up for it.
    """
    days = report_days(new.index)
    values = new.reindex(days).to_numpy(copy=True)
    missing, estimates = np.isnan(values), np.zeros(len(values))
    reports = np.flatnonzero(~missing)
    near = 7 if step_of(new.index) == 1 else 2
    for index in np.flatnonzero(np.diff(reports) > 1):
        last, following = reports[index : index + 2]
        gap = slice(last + 1, following)
        before = values[reports[max(index + 1 - near, 0) : index + 1]]
        after = values[reports[index + 2 : index + 2 + near]]
        rates = np.median(before), np.median(after if len(after) else before)
        if min(rates) < QUIET:
            values[gap] = 0
        elif values[following] < rates[1] * (1 + min(following - last - 1, 4) / 2) and not (
            near == 7 and _is_rhythm(missing, last + 1, following)
        ):
            estimates[gap] = np.round(np.linspace(*rates, following - last + 1)[1:-1])
    unit = {"daily": "day", "weekly": "week", "monthly": "month"}[period_of(new.index)]

    def tell(where: np.ndarray, done: str) -> None:
        if where.any():
            found = f"No {measure} are given for {several(where.sum(), unit)}"
            notes.append(Note(f"{found}, first on {day_of(days[where][0])}.", done))

    tell(missing & (values == 0), "Counts were small around them, so they were counted as zero.")
    tell(
        estimates > 0,
        "They are unknown, and are counted as zero in the totals. The fits fill them in from the "
        f"reports on both sides, with {estimates.sum():,.0f} {measure} in all.",
    )
    filled = pd.Series(values, days).dropna()
    return filled, pd.Series(estimates, days)[~np.isnan(values) | (estimates > 0)]


def _is_rhythm(missing: np.ndarray, start: int, end: int) -> bool:
    """Whether the same day is missing in two of the three weeks before the gap, or after it."""
    earlier = missing[start::-7][1:4]
    later = missing[end - 1 :: 7][1:4]
    return bool(earlier.sum() >= 2 or later.sum() >= 2)
