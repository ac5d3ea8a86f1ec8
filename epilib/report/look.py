"""Matplotlib settings that hold for some figures only, whatever the user's own settings are.

Matplotlib reads its global settings whenever something is drawn, and a notebook draws on a figure
long after it was made. So each method of such a figure and of its axes switches the settings on
for as long as it runs.
"""

import inspect
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar, cast

import matplotlib as mpl
from matplotlib.figure import Figure

F = TypeVar("F", bound=Callable[..., Any])

_NOT_OF_THE_LOOK = ("backend", "backend_fallback", "interactive")
_LEFT_ALONE = ("cla", "get_data_ratio")  # Matplotlib objects if these are replaced
_is_on = ContextVar("is_on", default=False)


class Look:
    """Matplotlib's defaults with some changes. As a decorator, it holds while a function runs."""

    def __init__(self, changes: Mapping[str, Any]) -> None:
        names = [name for name in mpl.rcParamsDefault if name not in _NOT_OF_THE_LOOK]
        self._settings: dict[Any, Any] = {name: mpl.rcParamsDefault[name] for name in names}
        self._settings |= changes
        self._classes: dict[type, type] = {}

    def __call__(self, function: F) -> F:
        @wraps(function, updated=())
        def with_look(*arguments: Any, **keywords: Any) -> Any:
            if _is_on.get():
                return function(*arguments, **keywords)
            differing = {k: v for k, v in self._settings.items() if mpl.rcParams[k] != v}
            token = _is_on.set(True)
            try:
                with mpl.rc_context(differing):
                    return function(*arguments, **keywords)
            finally:
                _is_on.reset(token)

        return cast(F, with_look)

    def figure(self, **options: Any) -> Figure:
        """A figure that keeps this look, on the axes that it gains later too."""
        figure = self(Figure)(**options)
        self._adopt(figure)
        figure.add_axobserver(self._adopt_axes)
        return figure

    def _adopt_axes(self, figure: Figure) -> None:
        for axes in figure.axes:
            for part in axes, axes.xaxis, axes.yaxis:
                self._adopt(part)

    def _adopt(self, part: Any) -> None:
        kind = type(part)
        if kind not in self._classes:
            own = self._subclass_of(kind)
            self._classes[kind] = self._classes[own] = own
        part.__class__ = self._classes[kind]

    def _subclass_of(self, kind: type) -> type:
        public = {k: inspect.getattr_static(kind, k) for k in dir(kind) if _may_wrap(k)}
        methods = {name: self(f) for name, f in public.items() if inspect.isfunction(f)}

        def pickled_as_plain(part: Any, _: int) -> tuple[Any, ...]:
            return object.__new__, (kind,), part.__getstate__()

        return type(kind.__name__, (kind,), methods | {"__reduce_ex__": pickled_as_plain})


def _may_wrap(method: str) -> bool:
    return not method.startswith("_") and method not in _LEFT_ALONE
