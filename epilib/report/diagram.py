"""A compartment diagram, drawn from the model's flows."""

import textwrap
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from epilib.engine import Model
from epilib.engine.expressions import unmixed
from epilib.report.style import COLOURS, styled
from epilib.report.text import as_latex, latex

__all__ = ["diagram"]

Point = tuple[float, float]
Positions = Mapping[str, Point]


@styled
def diagram(
    model: Model, positions: Positions | None = None, like: Mapping[str, str] | None = None
) -> Figure:
    """One box for each compartment and one arrow for each flow, labelled with its rate.

    `positions` places the boxes on a grid. `like` says whose colour a compartment takes, where
    its first letter would mislead.
    """
    places = positions or _layers(model)
    xs, ys = zip(*places.values(), strict=True)
    returning = _returning(model, places)
    lanes = 0.35 * len(returning)  # the room at the foot for them
    width, height = max(xs) - min(xs) + 0.7, max(ys) - min(ys) + 0.8 + lanes
    figure = styled.figure(figsize=(min(10.5, 2.6 * width), 1.35 * height))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set(xlim=(min(xs) - 0.35, max(xs) + 0.35), ylim=(min(ys) - 0.4 - lanes, max(ys) + 0.4))
    axes.axis("off")

    ageing = {flow.source for flow in model.flows.values() if flow.ageing}
    boxes: dict[str | None, Any] = {None: None}
    for name, meaning in model.compartments.items():
        colour = COLOURS.get((like or {}).get(name, name[0].upper()), COLOURS["data"])
        note = " (ages)" if name in ageing else ""
        boxes[name] = _box(axes, places[name], name, meaning + note, colour)

    for name, flow in model.flows.items():
        if flow.source == flow.target:  # only ageing, which the box notes
            continue
        x, y = places[flow.source or flow.target or ""]
        start = places[flow.source] if flow.source else (x - 0.3, y + 0.38)
        end = places[flow.target] if flow.target else (x + 0.3, y + 0.38)
        arrow = {"arrowstyle": "-|>", "color": "#555555", "mutation_scale": 14}
        arrow |= {"patchA": boxes[flow.source], "patchB": boxes[flow.target]}
        if name in returning:  # out to the right, along the foot of the diagram, and up again
            lane = returning.index(name)
            side, foot = x + 0.33 - 0.04 * (lane % 3), min(ys) - 0.6 - 0.35 * lane
            axes.plot([x, side, side, end[0]], [y, y, foot, foot], color="#555555", lw=1, zorder=1)
            arrow |= {"patchA": None, "shrinkA": 0}
            axes.annotate("", end, (end[0], foot), arrowprops=arrow)
            start, end = (x, foot), (end[0], foot)
        else:
            axes.annotate("", end, start, arrowprops=arrow, zorder=3.1)
        _label(axes, start, end, as_latex(unmixed(model.rates[name])))
    return figure


def _returning(model: Model, places: Positions) -> list[str]:
    """The flows to an earlier compartment that would cross a column of boxes, or another flow."""
    order = list(model.compartments)
    pairs = {name: (flow.source, flow.target) for name, flow in model.flows.items()}
    found = []
    for name, (source, target) in pairs.items():
        if source and target and order.index(target) < order.index(source):
            back = places[source][0] - places[target][0]
            if back > 1 or (back > 0 and (target, source) in pairs.values()):
                found.append(name)
    return found


def _box(axes: Axes, place: Point, name: str, meaning: str, colour: str) -> Any:
    tint = tuple(0.75 + 0.25 * np.array(to_rgb(colour)))
    look = {"boxstyle": "round,pad=0.5", "facecolor": tint, "edgecolor": colour, "lw": 1.5}
    text = "\n\n" + textwrap.fill(meaning, 14).center(9)  # the blank lines are the symbol's
    box = axes.text(*place, text, size=8, bbox=look, ha="center", va="center")
    axes.annotate(latex(name), (0.5, 1), xycoords=box, size=15, ha="center", va="top")
    return box.get_bbox_patch()


def _label(axes: Axes, start: Point, end: Point, formula: str) -> None:
    """A level arrow carries its label above it, and a slanted one on it."""
    level, middle = start[1] == end[1], ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    text = "$" + formula.replace(r"\frac", r"\dfrac") + "$"
    label = axes.annotate(text, middle, (0, 4 * level), textcoords="offset points", size=11)
    paper = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    label.set(ha="center", va="bottom" if level else "center", bbox=paper, zorder=4)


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
