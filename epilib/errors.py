"""The one error that a user's mistake raises, and the wording of a near miss and of a range."""

import difflib
import math
from collections.abc import Iterable
from typing import Literal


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


Ends = Literal["[]", "(]", "[)", "()"]  # a round bracket leaves its end out of the range


def require_within(
    name: str, value: float, low: float, high: float, meaning: str, ends: Ends = "[]"
) -> None:
    """Refuse a number outside its range by saying what it means: "p is a share, from 0 to 1"."""
    above = low <= value if ends[0] == "[" else low < value
    below = value <= high if ends[1] == "]" else value < high
    if above and below:
        return
    if (low, high) == (0, math.inf) and value < 0 and ends[0] == "[":
        raise EpilibError(f"{name} cannot be negative, as {value:,.12g} is")
    lower = f"from {low:,.12g}" if ends[0] == "[" else f"greater than {low:,.12g}"
    if high == math.inf:
        upper = " up" if ends[0] == "[" else ""
    elif ends[0] == "[":
        upper = f" to {high:,.12g}" if ends[1] == "]" else f" to below {high:,.12g}"
    else:
        upper = f" and up to {high:,.12g}" if ends[1] == "]" else f" and below {high:,.12g}"
    raise EpilibError(f"{name} is {meaning}, {lower}{upper}, not {value:,.12g}")
