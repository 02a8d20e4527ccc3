"""The errors and percent formats of an .xls workbook, which calamine drops, from its records ([MS-XLS])."""

import struct
from collections.abc import Callable, Iterator
from typing import Any

from core.exchange.sheets.compound_file import stream_of
from core.exchange.sheets.number_formats import BUILT_IN, percent_maker

_BEGIN, _END, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x85, 0x41E, 0xE0
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _BOOLEAN_OR_ERROR = 0x203, 0x27E, 0xBD, 0x06, 0x205
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_HEAD, _CELL = struct.Struct("<HH"), struct.Struct("<HHH")


class XlsRecords:
    def __init__(self, content: bytes) -> None:
        self._stream = stream_of(content, ("workbook", "book"))
        self._sheet_starts: list[int] = []
        codes, formats = dict(BUILT_IN), []
        is_unicode = self._stream[4:6] == b"\x00\x06"
        for kind, data in self._records(0):
            if kind == _SHEET:
                self._sheet_starts.append(int.from_bytes(data[:4], "little"))
            elif kind == _STYLE:
                formats.append(_HEAD.unpack_from(data)[1])
            elif kind == _FORMAT:
                encoding = "utf-16-le" if is_unicode and data[4] & 1 else "latin-1"
                codes[int.from_bytes(data[:2], "little")] = data[5 if is_unicode else 3 :].decode(encoding, "replace")
        self._percents = {
            style: maker for style, each in enumerate(formats) if (maker := percent_maker(codes.get(each, "")))
        }

    def restore(self, sheet: int, rows: list[list[Any]], check_cancelled: Callable[[], None]) -> None:
        """Puts them into the rows that calamine gave for a sheet."""
        for count, (kind, data) in enumerate(self._records(self._sheet_starts[sheet])):
            if count % 20_000 == 0:
                check_cancelled()
            if (code := _error_code(kind, data)) is not None:
                row, column = _HEAD.unpack_from(data)
                rows[row][column] = _ERRORS.get(code, "#VALUE!")
            elif self._percents and kind in (_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA):
                row, first, style = _CELL.unpack_from(data)
                styles = struct.iter_unpack("<H4x", data[4:-2]) if kind == _SHORT_NUMBERS else [(style,)]
                for column, (style,) in enumerate(styles, first):
                    if style in self._percents and type(rows[row][column]) in (int, float):
                        rows[row][column] = self._percents[style](rows[row][column])

    def _records(self, start: int) -> Iterator[tuple[int, bytes]]:
        """Those of the part that begins here, but not of the charts within it."""
        stream, place, depth = self._stream, start, 0
        while place < len(stream):
            kind, length = _HEAD.unpack_from(stream, place)
            place += _HEAD.size + length
            if kind in (_BEGIN, _END):
                depth += 1 if kind == _BEGIN else -1
                if depth <= 0:
                    return
            elif depth == 1:
                yield kind, stream[place - length : place]


def _error_code(kind: int, data: bytes) -> int | None:
    if kind == _BOOLEAN_OR_ERROR and data[7]:
        return data[6]
    is_failed_formula = kind == _FORMULA and data[12:14] == b"\xff\xff" and data[6] == 2
    return data[8] if is_failed_formula else None
