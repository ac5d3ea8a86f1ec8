"""What the model expects in each cell of the table, and how likely the observations then are."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from epilib.engine import Model, reproduction_number, simulate
from epilib.engine.expressions import names_in, parse
from epilib.errors import EpilibError
from epilib.fitter.noise import Noise
from epilib.fitter.unknowns import Theta, Unknowns, evaluated


class Likelihood:
    """Every method takes a batch of points, each a row of the fitted parameters."""

    def __init__(
        self,
        model: Model,
        table: pd.DataFrame,
        observed: Mapping[str, str],
        unknowns: Unknowns,
        noise: Noise,
        options: Mapping[str, Any],
    ) -> None:
        self.model, self.table, self.unknowns, self.noise = model, table, unknowns, noise
        self.options, self.strata = options, options.get("strata")
        days = ((table.index - unknowns.day_zero) / pd.Timedelta(days=1)).to_numpy()
        self._days = np.union1d(0, days)
        self._rows = self._days.searchsorted(days)

        known = [*model.names, *unknowns.named]
        self._formulas = [parse(text, known, f"column {k!r}") for k, text in observed.items()]
        used = names_in(*self._formulas)
        self._outputs = [k for k in model.names if k in used]
        self.has_flow = np.array([bool(names_in(f) & {*model.flows}) for f in self._formulas])

        # A flow's count on the first day of the run covers no time, so it cannot be compared.
        self.left_out = self.has_flow[:, None] & (days == 0) & table.notna().to_numpy().T
        self.compared = table.notna().to_numpy().T & ~self.left_out  # [column, row]
        self.seen = [
            table[k].to_numpy()[rows] for k, rows in zip(table, self.compared, strict=True)
        ]
        self.count = int(self.compared.sum())

    def expected(self, points: np.ndarray) -> np.ndarray:
        """[point, column, row], with NaN for a point at which the model cannot be run."""
        return or_nan(self.solved, points, self.compared.shape)

    def solved(self, points: np.ndarray, flag_failures: bool = True) -> np.ndarray:
        theta = self.unknowns.theta(points)
        spread = self._over_strata(theta)
        values, initial = self.unknowns.values(spread), self.unknowns.initial(spread)
        known = {name: value[:, None] for name, value in theta.items()}
        outputs = [k for k in self._outputs if k not in known or k not in self.model.parameters]
        sum_over = self.strata.axes if self.strata else ()
        options = {"sum_over": sum_over, "flag_failures": flag_failures, **self.options}
        run = simulate(self.model, values, initial, self._days, outputs, **options)

        known["t"] = self._days[self._rows]
        for name in outputs:
            series = run[name]
            if name in self.model.flows:
                series = np.diff(series, prepend=0)
            known[name] = series[..., self._rows]
        expected = np.empty((len(points), *self.compared.shape))
        for k, formula in enumerate(self._formulas):
            expected[:, k] = evaluated(formula, known)
        return expected

    def r0(self, points: np.ndarray) -> np.ndarray:
        values = self.unknowns.values(self._over_strata(self.unknowns.theta(points)))
        found = reproduction_number(self.model, values, self.strata)
        if self.strata and "region" in self.strata.axes:
            raise EpilibError("Each region has its own, which reproduction_number() gives.")
        return np.broadcast_to(found.ravel(), len(points))

    def scales(self, expected: np.ndarray) -> list[float]:
        """The likeliest scale of each series' noise, for one point's expected values."""
        series = zip(self.seen, expected, self.compared, strict=True)
        return [self.noise.best_scale(seen, own[rows]) for seen, own, rows in series]

    def gaps(self, expected: np.ndarray, scales: list[Any]) -> list[np.ndarray]:
        """Each series' residuals [point, observation]."""
        return [
            self.noise.residuals(self.seen[k], expected[:, k, self.compared[k]], scale)
            for k, scale in enumerate(scales)
        ]

    def price(self, scales: list[Any]) -> Any:
        return sum(map(self.noise.price, self.seen, scales))

    def residuals(self, points: np.ndarray) -> np.ndarray:
        """For a search: numbers whose squares add up to the deviance at the likeliest scales.

        The points beside the first keep its scales. That leaves the slope right, since the
        deviance is level in the scales there.
        """
        return self.residuals_of(self.expected(points))

    def residuals_of(self, expected: np.ndarray) -> np.ndarray:
        if not np.isfinite(expected[0]).all():
            return np.full((len(expected), self.count + 1), np.nan)
        scales = self.scales(expected[0])
        price = np.full((len(expected), 1), np.sqrt(1 + self.price(scales)))
        return np.hstack([*self.gaps(expected, scales), price])

    def _over_strata(self, theta: Theta) -> Theta:
        axes = [1] * len(self.strata.axes) if self.strata else []
        return {name: value.reshape(-1, *axes) for name, value in theta.items()}


def or_nan(
    function: Callable[[np.ndarray], np.ndarray], points: np.ndarray, shape: tuple[int, ...]
) -> np.ndarray:
    """The engine refuses a whole batch for one value out of range, so the batch is halved."""
    try:
        with np.errstate(all="ignore"):
            return function(points)
    except EpilibError:
        if len(points) == 1:
            return np.full((1, *shape), np.nan)
        return np.concatenate([or_nan(function, half, shape) for half in np.array_split(points, 2)])
