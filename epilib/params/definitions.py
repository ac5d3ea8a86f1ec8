"""The one place where a study's name leads to a paper."""

import importlib
from types import ModuleType

from epilib.errors import unknown

_SCHEMAS = {
    "germany": "epilib.papers.germany.params",
    "italy": "epilib.papers.italy.params",
    "italy_reviewed": "epilib.papers.italy.reviewed_params",
    "brazil": "epilib.papers.brazil.params",
    "cohorts": "epilib.papers.cohorts.params",
    "ita": "epilib.papers.ita.params",
    "new_country": "epilib.country.params",
}


def schema_module(study: str) -> ModuleType:
    if study not in _SCHEMAS:
        raise unknown("study", study, _SCHEMAS)
    return importlib.import_module(_SCHEMAS[study])
