"""Reads the cells of a text file, a workbook, a Parquet file or a DataFrame as rows of text."""

import codecs
import csv
import gzip
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import IO, TypeAlias, TypeVar, cast

import numpy as np
import pandas as pd

from epilib.data.series.notes import Note, listed
from epilib.data.series.workbooks import Row, as_text, open_workbook
from epilib.errors import EpilibError, unknown

MAX_BYTES = 1_000_000_000
MAX_WORKBOOK_BYTES = 100_000_000  # unpacked; a workbook is read far more slowly than text
HEAD = 40  # rows in which the headings are sought
WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}

T = TypeVar("T")
Source: TypeAlias = Path | pd.DataFrame


@dataclass(frozen=True)
class Search:
    """How to find the table in a file."""

    score: Callable[[list[Row]], tuple[int, int]]  # of first rows: headings known, and cells
    encoding: str | None = None
    sheet: str | None = None
    is_wanted: Callable[[str], bool] = lambda sheet: False  # settles a choice between sheets


def read_cells(
    source: Source, search: Search, notes: list[Note], build: Callable[[Iterator[Row], str], T]
) -> T:
    """What `build` makes of the rows that are not empty, and of their separator, if any."""

    def from_rows(rows: Iterable[Row], separator: str = "") -> T:
        return build(_filled(rows), separator)

    if isinstance(source, pd.DataFrame):
        return from_rows(_frame_rows(source))
    try:
        with ExitStack() as stack:
            stream, is_workbook = _unpacked(source, stack)
            if is_workbook:
                return from_rows(_sheet_rows(stream, search))
            if stream.read(4) == b"PAR1":
                return from_rows(_frame_rows(_parquet(stream)))
            stream.seek(0)
            return _read_text(stream, search, notes, from_rows)
    except FileNotFoundError:
        raise EpilibError("There is no such file. Check the path.") from None
    except (
        OSError,
        EOFError,
        csv.Error,
        zipfile.BadZipFile,
        zlib.error,
        NotImplementedError,  # an unknown kind of zip
        UnicodeError,  # of a name inside a zip
    ) as error:
        reason = getattr(error, "strerror", None) or error
        raise EpilibError(f"It cannot be read ({reason}). Give a CSV file or workbook.") from None


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if row[1] and (row[1][0].strip() or "".join(row[1]).strip()))


def _head(rows: Iterable[Row]) -> list[Row]:
    return list(islice(_filled(rows), HEAD))


def _unpacked(path: Path, stack: ExitStack) -> tuple[IO[bytes], bool]:
    """The bytes of a file, which may be compressed, and whether they are a workbook."""
    _check_size(path.stat().st_size, MAX_BYTES)
    file: IO[bytes] = stack.enter_context(path.open("rb"))
    if not file.seekable():  # a pipe
        file = io.BytesIO(file.read(MAX_BYTES + 1))
        _check_size(file.seek(0, io.SEEK_END), MAX_BYTES)
        file.seek(0)
    start = file.read(4)
    if start.startswith(b"\x1f\x8b"):
        file.seek(-4, io.SEEK_END)  # where gzip records the unpacked size
        _check_size(int.from_bytes(file.read(), "little"), MAX_BYTES)
        file.seek(0)
        return cast(IO[bytes], gzip.GzipFile(fileobj=file)), False
    if start == b"PK\x03\x04":
        archive = zipfile.ZipFile(file)
        members = [m for m in archive.infolist() if m.file_size and "__MACOSX" not in m.filename]
        is_workbook = bool(WORKBOOK_MEMBERS & set(archive.namelist()))
        size = sum(member.file_size for member in members)
        _check_size(size, MAX_WORKBOOK_BYTES if is_workbook else MAX_BYTES)
        if is_workbook:
            return file, True
        if len(members) != 1 or members[0].flag_bits & 1:  # the bit of a password
            raise EpilibError("It is not a plain zip of one file. Unpack it, or save it as CSV.")
        return archive.open(members[0]), False
    if start in (b"%PDF", b"\x89PNG"):
        raise EpilibError("It is neither text nor a workbook. Save it as CSV or .xlsx.")
    file.seek(0)
    return file, start == b"\xd0\xcf\x11\xe0"  # .xls


def _parquet(stream: IO[bytes]) -> pd.DataFrame:
    from pyarrow import ArrowException, parquet  # only such a file pays for this import

    try:
        file = parquet.ParquetFile(stream)
        _check_size(8 * file.metadata.num_rows * file.metadata.num_columns, MAX_BYTES)
        return file.read().to_pandas()
    except ArrowException as error:
        raise EpilibError(f"It cannot be read as Parquet ({error}). Download it again.") from None


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise EpilibError(
            f"It holds {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB. "
            "Save the rows of your place as a CSV file of their own."
        )


def _read_text(
    stream: IO[bytes], search: Search, notes: list[Note], build: Callable[[Iterable[Row], str], T]
) -> T:
    encoding = search.encoding or json.detect_encoding(stream.read(4))  # by a mark, or by zeros
    try:
        text = io.TextIOWrapper(stream, encoding, newline="")
    except LookupError:
        raise EpilibError(f"Unknown --encoding {encoding!r}. Try utf-8 or cp1252.") from None
    with text:
        try:
            return build(*_text_rows(text, search))
        except UnicodeError:
            if encoding != "utf-8":
                raise EpilibError(f"It is not {encoding} text. Give its --encoding.") from None
        done = "It was read as Western European text. If a name looks garbled, give --encoding."
        notes.append(Note("The file is not in UTF-8.", done))
        text.seek(0)
        text.reconfigure(errors="epilib-western")
        return build(*_text_rows(text, search))


def _western(error: UnicodeError) -> tuple[str, int]:
    """Only the bytes that are not UTF-8 are read as cp1252, so a file may mix the two."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("epilib-western", _western)


def _text_rows(text: IO[str], search: Search) -> tuple[Iterator[Row], str]:
    def split(lines: Iterable[str], separator: str) -> Iterator[Row]:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        return ((reader.line_num, row) for row in reader)

    text.seek(0)
    head = list(islice(text, HEAD))
    if "".join(head).lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "{", "[{")):
        raise EpilibError("It is a web page or JSON, not a table. Download the raw CSV file.")
    marks = sorted("\t;|,", key=lambda mark: mark not in "".join(head))  # to break a tie
    separator = max(marks, key=lambda mark: search.score(_head(split(head, mark))))
    return split(chain(head, text), separator), separator


def _sheet_rows(file: IO[bytes], search: Search) -> list[Row]:
    names, rows = open_workbook(file)
    if search.sheet:
        if search.sheet not in names:
            raise unknown("sheet", search.sheet, names)
        return rows(search.sheet)
    scores = {name: search.score(_head(rows(name))) for name in names}
    tables = [name for name in names if scores[name][0] > 1]
    tables = list(filter(search.is_wanted, tables)) or tables
    if len(tables) > 1:
        raise EpilibError(f"Several sheets hold tables: {listed(tables)}. Choose one with --sheet.")
    return rows(max(tables or names, key=scores.__getitem__))


def _frame_rows(frame: pd.DataFrame) -> Iterator[Row]:
    """Numbered as the lines of its CSV file would be. An index that says something is a column."""
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    levels = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
    yield 1, [" ".join(map(as_text, name)) for name in levels]
    columns = []
    for _, column in frame.items():
        try:
            codes, values = pd.factorize(column)  # the code of a missing value is -1
        except TypeError:  # cells that hold lists
            codes, values = pd.factorize(column.map(str))
        columns.append(np.array([*map(as_text, values), ""], object)[codes])
    yield from enumerate(map(list, zip(*columns, strict=True)), 2)
