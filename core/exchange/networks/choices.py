"""What the analyst may say about a network file, and how a table is then read."""

from dataclasses import dataclass
from enum import StrEnum


class Layout(StrEnum):
    # A partnership on each row.
    PAIRS = "pairs"
    # A person and all their partners on each row.
    NEIGHBOURS = "neighbours"
    MATRIX = "matrix"


@dataclass(frozen=True)
class NetworkChoices:
    """None leaves a matter to the reader."""

    # A workbook's sheet, which may be hidden, or one of a file's several graphs.
    sheet: str | None = None
    layout: Layout | None = None
    # The person's column and the first partner's: a number from 1, a heading or a letter.
    columns: tuple[str, str] | None = None
    has_header: bool | None = None


@dataclass(frozen=True)
class Plan:
    """Columns count from 0. A matrix's entries begin in `second`, which is `first` if its rows have no labels."""

    # None if the table does not settle it.
    layout: Layout | None
    first: int
    second: int
    has_header: bool
