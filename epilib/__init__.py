"""The helpers behind the notebooks. Import from the subpackages; this page loads nothing heavy."""

from epilib.errors import EpilibError

__all__ = ["EpilibError"]
