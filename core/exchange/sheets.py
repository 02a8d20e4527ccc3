"""Rows of cells from a text table or a workbook, however it was saved."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path

from core import files
from core.decoding import decode
from core.errors import InputError
from core.i18n import Message

# A workbook's numbers stay numbers, so that no one need guess what their points and commas mean.
Cell = str | float
_DELIMITERS = "\t;|,"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


# Hears the share of some work that is done, and raises Cancelled to stop it.
Progress = Callable[[float], None]


class Percent(float):
    """A workbook's number that is formatted as a percentage, as it is shown: 55 for 55%."""


@dataclass(frozen=True)
class Grid:
    """A sheet's cells as they are in the file, not yet tidied. Rows may be empty, and of any length."""

    rows: list[Sequence[Cell]]
    # Each row's number as the user's program shows it.
    numbers: Sequence[int]
    # First and last row number, first and last column from 0. None for text, which cannot tell.
    merged: Sequence[tuple[int, int, int, int]] | None = None


@dataclass(frozen=True)
class Sheet:
    """A text file is one sheet without a name. Loading one that cannot be read raises InputError."""

    name: str
    load: Callable[[Progress], Grid]
    delimiter: str = ""
    is_hidden: bool = False

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Each row that is not empty, tidied, with its number."""
        grid = self.load(unwatched)
        for number, row in zip(grid.numbers, grid.rows, strict=True):
            cells = [tidy(cell) if isinstance(cell, str) else cell for cell in row]
            if any(cell != "" for cell in cells):
                yield number, cells


def unwatched(_share: float) -> None:
    pass


def _loaded(rows: Callable[[], Iterator[tuple[int, list[Cell]]]], _progress: Progress) -> Grid:
    found = list(rows())
    return Grid([cells for _, cells in found], [number for number, _ in found])


def read_sheets(path: Path) -> list[Sheet]:
    return sheets_of(files.read_bytes(path))


def sheets_of(content: bytes) -> list[Sheet]:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(content)
    return [text_sheet(decode(content))]


def text_sheet(text: str) -> Sheet:
    if "\x00" in text[:10_000]:
        raise InputError(Message("table.error.not_table"))
    # Excel's own way of naming the delimiter.
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:100_000])
    return Sheet("", partial(_loaded, partial(_text_rows, text, delimiter)), delimiter)


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def folded(text: str) -> str:
    """For comparing words whatever their case, accents and punctuation."""
    plain = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return " ".join(re.findall(r"[^\W_]+", plain.casefold()))


def tidy(text: str) -> str:
    if text.isascii() and text.isalnum():
        return text
    text = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    # Spreadsheets keep "007" as text by writing ="007".
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _delimiter(sample: str) -> str:
    """The one that splits the most lines; spaces if none does."""
    lines = [line for line in sample.splitlines()[:200] if line.strip() and not line.startswith(("#", "%"))]

    def split_lines(delimiter: str) -> int:
        return sum(len(row) > 1 for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True))

    best = max(_DELIMITERS, key=split_lines)
    numbers_between_spaces = all(re.fullmatch(r" *[0-9]+ +[0-9]+( +[0-9.,]+)* *", line) for line in lines[1:])
    return (
        best
        if split_lines(best) > len(lines) / 4 and not (best == "," and numbers_between_spaces and lines[1:])
        else " "
    )


def _text_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    reader = csv.reader(chain(io.StringIO(text, newline=None), ["\n"]), delimiter=delimiter, skipinitialspace=True)
    number = 0
    last_line = text.count("\n") + text.count("\r") - text.count("\r\n") + (not text.endswith(("\n", "\r")))
    try:
        for row in reader:
            if reader.line_num > number + 20 or (row and reader.line_num > last_line):
                # A stray quotation mark is swallowing the rows after it, or the blank one added at the end.
                raise csv.Error
            cells: list[Cell] = [tidy(cell) for cell in row]
            if any(cells):
                yield number + 1, cells
            number = reader.line_num
    except csv.Error:
        raise InputError(Message("table.error.quote", row=number + 1)) from None


def _workbook(content: bytes) -> list[Sheet]:
    import python_calamine

    try:
        if content.startswith(b"PK"):
            unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            if unpacked > files.MAX_BYTES:
                raise InputError(Message("table.error.unpacked", limit=files.MAX_MEGABYTES))
        workbook = python_calamine.load_workbook(io.BytesIO(content))
        grids = {
            name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in workbook.sheet_names
        }
    except (zipfile.BadZipFile, python_calamine.CalamineError, ValueError, NotImplementedError):
        raise InputError(Message("table.error.workbook")) from None
    sheets = [Sheet(name, partial(_loaded, partial(_grid_rows, grid))) for name, grid in grids.items()]
    return [sheet for sheet in sheets if list(islice(sheet.rows(), 1))] or [Sheet("", lambda _: Grid([], []))]


def _grid_rows(grid: Sequence[Sequence[object]]) -> Iterator[tuple[int, list[Cell]]]:
    for number, row in enumerate(grid, 1):
        cells: list[Cell] = [
            float(each) if isinstance(each, int | float) and not isinstance(each, bool) else tidy(str(each))
            for each in row
        ]
        if any(cell != "" for cell in cells):
            yield number, cells
