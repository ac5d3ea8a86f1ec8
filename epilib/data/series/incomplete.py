"""Notices last days whose reports have not all arrived.

Counts by date of onset or of specimen always seem to collapse at the end. Such a collapse is told
from a real fall by its shape: it is faster than an epidemic falls, it is sudden or ever steeper,
and it is beyond what this series does from day to day.
"""

import numpy as np
import pandas as pd

UNREPORTED = "unreported_{}"  # a column with the estimated total of the reports that were lost
FAST_FALL = 0.85  # of the day before; hard lockdowns have come close to this
STEEPEST_FALL = 0.72  # a steady fall is believed down to this
MOST_LEFT = 0.65  # of the expected count, on the last day of a collapse
MOST_LEFT_OF_WEEK = 0.5  # the same for weekly reports
SHORT_WEEK = 0.75  # of the week before, in each week of a longer collapse
PLUNGE = 0.4  # the same, in its last week
LONGEST_WEEKS = 3
SPREADS = 3  # standard deviations that chance may explain
LONGEST = 7  # days in which a collapse happens
LONGEST_STEP = 5  # days; a lower level that lasts longer is believed
MOST_DAYS = 10  # that are ever left out
HISTORY = 35  # days before a collapse, which show the rhythm of the week and the usual noise
FEWEST = 10  # of fewer expected cases, all may be absent by chance


def without_incomplete(counts: pd.DataFrame) -> pd.DataFrame:
    """Cleaned totals for a trend: without incomplete last days, and with lost reports put in."""
    counts = counts.copy()
    for measure in list(counts):
        if UNREPORTED.format(measure) in counts:
            counts[measure] += counts.pop(UNREPORTED.format(measure))
    return counts.iloc[: len(counts) - incomplete_days(counts["cases"])]


def incomplete_days(totals: pd.Series) -> int:
    """How many of the last days look incomplete. Usually none."""
    new = np.diff(totals.to_numpy(float)[-3 * HISTORY :])
    if len(new) < 21 or np.isnan(new).any():
        return 0
    weeks = new[len(new) % 7 :].reshape(-1, 7)
    is_spread_evenly = np.ptp(weeks[-3:], axis=1).max() <= 1
    if is_spread_evenly or (np.count_nonzero(weeks[-3:], axis=1) <= 1).all():
        return 7 * _collapsed_weeks(weeks.sum(axis=1))
    return _collapsed_days(new[-HISTORY - LONGEST :])


def _collapsed_weeks(weeks: np.ndarray) -> int:
    ratios = (weeks[1:] + 1) / (weeks[:-1] + 1)
    # A sudden fall that ends in a plunge takes its earlier weeks with it.
    falling = int(np.argmax(ratios[::-1] >= SHORT_WEEK))
    is_sudden = 1 < falling <= LONGEST_WEEKS and ratios[-falling - 1] > 0.9
    short = falling if is_sudden and ratios[-1] < PLUNGE else 1
    expected = min(weeks[-2] * min(ratios[-2], 1), 2 * weeks[-3])
    happened_before = ((ratios < MOST_LEFT_OF_WEEK) & (weeks[:-1] >= FEWEST))[:-short][-8:].any()
    share = MOST_LEFT_OF_WEEK if short == 1 else MOST_LEFT
    most = min(share * expected, expected - SPREADS * np.sqrt(2 * expected))
    return short if expected >= FEWEST and weeks[-1] < most and not happened_before else 0


def _collapsed_days(new: np.ndarray) -> int:
    rhythm = _rhythm(new[:-LONGEST], len(new))
    days = np.flatnonzero(rhythm > 0.25)  # on the others, little is ever reported
    if len(days) < 14:
        return 0
    logs = np.log(new[days] / rhythm[days] + 1)
    calm = days < len(new) - LONGEST
    noise = np.sqrt(np.mean(np.diff(logs[calm], 2) ** 2) / 6)  # earlier collapses raise it
    on_last_week = (new + 1) / (np.roll(new, 7) + 1)
    for start in np.flatnonzero(~calm):
        before = np.median(logs[start - 3 : start])
        expected = np.exp(before) * rhythm[days[-1]]
        chance = SPREADS * max(noise, 1 / np.sqrt(expected))
        length = days[-1] - days[start - 1]
        after_fall, after_step = (
            before + min(np.log(MOST_LEFT), np.log(FAST_FALL) * span - chance)
            for span in (length, 1)
        )
        stepped_down = length <= LONGEST_STEP and logs[start:].max() < after_step
        collapses = logs[-1] < after_fall or stepped_down
        # The rhythm is only an estimate, so the same day of the week before must agree.
        usual_growth = np.median(on_last_week[days[start - 3 : start]])
        is_short = new[-1] < MOST_LEFT * usual_growth * new[-8]
        if collapses and expected >= FEWEST and is_short:
            if _falls_steadily(logs, days, before, noise):
                return 0
            return len(new) - int(days[_first_short(logs, days, noise)])
    return 0


def _rhythm(new: np.ndarray, length: int) -> np.ndarray:
    """Each day's usual count, relative to the mean of the week around it."""
    means = np.convolve(new, np.ones(7) / 7, "valid")
    shares, days = new[3:-3] / np.maximum(means, 1e-9), np.arange(3, len(new) - 3)
    return np.resize([np.median(shares[days % 7 == day]) for day in range(7)], length)


def _falls_steadily(logs: np.ndarray, days: np.ndarray, level: float, noise: float) -> bool:
    """Whether the last days come down from this level at one rate, as a real fall does."""
    for start in range(len(logs) - LONGEST - 2, len(logs) - 3):
        spread = np.maximum(max(noise, 0.02), np.exp(-logs[start:] / 2))
        line = np.polyfit(days[start:], logs[start:], 1, w=1 / spread)
        fitted = np.polyval(line, days[start:])
        fits = np.mean(((logs[start:] - fitted) / spread) ** 2) < 1.5
        if fits and fitted[0] > level - 0.15 and line[0] > np.log(STEEPEST_FALL):
            return True
    return False


def _first_short(logs: np.ndarray, days: np.ndarray, noise: float) -> int:
    """Where the last run of days begins that fall short of the trend, and of the days before."""
    first = len(logs) - 1
    for start in np.flatnonzero(days > days[-1] - MOST_DAYS)[::-1]:
        earlier = slice(max(start - 14, 0), start)
        trend = np.polyval(np.polyfit(days[earlier], logs[earlier], 1), days[start:])
        is_short = (logs[start:] < trend - max(noise, 0.08)).all()
        if is_short and (logs[start:] < np.median(logs[start - 3 : start])).all():
            first = start
    return first
