"""The ITA task force (2020): Brazil by age and by region. Notebooks 07 to 09."""

from pathlib import Path

from epilib.papers import brazil
from epilib.papers.ita import abroad, params, unread_keys
from epilib.params.definitions import Definition

STUDY = Definition(
    params.Params,
    Path(__file__).parent,
    abroad.choose,
    brazil.STUDY.stand_ins,
    unread_keys.by_notebook,
    describes_place=lambda params: params.files.ages,
)
