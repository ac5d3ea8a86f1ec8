"""The book's reference: every public name, with its docstring and perhaps an example."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import epilib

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
        lines = [f".. autoclass:: {full}", "   :members:", "   :undoc-members:"]
        lines.append("   :exclude-members: model_config")
        if thing.__module__.split(".")[:2] != module.__name__.split(".")[:2] != ["epilib"]:
            lines.append("   :no-index:")  # its own layer lists it too
    elif inspect.isfunction(thing):
        lines = [f".. autofunction:: {full}"]
    else:
        shown = repr(thing) if len(repr(thing)) < 150 else f"a {type(thing).__name__}"
        lines = [f".. py:data:: {full}", "", f"   ``{shown}``"]
    return "\n".join(["```{eval-rst}", *lines, "```"])
