"""Sentences, equations and tables in a notebook, and users' text kept as text."""

import datetime
import html
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import sympy
from IPython.display import display

from epilib.data.series.notes import day_of
from epilib.engine import Model

__all__ = ["day_of", "escape", "glossary", "latex", "say", "short", "show", "typeset"]


def say(text: str) -> None:
    """Show a passage whose numbers come from the run."""
    display({"text/markdown": re.sub(r"(?m)^ +", "", text).strip()}, raw=True)


def escape(text: object) -> str:
    """A user's text, safe inside Markdown: markup shows as the characters that were typed."""
    return _inert(" ".join(str(text).split()))


def escape_around(text: str, pattern: str, markup: str) -> str:
    """Escape a text, apart from each match of the pattern, which is put into `markup`."""
    parts = re.split(f"({pattern})", " ".join(text.split()))
    return "".join(markup.format(p) if k % 2 else _inert(p) for k, p in enumerate(parts))


def _inert(text: str) -> str:
    markup = r"[\\`*\[\]<>#|&$~]|(?<![^\W_])_|_(?![^\W_])"  # an underscore inside a word is inert
    return re.sub(markup, lambda match: f"&#{ord(match[0])};", text)


def plain_text(markdown: str) -> str:
    """A caption without its markup, to be read aloud."""
    unlinked = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", markdown)
    return html.unescape(" ".join(re.sub(r"[*`$\\{}]", "", unlinked).split()))


def short(value: float, digits: int = 3) -> str:
    """1.2 M for 1,200,000, 45 k for 45,000 and 0.0073 as it is."""
    scales = [(1e9, " bn"), (1e6, " M"), (1e3, " k")]
    size, suffix = next((scale for scale in scales if abs(value) >= scale[0]), (1.0, ""))
    rounded = np.format_float_positional(round(value / size, 12) + 0.0, digits, False, False, "-")
    return rounded.replace("-", "−") + suffix


def latex(name: str) -> str:
    """A symbol's name as mathematics: gamma_D becomes $\\gamma_{D}$."""
    return f"${sympy.latex(sympy.Symbol(name))}$"


def as_latex(formula: sympy.Basic) -> str:
    """With rates before compartments: SymPy sorts capitals first, so the cases are swapped."""
    swapped = {
        symbol: sympy.Symbol(symbol.name.swapcase()) for symbol in formula.atoms(sympy.Symbol)
    }
    names = {alias: sympy.latex(symbol) for symbol, alias in swapped.items()}
    return sympy.latex(formula.xreplace(swapped), symbol_names=names)


def typeset(equations: Iterable[sympy.Eq] = (), **named: sympy.Basic) -> None:
    """Show equations one under the other; a keyword names the left-hand side of a formula."""
    sides = [(equation.lhs, equation.rhs) for equation in equations]
    sides += [(sympy.Symbol(name), formula) for name, formula in named.items()]
    lines = [f"{as_latex(left)} &= {as_latex(right)}" for left, right in sides]
    say("$$\\begin{aligned}" + r" \\[4pt] ".join(lines) + "\\end{aligned}$$")


def glossary(model: Model) -> pd.DataFrame:
    """Each of a model's symbols, with its meaning and unit."""
    rows = [(name, meaning, "people") for name, meaning in model.compartments.items()]
    rows += [(name, item.meaning, item.unit) for name, item in model.trackers.items()]
    rows += [(name, item.meaning, item.unit) for name, item in model.parameters.items()]
    return pd.DataFrame(rows, columns=["symbol", "meaning", "unit"])


def show(table: pd.DataFrame, caption: str | None = None) -> None:
    """Display a table under its caption, without saving it."""
    say(f"{caption}\n\n{as_markdown(table)}" if caption else as_markdown(table))


def as_markdown(table: pd.DataFrame) -> str:
    """A table with its numbers rounded for reading."""
    table = flat(table)
    numeric = [pd.api.types.is_numeric_dtype(kind) and kind != "bool" for kind in table.dtypes]
    rows = [map(escape, table.columns), ["--:" if right else ":--" for right in numeric]]
    rows += [map(_readable, row) for row in table.itertuples(index=False)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def as_csv(table: pd.DataFrame, float_format: str = "%.7g") -> str:
    """CSV in which a spreadsheet finds no formula: such text gets a leading apostrophe."""

    def defused(cell: object) -> object:
        risky = isinstance(cell, str) and re.match(r"\s*[=+@-]", cell)
        return f"'{cell}" if risky and not re.fullmatch(r"[-+\d.e/ ]+", str(cell)) else cell

    table = flat(table).rename(columns=defused)
    for name in table.select_dtypes(["object", "str", "category"]):
        table[name] = table[name].map(defused)
    return table.to_csv(index=False, float_format=float_format, lineterminator="\n")


def flat(table: pd.DataFrame) -> pd.DataFrame:
    """An index that has a name becomes a column."""
    return table.reset_index(drop=not any(table.index.names))


def _readable(cell: Any) -> str:
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    if pd.isna(cell):
        return ""
    if cell == np.inf:  # the day of something that does not happen
        return "not in the run"
    if isinstance(cell, datetime.date):
        return f"{cell.day} {cell:%b %Y}"
    if pd.api.types.is_number(cell):
        if 1000 <= abs(cell) < 1e9:
            return f"{cell:,.0f}"
        already_rounded = round(cell, 4) == cell
        return f"{cell:.5g}" if already_rounded else f"{cell:.4g}"
    return escape(cell)
