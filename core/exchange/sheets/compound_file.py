"""One stream out of a compound file ([MS-CFB]), the container of an .xls workbook."""

import struct
from collections.abc import Sequence

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
# A directory entry: its name, the name's length, its first sector and its size.
_ENTRY = struct.Struct("<64sH50xII4x")


def stream_of(content: bytes, names: Sequence[str]) -> bytes:
    """The first of the names, in lower case, that the file holds."""
    (shift,) = struct.unpack_from("<H", content, 30)
    directory, small_table, more = struct.unpack_from("<I8xI4xI", content, 48)
    size = 1 << shift
    body = content[size:]
    table_sectors = list(_numbers(content[76:512]))
    while more < _LAST_SECTOR and len(table_sectors) * size < len(content):
        *listed, more = _numbers(body[more * size : (more + 1) * size])
        table_sectors += listed
    table = _numbers(b"".join(body[each * size : (each + 1) * size] for each in table_sectors))
    entries = list(_ENTRY.iter_unpack(_chain(body, size, table, directory)))
    places = {name[: used - 2].decode("utf-16-le", "replace").lower(): place for name, used, *place in entries[::-1]}
    first, length = places[next((name for name in names if name in places), names[0])]
    if length >= _SMALL_STREAM:
        return _chain(body, size, table, first)[:length]
    # Small streams share the root's, in smaller sectors.
    shared = _chain(body, size, table, entries[0][2])
    return _chain(shared, _SMALL_SECTOR, _numbers(_chain(body, size, table, small_table)), first)[:length]


def _numbers(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: list[bytes] = []
    while sector < _LAST_SECTOR:
        if len(parts) * size > len(body):
            raise ValueError("the sectors run in a circle")
        parts.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)
