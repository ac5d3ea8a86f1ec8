"""What `epilib.fit` returns."""

import copy
import textwrap
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import lmfit
import numpy as np
import pandas as pd
from lmfit.minimizer import MinimizerResult

from epilib.data.series.notes import warn
from epilib.errors import EpilibError, require_within, unknown
from epilib.fitter.cautions import cautions
from epilib.fitter.likelihood import Likelihood, or_nan
from epilib.fitter.profiles import Profile, Quantity
from epilib.inference import mcmc
from epilib.inference.minimiser import inverse_curvature, linearise, natural_units, set_errors

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNKNOWN = 1e6  # times its size: the standard error of what the data say nothing about


class ModelFit:
    """A model at the maximum of its likelihood.

    `params` and `result` are lmfit's. `values` and `initial` are ready for `simulate`, whose day 0
    is then `start`. `warnings` lists any reasons for doubt.
    """

    def __init__(self, likelihood: Likelihood, result: MinimizerResult) -> None:
        self.likelihood, self.result, unknowns = likelihood, result, likelihood.unknowns
        self.converged, self.start = bool(result.success), unknowns.day_zero
        best = {name: float(one[0]) for name, one in unknowns.theta(result.x[None]).items()}
        self.values, self.initial = unknowns.values(best), unknowns.initial(best)

        self._units = natural_units(likelihood.residuals, unknowns.space, result.x)
        expected, self._slopes = self._linearise(likelihood.expected)
        self.expected = expected.reshape(likelihood.compared.shape)
        self.scales = dict(zip(likelihood.table, likelihood.scales(self.expected), strict=True))
        self._spare = likelihood.count - len(result.x)

        weighted = self._slopes / np.sqrt(self._variances()).reshape(-1, 1)
        self.information = weighted[likelihood.compared.ravel()]  # its JᵀJ is Fisher's
        self.sizes = np.maximum(abs(result.x), abs(unknowns.start))
        self.sizes[self.sizes < 1e-3 * self._units] = 1
        self.covariance = self._covariance(_UNKNOWN)
        self.params = self._as_lmfit(best)
        self.warnings = cautions(self)

    def __repr__(self) -> str:
        found = ", ".join(f"{k} = {self.params[k].value:.5g}" for k in self.result.var_names)
        return " ".join([f"<Fit of {self.likelihood.model.name}: {found}>", *self.warnings])

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each fitted or derived parameter, and R0, with its standard error and 95% interval."""
        rows = {k: (*self._with_error(q), *self.interval(k)) for k, q in self._quantities.items()}
        table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "stderr", "low", "high"])
        return table.rename_axis("parameter")

    @property
    def r0(self) -> pd.Series:
        """R0 on the first day: its estimate, stderr, low and high."""
        if self._why_no_r0:
            raise EpilibError(self._why_no_r0)
        return self.estimates.iloc[-1]

    def interval(self, name: str) -> tuple[float, float]:
        """The 95% interval of a parameter or of "R0", from the profile of the likelihood."""
        if name not in self._quantities:
            raise unknown("estimate", name, self._quantities)
        quantity = self._quantities[name]
        if name in self.result.var_names:
            return self._ends(quantity, self.params[name].min, self.params[name].max)
        # A ratio such as b / g shoots up where g nears 0. As an angle it stays smooth.
        [usual] = np.nan_to_num(abs(quantity(self.likelihood.unknowns.start[None])), posinf=0)
        usual, upright = usual or 1.0, np.pi / 2
        angles = self._ends(lambda points: np.arctan(quantity(points) / usual), -upright, upright)
        low, high = (usual * np.tan(a) if abs(a) < upright else a * np.inf for a in angles)
        return float(low), float(high)

    @cached_property
    def curve(self) -> pd.DataFrame:
        """By date: each fitted series, and the band that should hold 95% of its observations."""
        doubt = ((self._slopes @ self._covariance(vaguest=10)) * self._slopes).sum(axis=1)
        variances = self._variances() + abs(doubt).reshape(self.expected.shape)
        columns: dict[str, np.ndarray] = {}
        for name, mean, variance in zip(self.scales, self.expected, variances, strict=True):
            low, high = self.likelihood.noise.band(mean, variance, self._spare)
            columns |= {name: mean, f"{name}_low": low, f"{name}_high": high}
        return pd.DataFrame(columns, self.likelihood.table.index)

    def report(self) -> str:
        likelihood, noise = self.likelihood, self.likelihood.noise
        lines = [
            f"{likelihood.model.name}, fitted to {likelihood.count} observations with "
            f"{noise.name} noise. Day 0 is {self.start:%Y-%m-%d}.",
            *(f"Warning: {text}" for text in self.warnings),
            "The search converged." if self.converged else "",
            "Estimates, with 95% intervals from the profile likelihood:",
        ]
        lines = [textwrap.fill(line, 100) for line in lines if line]
        lines.append(self.estimates.rename_axis(None).to_string(float_format="{:.5g}".format))
        if self._why_no_r0 and likelihood.model.infected:
            lines.append(textwrap.fill(f"R0 is not given. {self._why_no_r0}", 100))
        for column, scale in self.scales.items() if noise.scale_name else ():
            k = f", which is a dispersion k of {scale**-2:.4g}" if noise.counts else ""
            lines.append(f"The noise of {column} has {noise.scale_name} = {scale:.4g}{k}.")
        return "\n".join([*lines, lmfit.fit_report(self.params)])

    def plot(self) -> "Figure":
        """A panel for each series, with the observations, the curve and its band."""
        from epilib.report import style  # Matplotlib is slow to load

        table, curve, colour = self.likelihood.table, self.curve, style.PALETTE[0]
        figure, panels = style.panels_for(len(table.columns), 2, row_height=2.8)
        for panel, name in zip(panels, table, strict=True):
            ends = curve[f"{name}_low"], curve[f"{name}_high"]
            style.points(panel, table[name], "Observed", color="#222222", markersize=4)
            style.curve(panel, curve[name], "Fitted model", color=colour)
            style.band(panel, curve.index, *ends, colour, label="95% of observations")
            panel.set_ylabel(str(name), parse_math=False)
        style.legend_above(figure)
        return figure

    def sample(self, draws: int = 1000, seed: int = 0, steps: int | None = None) -> pd.DataFrame:
        """Draws from the posterior by MCMC, with flat priors within the bounds.

        The columns are those of `estimates`, then the scale of each series' noise. A warning says
        if the chains need more `steps`.
        """
        require_within("draws", draws, 1, np.inf, "a count")
        likelihood, names = self.likelihood, self.result.var_names
        start, ranges = self._start_and_ranges()
        scale_names = list(start)[len(names) :]

        def log_likelihood(theta: dict[str, np.ndarray]) -> np.ndarray:
            expected = likelihood.expected(np.column_stack([theta[name] for name in names]))
            scales: list[Any] = [theta[name][:, None] for name in scale_names]
            scales = scales or [*self.scales.values()]
            squares = np.hstack(likelihood.gaps(expected, scales)) ** 2
            return -(squares.sum(axis=1) + np.ravel(likelihood.price(scales))) / 2

        walkers = max(32, 4 * len(ranges))
        steps = steps or 1000 + 500 * len(ranges)
        require_within("steps", steps, 10, np.inf, "a count")
        ideal = 2.38 / np.sqrt(2 * len(ranges))  # for a normal posterior; a curved one needs less
        strides = ideal / 3, ideal, ideal
        posterior = mcmc.sample(log_likelihood, ranges, start, walkers, steps, seed, strides)
        if not posterior.converged:
            warn(f"{posterior} Give more `steps`.".replace("**", ""))
        drawn = posterior.draws(draws, seed)
        points = drawn[names].to_numpy()
        found = {name: quantity(points) for name, quantity in self._quantities.items()}
        return pd.DataFrame(found).join(drawn[scale_names])

    def _start_and_ranges(self) -> tuple[dict[str, float], dict[str, tuple[float, float]]]:
        """For the chains. The ranges are finite, and far wider than the intervals."""
        start, ranges = {}, {}
        for name in self.result.var_names:
            value, _, low, high = self.estimates.loc[name]
            if not np.isfinite(high - low):
                raise EpilibError(
                    f"The data set no limit to {name!r}, so it has no posterior. Give it bounds."
                )
            item, far = self.params[name], 10 * (high - low)
            start[name], ranges[name] = value, (max(item.min, low - far), min(item.max, high + far))
        noise = self.likelihood.noise
        for column, scale in self.scales.items() if noise.scale_name else ():
            name, most = f"{column}_{noise.scale_name}", 10 * max(scale, 0.3 * noise.counts)
            start[name], ranges[name] = scale, (1e-5 * most, most)
        return start, ranges

    @cached_property
    def _quantities(self) -> dict[str, Quantity]:
        unknowns = self.likelihood.unknowns
        names = [*unknowns.space.names, *unknowns.derived]
        found: dict[str, Quantity] = {name: partial(self._parameter, name) for name in names}
        if not self._why_no_r0:
            name = "R0 of the model" if "R0" in unknowns.named else "R0"
            found[name] = partial(or_nan, self.likelihood.r0, shape=())
        return found

    def _parameter(self, name: str, points: np.ndarray) -> np.ndarray:
        return self.likelihood.unknowns.theta(points)[name]

    @cached_property
    def _why_no_r0(self) -> str | None:
        try:
            self.likelihood.r0(self.result.x[None])
        except EpilibError as error:
            return str(error)
        return None

    def _with_error(self, quantity: Quantity, vaguest: float = _UNKNOWN) -> tuple[float, float]:
        [value], [slopes] = self._linearise(quantity)
        return float(value), float(np.sqrt(abs(slopes @ self._covariance(vaguest) @ slopes)))

    def _ends(self, quantity: Quantity, least: float, most: float) -> tuple[float, float]:
        value, error = self._with_error(quantity, vaguest=0.5)
        if not error > 0:  # nothing that was fitted bears on it
            return value, value
        likelihood, best = self.likelihood, self.result
        limit = likelihood.noise.limit(likelihood.count, len(best.x))
        profile = Profile(
            likelihood.residuals, likelihood.unknowns.space, best.x, best.fun @ best.fun, limit
        )
        low, high = (float(profile.end(quantity, step)) for step in (-2 * error, 2 * error))
        nearly = 1e-4 * error  # a search stops just short of a bound
        return least if low < least + nearly else low, most if high > most - nearly else high

    def _linearise(self, function: Any) -> tuple[np.ndarray, np.ndarray]:
        def rows(points: np.ndarray) -> np.ndarray:
            return function(points).reshape(len(points), -1)

        return linearise(rows, self.likelihood.unknowns.space, self.result.x, self._units)

    def _variances(self) -> np.ndarray:
        """[column, row]. A fit hugs its own data, so an estimated scale is widened to match."""
        widening = np.sqrt(self.likelihood.count / self._spare)
        scales = [scale * widening for scale in self.scales.values()]
        return np.array([*map(self.likelihood.noise.variance, self.expected, scales)])

    def _covariance(self, vaguest: float) -> np.ndarray:
        """What the data leave open gets a standard error of `vaguest` times its size."""
        return inverse_curvature(np.vstack([self.information, np.diag(1 / (vaguest * self.sizes))]))

    def _as_lmfit(self, best: dict[str, float]) -> lmfit.Parameters:
        """Give lmfit's result the fixed and derived parameters too, and the standard errors."""
        result, unknowns = self.result, self.likelihood.unknowns
        result.params = copy.deepcopy(unknowns.named)
        for name, start in zip(result.var_names, unknowns.start.tolist(), strict=True):
            result.params[name].value, result.params[name].init_value = best[name], start
        result.params.update_constraints()
        set_errors(result, self.covariance)
        # The search's last residual is no observation.
        result.residual = result.fun[:-1]
        result.ndata, result.nfree = self.likelihood.count, self._spare
        result.chisqr = result.residual @ result.residual
        result.redchi = result.chisqr / self._spare
        del result.aic, result.bic  # lmfit's are for normal noise of one scale
        return result.params
