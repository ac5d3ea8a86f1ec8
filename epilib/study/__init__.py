"""A notebook's params, whose run it is, its outputs and its claims."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from epilib.study.study import Study

__all__ = ["Study"]


def __getattr__(name: str) -> Any:
    if name == "Study":  # it loads Matplotlib and IPython, which reading params must not wait for
        from epilib.study.study import Study

        return Study
    raise AttributeError(f"module 'epilib.study' has no attribute {name!r}")
