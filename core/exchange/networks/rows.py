"""A sheet as rows of text, and the sheet of a workbook that holds the network."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from core.errors import InputError, shortened
from core.exchange.networks.contacts import is_error_cell
from core.exchange.sheets import Progress, Sheet, cell_text, tidy
from core.i18n import Message

Item = TypeVar("Item")
# Each with its number, and without empty cells at its end.
Rows = list[tuple[int, list[str]]]
SAMPLE = 2000
_PERSON_AND_COLON = re.compile(r"([^:]+?) ?:(?: (.*))?")


def stage(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + share * (end - start))


def watched(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    step = max(min(len(items) // 100, 4096), 1)
    for start in range(0, len(items), step):
        progress(start / len(items))
        yield from items[start : start + step]


def cell_at(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def is_remark(text: str) -> bool:
    """Alone on a row above or beneath a table, such a text is a title or a footnote, not a person."""
    return ":" in text or text.count(" ") > 3


def table_rows(sheet: Sheet, progress: Progress) -> Rows:
    """Without comments and empty rows."""
    grid, rows = sheet.load(stage(progress, 0, 0.5)), Rows()
    for number, row in zip(grid.numbers, watched(grid.rows, stage(progress, 0.5, 1)), strict=True):
        cells = [tidy(cell) if isinstance(cell, str) else cell_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _is_comment(cells[0]):
            rows.append((number, cells))
    return _with_colons_split(rows)


def without_titles(rows: Rows) -> Rows:
    """From the first row that has two cells."""
    start = next((index for index, (_, cells) in enumerate(rows) if sum(map(bool, cells)) > 1), len(rows))
    return rows[start:] if start else rows


def likeliest_sheet(
    sheets: list[Sheet], score: Callable[[Rows], float], progress: Progress
) -> tuple[str, Rows, list[Message]]:
    """The visible sheet that scores highest, with notes on those that were passed over."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    hidden = tuple(shortened(sheet.name) for sheet in sheets if sheet not in visible)
    notes = [Message("import.hidden_sheets", names=hidden)] if hidden else []
    loaded, failures = dict[str, Rows](), list[InputError]()
    for index, sheet in enumerate(visible):
        try:
            loaded[sheet.name] = table_rows(sheet, stage(progress, index / len(visible), (index + 1) / len(visible)))
        except InputError as error:
            failures.append(error)
            notes.append(Message("import.bad_sheet", name=shortened(sheet.name), cause=error.message))
    if failures and not any(map(without_titles, loaded.values())):
        raise failures[0]
    name = max(loaded, key=lambda each: score(loaded[each])) if len(loaded) > 1 else next(iter(loaded))
    return name, loaded[name], notes


def _is_comment(first: str) -> bool:
    return first.startswith(("#", "%")) and not first[1:].isdigit() and not is_error_cell(first)


def _with_colons_split(rows: Rows) -> Rows:
    """`Ana: Luis, Eva` is a person and her partners."""
    sample = rows[:SAMPLE]
    if sum(bool(_PERSON_AND_COLON.fullmatch(cells[0])) for _, cells in sample) <= 0.7 * len(sample):
        return rows
    return [
        (
            number,
            [*filter(None, found.groups()), *cells[1:]] if (found := _PERSON_AND_COLON.fullmatch(cells[0])) else cells,
        )
        for number, cells in rows
    ]
