"""The report on one place: from its counts to Rt, hidden infections, a forecast and projections."""

from pathlib import Path

from epilib.country import params, unread_keys
from epilib.params.definitions import Definition

STUDY = Definition(
    params.Params, Path(__file__).parent, unread_keys=unread_keys.by_notebook, has_paper=False
)
