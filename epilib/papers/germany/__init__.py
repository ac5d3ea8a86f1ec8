"""Araujo (2020): two waves in Germany. Notebooks 01 to 04."""

from pathlib import Path

from epilib.papers.germany import abroad, params, stand_in
from epilib.params.definitions import Definition

STUDY = Definition(
    params.Params, Path(__file__).parent, abroad.choose, {"Germany": stand_in.counts}
)
