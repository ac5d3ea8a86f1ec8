"""Case and death counts of one place, from JHU's final release or from any ordinary file.

`tables` reads a file's cells, `headings` says what each column holds, `rows` picks the place,
`dates` and `numbers` read the text, `totals` makes running totals, and `cleaning` mends them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from epilib.data.series.notes import Note
from epilib.data.series.options import ReadOptions

if TYPE_CHECKING:
    from epilib.data.series.loading import Series, clean, load_series, require_enough, to_csv

__all__ = ["Note", "ReadOptions", "Series", "clean", "load_series", "require_enough", "to_csv"]


def __getattr__(name: str) -> Any:
    # The command line needs ReadOptions to start, and should not wait for pandas.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.loading"), name)
