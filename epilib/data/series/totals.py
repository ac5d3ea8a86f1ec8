"""Turns dated counts, cumulative or daily and perhaps by region, into one total for each day."""

import numpy as np
import pandas as pd

from epilib.data.series.headings import kind_of, role_of
from epilib.data.series.notes import Note, day_of, listed, several
from epilib.data.series.repairs import MANY, out_of_line
from epilib.data.series.rows import Records
from epilib.errors import EpilibError


def running_totals(
    records: Records, kind: str | None, notes: list[Note]
) -> tuple[pd.DataFrame, int | None]:
    """The totals as reported, NaN on days without a report, and the population they cover."""
    counts = records.counts
    main = next(iter(records.headings))
    measures = [measure for measure in records.headings if counts[measure].count()]
    if main not in measures:
        raise EpilibError(f"It has no {main} for this place. Check --country and --{main}-column.")
    grouped = counts.groupby(["date", "part"])[measures]
    highest = grouped.max()
    conflicts = (highest > grouped.min()).any(axis=1)
    if conflicts.mean() > 0.25:
        raise _conflict(counts, conflicts, "If they are regions, name them with --place-column.")
    tables = {measure: highest[measure].unstack() for measure in measures}
    daily = dict.fromkeys(measures, kind == "daily") if kind else _daily(tables, records, notes)
    if conflicts.any() and any(daily.values()):
        raise _conflict(counts, conflicts, "Add them up or remove one.")
    if len(repeats := counts["date"][counts.duplicated(["date", "part"])]):
        notes.append(
            Note(
                f"The file repeats {several(repeats.nunique(), 'date')}, "
                f"first {day_of(repeats.min())}.",
                "Each was counted once" + (", with its highest total." if conflicts.any() else "."),
            )
        )

    days = pd.date_range(counts["date"].min(), counts["date"].max(), name="date", unit="ns")
    for measure in filter(daily.get, measures):  # a blank beside a count of cases means none
        new = tables[measure]
        tables[measure] = new.mask(new.isna() & tables[main].notna(), 0).cumsum()
    tables = {measure: table.reindex(days) for measure, table in tables.items()}
    parts = _parts(tables[main], notes)
    totals = {m: _add_up(table[parts], m, daily[m], notes) for m, table in tables.items()}
    people = [records.populations[part] for part in parts]
    return pd.DataFrame(totals).round(), sum(filter(None, people)) if all(people) else None


def _conflict(counts: pd.DataFrame, conflicts: pd.Series, fix: str) -> EpilibError:
    when, part = conflicts.idxmax()
    lines = counts.index[(counts["date"] == when) & (counts["part"] == part)]
    return EpilibError(
        f"Lines {lines[0]} and {lines[-1]} repeat the date {when:%Y-%m-%d} with different counts. "
        f"Keep one row for each date. {fix}"
    )


def _daily(tables: dict[str, pd.DataFrame], records: Records, notes: list[Note]) -> dict[str, bool]:
    """Whether each column holds new counts and not totals, from its heading and its shape."""
    daily: dict[str, bool] = {}
    for measure, table in tables.items():
        heading = records.headings[measure]
        said, shape = kind_of(heading), _shape(table[table.max().idxmax()].dropna().to_numpy())
        like_cases = "cases" in daily and said == kind_of(records.headings["cases"])
        found = f"The numbers under {heading!r}"
        if said == "weekly" and table.index.diff().median().days < 7:
            raise EpilibError(
                f"{heading!r} has rows under a week apart, so its weeks overlap. "
                "Name a column of daily counts or totals with --cases-column and --deaths-column."
            )
        if said in ("daily", "weekly"):
            daily[measure] = True
            if shape == "rising" and measure == "cases":
                done = "They were read as new counts. If they are totals, give --counts cumulative."
                notes.append(Note(f"{found} hardly ever fall.", done))
        elif like_cases and shape != ("rising" if daily["cases"] else "wavy"):
            daily[measure] = daily["cases"]
        elif shape == "unclear" and not said and measure == "cases":
            raise EpilibError(
                f"{found} fall too often for totals, and too seldom for daily counts. "
                "Give --counts cumulative or --counts daily."
            )
        else:
            daily[measure] = shape == "wavy"
            if daily[measure]:
                done = "They were read as daily counts. If they are not, give --counts cumulative."
                notes.append(Note(f"{found} rise and fall, as a cumulative total cannot.", done))
            elif not said and (measure == "cases" or daily.get("cases")):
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


def _parts(cases: pd.DataFrame, notes: list[Note]) -> list[str]:
    """The regions to add up: all, unless one of them is the sum of the others already."""
    final = cases.ffill().iloc[-1].fillna(0)
    if len(final) == 1:
        return list(final.index)
    if any(role_of(part) == "deaths" for part in final.index):
        raise EpilibError("Cases and deaths are in rows. Give each a column, beside the dates.")
    largest = final.idxmax()
    others = cases.drop(columns=largest).ffill().sum(axis=1)[cases[largest].notna()]
    named = [part for part in final.index if kind_of(part) or part.casefold() in ("", "all")]
    sums = [part for part in named if final[part] >= 0.95 * (final.sum() - final[part])]
    if len(final) > 2 and np.allclose(cases[largest].dropna(), others, rtol=0.01):
        sums.append(largest)
    if sums:
        notes.append(Note(f"The rows of {sums[0]!r} cover the other regions.", "Only they count."))
        return sums[:1]
    found = f"The counts come in {len(final)} parts: {listed(sorted(final.index), 4)}."
    notes.append(Note(found, "They were added up."))
    return list(final.index)


def _add_up(table: pd.DataFrame, measure: str, daily: bool, notes: list[Note]) -> pd.Series:
    """The sum of the regions, after mending the slips that the sum would hide."""
    if table.shape[1] == 1:
        return table.iloc[:, 0]
    reported = table.notna().any(axis=1)
    if daily:  # a region without a row had nothing new
        return table.ffill().sum(axis=1).where(reported)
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
    return table.mask(slips.notna()).interpolate().round().sum(axis=1).where(reported)
