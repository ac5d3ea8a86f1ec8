"""The files in params/: read, overridden and checked before anything runs."""

from epilib.params.loading import load_params
from epilib.params.schema import Free

__all__ = ["Free", "load_params"]
