"""How a table's columns share a width: headings take another line first, then the widest cells wrap."""

from collections.abc import Sequence
from typing import NamedTuple


class Column(NamedTuple):
    """Widths in pixels."""

    heading: int
    folded_heading: int
    cells: int
    wrapped_cells: int


class Widths(NamedTuple):
    widths: list[int]
    wraps_cells: bool = False


def share(columns: Sequence[Column], room: int) -> Widths:
    """What cannot fit even when wrapped is left to scroll."""
    plain = [max(each.heading, each.cells) for each in columns]
    folded = [max(each.folded_heading, each.cells) for each in columns]
    least = [max(each.folded_heading, each.wrapped_cells) for each in columns]
    if sum(plain) <= room or not columns:
        return Widths(_spread(plain, room))
    if sum(folded) <= room:
        return Widths(_spread(folded, room))
    low, high = 0, max(folded)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if sum(_capped(least, folded, middle)) <= room else (low, middle - 1)
    return Widths(_capped(least, folded, low), wraps_cells=least != folded)


def _capped(least: Sequence[int], wanted: Sequence[int], cap: int) -> list[int]:
    return [max(low, min(high, cap)) for low, high in zip(least, wanted, strict=True)]


def _spread(widths: Sequence[int], room: int) -> list[int]:
    return [width + (room - sum(widths)) // len(widths) for width in widths]
