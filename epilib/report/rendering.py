"""A figure as the bytes of a file, with no date in them, so that a rerun gives the same bytes."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

_DPI = 150
_VARYING = {"pdf": ["Creator", "Producer", "CreationDate"], "svg": ["Date"]}
# Matplotlib calls these some twenty times for each axis. Should it rename them, it is only slower.
_ASKED_OFTEN = ("_update_ticks", "_get_ticklabel_bboxes")


def rendered(figure: Figure, kind: str) -> bytes:
    """`kind` is png, pdf or svg."""
    file = io.BytesIO()
    if kind == "png":
        # `savefig` would draw the figure twice, once only to lay it out.
        with _pixel_canvas(figure) as canvas, _remembering_ticks(figure):
            canvas.print_png(file, metadata={"Software": None})
    else:
        figure.savefig(file, format=kind, dpi=_DPI, metadata=dict.fromkeys(_VARYING[kind]))
    return file.getvalue()


@contextmanager
def _pixel_canvas(figure: Figure) -> Iterator[FigureCanvasAgg]:
    canvas, dpi = figure.canvas, figure.dpi
    try:
        pixels = FigureCanvasAgg(figure)
        figure.dpi = _DPI
        yield pixels
    finally:
        figure.dpi = dpi
        figure.set_canvas(canvas)


@contextmanager
def _remembering_ticks(figure: Figure) -> Iterator[None]:
    """During one drawing, a panel's ticks and their labels change only if the panel does."""
    every_axis = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    asked = [(axis, name) for axis in every_axis for name in _ASKED_OFTEN if hasattr(axis, name)]
    for axis, name in asked:
        setattr(axis, name, _until_it_moves(axis.axes, getattr(axis, name)))
    try:
        yield
    finally:
        for axis, name in asked:
            delattr(axis, name)


def _until_it_moves(axes: Axes, method: Callable[..., Any]) -> Callable[..., Any]:
    answers: dict[Any, Any] = {}

    def remembered(*arguments: Any, **keywords: Any) -> Any:
        place = axes.bbox.bounds, axes.viewLim.bounds
        if place not in answers:
            answers.clear()  # an answer holds only while the ticks stay as it left them
            answers[place] = method(*arguments, **keywords)
        return answers[place]

    return remembered
