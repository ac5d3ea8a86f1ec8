"""One look for every figure: data as points, models as lines, one colour for each compartment."""

from typing import Any

import matplotlib.dates as mdates
import numpy as np
from cycler import cycler
from IPython.display import Image, display
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from epilib.report.look import Look
from epilib.report.rendering import rendered
from epilib.report.text import plain_text, short

__all__ = [
    "COLOURS",
    "PALETTE",
    "REPLAY",
    "band",
    "curve",
    "legend_above",
    "panels",
    "panels_for",
    "picture",
    "points",
]

# Okabe and Ito's colours, then two of Tol's: all can be told apart by colour-blind readers.
PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#999933"]
_BLUE, _RED, _GREEN, _PINK, _ORANGE, _SKY, _INDIGO, _OLIVE = PALETTE

# By meaning, for the letter that most models use for it.
COLOURS = {
    "S": _SKY,  # susceptible
    "E": _ORANGE,  # exposed
    "I": _RED,  # infectious
    "A": _PINK,  # without symptoms
    "Q": _OLIVE,  # in quarantine
    "H": _INDIGO,  # in hospital
    "R": _GREEN,  # recovered
    "D": "#222222",  # dead
    "C": _BLUE,  # cases
    "data": "#8A8A8A",
}
REPLAY: dict[str, Any] = {"color": _PINK, "linestyle": (0, (4, 2.5))}  # published parameters
GUIDE: dict[str, Any] = {"color": "#555555", "lw": 0.8, "ls": ":"}  # marks a date or a limit

# A decorator for what draws outside a figure's own methods, and the maker of our figures.
styled = Look(
    {
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.edgecolor": "#555555",
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 10.5,
        "axes.xmargin": 0.02,
        "font.size": 9.5,
        "grid.color": "#ECECEC",
        "legend.fontsize": 9,
        "legend.frameon": False,
        "lines.linewidth": 1.7,
        "pdf.fonttype": 42,  # journals refuse the default, Type 3
        "svg.hashsalt": "epilib",
        "timezone": "UTC",
    }
)


def panels(rows: int = 1, columns: int = 1, height: float | None = None, **options: Any) -> Any:
    """A figure as wide as a page, and its axes: one, or a flat array of them."""
    width = 7 if columns == 1 else 9.5
    height = height or (3.5 if rows == 1 else 2.7 * rows)
    figure = styled.figure(figsize=(width, height), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **options).ravel()
    return figure, axes[0] if len(axes) == 1 else axes


def panels_for(count: int, columns: int, row_height: float = 2, **options: Any) -> Any:
    """A figure with just this many panels, filled row by row."""
    rows = -(-count // columns)
    figure, _ = panels(rows, min(count, columns), 0.7 + row_height * rows, **options)
    for unused in figure.axes[count:]:
        unused.remove()
    return figure, figure.axes


def points(axes: Axes, series: Any, label: str | None = "Reported", **style: Any) -> None:
    """Draw data, a pandas Series."""
    style = {"color": COLOURS["data"], "markersize": 3, "mew": 0, "zorder": 1.9, **style}
    axes.plot(series.index, series.to_numpy(), "o", label=label, **style)


def curve(axes: Axes, series: Any, label: str | None = None, **style: Any) -> None:
    """Draw a model, a pandas Series, in its compartment's colour if it is named after one."""
    if series.name in COLOURS:
        style.setdefault("color", COLOURS[series.name])
    axes.plot(series.index, series.to_numpy(), label=label, **style)


def band(axes: Axes, x: Any, low: Any, high: Any, color: str, **style: Any) -> None:
    """Shade the range between two curves."""
    style.setdefault("alpha", 0.2)
    axes.fill_between(x, low, high, color=color, linewidth=0, **style)


def legend_above(figure: Figure, columns: int = 4) -> None:
    """One legend for all the panels, where it can cover nothing."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= {k: v for k, v in zip(labels, handles, strict=True) if k not in entries}
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=columns)


def picture(figure: Figure, alt: str | None = None) -> None:
    """Show a figure without saving it. `alt` describes it to a reader who cannot see it."""
    show_png(as_png(figure), figure, alt)


def show_png(png: bytes, figure: Figure, alt: str | None = None) -> None:
    display(Image(png, width=round(90 * figure.get_figwidth()), alt=alt or described(figure)))


def described(figure: Figure) -> str:
    """What a figure's own labels say of it, as alt text where nobody wrote any."""
    labels = [
        label for axes in figure.axes for label in (axes.get_title("left"), axes.get_ylabel())
    ]
    named = "; ".join(dict.fromkeys(filter(None, labels)))
    return plain_text(f"A chart of: {named}." if named else "A diagram.")


@styled
def as_png(figure: Figure, stamp: str | None = None) -> bytes:
    for axes in figure.axes:
        _label_ticks(axes.xaxis)
        _label_ticks(axes.yaxis)
    if stamp:
        look = {"color": _RED, "alpha": 0.4, "size": 26, "weight": "bold", "rotation": 15}
        figure.text(0.5, 0.5, stamp, look, ha="center", va="center")
    return as_file(figure, "png")


as_file = styled(rendered)


class _DateLocator(mdates.AutoDateLocator):
    """Ticks every 2 or 4 days start afresh each month, so the month's last would crowd the 1st."""

    def __call__(self) -> Any:
        ticks = super().__call__()
        gaps = np.diff(ticks)
        is_late = np.array([date.day > 28 for date in mdates.num2date(ticks[:-1])], bool)
        return np.delete(ticks, np.flatnonzero(is_late & (gaps < 0.9 * gaps.max(initial=0))))


def _label_ticks(axis: Axis) -> None:
    """Dates without clutter, and 1.2 M for 1.2e6, wherever the notebook chose nothing else."""
    formatter = axis.get_major_formatter()
    if isinstance(formatter, mdates.AutoDateFormatter):
        locator = _DateLocator(minticks=3, maxticks=8)
        axis.set_major_locator(locator)
        days = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%S"]
        firsts = ["", "%b\n%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
        years = ["", "%Y", "%Y", "%Y", "%Y", "%Y"]
        axis.set_major_formatter(mdates.ConciseDateFormatter(locator, None, days, years, firsts))
    elif isinstance(formatter, ticker.ScalarFormatter | ticker.LogFormatter):
        axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: short(value, 4)))
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high < 10 * low:
            axis.set_minor_formatter(axis.get_major_formatter())
        else:
            axis.set_minor_formatter(ticker.NullFormatter())
