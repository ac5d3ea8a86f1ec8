"""Infections and the reproduction number behind reported cases, by the renewal equation.

Each day's infections are R times a weighted sum of those so far, with the generation time as
the weights. Cases are those infections, spread over later days by the reporting delay. The
unknowns are the logarithms of the daily infections, fitted so that seven-day sums of cases match
the reports while log R moves as a random walk. Every residual involves only nearby days, so the
normal equations are banded and years of data take a fraction of a second.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded, solve_banded
from scipy.ndimage import gaussian_filter1d
from scipy.special import gammainc, gammaincinv

from epilib.inference.counting import evened

_DRAWS = 400
_DRIFT = 0.015  # the usual change of log R in a day, at a generation time of five days
_TURNING = 2.6  # where R is found to move, it may move this many times as fast
_TURN_DAYS = 3
_PULL = 3.0  # a weak pull of log R towards 0, for the stretches without cases
_FIRST_NOISE, _LEAST_NOISE = 0.08, 0.03  # of a week's count, beyond Poisson's
_NOISE_DAYS = 14
_MOST_SMOOTH_NOISE = 0.15  # of reports that show no roughness from day to day
_CAUTION = 1.25  # widens the intervals, since real reports also err for weeks on end
_LOOSE = 4  # the first two fits let R move at least this many times as fast
_ROUNDS = 3  # of fitting after those, each with the drift that the last one found


def daily_shares(mean: float, spread: float) -> np.ndarray:
    """A gamma-distributed wait as shares of days 0, 1, ...; `spread` is its s.d. over its mean."""
    if mean == 0:
        return np.ones(1)
    shape, scale = spread**-2, mean * spread**2
    days = np.arange(-1, np.ceil(scale * gammaincinv(shape, 0.999)) + 2).clip(0)
    # A wait of 2.3 days counts 0.7 for day 2 and 0.3 for day 3, which keeps the mean.
    area = days * gammainc(shape, days / scale) - mean * gammainc(shape + 1, days / scale)
    shares = np.diff(area, 2).clip(0)
    return shares / shares.sum()


@dataclass(frozen=True)
class Timing:
    """The mean days from one infection to those it causes, and from infection to report."""

    generation_days: float
    delay_days: float
    generation_spread: float = 0.48
    delay_spread: float = 0.45

    @cached_property
    def generation(self) -> np.ndarray:
        return daily_shares(self.generation_days, self.generation_spread)

    @cached_property
    def delay(self) -> np.ndarray:
        return daily_shares(self.delay_days, self.delay_spread)

    @property
    def unknown_days(self) -> int:
        """The last days, most of whose infections have not been reported yet."""
        return int(np.ceil(self.delay_days))

    def growth(self, r: np.ndarray) -> np.ndarray:
        """The daily growth rate at which a steady reproduction number settles."""
        variance = self.generation_spread**2
        return (np.asarray(r) ** variance - 1) / (self.generation_days * variance)


@dataclass(frozen=True, eq=False)
class Renewal:
    """A fit. Its days begin some weeks before the reports, and its first draw is the best fit."""

    timing: Timing
    dates: pd.DatetimeIndex
    infections: np.ndarray  # (draws, days); only those that are, or will be, reported as cases
    r: np.ndarray  # (draws, days)

    @property
    def cases(self) -> pd.Series:
        """The fitted new cases of each day."""
        return pd.Series(spread_out(self.infections[0], self.timing.delay), self.dates)

    def since(self, day: pd.Timestamp) -> "Renewal":
        kept = self.dates >= day
        return Renewal(self.timing, self.dates[kept], self.infections[:, kept], self.r[:, kept])

    def table(self) -> pd.DataFrame:
        """Rt by the day of infection, with its 95% interval."""
        width = np.log(self.r).std(axis=0)
        unknown = np.arange(len(width)) >= len(width) - self.timing.unknown_days
        held = slice(-self.timing.unknown_days - 1, None)
        width[held] = np.maximum.accumulate(width[held])
        rt, factor = self.r[0], np.exp(1.96 * width)
        columns = {"rt": rt, "rt_low": rt / factor, "rt_high": rt * factor}
        return pd.DataFrame(columns | {"rt_extrapolated": unknown}, self.dates)


def spread_out(daily: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Move these shares of each day's number 0, 1, ... days later. Days are the last axis."""
    return daily @ _lagging(shares, daily.shape[-1]).T


def fit_renewal(cases: pd.Series, timing: Timing, seed: int = 0) -> Renewal:
    """Fit the totals of cases, which are given for every day."""
    problem = _Problem(cases.to_numpy(float), timing)
    x = problem.descend(problem.first_guess())
    problem.learn_drift(x, _LOOSE)
    x = problem.descend(x)
    problem.learn_noise(x)
    for _ in range(_ROUNDS):
        problem.learn_drift(x)
        x = problem.descend(x)

    noise = np.random.default_rng(seed).standard_normal((len(x), _DRAWS))
    noise[:, 0] = 0
    upper = cholesky_banded(problem.normal_equations(x)[0])
    shifts = _CAUTION * solve_banded((0, len(upper) - 1), upper, noise)
    log_r, slopes = problem.log_r(x), problem.log_r_slopes(x)
    # Over the unknown days the best R is held level, and the draws wander away from it.
    log_r[len(log_r) - timing.unknown_days :] = log_r[-timing.unknown_days - 1]
    lead = len(x) - len(log_r)
    r = np.exp(np.clip(log_r + (slopes @ shifts).T, -5, 5))
    dates = pd.date_range(end=cases.index[-1], periods=len(x), name="date")
    return Renewal(
        timing,
        dates,
        np.exp(x + shifts.T.clip(-5, 5)),
        np.pad(r, [(0, 0), (lead, 0)], mode="edge"),
    )


class _Problem:
    """The least-squares problem in x, the logarithms of the daily infections."""

    def __init__(self, totals: np.ndarray, timing: Timing) -> None:
        self.timing, self.weeks = timing, np.maximum(totals[7:] - totals[:-7], 0)
        # A day is in seven of the sums. Those at the ends stand for the ones that are missing.
        self.overlap = np.full(len(self.weeks), 7.0)
        self.overlap[[0, -1]] = 7 / 4
        lead = len(timing.generation) - 1
        self.size = size = lead + len(timing.delay) + len(totals)
        to_weeks = np.convolve(timing.delay, np.ones(7))
        self.reporting = _lagging(to_weeks, size)[-len(self.weeks) :]
        self.infecting = _lagging(timing.generation, size)[lead:]
        self.today = sparse.eye_array(size, format="csr")[lead:]
        # The first days have no R, for want of earlier ones, and just grow steadily.
        self.bending = _lagging(np.array([1.0, -2, 1]), size)[2 : lead + 2]
        self.stepping = _lagging(np.array([1.0, -1]), size - lead)[1:]
        self.noise = np.full(len(self.weeks), _FIRST_NOISE)
        self.least_drift = _DRIFT * np.sqrt(timing.generation_days / 5)
        self.drift = np.full(size - lead - 1, _LOOSE * self.least_drift)

    def first_guess(self) -> np.ndarray:
        smooth = gaussian_filter1d(np.log(self.weeks / 7 + 0.1), 4, mode="nearest")
        days = np.arange(len(smooth)) + self.size - len(smooth) - 3 - self.timing.delay_days
        return np.interp(np.arange(self.size), days, smooth)

    def log_r(self, x: np.ndarray) -> np.ndarray:
        return self.today @ x - np.log(self.infecting @ np.exp(x))

    def log_r_slopes(self, x: np.ndarray) -> sparse.csr_array:
        infections = np.exp(x)
        return self.today - _scaled(self.infecting, 1 / (self.infecting @ infections), infections)

    def gaps(self, x: np.ndarray) -> np.ndarray:
        return evened(self.reporting @ np.exp(x), self.noise) - evened(self.weeks, self.noise)

    def residuals(self, x: np.ndarray) -> np.ndarray:
        log_r = self.log_r(x)
        return np.r_[
            self.gaps(x) / np.sqrt(self.overlap),
            np.diff(log_r) / self.drift,
            log_r[-len(self.weeks) :] / _PULL,
            self.bending @ x / _DRIFT,
        ]

    def normal_equations(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """JᵀJ as its upper bands, and the gradient."""
        infections, slopes = np.exp(x), self.log_r_slopes(x)
        level = self.reporting @ infections + 3 / 8
        deviation = np.sqrt(self.overlap * (level + (self.noise * level) ** 2))
        parts = [
            _scaled(self.reporting, 1 / deviation, infections),
            _scaled(self.stepping, 1 / self.drift) @ slopes,
            slopes[-len(self.weeks) :] / _PULL,
            self.bending / _DRIFT,
        ]
        jacobian = sparse.vstack(parts, format="csr")
        entries = sparse.triu(jacobian.T @ jacobian, format="coo")
        offsets = entries.col - entries.row
        bands = np.zeros((offsets.max() + 1, self.size))
        bands[-1 - offsets, entries.col] = entries.data
        bands[-1] += 1e-4
        return bands, jacobian.T @ self.residuals(x)

    def descend(self, x: np.ndarray) -> np.ndarray:
        """Gauss-Newton steps, shortened until they help."""
        cost = np.sum(self.residuals(x) ** 2)
        for _ in range(50):
            bands, gradient = self.normal_equations(x)
            step = cho_solve_banded((cholesky_banded(bands), False), gradient)
            step /= max(1, abs(step).max() / 3)
            while (lower := np.sum(self.residuals(x - step) ** 2)) > cost:
                step /= 2
            x, gain, cost = x - step, cost - lower, lower
            if gain < 0.05:
                break
        return x

    def learn_noise(self, x: np.ndarray) -> None:
        """From a loose fit only: a stiff one would take a sharp turn of R for noise."""
        expected = self.reporting @ np.exp(x)
        level = (expected + self.weeks) / 2 + 1
        # A fit follows part of the noise, so its errors are smaller than the noise itself.
        excess = 2 * (expected - self.weeks) ** 2 / level**2 - 1 / level
        weight = level / (level + 50)
        local, weights = (gaussian_filter1d(v, _NOISE_DAYS) for v in (weight * excess, weight))
        # Noise makes the sums rough. A large miss of smooth sums is the fit's fault, not theirs.
        logs = np.log(self.weeks + 10)
        roughness = gaussian_filter1d((logs - gaussian_filter1d(logs, 2))[:-4] ** 2, _NOISE_DAYS)
        most = np.maximum(3 * np.sqrt(np.pad(roughness, (0, 4), "edge")), _MOST_SMOOTH_NOISE)
        self.noise = np.clip(np.sqrt(np.maximum(local / weights, 0)), _LEAST_NOISE, most)

    def learn_drift(self, x: np.ndarray, loose: float = 1) -> None:
        """Let R move faster where the last fit found it turning."""
        moves = gaussian_filter1d(np.diff(self.log_r(x)) ** 2, _TURN_DAYS)
        drift = np.sqrt(self.least_drift**2 + _TURNING**2 * moves)
        self.drift = np.minimum(np.maximum(drift, loose * self.least_drift), 0.3)


def _lagging(shares: np.ndarray, size: int) -> sparse.csr_array:
    """The matrix that gives each day these shares of itself and of the days before."""
    shares = shares[:size]
    lags = -np.arange(len(shares))
    return sparse.diags_array(list(shares), offsets=lags, shape=(size, size), format="csr")


def _scaled(
    matrix: sparse.csr_array, rows: np.ndarray, columns: np.ndarray | None = None
) -> sparse.csr_array:
    data = matrix.data * np.repeat(rows, np.diff(matrix.indptr))
    if columns is not None:
        data *= columns[matrix.indices]
    return sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)
