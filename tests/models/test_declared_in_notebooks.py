"""A notebook declares its paper's model itself. That and the package's must never drift apart."""

import importlib
import pkgutil
from dataclasses import fields

import jupytext
import pytest
from conftest import ROOT

from epilib import engine, models
from epilib.engine import Model


def models_in(names):
    return {value.name: value for value in names.values() if isinstance(value, Model)}


def declaration(model):
    parts = {field.name: getattr(model, field.name) for field in fields(model)}
    return parts | {"order": model.names}


def cells_tagged_model(script):
    return [c.source for c in jupytext.read(script).cells if "model" in c.metadata.get("tags", ())]


SCRIPTS = [path for path in sorted(ROOT.glob("notebooks/*.py")) if cells_tagged_model(path)]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_notebooks_model_is_the_packages(script):
    shipped = []  # two papers may give their models one name
    for module in pkgutil.iter_modules(models.__path__, "epilib.models."):
        shipped += models_in(vars(importlib.import_module(module.name))).values()
    names = {name: getattr(engine, name) for name in engine.__all__}
    exec("\n".join(cells_tagged_model(script)), names)
    declared = models_in(names)
    assert declared
    for model in declared.values():
        assert declaration(model) in map(declaration, shipped)
