"""A notebook's params, whose run it is, its outputs and its claims."""

from epilib.study.study import Study

__all__ = ["Study"]
