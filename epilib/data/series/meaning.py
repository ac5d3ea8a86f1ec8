"""Tells what the numbers are: new counts, running totals, rolling sums or rates.

Options, headings and known layouts decide. Where they are silent, the shape of the whole column
does, and where that could be either, the reading comes with a caution.
"""

import numpy as np
import pandas as pd

from epilib.data.series import vocabulary as known
from epilib.data.series.notes import Note
from epilib.data.series.periods import step_of
from epilib.data.series.request import Request
from epilib.data.series.rows import Records
from epilib.errors import EpilibError

Tables = dict[str, pd.DataFrame]  # for each measure, a row for each date and a column for each part

LONG_RISE = 28  # days, or 42 weeks: new counts do not rise for so long without falling
MANY_RISES = 200  # the same, for the short series of many places together
FOR_RATES = "say what they are per, as in --rate-per 100000, and give --population"


def as_counts(tables: Tables, records: Records, request: Request, notes: list[Note]) -> Tables:
    """The tables as numbers of people, none of whom is in two rows."""
    counts, per = dict(tables), request.options.rate_per
    for measure, table in tables.items():
        label, is_main = records.labels[measure], measure == request.measure
        _refuse_rolling_sums(table, label, known.window_of(label) or records.window, measure)
        may_be_rate = known.is_incidence(label)
        is_rate = known.is_rate(label) or (may_be_rate and (table % 1 > 0).any(axis=None))
        if per and (is_rate or measure == "cases"):
            counts[measure] = _from_rates(table, label, per, records.population, notes)
        elif is_rate:
            raise EpilibError(
                f"{label!r} holds rates, not counts. Name a column of counts with "
                f"--{measure}-column, or {FOR_RATES}."
            )
        elif may_be_rate and is_main and not request.options.counts:
            done = f"They were read as counts, as with --counts daily. If not, {FOR_RATES}."
            notes.append(Note(f"{label!r} may hold counts or rates.", done, is_caution=True))
    return counts


def _from_rates(
    rates: pd.DataFrame, label: str, per: float, people: int | None, notes: list[Note]
) -> pd.DataFrame:
    if rates.shape[1] > 1:
        raise EpilibError("Rates cannot be added up. Choose one place or group with --where.")
    if not people:
        raise EpilibError("Rates give counts only with a population. Give --population.")
    found = f"The counts are derived, not reported: {label!r} holds rates per {per:,.0f} people."
    notes.append(Note(found, f"They were scaled to {people:,} people.", is_caution=True))
    return rates * people / per


def _refuse_rolling_sums(table: pd.DataFrame, label: str, window: int | None, measure: str) -> None:
    dates = table.index[table.sum(axis=1) != 0]
    if window and len(dates) > 2 and dates.diff().median().days < 0.8 * window:
        raise EpilibError(
            f"{label!r} sums up {window} days, but its rows are closer than that, so its weeks "
            f"overlap. Name a column of daily counts or totals with --{measure}-column."
        )


def which_are_new(tables: Tables, records: Records, notes: list[Note]) -> dict[str, bool]:
    """Whether each measure holds new counts and not totals."""
    main, *others = tables
    are_new = {main: _is_new(tables[main], main, records, notes)}
    for measure in others:
        said, shape = _said(records.labels[measure]), _shape(tables[measure])
        contradicts = shape in (("totals", "rising") if are_new[main] else ("wavy",))
        if said == _said(records.labels[main]) and not contradicts:
            are_new[measure] = are_new[main]
        else:
            are_new[measure] = said == "daily" or shape == "wavy"
        if not said and are_new[measure] != are_new[main]:
            kind = "new counts" if are_new[measure] else "totals"
            notes.append(Note(f"The {measure} move unlike the {main}.", f"They are {kind}."))
    return are_new


def _said(label: str) -> str | None:
    if known.window_of(label):
        return "daily"
    return known.kind_of(label) or ("daily" if known.words(label) & known.INCIDENCE else None)


def _is_new(table: pd.DataFrame, measure: str, records: Records, notes: list[Note]) -> bool:
    label = records.labels[measure] or measure
    said, own = _said(label) or records.implied, _shape(table)
    found = f"The numbers under {label!r}"
    if said == "daily" and (own != "totals" or _said(label)):
        if own in ("totals", "rising"):
            done = "They were read as new counts. If they are totals, give --counts cumulative."
            notes.append(Note(f"{found} hardly ever fall.", done))
        return True
    if said == "cumulative" and own != "wavy":
        return False

    whole = _shape(records.whole_column())
    if own == "unclear" and whole not in ("wavy", "totals") and measure == "cases":
        raise EpilibError(
            f"{found} fall too often for totals, and too seldom for daily counts. "
            "Give --counts cumulative or --counts daily."
        )
    is_new = whole == "wavy" or (own == "wavy" and whole != "totals")
    if is_new and measure == "cases" and _rolls(table.sum(axis=1)):
        raise EpilibError(
            f"{found} move like sums or means of the last 7 days, which overlap. Name a "
            "column of daily counts or totals with --cases-column or, if each number is "
            "one day's count or a mean, give --counts daily."
        )
    kind, other = ("daily", "cumulative") if is_new else ("cumulative", "daily")
    reading = "new counts" if is_new else "running totals"
    if whole in ("wavy", "totals") and said in (None, kind) and (is_new, own) != (True, "totals"):
        moves = "rise and fall, as a total cannot" if is_new else "hardly ever fall"
        done = f"They were read as {reading}. If they are not, give --counts {other}."
        notes.append(Note(f"{found} {moves}.", done))
    elif len(table) > 1:
        found += (
            f" may be new counts, which add up to {table.sum(axis=None):,.0f} {measure}, "
            f"or running totals, which end at {table.ffill().iloc[-1].sum():,.0f}."
        )
        done = f"They were read as {reading}. Settle it with --counts {other} or --counts {kind}."
        notes.append(Note(found, done, is_caution=True))
    return is_new


def _shape(table: pd.DataFrame) -> str:
    """Wavy like new counts; surely totals; rising or short, as both may be; or unclear."""
    steps = (table - table.ffill().shift()).to_numpy()
    falls, moves = (steps < 0).sum(), (abs(steps) > 0).sum()
    largest = table[table.max().idxmax()].dropna()
    if falls >= 3 and (falls >= moves / 4 or _declines(largest)):
        return "wavy"
    if falls > max(1, moves / 10):
        return "unclear"
    needed = LONG_RISE * (1 + 10 * falls / max(moves, 1))
    is_long = len(table) >= needed * (1 if step_of(table.index) == 1 else 1.5) and moves >= 14
    is_wide = len(table) >= needed / 2 and moves >= MANY_RISES and falls <= moves / 50
    if (is_long or is_wide) and largest.iloc[-1] >= 0.99 * largest.iloc[-3:].max():
        return "totals"
    return "rising" if moves >= 14 * table.shape[1] else "short"


def _declines(values: pd.Series) -> bool:
    """Whether they fall three times running, and end well below their peak."""
    steps = np.diff(values)
    falls = steps[steps != 0] < 0
    typical = values.rolling(5, min_periods=1).median()  # blind to a mistyped value
    in_a_row = (falls[2:] & falls[1:-1] & falls[:-2]).any()
    return bool(in_a_row and typical.iloc[-1] < 0.9 * typical.max())


def _rolls(counts: pd.Series) -> bool:
    """Whether each chance rise is undone after a week, as in a rolling sum, not after a day."""
    if len(counts) < 28 or step_of(counts.index) > 1 or counts.diff().diff().abs().median() < 3:
        return False
    steps = np.sqrt(counts.clip(lower=0)).diff()
    steps -= steps.rolling(9, center=True, min_periods=1).mean()  # the trend
    return bool(steps.autocorr(7) < -0.3 and steps.autocorr(1) > -0.3)
