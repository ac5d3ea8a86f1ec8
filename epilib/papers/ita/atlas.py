"""Maps that a reader can find their way on: borders, the largest places, and the first region."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike
from scipy import sparse

from epilib.data.outlines import country_outline
from epilib.data.regions import Regions
from epilib.papers.ita.territory import Territory
from epilib.report.maps import paint, routes
from epilib.report.style import COLOURS, panels, styled

_LABELS = 11
_LETTER = np.array([0.021, 0.052])  # a letter's width and a line's height, as shares of a map
_HALO = [patheffects.withStroke(linewidth=1.8, foreground="white")]


@dataclass(frozen=True)
class Layer:
    """One map's values by region. With `day_zero` they are days, and are shown as dates."""

    values: ArrayLike
    label: str
    day_zero: pd.Timestamp | None = None


class Atlas:
    def __init__(self, territory: Territory) -> None:
        params, table = territory.params, territory.regions.table
        self._origin = territory.origin
        self._centre = table.lon.iloc[table.population.argmax()]
        self._regions = Regions(
            table.assign(lon=self._unwrapped(table.lon)),
            territory.regions.borders,
            outlines=territory.regions.outlines,
        )
        has_own = self._regions.outlines or params.files.regions
        self._land = [] if has_own else country_outline(params.country)

    @styled
    def links(self, flows: dict[str, sparse.csr_array]) -> Figure:
        """A map of each kind of travel, by its title."""
        figure, axes = panels(1, len(flows), height=4.8)
        for panel, (title, trips) in zip(axes, flows.items(), strict=True):
            self._draw(panel, np.full(len(self._regions.table), np.nan))
            routes(panel, self._regions, trips, COLOURS["C"])
            panel.set_title(title)
        return figure

    @styled
    def maps(self, *layers: Layer, one_scale: bool = False) -> Figure:
        """Maps side by side. A scale spans the middle 96% of the values, so none can swamp it."""
        figure, axes = panels(1, len(layers), height=1.0 + 9 / len(layers))
        for panel, layer in zip(axes, layers, strict=True):
            shared = layers if one_scale else [layer]
            colours = "YlOrRd" if layer.day_zero is None else "viridis"
            span = _span(np.concatenate([each.values for each in shared]), layer.day_zero is None)
            drawn = self._draw(panel, layer.values, cmap=colours, clim=span)
            panel.set_title(layer.label)
            if np.isfinite(layer.values).any():
                bar = figure.colorbar(drawn, location="bottom", shrink=0.85, extend="both")
                if layer.day_zero is not None:
                    _label_with_dates(bar.ax, layer.day_zero)
        return figure

    def _draw(self, axes: Axes, values: ArrayLike, **look: Any) -> Collection:
        land = [np.column_stack([self._unwrapped(ring[:, 0]), ring[:, 1]]) for ring in self._land]
        axes.add_collection(PolyCollection(land, fc="#F5F3EE", ec="#999999", lw=0.6, zorder=0))
        drawn = paint(axes, self._regions, values, **look)
        axes.add_collection(LineCollection([self._state_borders], colors="#333333", lw=0.35))
        places = self._regions.table
        for row, side in self._labels.items():
            name, point = places.name.iloc[row], places[["lon", "lat"]].iloc[row].to_numpy()
            if row == self._origin:
                axes.plot(*point, "*", ms=11, mfc="white", mec="black", mew=0.8, zorder=5)
            else:
                axes.plot(*point, "o", ms=2.6, mfc="black", mec="white", mew=0.4, zorder=4)
            look = {"size": 7, "path_effects": _HALO, "parse_math": False, "zorder": 6}
            look |= {"ha": "left" if side > 0 else "right", "va": "center"}
            axes.annotate(name, point, (5.5 * side, 0), textcoords="offset points", **look)
        axes.margins(0.07, 0.05)
        return drawn

    @cached_property
    def _labels(self) -> dict[int, int]:
        """The first region and the largest others, each named on a side (1 or -1) that is free."""
        table = self._regions.table
        squeeze = np.cos(np.radians(table.lat.mean())), 1
        points = table[["lon", "lat"]].to_numpy() * squeeze
        land = [np.c_[self._unwrapped(ring[:, 0]), ring[:, 1]] * squeeze for ring in self._land]
        width, height = _LETTER * np.ptp(np.vstack([points, *land]), axis=0).max()
        largest = np.argsort(-table.population.to_numpy())[: 2 * _LABELS]
        sides: dict[int, int] = {}
        taken: list[Bbox] = []
        for row in dict.fromkeys([self._origin, *largest]):
            x, y = points[row]
            for side in (-1, 1) if row == self._origin else (1, -1):
                end = x + side * width * (len(table.name.iloc[row]) + 1)
                left, right = sorted([x - side * width, end])
                box = Bbox.from_extents(left, y - height / 2, right, y + height / 2)
                if len(sides) < _LABELS and not box.count_overlaps(taken):
                    sides[row] = side
                    taken.append(box)
                    break
        return sides

    @cached_property
    def _state_borders(self) -> np.ndarray:
        """The stretches of outline that no two regions of one state share, as one line with gaps.

        Thousands of separate lines would take longer to draw than the rest of a map."""
        table, outlines = self._regions.table, self._regions.outlines
        if not outlines or "state" not in table:
            return np.empty((0, 2))
        stretches = Counter(
            (state, *sorted(ends))
            for state, rings in zip(table.state, outlines, strict=True)
            for ring in rings
            for ends in pairwise(map(tuple, ring.tolist()))
        )
        unshared = [ends for (_, *ends), regions in stretches.items() if regions == 1]
        return np.reshape([[*ends, (np.nan, np.nan)] for ends in unshared], (-1, 2))

    def _unwrapped(self, lon: Any) -> Any:
        """Longitudes that do not jump where a country crosses the date line."""
        return (lon - self._centre + 180) % 360 + self._centre - 180


def _span(values: np.ndarray, are_amounts: bool) -> tuple[float, float]:
    """Never so narrow that regions which hardly differ get very different colours."""
    finite = values[np.isfinite(values)]
    low, high = np.quantile(finite, [0.02, 0.98]) if len(finite) else (0, 1)
    middle = (low + high) / 2
    least = max(0.15 * middle, 1e-9) if are_amounts else 3
    return min(low, middle - least), max(high, middle + least)


def _label_with_dates(scale: Axes, day_zero: pd.Timestamp) -> None:
    def date(day: float, _: object) -> str:
        when = day_zero + pd.Timedelta(days=day)
        return f"{when.day} {when:%b}\n{when:%Y}"

    scale.xaxis.set_major_locator(ticker.MaxNLocator(4, integer=True))
    scale.xaxis.set_major_formatter(ticker.FuncFormatter(date))
