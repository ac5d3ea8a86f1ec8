"""The book's reference: every public name, with its docstring and perhaps an example."""

import ast
import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType, ModuleType

import numpy as np

import epilib
from epilib.engine import Model

_OPENING = """\
# Reference

These are the public Python names, by the module to import them from. They keep working in later
releases, as [Upgrading](../docs/upgrading.md) explains.
"""


def pages() -> dict[str, str]:
    """A page for each layer of the package, and their index, by name."""
    text = Path(__file__).with_name("examples.md").read_text("utf-8")
    examples = dict(re.findall(r"(?ms)^## (\S+)\n\n(```python.*?^```)", text))
    layers: dict[str, list[str]] = {}
    for module in _public_modules():
        layer = ".".join(module.__name__.split(".")[:2])
        parts = layers.setdefault(layer, [f"# {layer}"])
        if module.__name__ != layer:
            parts.append(f"## {module.__name__}")
        parts.append(inspect.cleandoc(module.__doc__ or "").split("\n\n")[0])
        for name in module.__all__:
            parts.append(_entry(module, name))
            parts.append(examples.pop(f"{module.__name__}.{name}", ""))
    if examples:
        raise SystemExit(f"These examples belong to no public name: {', '.join(examples)}")
    index = "\n".join([_OPENING, "```{toctree}", ":maxdepth: 1", *layers, "```"])
    return {"index": index} | {layer: "\n\n".join(parts) for layer, parts in layers.items()}


def _public_modules() -> Iterator[ModuleType]:
    found = [module.name for module in pkgutil.walk_packages(epilib.__path__, "epilib.")]
    for name in ["epilib", *found]:
        if not re.search(r"__main__|\.compat|\.study\.study", name):
            module = importlib.import_module(name)
            if hasattr(module, "__all__"):
                yield module


def _entry(module: ModuleType, name: str) -> str:
    thing, full = getattr(module, name), f"{module.__name__}.{name}"
    if inspect.isclass(thing):
        directive, text = f"autoclass:: {full}", _without_docstrings(thing)
        options = [":members:", ":exclude-members: model_config"]
        if thing.__module__.split(".")[:2] != module.__name__.split(".")[:2] != ["epilib"]:
            options.append(":no-index:")  # its own layer lists it too
    elif inspect.isfunction(inspect.unwrap(thing)):  # a cached function is wrapped
        directive, options, text = f"autofunction:: {full}", [], _one_liner(thing)
    else:
        directive, text = f"py:data:: {name}", [_constant(thing)]
        options = [f":module: {module.__name__}"]
    body = [f"   {line}" for line in [*options, "", *text]]
    return "\n".join(["```{eval-rst}", f".. {directive}", *body, "```"])


def _without_docstrings(cls: type) -> list[str]:
    """Each field with its comment, then the other members that the signature does not show."""
    source = inspect.getsource(cls)
    arguments = getattr(cls, "__dataclass_fields__", None) or getattr(cls, "model_fields", {})
    explained, others = [], []
    for node in ast.parse(source).body[0].body:
        if isinstance(node, ast.AnnAssign):
            name, kind = ast.unparse(node.target), node.annotation
            comment = source.splitlines()[node.lineno - 1].partition("  # ")[2]
        elif isinstance(node, ast.FunctionDef) and node.returns and not ast.get_docstring(node):
            name, kind, comment = _as_called(cls, node), node.returns, ""
        else:
            continue
        if name.startswith("_"):
            continue
        type_name = ast.unparse(kind).strip("'")
        typed = f"``{name}`` ({type_name})"
        if comment:
            explained.append(f"- {typed}: {comment}")
        elif name not in arguments:
            others.append(typed)
    if others:
        return [*explained, "", f"It also has {', '.join(others)}."]
    return explained


def _as_called(cls: type, method: ast.FunctionDef) -> str:
    if not callable(getattr(cls, method.name)):  # a property
        return method.name
    return f"{method.name}({', '.join(argument.arg for argument in method.args.args[1:])})"


def _one_liner(function: FunctionType) -> list[str]:
    """A function that is too short to need a docstring is shown by what it returns."""
    first = ast.parse(inspect.getsource(function)).body[0].body[0]
    if isinstance(first, ast.Return) and first.value:
        return [f"Returns ``{ast.unparse(first.value)}``."]
    return []


def _constant(thing: object) -> str:
    if isinstance(thing, Model):
        listed = ", ".join(
            f"``{name}`` ({meaning})" for name, meaning in thing.compartments.items()
        )
        return f"A model with the compartments {listed}."
    if isinstance(thing, np.ndarray):
        return f"``{thing.round(6).tolist()}``"
    if len(repr(thing)) < 150:
        return f"``{thing!r}``"
    if isinstance(thing, dict):
        return f"A dict with the keys {', '.join(f'``{key}``' for key in thing)}."
    return f"A {type(thing).__name__}."
