"""Tells what the numbers are: new counts, running totals, rolling sums or rates.

Options, headings and known layouts decide. Where they are silent, the shape of the whole column
does, and where that could be either, the reading comes with a caution.
"""

import numpy as np
import pandas as pd

from epilib.data.series import vocabulary
from epilib.data.series.notes import Note
from epilib.data.series.periods import step_of
from epilib.data.series.request import Request
from epilib.data.series.rows import Records
from epilib.data.series.vocabulary import kind_of, known, window_of, words
from epilib.errors import EpilibError

Tables = dict[str, pd.DataFrame]  # for each measure, a row for each date and a column for each part

LONG_RISE = 28  # days, or 42 weeks: new counts do not rise for so long without falling
FEW_REPORTS = 14  # so many new counts may well rise without a fall
MANY_RISES = 200  # the same, for the short series of many places together
CORRECTION = 0.05  # a total is seldom put right by a larger share
OVERLAP = "move like sums or means of the last {} days, which overlap."
FOR_RATES = "say what they are per, as in --rate-per 100000, and give --population"


def as_counts(tables: Tables, records: Records, request: Request, notes: list[Note]) -> Tables:
    """The tables as numbers of people, none of whom is in two rows."""
    counts, per = dict(tables), request.options.rate_per
    for measure, table in tables.items():
        label, is_main = records.labels[measure], measure == request.measure
        _refuse_rolling_sums(table, label, window_of(label) or records.window, measure)
        may_be_rate = vocabulary.is_incidence(label)
        are_rates = vocabulary.is_rate(label) or (may_be_rate and (table % 1 > 0).any(axis=None))
        if per and (are_rates or measure == "cases"):
            counts[measure] = _from_rates(table, label, per, records.population, notes)
        elif are_rates:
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
            f"{label!r} sums up {window} days, but its rows are closer than that, so its sums "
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
    if window_of(label) and not words(label) & known.running:
        return "daily"
    return kind_of(label) or ("daily" if words(label) & known.incidence else None)


def _is_new(table: pd.DataFrame, measure: str, records: Records, notes: list[Note]) -> bool:
    label = records.labels[measure] or measure
    said, own = _said(label) or records.implied, _shape(table)
    found, may_be_totals = f"The numbers under {label!r}", own not in ("wavy", "unclear")
    is_plain = _said(label) and kind_of(label) != "cumulative"  # unlike "total, by week"
    if said == "daily" and (is_plain or not may_be_totals):
        if own in ("totals", "rising"):
            done = "They were read as new counts. If they are totals, give --counts cumulative."
            notes.append(Note(f"{found} hardly ever fall.", done))
        return True
    is_vague = own in ("short", "rising") and _may_be_a_weeks_total(table, label, records)
    if said == "cumulative" and own != "wavy" and not is_vague:
        return False

    column = records.whole_column()
    whole = _shape(column)
    # A hub's layout has served for totals too, so a rise that is never broken needs a closer look.
    rise = _rise(column) if said == "daily" and whole != "totals" else None
    if rise == "broken" and len(table) < FEW_REPORTS:
        return True
    whole = "totals" if rise == "uneven" else whole
    is_settled = whole in ("wavy", "totals")
    if own == "unclear" and not is_settled and measure == "cases":
        raise EpilibError(
            f"{found} fall too often for totals, and too seldom for daily counts. "
            "Give --counts cumulative or --counts daily."
        )
    is_new = whole == "wavy" if is_settled else own == "wavy" or said == "daily"
    is_new &= own != "totals"
    if is_new and measure == "cases":
        _check_for_rolling(table.sum(axis=1), found, notes)
    kind, other = ("daily", "cumulative") if is_new else ("cumulative", "daily")
    reading = "new counts" if is_new else "running totals"
    if whole == ("wavy" if is_new else "totals") and said in (None, kind):
        moves = "rise and fall, as a total cannot" if is_new else "hardly ever fall"
        done = f"They were read as {reading}. If they are not, give --counts {other}."
        notes.append(Note(f"{found} {moves}.", done))
    elif table.iloc[:-1].any(axis=None):  # else both readings agree
        found += (
            f" may be new counts, which add up to {table.sum(axis=None):,.0f} {measure}, "
            f"or running totals, which end at {table.ffill().iloc[-1].sum():,.0f}."
        )
        done = f"They were read as {reading}. Settle it with --counts {other} or --counts {kind}."
        is_expected = rise == "season" and len(table) < FEW_REPORTS
        notes.append(Note(found, done, is_caution=not is_expected))
    return is_new


def _may_be_a_weeks_total(table: pd.DataFrame, label: str, records: Records) -> bool:
    """In "Total admissions", the total may be that of all ages or strains in one week."""
    found = words(label)
    if step_of(table.index) == 1 or not found & known.total or found & known.running:
        return False
    is_usual = any(found & measure for measure in vocabulary.MEASURES.values())
    return not is_usual or _shape(records.whole_column()) == "wavy"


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
    is_long = len(table) >= needed * (1 if step_of(table.index) == 1 else 1.5)
    is_wide = len(table) >= needed / 2 and moves >= MANY_RISES and falls <= moves / 50
    ends_high = largest.iloc[-1] >= 0.99 * largest.iloc[-3:].max()
    if (is_long or is_wide) and moves >= FEW_REPORTS and ends_high:
        return "totals"
    return "rising" if moves >= FEW_REPORTS * table.shape[1] else "short"


def _rise(table: pd.DataFrame) -> str:
    """Broken by falls; like the start of a season; uneven, as totals are; or smooth."""
    steps = table - table.ffill().shift()
    moves, falls = (abs(steps) > 0).sum(axis=None), (steps < 0).sum(axis=None)
    if falls > max(1, moves / 10) or (steps < -CORRECTION * table).sum(axis=None) > moves / 50:
        return "broken"
    first, middle, last = table.ffill().sum(axis=1).clip(lower=1).iloc[[0, len(table) // 2, -1]]
    # New counts that slow down so often, or in so many places, would fall as well.
    slows = (steps.diff() < 0).sum(axis=None)
    is_level = slows >= max(3, moves / 3) and last - middle <= 1.5 * (middle - first)
    if falls <= moves / 50 and (is_level or (moves >= MANY_RISES and slows >= moves / 10)):
        return "uneven"
    return "season" if last / middle >= max(1.5, (middle / first) ** 0.75) else "smooth"


def _declines(values: pd.Series) -> bool:
    """Whether they fall three times running, and end well below their peak."""
    steps = np.diff(values)
    falls = steps[steps != 0] < 0
    typical = values.rolling(5, min_periods=1).median()  # blind to a mistyped value
    in_a_row = (falls[2:] & falls[1:-1] & falls[:-2]).any()
    return bool(in_a_row and typical.iloc[-1] < 0.9 * typical.max())


def _check_for_rolling(counts: pd.Series, found: str, notes: list[Note]) -> None:
    """In a rolling sum each chance rise is undone after the window, and not after a day."""
    if len(counts) < 28 or step_of(counts.index) > 1 or counts.diff().diff().abs().median() < 3:
        return
    steps = np.sqrt(counts.clip(lower=0)).diff()
    steps -= steps.rolling(9, center=True, min_periods=1).mean()  # the trend
    advice = (
        "Name a column of daily counts or totals with --cases-column or, if each number is one "
        "day's count or a mean, give --counts daily."
    )
    if steps.autocorr(7) < -0.3 and steps.autocorr(1) > -0.3:
        raise EpilibError(f"{found} {OVERLAP.format(7)} {advice}")
    if (counts.diff() / counts).abs().median() > 0.08:  # a longer sum moves little in a day
        return
    # Many longer windows are tried, so the test is harder and its verdict only a caution.
    steps -= steps.groupby(steps.index.day_of_week).transform("mean")
    days = min(range(8, min(len(steps) // 3, 93)), key=steps.autocorr)
    if steps.autocorr(days) < -max(0.3, 4 / np.sqrt(len(steps))) and steps.autocorr(1) > -0.3:
        done = f"They were added up as new counts. {advice}"
        notes.append(Note(f"{found} {OVERLAP.format(days)}", done, is_caution=True))
