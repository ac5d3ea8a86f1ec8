"""Turns dated counts, cumulative or new and perhaps in parts, into one total for each day."""

import numpy as np
import pandas as pd

from epilib.data.series.incomplete import UNREPORTED
from epilib.data.series.notes import Note, day_of, listed, several
from epilib.data.series.periods import at_period_ends, fill_gaps, step_of
from epilib.data.series.repairs import MANY, out_of_line
from epilib.data.series.rows import Records
from epilib.data.series.vocabulary import kind_of, window_of
from epilib.errors import EpilibError

Tables = dict[str, pd.DataFrame]  # for each measure, a row for each date and a column for each part


def running_totals(records: Records, kind: str | None, notes: list[Note]) -> pd.DataFrame:
    """The totals as reported, NaN on days without a report, and estimates of any lost reports."""
    if records.kind == "rows":
        new = {m: rows.groupby("date")["count"].sum() for m, rows in records.counts.items()}
        days = _every_day(next(iter(new.values())).index)
        totals = {m: counts.cumsum().reindex(days, method="ffill") for m, counts in new.items()}
        return pd.DataFrame(totals).fillna(0)

    tables = {
        measure: rows.groupby(["date", "part"])["count"].max().unstack()
        for measure, rows in records.counts.items()
    }
    main = next(iter(tables))
    for measure, table in tables.items():
        heading = records.labels[measure]
        _refuse_rolling_sums(table, heading, window_of(heading) or records.window, measure)
    kind = kind or records.kind
    daily = dict.fromkeys(tables, kind == "daily") if kind else _daily(tables, records, notes)
    _check_repeats(records, any(daily.values()), notes)

    are_weeks = records.has_week_numbers and daily[main]
    heading = f"{records.date_heading} week" if are_weeks else records.date_heading
    ends = at_period_ends(records.dates, heading, daily[main], notes)
    moved = pd.Series(ends, records.dates)
    tables = {
        m: table.set_axis(pd.DatetimeIndex(moved[table.index])) for m, table in tables.items()
    }
    days = _every_day(ends)
    restarts = [] if daily[main] or main == "recovered" else _restarts(tables[main], notes)
    totals, lost = {}, {}
    for measure, table in tables.items():
        if not daily[measure]:
            whole = _carried_on(table, restarts).reindex(days)
            totals[measure] = _add_up(_join_renamed(whole, notes), measure, notes)
            continue
        # A part without a row had nothing new, and so had a blank beside a count of cases.
        counts = table.sum(axis=1)
        if measure != main:
            counts = counts.reindex(counts.index.union(totals[main].dropna().index), fill_value=0)
        counts, estimates = fill_gaps(counts, measure, notes)
        totals[measure] = counts.cumsum()
        if estimates.any():
            lost[UNREPORTED.format(measure)] = estimates.cumsum()
    return pd.DataFrame(totals | lost, days).round()


def _every_day(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return pd.date_range(dates.min(), dates.max(), name="date", unit="ns")


def _refuse_rolling_sums(
    table: pd.DataFrame, heading: str, window: int | None, measure: str
) -> None:
    dates = table.index[table.sum(axis=1) != 0]
    if window and len(dates) > 2 and dates.diff().median().days < 0.8 * window:
        raise EpilibError(
            f"{heading!r} sums up {window} days, but its rows are closer than that, so its weeks "
            f"overlap. Name a column of daily counts or totals with --{measure}-column."
        )


def _check_repeats(records: Records, are_new: bool, notes: list[Note]) -> None:
    if records.clash and are_new:
        raise records.clash
    rows = next(iter(records.counts.values()))
    if len(repeats := rows["date"][rows.duplicated(["date", "part"])]):
        found = f"The file repeats {several(repeats.nunique(), 'date')}, first "
        done = "Each was counted once" + (", with its highest total." if records.clash else ".")
        notes.append(Note(f"{found}{day_of(repeats.min())}.", done))


def _daily(tables: Tables, records: Records, notes: list[Note]) -> dict[str, bool]:
    """Whether each measure holds new counts and not totals, from its heading and its shape."""
    daily: dict[str, bool] = {}
    main = next(iter(tables))
    for measure, table in tables.items():
        heading = records.labels[measure] or measure
        said = "daily" if window_of(heading) else kind_of(heading)
        shape = _shape(table[table.max().idxmax()].dropna().to_numpy())
        like_main = measure != main and said == kind_of(records.labels[main])
        found = f"The numbers under {heading!r}"
        if said == "daily":
            daily[measure] = True
            if shape == "rising" and measure == "cases":
                done = "They were read as new counts. If they are totals, give --counts cumulative."
                notes.append(Note(f"{found} hardly ever fall.", done))
        elif like_main and shape != ("rising" if daily[main] else "wavy"):
            daily[measure] = daily[main]
        elif shape == "unclear" and not said and measure == "cases":
            raise EpilibError(
                f"{found} fall too often for totals, and too seldom for daily counts. "
                "Give --counts cumulative or --counts daily."
            )
        else:
            daily[measure] = shape == "wavy"
            if daily[measure] and measure == "cases" and _rolls(table.sum(axis=1)):
                raise EpilibError(
                    f"{found} move like sums or means of the last 7 days, which overlap. Name a "
                    "column of daily counts or totals with --cases-column or, if each number is "
                    "one day's count or a mean, give --counts daily."
                )
            if daily[measure]:
                done = "They were read as new counts. If they are not, give --counts cumulative."
                notes.append(Note(f"{found} rise and fall, as a cumulative total cannot.", done))
            elif not said and (measure == main or daily[main]):
                done = "They were read as cumulative. If they are not, give --counts daily."
                notes.append(Note(f"{found} do not rise and fall like daily counts.", done))
    return daily


def _shape(values: np.ndarray) -> str:
    """Wavy like daily counts, rising like totals, too short to tell, or unclear."""
    steps = np.diff(values)
    falls = steps[steps != 0] < 0
    typical = pd.Series(values).rolling(5, min_periods=1).median()  # blind to a mistyped value
    in_a_row = (falls[2:] & falls[1:-1] & falls[:-2]).any()
    declines = in_a_row and typical.iloc[-1] < 0.9 * typical.max()
    if falls.sum() >= 3 and (falls.mean() >= 0.25 or declines):
        return "wavy"
    if falls.sum() <= max(1, len(falls) / 10):
        return "rising" if len(falls) >= 14 else "short"
    return "unclear"


def _rolls(counts: pd.Series) -> bool:
    """Whether each chance rise is undone after a week, as in a rolling sum, not after a day."""
    if len(counts) < 28 or step_of(counts.index) > 1 or counts.diff().diff().abs().median() < 3:
        return False
    steps = np.sqrt(counts.clip(lower=0)).diff()
    steps -= steps.rolling(9, center=True, min_periods=1).mean()  # the trend
    return bool(steps.autocorr(7) < -0.3 and steps.autocorr(1) > -0.3)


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
    if found:
        told = f"The totals begin again {several(len(found), 'time')}, first on {day_of(found[0])}."
        notes.append(Note(told, "They were carried on from the year or season before."))
    return found


def _comes_back(later: np.ndarray, before: float) -> bool:
    """Whether reports were only blanked out: the next that is not zero carries on the old total."""
    return bool(later[0] == 0 and (not later.any() or later[later > 0][0] >= before))


def _carried_on(table: pd.DataFrame, restarts: list[pd.Timestamp]) -> pd.DataFrame:
    if not restarts:
        return table
    season = pd.DatetimeIndex(restarts).searchsorted(table.index, side="right")
    earlier = table.groupby(season).last().fillna(0).cumsum().shift(fill_value=0)
    return table + earlier.loc[season].to_numpy()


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
        known = table[part].dropna()
        if len(known) and known.iloc[0] >= max(MANY, known.iloc[:8].max() / 2):
            day = known.index[0]
            found = f"{part} has no total before {day_of(day)}, and then has {known.iloc[0]:,.0f}."
            done = (
                f"It counts as zero until then. To leave that leap out, give --start {day.date()}."
            )
            notes.append(Note(found, done))
            return
