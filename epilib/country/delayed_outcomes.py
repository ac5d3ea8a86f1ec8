"""What follows from infections: cases, deaths and patients, each a delayed share of them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from epilib.inference.occupancy import still_in
from epilib.inference.renewal import Renewal, daily_shares, spread_out

DELAY_SPREAD = 0.45  # the standard deviation of an assumed wait, over its mean
_DEATH_WINDOW = 10  # days over which deaths are compared with the cases behind them
_FATALITY_DRIFT = 0.15  # how much the logarithm of fatality may change during a projection
_ADMISSION_DRIFT = 0.2  # and that of patients per case, in four weeks


@dataclass(frozen=True, eq=False)
class Link:
    """An outcome as `ratio` times the reported infections of earlier days, weighted by `shares`."""

    shares: np.ndarray
    ratio: pd.Series  # by date; blank where the outcome cannot be told
    spread: float = 0  # the standard deviation of the ratio's logarithm
    by_age: np.ndarray = field(default_factory=lambda: np.ones(1))  # relative risk in each band
    counted: pd.Series | None = None  # real counts by date, through which the outcome must pass

    def ratio_on(self, dates: pd.DatetimeIndex) -> np.ndarray:
        """The last ratio is held for later days."""
        return self.ratio.reindex(dates, method="ffill").to_numpy()

    def outcome(self, infections: np.ndarray, dates: pd.DatetimeIndex) -> np.ndarray:
        return spread_out(infections, self.shares) * self.ratio_on(dates)

    def uncertainty(
        self, runs: np.ndarray, dates: pd.DatetimeIndex, noise: np.ndarray
    ) -> np.ndarray:
        """A factor on each draw of the outcome. It brings them all through any real counts."""
        if self.counted is None:
            return np.exp(self.spread * noise)
        counts = self.counted.clip(lower=0.5).asfreq("D").interpolate().reindex(dates)
        ratios = pd.DataFrame(counts.to_numpy() / runs.clip(1e-300)).ffill(axis=1).bfill(axis=1)
        months = (dates - self.counted.index[-1]).days.to_numpy().clip(0) / 28
        return ratios.to_numpy() * np.exp(self.spread * np.sqrt(months) * noise)


def case_link(renewal: Renewal) -> Link:
    return Link(renewal.timing.delay, pd.Series(1.0, renewal.dates))


def death_link(renewal: Renewal, deaths: pd.Series, death_days: float) -> Link:
    """Deaths as a slowly changing share of the cases that were reported `death_days` before."""
    shares = np.convolve(renewal.timing.delay, daily_shares(death_days, DELAY_SPREAD))
    died = deaths.diff().iloc[1:]
    due = spread_out(renewal.infections[0], shares)[-len(died) :]
    overall = (died.sum() + 0.5) / due.sum()
    # Sums over the window. A quarter of a death at the overall fatality stands in for none.
    window = np.sqrt(2 * np.pi) * _DEATH_WINDOW
    near_died, near_due = (
        window * gaussian_filter1d(np.asarray(daily, float), _DEATH_WINDOW, mode="constant")
        for daily in (died, due)
    )
    ratio = pd.Series((near_died + 0.25) / (near_due + 0.25 / overall), died.index)
    return Link(shares, ratio, np.sqrt(_FATALITY_DRIFT**2 + 1 / (near_died[-1] + 1)))


def in_bed(admission_days: float, stay_days: float) -> np.ndarray:
    """The share of patients who are in bed 0, 1, ... days after their infection."""
    return np.convolve(daily_shares(admission_days, DELAY_SPREAD), still_in(stay_days))


def patient_link(renewal: Renewal, counted: pd.Series, shares: np.ndarray) -> Link:
    """Patients who carry on from the last real count."""
    return Link(shares, pd.Series(1.0, renewal.dates), _ADMISSION_DRIFT, counted=counted)


def best_death_lag(cases: pd.Series, deaths: pd.Series) -> int:
    """The mean days from case to death, up to four weeks, under which the two curves match best."""
    new, died = (totals.diff().iloc[1:].to_numpy() for totals in (cases, deaths))

    def mismatch(lag: int) -> float:
        due = spread_out(new, daily_shares(lag, DELAY_SPREAD))
        gaps = due * died.sum() / max(due.sum(), 1) - died
        return float(np.abs(np.convolve(gaps, np.ones(7))).sum())

    return min(range(29), key=mismatch)
