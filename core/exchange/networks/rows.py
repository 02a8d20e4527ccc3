"""A sheet as rows of text, and the sheet of a workbook that holds the network."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from core.errors import InputError, shortened
from core.exchange.networks.contacts import is_error_cell
from core.exchange.sheets import Cell, Progress, Sheet, cell_text, folded, tidy
from core.i18n import Message

Item = TypeVar("Item")
# Each with its number, and without empty cells at its end.
Rows = list[tuple[int, list[str]]]
SAMPLE = 2000
_PERSON_AND_COLON = re.compile(r"([^:]+?) ?:(?: (.*))?")
_PERSON_AND_COMMA = re.compile(r"([^,]+),([^, ][^,]*)?")
_TOTALS = ("total", "totals", "sum", "suma", "soma", "grand total", "total general", "total geral")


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
    return ":" in text or text.count(" ") > 3 or is_total(text)


def is_total(text: str) -> bool:
    return folded(text) in _TOTALS


def table_rows(sheet: Sheet, progress: Progress) -> Rows:
    """Without comments and empty rows."""
    grid, rows = sheet.load(stage(progress, 0, 0.5)), Rows()
    for number, row in zip(grid.numbers, watched(grid.rows, stage(progress, 0.5, 1)), strict=True):
        cells = list(map(_text, row))
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _is_comment(cells[0]):
            rows.append((number, cells))
    return _with_person_split_off(rows)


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


def _text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return cell_text(cell)
    if cell.isascii() and cell.isalnum():
        return cell
    text = tidy(cell)
    # pandas writes person 12 as 12.0 in a column that has gaps.
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def _with_person_split_off(rows: Rows) -> Rows:
    """In `Ana: Luis, Eva` and `Ana,Luis;Eva` the first cell holds a person and her first partner."""
    sample = [cells for _, cells in rows[:SAMPLE]]
    later = [cell for cells in sample for cell in cells[1:]]
    widths, before_commas = set(map(len, sample)), {cells[0].partition(",")[0] for cells in sample}
    is_list = len(widths) > 2 or (len(widths) > 1 and not before_commas.isdisjoint(later))
    has_own_comma = is_list and sum("," in cell for cell in later) <= len(later) / 20
    for pattern in (_PERSON_AND_COLON, _PERSON_AND_COMMA) if has_own_comma else (_PERSON_AND_COLON,):
        if sum(bool(pattern.fullmatch(cells[0])) for cells in sample) > 0.7 * len(sample):
            return [(number, _split(cells, pattern)) for number, cells in rows]
    return rows


def _split(cells: list[str], pattern: re.Pattern[str]) -> list[str]:
    found = pattern.fullmatch(cells[0])
    return [cell.strip('"') for cell in (*filter(None, found.groups()), *cells[1:])] if found else cells
