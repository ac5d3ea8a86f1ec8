"""Bahri (2020): two age cohorts in Germany. Notebook 10."""

from pathlib import Path

from epilib.papers import germany
from epilib.papers.cohorts import abroad, params
from epilib.params.definitions import Definition

STUDY = Definition(params.Params, Path(__file__).parent, abroad.choose, germany.STUDY.stand_ins)
