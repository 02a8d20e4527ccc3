"""One cell of a statistical table: a number, perhaps with its interval; a bound; or nothing."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from core.exchange.sheets import Cell
from core.numbers import AmbiguousNumber, NotANumber, parse_number

_MISSING = re.compile(
    r"[-–—.…?*:]*|n\.?/? ?[ad]\.?|s\.?/? ?[di]\.?|nan|null|none|#n/[ad]|"
    r"no data|not available|missing|sin datos?|sem dados?|no disponible",
    re.IGNORECASE,
)
_NUMBER = r"[-−]?[0-9.,]*[0-9](?:[ '][0-9]{3})*(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?"
_PART = rf"([<>≤≥]=?)? ?({_NUMBER}) ?(%)?"
_FIGURE = re.compile(
    rf"{_PART}(?: ?[\[(] ?{_PART} ?(?:-|–|—|;|, |to|a) ?{_PART} ?[\])] ?%?)?(?: ?[*†‡¹²³]+| ?\([a-z]\))?"
)


@dataclass(frozen=True)
class Figure:
    """A bound such as "<100" has no value: all that is known is that it is below `high` or above `low`."""

    value: float | None
    low: float | None = None
    high: float | None = None
    is_percent: bool = False


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell))


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """The mark that the cells which leave no doubt all agree on."""
    marks = set()
    for cell in cells:
        for text in re.findall(_NUMBER, cell) if isinstance(cell, str) and is_figure(cell) else ():
            if found := re.findall("[.,]", text):
                try:
                    parse_number(text)
                except ValueError:
                    continue
                marks.add(found[-1] if found.count(found[-1]) == 1 else ".,".replace(found[-1], ""))
    return marks.pop() if len(marks) == 1 else None


def has_doubt(cell: Cell) -> bool:
    try:
        read_figure(cell, None)
    except ValueError as error:
        return isinstance(error, AmbiguousNumber)
    return False


def read_figure(cell: Cell, decimal_mark: str | None) -> Figure | None:
    """None if missing. Raises NotANumber, or AmbiguousNumber if the mark is needed and not given."""
    if not isinstance(cell, str):
        return Figure(cell)
    if is_missing(cell):
        return None
    if not (match := _FIGURE.fullmatch(cell)):
        raise NotANumber(cell)
    signs, texts = match.groups()[0::3], match.groups()[1::3]
    value, low, high = (None if text is None else _number(text, decimal_mark) for text in texts)
    if signs[0]:
        is_below = signs[0][0] in "<≤"
        return Figure(None, None if is_below else value, value if is_below else None, "%" in cell)
    return Figure(value, None if signs[1] else low, None if signs[2] else high, "%" in cell)


def _number(text: str, decimal_mark: str | None) -> float:
    try:
        return parse_number(text)
    except AmbiguousNumber as doubt:
        if decimal_mark is None:
            raise
        return doubt.as_decimal if decimal_mark in text else doubt.as_thousands
