"""Print, as JSON, what a program can rely on in the copy of epilib that is on the path.

`surface.py names`, run in a release's files, lists its modules, each module's `__all__`, and
whatever its notebooks and docs take from epilib. `surface.py arguments` reads such a list and
imports each name as a program would, so that it finds those that have moved too. It gives their
arguments, those of the public members of classes, and the flags of each command.
"""

import argparse
import ast
import importlib
import inspect
import json
import pkgutil
import re
import sys
from pathlib import Path

import epilib
from epilib import cli


def exported():
    names = [found.name for found in pkgutil.walk_packages(epilib.__path__, "epilib.")]
    for module in ["epilib", *names]:
        if not module.endswith("__main__"):
            yield module, "__name__"
            for name in getattr(importlib.import_module(module), "__all__", ()):
                yield module, name


def imported_by_examples():
    programs = [path.read_text("utf-8") for path in Path().glob("notebooks/*.py")]
    for page in [Path("README.md"), *Path().glob("docs/*.md")]:
        programs += re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text("utf-8"))
    for program in programs:
        nodes, imported = list(ast.walk(ast.parse(program))), {}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("epilib"):
                for alias in node.names:
                    imported[alias.asname or alias.name] = f"{node.module}.{alias.name}"
                    yield node.module, alias.name
        for node in nodes:  # such as `charts.overview`, where `charts` is a module
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in imported:
                yield imported[node.value.id], node.attr


def arguments(thing):
    """Each argument's name, its kind and whether it must be given."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):  # a constant, or a built-in class
        return []
    return [
        [p.name, p.kind.name, p.default is p.empty and "VAR" not in p.kind.name] for p in parameters
    ]


def members(thing):
    """The public methods, properties and fields of one of epilib's classes."""
    if inspect.isclass(thing):
        for owner in thing.__mro__:
            if owner.__module__.startswith("epilib"):
                names = {*vars(owner), *inspect.get_annotations(owner)}
                yield from (name for name in names if not name.startswith(("_", "model_")))


def flags():
    [commands] = [a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction)]
    for command, parser in commands.choices.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.dest]:
                yield f"epilib {command} {flag}"
                yield from (f"epilib {command} {flag} {choice}" for choice in action.choices or ())


def arguments_of(names):
    found = {flag: [] for flag in flags()}
    for module, name in names:
        try:
            thing = getattr(__import__(module, fromlist=[name]), name)
        except (ImportError, AttributeError):
            continue  # the comparison with the release names it
        found[f"{module}.{name}"] = arguments(thing)
        for member in members(thing):
            found[f"{module}.{name}.{member}"] = arguments(getattr(thing, member, None))
    return found


if __name__ == "__main__":
    if sys.argv[1] == "names":
        json.dump(sorted({*exported(), *imported_by_examples()}), sys.stdout)
    else:
        json.dump(arguments_of(json.load(sys.stdin)), sys.stdout)
