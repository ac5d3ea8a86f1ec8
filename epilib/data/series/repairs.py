"""The faults of one running total, each with its repair. Days are positions in an array.

A repair changes the totals in place, and returns the day and the size of each fault it found.
"""

import numpy as np

MANY = 20  # after a week with this many, a week with none is silence and not chance
LONGEST_SLIP = 31  # reports for which a wrong total may stand before it is put right
BACKLOG = 5  # times the usual count; weekday rhythms and real growth stay below this
SMALLEST_BACKLOG = 50
DILUTION = 10  # a correction is shared among ten times as many earlier counts

Faults = list[tuple[int, float]]


def out_of_line(totals: np.ndarray) -> np.ndarray:
    """Which totals leave the path of those before and after them, as a mistyped one does."""
    wrong = (totals < 0) | ((totals == 0) & (np.fmax.accumulate(totals) >= MANY))
    days = np.flatnonzero(~np.isnan(totals) & ~wrong)
    values = totals[days]
    for fall in (np.flatnonzero(np.diff(values) < 0) + 1).tolist():
        # A fall of less than a day's count is an ordinary correction.
        usual = (values[max(fall - 2, 0)] - values[max(fall - 9, 0)]) / 7
        if values[fall - 1] - values[fall] > usual and not wrong[days[fall - 1 : fall + 1]].any():
            wrong[days[_detour(values, fall)]] = True
    # The last total has no later one to contradict it, so only a wild one is doubted.
    if len(days) > 7 and not wrong[days[-2]] and values[-2] >= 5 * MANY:
        leap = values[-1] > 5 * values[-2] and days[-1] - days[-2] <= 7 and values[-8] > 0
        wrong[days[-1]] |= leap or values[-1] < values[-2] / 5
    return wrong


def _detour(values: np.ndarray, fall: int) -> slice:
    """The values between a fall and the jump that it undoes, or that undoes it. Often none."""
    high, low = values[fall - 1], values[fall]
    start, end = fall - 1, fall + 1
    while start > 0 and values[start - 1] > low:
        start -= 1
    while end < len(values) and values[end] < high:
        end += 1
    jump_before = values[start] - values[start - 1] if start else high * (fall == 1)
    jump_after = values[end] - values[end - 1] if end < len(values) else 0
    detours = [
        (run.stop - run.start, -jump, run)
        for jump, run in ((jump_before, slice(start, fall)), (jump_after, slice(fall, end)))
        if jump >= 0.8 * (high - low) and run.stop - run.start <= LONGEST_SLIP
    ]
    return min(detours, key=lambda detour: detour[:2])[2] if detours else slice(0)


def drop_slips(totals: np.ndarray) -> Faults:
    wrong, written = out_of_line(totals), totals.copy()
    totals[wrong] = np.nan
    guess = totals.copy()
    fill_blanks(guess)
    return [(int(at), abs(written[at] - guess[at])) for at in np.flatnonzero(wrong)]


def fill_blanks(totals: np.ndarray) -> None:
    """Straight lines between known totals. Before a small first total there was nothing."""
    known = np.flatnonzero(~np.isnan(totals))
    if not len(known):
        return
    before = 0 if totals[known[0]] < MANY else None
    totals[:] = np.round(np.interp(np.arange(len(totals)), known, totals[known], left=before))


def absorb_falls(totals: np.ndarray) -> Faults:
    """A lasting fall withdraws counts that were reported earlier."""
    faults = []
    for at in np.flatnonzero(np.diff(totals) < 0) + 1:
        fall = totals[at - 1] - totals[at]
        faults.append((int(at), fall))
        # The day's own new counts are hidden by the fall, and were probably like the last week's.
        usual = np.median(np.diff(totals[max(at - 8, 0) : at])) if at > 1 else 0
        _share(totals[:at], -fall - min(np.floor(usual), fall, totals[at] // 2))
    return faults


def spread_silences(totals: np.ndarray, zeros_are_real: bool = False) -> Faults:
    """A week or more without a report, in a busy time, is made up for by the next report."""
    faults: Faults = []
    reports = _reports(totals)
    for index in np.flatnonzero(np.diff(reports) > 7):
        last, at = reports[index : index + 2]
        week_before = totals[last] - totals[max(last - 7, 0)]
        makes_up = totals[at] - totals[last] >= week_before * max(1.5, (at - last) / 14)
        if not is_busy(totals, last) or (zeros_are_real and not makes_up):
            continue
        days = np.arange(1, at - last + 1)
        shares = days / days[-1]
        # Weekly reports stay weekly, which keeps the weekly sums level.
        if index and last - reports[index - 1] >= 6 and days[-1] % 7 in (6, 0, 1):
            weeks = round(days[-1] / 7)
            shares = np.maximum(weeks - (days[-1] - days + 6) // 7, 0) / weeks
            if weeks == 1:
                continue
        faults.append((int(at), at - last - 1))
        totals[last + 1 : at + 1] = totals[last] + np.floor(shares * (totals[at] - totals[last]))
    return faults


def spread_backlogs(totals: np.ndarray, last_may_leap: bool = False) -> Faults:
    """One report far above those on both sides of it holds counts from earlier days."""
    reports = _reports(totals)
    if len(reports) < 8:
        return []
    sizes = totals[reports] - totals[reports - 1]
    faults = []
    for index in np.flatnonzero((sizes >= SMALLEST_BACKLOG) & (sizes > 3 * np.roll(sizes, 1))):
        if index < 7 or (last_may_leap and index == len(reports) - 1):
            continue
        at, before, after = reports[index], reports[index - 7 : index], reports[index : index + 8]
        rate = max(
            (totals[side[-1]] - totals[side[0]]) / max(side[-1] - side[0], 1)
            for side in (before, after)
        )
        usual = np.ceil(rate * (at - before[-1]))
        largest = np.delete(sizes[index - 7 : index + 8], 7).max()
        # With few reports after it, a leap from almost nothing may be the start of a wave.
        settled = len(after) > 3 or is_busy(totals, before[-1])
        if settled and sizes[index] > max(BACKLOG * usual, 3 * largest):
            faults.append((int(at), sizes[index]))
            _share(totals[:at], sizes[index] - usual)
    return faults


def last_report(totals: np.ndarray, zeros_are_real: bool = False) -> int:
    """The last day that is known. Up to six days without a change are only a weekly rhythm."""
    last = int(np.flatnonzero(~np.isnan(totals))[-1])
    known = totals[: last + 1].copy()
    fill_blanks(known)
    changes = np.flatnonzero(np.diff(known)) + 1
    if (
        not zeros_are_real
        and len(changes)
        and last - changes[-1] >= 7
        and is_busy(known, changes[-1])
    ):
        return int(changes[-1])
    return last


def pauses(totals: np.ndarray) -> Faults:
    """Runs of up to six days without a report in a busy time. Nothing needs repair."""
    reports = _reports(totals)
    gaps, sizes = np.diff(reports), np.diff(totals[reports])
    found = (gaps > 1) & (gaps <= 7) & (sizes >= MANY) & is_busy(totals, reports[:-1])
    return list(zip((reports[:-1][found] + 1).tolist(), (gaps[found] - 1).tolist(), strict=True))


def is_busy(totals: np.ndarray, at: int | np.ndarray) -> np.ndarray:
    return totals[at] - totals[np.maximum(at - 7, 0)] >= MANY


def _reports(totals: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.diff(totals) > 0) + 1


def _share(totals: np.ndarray, amount: float) -> None:
    """Add to the last total, scaling the latest counts alike so that growth rates are kept."""
    earlier = np.flatnonzero(totals[:-7] <= totals[-1] - DILUTION * abs(amount))
    start, base = (earlier[-1], totals[earlier[-1]]) if len(earlier) else (0, 0.0)
    scale = 1 + amount / (totals[-1] - base)
    totals[start:] = base + np.round((totals[start:] - base) * scale)
