"""Grundmann and Michels (2020): Italy, and the models that they review. Notebooks 05 and 11."""

from pathlib import Path

from epilib.papers.italy import abroad, params, reviewed_params, stand_in
from epilib.params.definitions import Definition

STUDY = Definition(params.Params, Path(__file__).parent, abroad.choose, {"Italy": stand_in.counts})
REVIEWED = Definition(reviewed_params.Params, Path(__file__).parent, stand_ins=STUDY.stand_ins)
