"""Regions coloured by a value: as outlines where there are any, else as discs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PathCollection
from matplotlib.path import Path
from numpy.typing import ArrayLike
from scipy import sparse

from epilib.data.regions import Regions
from epilib.report.style import styled

__all__ = ["paint", "routes"]


@styled
def paint(axes: Axes, regions: Regions, values: ArrayLike, **look: object) -> Collection:
    """Draw a map. A region whose value is not finite is grey."""
    table, values = regions.table, np.ma.masked_invalid(values)
    if regions.outlines:
        shapes = [Path.make_compound_path(*map(Path, rings)) for rings in regions.outlines]
        drawn = axes.add_collection(PathCollection(shapes, edgecolor="white", linewidth=0.1))
    else:
        area = 15 + 300 * table.population / table.population.max()
        drawn = axes.scatter(
            table.lon, table.lat, area, edgecolor="#555555", linewidth=0.4, zorder=2
        )
    drawn.set(array=values, **look)
    drawn.set_cmap(drawn.get_cmap().with_extremes(bad="#DDDDDD"))
    axes.autoscale()
    axes.set_aspect(1 / np.cos(np.radians(table.lat.mean())))
    axes.axis("off")
    return drawn


@styled
def routes(axes: Axes, regions: Regions, flows: sparse.csr_array, colour: str) -> None:
    """Draw a line for each link, wider for more people."""
    both_ways = sparse.triu(flows + flows.T, format="coo")
    places = regions.table[["lon", "lat"]].to_numpy()
    lines = np.stack([places[both_ways.row], places[both_ways.col]], axis=1)
    sizes = np.sqrt(both_ways.data / both_ways.data.max(initial=1e-300))
    faintest = min(0.4, len(places) / max(len(lines), 1))  # fainter where there are many
    inks = [(colour, faintest + 0.5 * size) for size in sizes]
    axes.add_collection(LineCollection(list(lines), linewidths=0.15 + 2.5 * sizes, colors=inks))
