"""A compartment diagram, drawn from the model's flows."""

import textwrap
from collections import Counter
from collections.abc import Mapping

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from epilib.engine import Model
from epilib.engine.expressions import unmixed
from epilib.report.style import COLOURS
from epilib.report.text import as_latex, latex

Positions = Mapping[str, tuple[float, float]]


def diagram(
    model: Model, positions: Positions | None = None, like: Mapping[str, str] | None = None
) -> Figure:
    """One box for each compartment and one arrow for each flow, labelled with its rate.

    `positions` places the boxes on a grid. `like` says whose colour a compartment takes, where
    its first letter would mislead.
    """
    places = {name: np.array(xy, float) for name, xy in (positions or _layers(model)).items()}
    low = np.min([*places.values()], axis=0) - (0.35, 0.4)
    high = np.max([*places.values()], axis=0) + (0.35, 0.4)
    columns, rows = high - low
    figure = Figure(figsize=(min(10.5, 2.6 * columns), 1.35 * rows))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.axis("off")

    boxes = {}
    for name, meaning in model.compartments.items():
        colour = COLOURS.get((like or {}).get(name, name[0].upper()), COLOURS["data"])
        tint = tuple(0.75 + 0.25 * np.array(to_rgb(colour)))
        look = {"boxstyle": "round,pad=0.5", "facecolor": tint, "edgecolor": colour, "lw": 1.5}
        text = "\n\n" + textwrap.fill(meaning, 14).center(9)  # the blank lines are the symbol's
        boxes[name] = axes.text(*places[name], text, size=8, bbox=look, ha="center", va="center")
        axes.annotate(latex(name), (0.5, 1), xycoords=boxes[name], size=15, ha="center", va="top")

    for name, flow in model.flows.items():
        inside = places[flow.source or flow.target or ""]
        start = places[flow.source] if flow.source else inside + (-0.3, 0.45)
        end = places[flow.target] if flow.target else inside + (0.3, 0.45)
        ends = {"patchA": flow.source, "patchB": flow.target}
        arrow = {key: boxes[box].get_bbox_patch() for key, box in ends.items() if box}
        arrow |= {"arrowstyle": "-|>", "color": "#555555", "mutation_scale": 14}
        axes.annotate("", tuple(end), tuple(start), arrowprops=arrow, zorder=3.1)
        label = f"${as_latex(unmixed(model.rates[name]))}$".replace(r"\frac", r"\dfrac")
        level = start[1] == end[1]  # a level arrow carries its label above, a slanted one on it
        where = {"xytext": (0, 4 * level), "va": "bottom" if level else "center", "ha": "center"}
        paper = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        axes.annotate(
            label,
            tuple((start + end) / 2),
            textcoords="offset points",
            size=10,
            bbox=paper,
            zorder=4,
            **where,
        )
    return figure


def _layers(model: Model) -> Positions:
    """Each compartment one column past the furthest of the earlier ones that feed it."""
    column: dict[str, int] = {}
    for name in model.compartments:
        feeders = [flow.source for flow in model.flows.values() if flow.target == name]
        column[name] = max(
            (column[feeder] + 1 for feeder in feeders if feeder in column), default=0
        )
    sizes, seen = Counter(column.values()), Counter[int]()
    positions = {}
    for name, x in column.items():
        positions[name] = (float(x), (sizes[x] - 1) / 2 - seen[x])
        seen[x] += 1
    return positions
