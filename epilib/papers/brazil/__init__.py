"""Pereira (2020): SI and SIR fits for Brazil. Notebook 06."""

from pathlib import Path

from epilib.papers.brazil import abroad, params, stand_in
from epilib.params.definitions import Definition

STUDY = Definition(params.Params, Path(__file__).parent, abroad.choose, {"Brazil": stand_in.counts})
