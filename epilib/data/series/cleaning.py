"""Mends reported totals as little as it can, and says what it did."""

from collections import defaultdict

import numpy as np
import pandas as pd

from epilib.data.series import repairs
from epilib.data.series.incomplete import UNREPORTED, without_incomplete
from epilib.data.series.notes import Note, day_of, several
from epilib.data.series.periods import period_of, report_days, step_of
from epilib.errors import EpilibError

SHARED = "the days before it, in proportion to their counts, so later totals are unchanged."
# For each fault: what was found, told by its largest instance, and what was done.
WORDING = {
    "slip": (
        "The total of {measure} is out of line with its neighbours "
        "by {size:,.0f} on {day}{others}.",
        "Such totals were taken as mistakes, and interpolated where a later one exists.",
    ),
    "blank": (
        "The {measure} are missing on {day}{others}.",
        "Missing totals were interpolated, which spreads the next report over the gap.",
    ),
    "fall": (
        "The total of {measure} falls, a negative daily count, by {size:,.0f} on {day}{others}.",
        f"Each fall was taken as a correction and removed from {SHARED}",
    ),
    "silence": (
        "No {measure} are reported in the {size:.0f} days before {day}{others}.",
        "The report that ends each gap was spread over it.",
    ),
    "backlog": (
        "A backlog of {measure} arrives at once: {size:,.0f} on {day}{others}.",
        f"Each excess was spread over {SHARED}",
    ),
    "stop": (
        "Reports of {measure} stop after {day}.",
        "Their total is carried forward, so the later zeros mean unknown and not none.",
    ),
}
KEPT = "The numbers were kept: fits and forecasts use weekly sums, which include the catching up."


def clean(reported: pd.DataFrame, zeros_are_real: bool = False) -> tuple[pd.DataFrame, list[Note]]:
    """Whole totals that never fall, from the first report of cases to the last, with notes.

    `reported` has a row for each day, with NaN where nothing was reported. Nothing beyond it is
    used, so `clean(reported.loc[:day])` is what could be known on that day. Unless zeros are real,
    a busy week that nothing follows is taken for a pause in the reports.
    """
    lost = {m: reported[name] for m in reported if (name := UNREPORTED.format(m)) in reported}
    # Lost reports are put in for the repairs, which would else make up for them from the next.
    filled = reported.drop(columns=[estimates.name for estimates in lost.values()])
    for measure, estimates in lost.items():
        filled[measure] = filled[measure].ffill(limit_area="inside") + estimates
    counts, notes = _mended(filled, zeros_are_real)
    for measure in counts.columns.intersection([*lost]):
        added = lost[measure].interpolate().round().fillna(0)[counts.index].astype("int64")
        own = (counts[measure] - added)[::-1].cummin()[::-1].clip(lower=0)
        counts[UNREPORTED.format(measure)], counts[measure] = counts[measure] - own, own
    return counts, notes + _check_end(counts, period_of(reported["cases"].dropna().index))


def _mended(reported: pd.DataFrame, zeros_are_real: bool) -> tuple[pd.DataFrame, list[Note]]:
    totals = {measure: reported[measure].to_numpy(float, copy=True) for measure in reported}
    blanks = {measure: np.isnan(values) for measure, values in totals.items()}
    slips = {measure: repairs.drop_slips(values) for measure, values in totals.items()}
    known = np.flatnonzero(~np.isnan(totals["cases"]))
    if not len(known):
        raise EpilibError("No cases are reported on these dates. Choose other dates or data.")
    first, last = known[0], repairs.last_report(totals["cases"], zeros_are_real)
    days, notes = reported.index, []
    if first:
        notes.append(
            Note(f"Cases are missing before {day_of(days[first])}.", "The series starts there.")
        )
    if last < len(days) - 1:
        found = f"Reports of cases stop after {day_of(days[last])}"
        done = "The series ends there, because the later days are unknown and not zero."
        notes.append(Note(f"{found}, {several(len(days) - 1 - last, 'day')} before the end.", done))

    counts: dict[str, np.ndarray] = {}
    told = defaultdict(list)
    for measure, whole in totals.items():
        values = whole[first : last + 1]
        if np.isnan(values).all():
            continue
        reports = days[first : last + 1][~blanks[measure][first : last + 1]]
        due = days.get_indexer(report_days(reports)) - first
        missing = due[~days[first + due].isin(reports)]
        end = repairs.last_report(values, zeros_are_real)
        repairs.fill_blanks(values)
        faults: dict[str, repairs.Faults] = {
            "slip": [(at - first, size) for at, size in slips[measure]],
            "blank": [(int(at), 0) for at in _apart_from_weekly(missing) if at < end],
            **_repair(values, None if step_of(reports) == 1 else due, zeros_are_real),
            "stop": [(end, 0)] if measure != "cases" and end < len(values) - 1 else [],
        }
        if measure == "recovered":
            if fault := _unusable(values, faults["stop"], counts["cases"], days[first:]):
                notes.append(Note(fault, "Recoveries are left out."))
                continue
        else:
            for kind in filter(faults.get, faults):
                told[kind].append(_sentence(kind, measure, faults[kind], days, first))
        counts[measure] = values

    days = days[first : last + 1]
    notes += [Note(" ".join(told[kind]), done) for kind, (_, done) in WORDING.items() if told[kind]]
    if (period := period_of(reported["cases"].dropna().index)) != "daily":
        done = "Each counts up to its date, and the totals between them were interpolated."
        notes.append(Note(f"The reports are {period}.", done))
    else:
        notes += _rhythm(counts["cases"], days)
    notes += _check_deaths(counts, days)
    return pd.DataFrame({m: values.astype("int64") for m, values in counts.items()}, days), notes


def _repair(
    totals: np.ndarray, due: np.ndarray | None, zeros_are_real: bool
) -> dict[str, repairs.Faults]:
    """Totals that are `due` by week or month are repaired as daily ones that change once a week."""
    steps = totals if due is None else np.repeat(totals[due], 7)[:-6]
    faults = {
        "fall": repairs.absorb_falls(steps),
        "silence": repairs.spread_silences(steps, zeros_are_real),
        # A week is long enough for cases to treble.
        "backlog": repairs.spread_backlogs(steps, last_may_leap=due is not None),
    }
    if due is None:
        return faults
    totals[due[0] :] = np.round(np.interp(np.arange(due[0], len(totals)), due, steps[::7]))
    totals[: due[0]] = np.minimum(totals[: due[0]], steps[0])
    faults["silence"] = [
        (at, due[at // 7] - due[int(at - length) // 7] - 1) for at, length in faults["silence"]
    ]
    return {kind: [(due[at // 7], size) for at, size in found] for kind, found in faults.items()}


def _apart_from_weekly(missing: np.ndarray) -> np.ndarray:
    """Where daily rows turn weekly, the six days between two of them are not missing."""
    gaps = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
    others = [gap for gap in gaps if len(gap) != 6]
    return np.concatenate([missing[:0], *others]) if len(gaps) - len(others) > 1 else missing


def _check_end(counts: pd.DataFrame, period: str) -> list[Note]:
    if not (days := len(counts) - len(without_incomplete(counts))):
        weeks = counts["cases"].iloc[::-7].diff(-1)
        if period != "weekly" or len(weeks) < 3 or weeks.iloc[0] >= weeks.iloc[1]:
            return []
        done = (
            f"If its reports are still arriving, leave it out with --end {weeks.index[1].date()}."
        )
        return [Note("The last week has fewer cases than the one before.", done)]
    last = counts.index[-1 - days]
    return [
        Note(
            f"The last {f'{days} days look' if days > 1 else 'day looks'} incomplete: cases drop "
            f"after {day_of(last)} faster than an epidemic does, as when reports lag.",
            f"Trends and forecasts rest on the days before, as with --end {last:%Y-%m-%d}.",
        )
    ]


def _sentence(kind: str, measure: str, faults: repairs.Faults, days: pd.Index, first: int) -> str:
    at, size = max(faults, key=lambda fault: fault[1])
    others = f" (and {several(len(faults) - 1, 'more time')})" if faults[1:] else ""
    return WORDING[kind][0].format(
        measure=measure, size=size, day=day_of(days[first + at]), others=others
    )


def _unusable(
    recovered: np.ndarray, stop: repairs.Faults, cases: np.ndarray, days: pd.Index
) -> str | None:
    if not recovered.any():
        return "No recoveries are reported."
    if stop:
        return f"The recovered total stops, or drops to zero, after {day_of(days[stop[0][0]])}."
    return "More people are recovered than were cases." if recovered[-1] > cases[-1] else None


def _rhythm(cases: np.ndarray, days: pd.Index) -> list[Note]:
    pauses = repairs.pauses(cases)
    weekly = [at for at, length in pauses if length >= 5]
    short = [(at, int(length)) for at, length in pauses if length < 5]
    found = []
    if short:
        zeros = days[[at + step for at, length in short for step in range(length)]]
        where = ", mostly at weekends" if (zeros.day_of_week >= 5).mean() > 0.5 else ""
        found.append(f"New cases are zero on {several(len(zeros), 'day')} in busy weeks{where}.")
    if weekly:
        found.append(
            f"Reporting is weekly in {several(len(weekly), 'week')}, "
            f"the first from {day_of(days[weekly[0]])}."
        )
    return [Note(" ".join(found), KEPT)] if found else []


def _check_deaths(counts: dict[str, np.ndarray], days: pd.Index) -> list[Note]:
    """Deaths cannot outnumber cases. Changes `counts` where they do."""
    if "deaths" not in counts:
        return []
    cases, deaths = counts["cases"], counts["deaths"]
    over = np.flatnonzero(deaths > cases)
    if not len(over):
        return []
    found = f"There are more deaths than cases on {several(len(over), 'day')}, from "
    if deaths[-1] > cases[-1]:
        del counts["deaths"]
        done = "Deaths are left out. If the columns are swapped, give --cases-column and "
        done += "--deaths-column."
    else:
        counts["deaths"] = np.minimum(deaths, cases)
        done = "On those days deaths were lowered to the number of cases."
    return [Note(f"{found}{day_of(days[over[0]])}.", done)]
