"""The container: a zip of CSV files, each a run of blocks from `<Name>` to `<End>`."""

import csv
import io
import lzma
import math
import zipfile
import zlib
from collections.abc import Collection
from dataclasses import dataclass
from typing import IO

from core import files
from core.errors import InputError
from core.exchange.sheets import Progress
from core.i18n import Message

RESULTS, SETTINGS = ".DP", ".PJN"
_DATA_COLUMN = 3
_MISSING = -9999
_ENCRYPTED = 0x1
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, csv.Error, EOFError, OSError, ValueError, RuntimeError)


@dataclass(frozen=True)
class Block:
    """Row 0 holds the name."""

    rows: list[list[str]]

    def text(self, row: int) -> str:
        return "".join(self._data(row)[:1]).strip()

    def number(self, row: int) -> float:
        """NaN if it is missing."""
        try:
            return _number(self.text(row))
        except ValueError:
            return math.nan

    def numbers(self, row: int) -> list[float]:
        """Raises IndexError if there is no such row, and ValueError if it holds words."""
        return [_number(cell) for cell in self.rows[row][_DATA_COLUMN:]]

    def _data(self, row: int) -> list[str]:
        return self.rows[row][_DATA_COLUMN:] if row < len(self.rows) else []


def is_spectrum(content: bytes) -> bool:
    if not content.startswith(b"PK\x03\x04"):
        return False
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except _DAMAGE:
        # A file cut short has lost its index, but still begins with its first member's name.
        length = int.from_bytes(content[26:28], "little")
        names = [content[30 : 30 + length].decode("latin-1")]
    return any(name.upper().endswith((RESULTS, SETTINGS)) for name in names)


def read_blocks(content: bytes, ending: str, wanted: Collection[str], progress: Progress) -> dict[str, Block] | None:
    """None if the file has no such member. Blocks that are not wanted, which name people and folders, are not kept."""
    if len(content) > files.MAX_BYTES:
        raise InputError(Message("error.large_file", limit=files.MAX_MEGABYTES))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            member = _member(archive, ending)
            if member is None:
                return None
            with archive.open(member) as stream:
                return _blocks(stream, member.file_size, wanted, progress)
    except _DAMAGE:
        raise InputError(Message("spectrum.error.damaged")) from None


def _member(archive: zipfile.ZipFile, ending: str) -> zipfile.ZipInfo | None:
    members = [
        each
        for each in archive.infolist()
        if each.filename.upper().endswith(ending) and not each.filename.startswith("__MACOSX/")
    ]
    if not members:
        return None
    if len(members) > 1:
        raise InputError(Message("spectrum.error.several", count=len(members)))
    if members[0].flag_bits & _ENCRYPTED:
        raise InputError(Message("spectrum.error.password"))
    # zipfile unpacks no more than the size that is declared.
    if members[0].file_size > files.MAX_BYTES:
        raise InputError(Message("spectrum.error.unpacked", limit=files.MAX_MEGABYTES))
    return members[0]


def _blocks(stream: IO[bytes], size: int, wanted: Collection[str], progress: Progress) -> dict[str, Block]:
    # Only names and numbers are used, so a comment in another encoding does no harm.
    text = io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
    blocks: dict[str, Block] = {}
    current = None
    for count, row in enumerate(csv.reader(text)):
        if count % 2000 == 0:
            progress(stream.tell() / max(size, 1))
        if row and row[0].startswith("<"):
            # One of Spectrum's names lacks its closing bracket.
            name = row[0].strip("<> ")
            current = blocks.setdefault(name, Block([])) if name in wanted and name not in blocks else None
        if current is not None:
            current.rows.append(row)
    return blocks


def _number(cell: str) -> float:
    # Spectrum writes no thousands separator, so a comma is the decimal mark of its user's region.
    value = float(cell.replace(",", ".")) if cell.strip() else math.nan
    return value if value != _MISSING and math.isfinite(value) else math.nan
