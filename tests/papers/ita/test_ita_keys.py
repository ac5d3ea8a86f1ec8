"""Every key of params/ita.yaml either changes a notebook's results or is refused for it."""

from dataclasses import replace
from functools import cache
from unittest.mock import MagicMock

import jupytext
import pytest
from conftest import ROOT
from test_ita import FILES, atlantis, written  # noqa: F401

from epilib.engine import Flow, rate
from epilib.models.ita import SEAHIR_Q
from epilib.papers.ita.params import Params
from epilib.papers.ita.unread_keys import ignored_by
from epilib.params import load_params, loading
from epilib.params.keys import leaves

SMALL = {
    "population": 1e7,
    "vital_dynamics": True,
    "read.cases_column": "cases",
    "runs": 2,
    "days": 150,
    "spatial.days": 150,
    "spatial.replicates": 3,
    "spatial.arrival_days": 10,
    "spatial.arrival_per_100k": 15,
}
CHANGES = {
    "population": 2e7,
    "model": "SEAHIR",
    "vital_dynamics": False,
    "contacts_edition": 2017,
    "release": "final",
    "read.cases_column": "other",
    "disease.infectious_days": 5,
    "disease.incubation_days": 4,
    "disease.hospital_days": 12,
    "disease.alpha": 0.9,
    "disease.symptomatic": 0.5,
    "disease.fatality_percent": 0.001,
    "disease.hospital_percent": 30,
    "disease.icu_share": 0.5,
    "disease.births_per_day": 1e-4,
    "disease.deaths_per_1000_a_year": 30,
    "report_ages_percent": 10,
    "calibration.fit": False,
    "calibration.by_state": True,
    "calibration.start": "2020-03-10",
    "calibration.end": "2020-03-28",
    "r0_range": 2.5,
    "runs": 5,
    "days": 100,
    "notified": 50,
    "under_reporting": 3,
    "icu_beds_per_100k": 2,
    "scenarios.4.work": 0.1,
    "testing.some.test_symptomatic": 0.1,
    "chains": {"From v1.5": {0: 2, 10: 4}},
    "wuhan.days": 100,
    "spatial.microregions": True,
    "spatial.r0": 2,
    "spatial.days": 100,
    "spatial.plan": 4,
    "spatial.local": {"Bee": {"r0": 4}},
    "spatial.first_cases": 10,
    "spatial.first_region": "Sea",
    "spatial.imports_per_day": 0,
    "spatial.commuting": 0.1,
    "spatial.distant_trips": 0.05,
    "spatial.distance_km": 50,
    "spatial.arrival_per_100k": 3,
    "spatial.replicates": 9,
    "spatial.arrival_days": 1,
    "spatial.seed": 1,
}
OTHER_FILES = {
    "files.ages": FILES["ages"].replace("3e6", "6e6"),
    "files.contacts": FILES["contacts"].replace("0.25", "3"),
    "files.regions": FILES["regions"].replace("6e6", "9e6"),
    "files.borders": "origin,destination\nA,C\n",
    "files.flows": "origin,destination,people\nA,C,50000\n",
}
UNSEEN = "show in_words curves_of draw drawer charts Atlas"


@cache
def cells_of(notebook):
    cells = jupytext.read(ROOT / "notebooks" / f"{notebook}.py").cells
    return [c.source for c in cells if c.cell_type == "code" and not c.metadata.get("tags")]


def tables_of(notebook, overrides, usual=None, edit=("", ""), **declared):
    """What a notebook saves, until a table is not as usual. Nothing is drawn or shown."""
    opening, *cells = cells_of(notebook)
    names, tables = (
        {
            "country": None,
            "data": None,
            "overrides": overrides,
            "SEAHIR_Q": SEAHIR_Q,
            "own_values": {},
        }
        | declared,
        {},
    )
    exec(opening, names)
    names |= {name: MagicMock() for name in UNSEEN.split()}
    study = names["study"]
    study.save = study.table = lambda table, name, _: tables.update({name: table.to_csv()})
    for cell in cells:
        exec(cell.replace(*edit), names)
        if usual and not tables.items() <= usual.items():
            break
    return tables


def test_the_changes_cover_every_key():
    keys = {".".join(key) for key, _ in leaves(Params, load_params("ita").model_dump())}
    tried = {*CHANGES, *OTHER_FILES, "country", "data"}  # the last two make the made-up country
    whole = {"read", "scenarios", "testing", "chains", "wuhan"}  # one key stands for these
    assert not {key for key in keys - tried if key.split(".")[0] not in whole}


@pytest.mark.parametrize("notebook", ["08_ita_scenarios", "09_ita_spatial"])
def test_a_key_changes_the_results_unless_it_is_refused(notebook, request, tmp_path, monkeypatch):
    monkeypatch.setattr("epilib.study.study.idle_values", lambda *_: {})  # for speed
    monkeypatch.setattr(loading, "read_yaml", cache(loading.read_yaml))
    base = request.getfixturevalue("atlantis") | SMALL
    changes = CHANGES | {key: written(tmp_path, key, text) for key, text in OTHER_FILES.items()}
    usual, ignored = tables_of(notebook, base), ignored_by(load_params("ita", base), notebook)
    idle = {key for key in changes if any(f"{key}.".startswith(f"{k}.") for k in ignored)}

    live = changes.keys() - idle
    if notebook.startswith("09"):  # the disease reaches both notebooks in one piece
        live -= {key for key in live if key.startswith("disease.")} - {"disease.alpha"}
    unchanged = [
        key
        for key in sorted(live)
        if tables_of(notebook, base | {key: changes[key]}, usual) == usual
    ]
    assert not unchanged
    for_brazil_only = {"contacts_edition", "calibration.by_state", "spatial.microregions"}
    assert (
        tables_of(notebook, base | {key: changes[key] for key in idle - for_brazil_only}) == usual
    )


@pytest.mark.parametrize(
    ("notebook", "table", "method"),
    [
        ("08_ita_scenarios", "extra_scenarios", ('setting != "home"', "True")),
        ("09_ita_spatial", "extra_regions", ("(leaving / next_door)", "(9 * leaving / next_door)")),
    ],
)
def test_an_edit_to_the_notebook_reaches_its_results(notebook, table, method, request):
    base = request.getfixturevalue("atlantis") | SMALL
    usual = tables_of(notebook, base)[table]
    for edit in method, ("relative_noise=0.3", "relative_noise=0.001"):
        assert tables_of(notebook, base, edit=edit)[table] != usual
    waning = replace(
        SEAHIR_Q,
        parameters={**SEAHIR_Q.parameters, "omega": rate("loss of immunity")},
        flows={**SEAHIR_Q.flows, "waning": Flow("R", "S", "omega * R")},
    )
    slow, fast = (
        tables_of(notebook, base, SEAHIR_Q=waning, own_values={"omega": omega})[table]
        for omega in (0.001, {0: 0.1, 20: 0.05})
    )
    assert slow != fast
