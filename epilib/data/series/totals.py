"""Turns dated counts, cumulative or new and perhaps in parts, into one total for each day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epilib.data.series.incomplete import UNREPORTED
from epilib.data.series.meaning import as_counts, which_are_new
from epilib.data.series.notes import Note, day_of, listed, several
from epilib.data.series.periods import QUIET, at_period_ends, fill_gaps
from epilib.data.series.repairs import MANY, out_of_line
from epilib.data.series.request import Request
from epilib.data.series.rows import Records
from epilib.data.series.vocabulary import known, words
from epilib.errors import EpilibError

LATE = pd.Timedelta(weeks=4)  # a region that is silent for longer is not waited for
YEAR = pd.DateOffset(years=1)


@dataclass(frozen=True)
class Totals:
    records: Records
    table: pd.DataFrame  # as reported, NaN on days without a report, and estimates of lost reports
    were_new: bool  # the file gave new counts, so it spelled out its zeros
    last_complete: pd.Timestamp | None = None


def running_totals(records: Records, request: Request, notes: list[Note]) -> Totals:
    if records.kind == "rows":
        new = {m: rows.groupby("date")["count"].sum() for m, rows in records.counts.items()}
        days = _every_day(next(iter(new.values())).index)
        totals = {m: counts.cumsum().reindex(days, method="ffill") for m, counts in new.items()}
        return Totals(records, pd.DataFrame(totals).fillna(0), were_new=False)

    tables = {
        measure: rows.groupby(["date", "part"])["count"].max().unstack()
        for measure, rows in records.counts.items()
    }
    main, tables = request.measure, as_counts(tables, records, request, notes)
    if records.kind:
        are_new = dict.fromkeys(tables, records.kind == "daily")
    else:
        are_new = which_are_new(tables, records, notes)
    _check_repeats(records, any(are_new.values()), notes)

    ends = at_period_ends(records.dates, records.dated_by, are_new[main], notes)
    moved = pd.Series(ends, records.dates)
    tables = {
        m: table.set_axis(pd.DatetimeIndex(moved[table.index])) for m, table in tables.items()
    }
    days = _every_day(ends)
    restarts = [] if are_new[main] or main == "recovered" else _restarts(tables[main], notes)
    _check_years(records.counts[main], bool(restarts), notes)
    totals, lost = {}, {}
    for measure, table in tables.items():
        if not are_new[measure]:
            whole = _emptied(_carried_on(table, restarts), measure, notes).reindex(days)
            totals[measure] = _add_up(_join_renamed(whole, notes), measure, notes)
            continue
        counts, of_parts = table.sum(axis=1), pd.Series(0.0, table.index)
        if measure != main:  # a blank beside a count of cases is none
            counts = counts.reindex(counts.index.union(totals[main].dropna().index), fill_value=0)
        elif table.shape[1] > 1:
            of_parts = _unreported(table, measure, notes)
            counts = counts[of_parts.index]
        counts, estimates = fill_gaps(counts, measure, notes)
        totals[measure] = counts.cumsum()
        if (estimates := estimates + of_parts.reindex(estimates.index, fill_value=0)).any():
            lost[UNREPORTED.format(measure)] = estimates.cumsum()
    table = pd.DataFrame(totals | lost, days).round()
    return Totals(records, table, are_new[main], moved.get(records.last_complete))


def _every_day(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return pd.date_range(dates.min(), dates.max(), name="date", unit="ns")


def _check_years(rows: pd.DataFrame, restarts: bool, notes: list[Note]) -> None:
    """In rows that are in order, one that would follow on if its year were another is mistyped."""
    steps = rows.groupby("part")["date"].diff().dropna().dt.days
    usual = steps.median() if len(steps) else 0
    steps *= np.sign(usual)  # rows may run backwards
    is_mistyped = (steps + 365).between(0, 2 * abs(usual) + 1)
    if 0 < (steps < 0).sum() <= 2 * is_mistyped.sum() < len(steps) / 2:
        found = f"At line {is_mistyped.idxmax()} the dates leap by a year, as if it were mistyped."
        if restarts:
            raise EpilibError(f"{found} Correct those rows.")
        done = "They were read as written. Correct them or, if they are right, sort the rows."
        notes.append(Note(found, done, is_caution=True))


def _unreported(table: pd.DataFrame, measure: str, notes: list[Note]) -> pd.Series:
    """Estimates of the new counts that busy parts did not report, up to the last full date."""
    # Where many parts are full of holes, an absent row is the way to write zero.
    is_sparse = table.shape[1] > 10 and table.isna().mean(axis=None) > 0.2
    busy = 10 * QUIET if is_sparse else QUIET
    estimates, end = pd.Series(0.0, table.index), table.index[-1]
    last_newcomer = table.notna().idxmax().max()
    holed: list[str] = []
    late: list[str] = []
    gone: list[str] = []
    for part in table.columns[table.isna().any() & (table.max() >= busy)]:
        reports = table[part].dropna()
        lost = fill_gaps(reports, measure, [])[1].reindex(table.index, fill_value=0)
        if (lost := lost.where(lost >= busy, 0)).any():
            estimates += lost
            holed.append(part)
        last = reports.index[-1]
        if last_newcomer <= last < table.index[-1] and reports.iloc[-3:].min() >= busy:
            is_late = table.index[-1] - last <= LATE
            (late if is_late else gone).append(part)
            end = min(end, last) if is_late else end
    if holed:
        found = f"Reports of {listed(holed, 4)} are missing, first on "
        done = f"The totals lack them, and the fits fill in {estimates.sum():,.0f} {measure}."
        notes.append(Note(f"{found}{day_of(estimates.gt(0).idxmax())}.", done))
    if late:
        found = f"The last reports of {listed(late, 4)} are missing."
        notes.append(Note(found, f"So that the sum does not fall, it ends on {day_of(end)}."))
    if gone:
        found = f"Reports of {listed(gone, 4)} stop long before the others, so the sum falls."
        done = "They count as zero from then on. Leave them out with --where COLUMN!=VALUE."
        notes.append(Note(found, done, is_caution=True))
    return estimates[:end]


def _check_repeats(records: Records, are_new: bool, notes: list[Note]) -> None:
    if records.clash and are_new:
        raise records.clash
    rows = next(iter(records.counts.values()))
    if len(repeats := rows["date"][rows.duplicated(["date", "part"])]):
        found = f"The file repeats {several(repeats.nunique(), 'date')}, first "
        done = "Each was counted once" + (", with its highest total." if records.clash else ".")
        notes.append(Note(f"{found}{day_of(repeats.min())}.", done))


def _restarts(table: pd.DataFrame, notes: list[Note]) -> list[pd.Timestamp]:
    """The dates on which the total begins again, with a new year or a new season."""
    total = table.ffill().sum(axis=1)
    values, dates, found = total.to_numpy(), total.index, []
    for at in np.flatnonzero(values[1:] < values[:-1]) + 1:
        before, later = values[at - 1], values[at : at + 6]
        turn_of_year = dates[at].day_of_year <= 14 or dates[at].year > dates[at - 1].year
        turn_of_year |= dates[at].day_of_year >= 363
        # A mistyped total leaps up before it falls, or back up after it.
        was_leap = at > 1 and values[at - 2] <= later[0] and before > 2 * values[at - 2]
        leaps_back = (np.diff(later) > max(0.8 * (before - later[0]), 5 * later[0])).any()
        if turn_of_year:
            restarts = later[0] < before / 2 and (later[0] > 0 or len(later) > 1)
        else:
            restarts = before >= MANY and len(later) > 3 and later[0] < min(before / 4, later[-1])
        if restarts and not was_leap and not leaps_back and not _comes_back(values[at:], before):
            found.append(dates[at])
    if found and _fit_a_year_later(total[total.index < found[0]], total[found[0] :]):
        raise EpilibError(
            f"The totals from {day_of(dates[0])} until {day_of(found[0])} are those of a year "
            "later, so their year seems mistyped. Correct those rows."
        )
    if found:
        told = f"The totals begin again {several(len(found), 'time')}, first on {day_of(found[0])}."
        notes.append(Note(told, "They were carried on from the year or season before."))
    return found


def _fit_a_year_later(early: pd.Series, rest: pd.Series) -> bool:
    """Whether these totals would fill a hole in the others, or follow straight on."""
    joined = pd.concat([rest, early.set_axis(early.index + YEAR)]).sort_index()
    gaps, usual = joined.index.diff()[1:], rest.index.diff().median()
    is_even = (gaps > usual / 2).all() and (gaps <= 2 * usual).all()
    return bool(is_even and joined.is_monotonic_increasing)


def _comes_back(later: np.ndarray, before: float) -> bool:
    """Whether reports were only blanked out: the next that is not zero carries on the old total."""
    return bool(later[0] == 0 and (not later.any() or later[later > 0][0] >= before))


def _carried_on(table: pd.DataFrame, restarts: list[pd.Timestamp]) -> pd.DataFrame:
    if not restarts:
        return table
    season = pd.DatetimeIndex(restarts).searchsorted(table.index, side="right")
    earlier = table.groupby(season).last().fillna(0).cumsum().shift(fill_value=0)
    return table + earlier.loc[season].to_numpy()


def _is_unassigned(parts: pd.Index) -> list[bool]:
    return [bool(words(part) & known.unassigned) for part in parts]


def _emptied(table: pd.DataFrame, measure: str, notes: list[Note]) -> pd.DataFrame:
    """A part such as Unknown has no row once its people have been moved to the others."""
    gone = table.isna() & table.ffill().gt(0) & _is_unassigned(table.columns)
    if gone.any(axis=None) and measure == "cases":
        found = f"The totals of {listed(list(table.columns[gone.any()]), 3)} stop."
        notes.append(Note(found, "Their cases were taken to have been moved to the other parts."))
    return table.mask(gone, 0)


def _join_renamed(table: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """Parts that end just as others begin with their total are the same people by new names."""
    if table.shape[1] == 1:
        return table
    reports = table.notna()[table.notna().any(axis=1)]
    firsts, lasts = reports.idxmax(), reports[::-1].idxmax()
    for day in sorted(set(firsts) - {reports.index[0]}):
        eve = reports.index[reports.index.get_loc(day) - 1]
        old, new = lasts.index[lasts == eve], firsts.index[firsts == day]
        before, after = table.loc[eve, old].sum(), table.loc[day, new].sum()
        if before >= MANY and 0.9 * before <= after <= 2.5 * before:
            found = (
                f"On {day_of(day)}, {listed(list(new), 3)} carry on from {listed(list(old), 3)}."
            )
            notes.append(Note(found, "They were taken to be the same people, and counted once."))
            table = table.copy()
            table.loc[:eve, new[0]] = table.loc[:eve, old].ffill().sum(axis=1, min_count=1)
            table, firsts, lasts = table.drop(columns=old), firsts.drop(old), lasts.drop(old)
    return table.where(reports.any(axis=1).reindex(table.index, fill_value=False), axis=0)


def _add_up(table: pd.DataFrame, measure: str, notes: list[Note]) -> pd.Series:
    """The sum of the parts' totals, after mending the slips that the sum would hide."""
    if table.shape[1] == 1:
        return table.iloc[:, 0]
    reported = table.notna().any(axis=1)
    wrong = table.apply(lambda part: out_of_line(part.to_numpy()))
    # A lasting change is no slip: counts get moved from one region to another.
    wrong &= ~wrong.shift(3, fill_value=False) & ~wrong.shift(-3, fill_value=False)
    wrong &= ~(table[::-1].cummax()[::-1].lt(table.cummax() / 2) & _is_unassigned(table.columns))
    guess = table.mask(wrong).interpolate()
    slips = (table - guess).abs()
    slips = slips.where((slips >= MANY) & ((table > 3 * guess) | (guess > 3 * table)))
    if (count := slips.count().sum()) and measure != "recovered":
        when, part = slips.stack().idxmax()
        notes.append(
            Note(
                f"The regions have {several(count, 'mistyped total')} of {measure}, such as "
                f"{table.at[when, part]:,.0f} for {part} on {day_of(when)}.",
                "Each was interpolated from its neighbours before the regions were added up.",
            )
        )
    holes = (table.isna() & table.ffill().notna())[reported]
    if (count := holes.sum().sum()) and measure == "cases":
        found = f"The regions lack {several(count, 'total')}, first on "
        done = "These were interpolated, or carried forward at the end, before adding up."
        notes.append(Note(f"{found}{day_of(holes.any(axis=1).idxmax())}.", done))
    if measure == "cases":
        _tell_late_starts(table[reported], notes)
    return table.mask(slips.notna()).interpolate().round().sum(axis=1).where(reported)


def _tell_late_starts(table: pd.DataFrame, notes: list[Note]) -> None:
    """A part that joins with more than its next week brings had cases before, at unknown times."""
    for part in table.columns[table.iloc[0].isna()]:
        totals = table[part].dropna()
        if len(totals) and totals.iloc[0] >= max(MANY, totals.iloc[:8].max() / 2):
            day = totals.index[0]
            found = f"{part} has no total before {day_of(day)}, and then has {totals.iloc[0]:,.0f}."
            done = (
                f"It counts as zero until then. To leave that leap out, give --start {day.date()}."
            )
            notes.append(Note(found, done))
            return
