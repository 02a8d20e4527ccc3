"""An .xlsx sheet's XML, cut between rows into pieces that are small and have little empty space."""

import re
from collections.abc import Iterator
from typing import IO

_BLOCK_BYTES = 1_000_000
# A piece's rectangle may hold this many cells, and one more for every few bytes.
_FREE_CELLS, _BYTES_A_CELL = 10_000, 8
_ROW_NUMBER = re.compile(rb"""[^>]*?\sr=["']([0-9]+)""")
_COLUMN_PAST_Z = re.compile(rb"""r=["']([A-Z][A-Z]+)[0-9]""")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)""")


class SheetXml:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, head = stream, b""
        while not (opening := re.search(rb"<(\w+:|)sheetData\b[^>]*>", head)):
            head += self._block(len(head))
        # That of its tags, such as "x:".
        self.prefix = opening[1]
        self._row, self._closing = b"<%brow" % self.prefix, b"</%bsheetData" % self.prefix
        self._unread = (self._closing if opening[0].endswith(b"/>") else b"") + head[opening.end() :]

    def pieces(self) -> Iterator[tuple[int, bytes]]:
        """Each with the count of the rows above it, if its own rows bear no numbers."""
        above = 0
        for block in self._blocks():
            if self._row_number(block, block.find(self._row)):
                yield from ((0, piece) for piece in self._compact(block))
            else:
                yield 0 if re.search(rb"""\sr=["']""", block) else above, block
            above += block.count(self._row)

    def merged(self) -> list[tuple[int, int, int, int]]:
        """They follow the rows, so the pieces must have been taken."""
        return [
            (int(top), int(bottom), _column(left), _column(right))
            for left, top, right, bottom in _MERGED.findall(self._unread + self._stream.read())
        ]

    def _block(self, at_least: int) -> bytes:
        if not (block := self._stream.read(max(at_least, _BLOCK_BYTES))):
            raise EOFError
        return block

    def _blocks(self) -> Iterator[bytes]:
        while (end := self._unread.find(self._closing)) < 0:
            if (last := self._unread.rfind(self._row)) > 0:
                yield self._unread[:last]
                self._unread = self._unread[last:]
            self._unread += self._block(len(self._unread))
        yield self._unread[:end]

    def _compact(self, piece: bytes) -> Iterator[bytes]:
        """Halved until a stray far cell is alone, or nearly."""
        first, last = piece.find(self._row), piece.rfind(self._row)
        height = abs(self._row_number(piece, last) - self._row_number(piece, first)) + 1
        width = max(map(_column, set(_COLUMN_PAST_Z.findall(piece))), default=0) + 1
        if first == last or height * width <= _FREE_CELLS + len(piece) / _BYTES_A_CELL:
            yield piece
        else:
            middle = piece.find(self._row, (first + last) // 2)
            yield from self._compact(piece[:middle])
            yield from self._compact(piece[middle:])

    @staticmethod
    def _row_number(piece: bytes, start: int) -> int:
        found = _ROW_NUMBER.match(piece, start)
        return int(found[1]) if found else 0


def _column(letters: bytes) -> int:
    """From 0."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
