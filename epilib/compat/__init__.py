"""What only the users of earlier releases need. `epilib` installs the hook, and imports no more."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

from epilib.compat.moved import DIVIDED, MOVED


class OldNames:
    """An import hook that serves each old module from its new home, so that pickles load too."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, old = name.partition(".")
        if package == "epilib" and (old in MOVED or old in DIVIDED):
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None  # an ordinary empty module

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("epilib.")
        if old in MOVED:
            sys.modules[module.__name__] = importlib.import_module(f"epilib.{MOVED[old]}")
            return
        homes = [vars(importlib.import_module(f"epilib.{home}")) for home in DIVIDED[old]]
        for home in homes:
            vars(module).update({k: v for k, v in home.items() if not k.startswith("_")})
        if exported := [name for home in homes for name in home.get("__all__", ())]:
            vars(module)["__all__"] = exported


def install() -> None:
    # First in line, since an old folder may linger with nothing in it but __pycache__.
    sys.meta_path.insert(0, OldNames())
