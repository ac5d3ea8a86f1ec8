"""Reads counts, whatever their thousands and decimal marks."""

import re
import unicodedata

import pandas as pd

from epilib.data.series.notes import Note, listed
from epilib.data.series.workbooks import NO_VALUE
from epilib.errors import EpilibError

MISSING = re.compile(r"[-–—.:?]*|n[./]?[ad]\.?|k\.a\.|s/d|#n/a|nan|nat|null|none|<na>")
CODE = re.compile(r"-(9{2,}|8{3,}|7{3,})(\.0+)?")  # for a missing value; too odd for a correction
BUSY = 20  # where the usual count is this large, no report nets out at -1 again and again
LARGEST = 1e11  # more than there are people
# With thousands marks, or else perhaps with an exponent: no program writes both.
_POINT = re.compile(r"[-+]?([1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?|\d+(\.\d*)?(e[-+]?\d+)?)")
_SWAP = str.maketrans(",.", ".,")


def read_numbers(
    cells: pd.DataFrame, decimal: str | None, notes: list[Note], are_whole: bool = True
) -> pd.DataFrame:
    """The cells as numbers, NaN where blank. All must use the same marks."""
    texts = [text for text in pd.unique(cells.to_numpy().ravel()) if not is_missing(text)]
    if codes := _codes(texts) or _repeated_negative(texts, cells):
        found = f"Some counts are given as {listed(codes, 3)}."
        notes.append(Note(found, "That was taken as a code for a missing value."))
        texts = [text for text in texts if text not in codes]
    readings = {
        mark: {text: value for text in texts if (value := read_number(text, mark)) is not None}
        for mark in ([decimal] if decimal else ["point", "comma"])
    }

    def refuse(text: str, why: str) -> EpilibError:
        return EpilibError(f"Line {(cells == text).any(axis=1).idxmax()}: {text!r} {why}")

    valid = [values for values in readings.values() if len(values) == len(texts)]
    if not valid:
        best = max(readings.values(), key=len)
        text = next(text for text in texts if text not in best)
        if text.startswith("="):
            raise refuse(text, NO_VALUE)
        raise refuse(text, "is not a count like the others. Correct it, or leave the cell empty.")
    # People are counted whole, which settles 1.234, though not 12.000.
    whole = [values for values in valid if all(value.is_integer() for value in values.values())]
    likely = whole if whole and (are_whole or whole[0] is valid[0]) else valid
    if likely[0] != likely[-1] and (whole or not are_whole):
        text = next(text for text in texts if likely[0][text] != likely[-1][text])
        raise refuse(text, "is ambiguous. Give the decimal mark: --decimal point or comma.")
    if are_whole and not whole:
        text = next(text for text in texts if not valid[0][text].is_integer())
        if not decimal:
            raise refuse(
                text,
                "is not a whole number. If these are rates, give --rate-per and --population. "
                "If they are counts, give --decimal point or comma to have them rounded.",
            )
        notes.append(Note(f"Some counts, such as {text}, are not whole.", "Totals were rounded."))
    values = pd.Series(cells.to_numpy().ravel()).map(likely[0]).to_numpy(float)
    return pd.DataFrame(values.reshape(cells.shape), cells.index, cells.columns)


def likeliest_mark(cells: pd.Series, separator: str) -> str | None:
    """The decimal mark, if each mark has three digits after it and so might separate thousands."""
    texts = cells[cells.map(is_number).astype(bool)].map(_tidy).astype(str)
    marked = texts[texts.str.contains("[.,]")]
    if marked.empty or not marked.str.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}").all():
        return None
    decimals, thousands = ("comma", "point") if "," in marked.iloc[0] else ("point", "comma")
    is_usual = decimals == ("comma" if separator == ";" else "point")
    among_whole = texts[texts.str.fullmatch(r"[1-9]\d*")].nunique() > 1
    if not is_usual or (among_whole and separator != ","):
        return thousands
    if separator == "," and not among_whole:
        return decimals
    raise EpilibError(
        f"Line {marked.index[0]}: {marked.iloc[0]!r} is ambiguous. Write thousands without a "
        "mark, or give one of the decimals a fourth digit."
    )


def read_population(text: str) -> int | None:
    """A population, or None: a bad one should not keep the counts from being read."""
    value = _larger_reading(text)
    return None if value is None or value < 0 else round(value)


def _larger_reading(text: str) -> float | None:
    values = [read_number(text, mark) for mark in ("point", "comma")]
    return max((value for value in values if value is not None), default=None)


def rough_numbers(texts: pd.Series) -> pd.Series:
    """For judging rows that were not asked for, whose faults must not stop the reading."""
    values = {text: _larger_reading(text.rstrip("%")) for text in texts.unique()}
    return texts.map(values).astype(float)


def is_missing(text: str) -> bool:
    return bool(MISSING.fullmatch(_tidy(text)))


def is_number(text: str) -> bool:
    return any(read_number(text, mark) is not None for mark in ("point", "comma"))


def _codes(texts: list[str]) -> list[str]:
    """The texts that stand for a missing value: -99, or 99999 among far shorter numbers."""
    nines = [text for text in texts if re.fullmatch(r"9{4,}", text)]
    longest = max((len(text) for text in texts if text not in nines), default=0)
    negative = [text for text in texts if CODE.fullmatch(_tidy(text).replace(",", ""))]
    return negative + [text for text in nines if len(text) > longest + 1]


def _repeated_negative(texts: list[str], cells: pd.DataFrame) -> list[str]:
    """A code such as -1. Corrections would differ in size, unless the counts are small."""
    negative = [text for text in texts if text.startswith("-")]
    if len(negative) != 1:
        return []
    found = cells == negative[0]
    counts = cells.loc[:, found.any()].stack().map(read_population).dropna()
    return negative if found.sum().max() >= 3 and counts.median() >= BUSY else []


def _tidy(text: str) -> str:
    if text.isascii() and text.isdecimal():  # nearly every count
        return text
    return re.sub(r"[\s'’]", "", unicodedata.normalize("NFKC", text)).replace("−", "-").lower()


def read_number(text: str, decimal: str) -> float | None:
    text = _tidy(text).translate(_SWAP) if decimal == "comma" else _tidy(text)
    if not _POINT.fullmatch(text):
        return None
    value = float(text.replace(",", ""))
    return value if abs(value) < LARGEST else None
