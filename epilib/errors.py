"""The one error that a user's mistake raises, and the wording of a near miss."""

import difflib
from collections.abc import Iterable


class EpilibError(ValueError):
    """Bad input. The message names the cause and the fix, and is shown without a traceback."""


def unknown(kind: str, name: object, known: Iterable[str]) -> EpilibError:
    """The error for a name that is not among the known ones, with the nearest of them."""
    spellings = {option.casefold(): option for option in known}
    near = difflib.get_close_matches(str(name).casefold(), spellings, n=3, cutoff=0.6)
    if near:
        hint = "Did you mean " + " or ".join(repr(spellings[option]) for option in near) + "?"
    else:
        options = list(spellings.values())
        hint = f"Choose from: {', '.join(options[:20])}{' …' if len(options) > 20 else '.'}"
    return EpilibError(f"Unknown {kind} {name!r}. {hint}")
