"""Excel's binary workbooks, .xls and .xlsb."""

import io
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from core.exchange.sheets.cells import Cell, Grid, Progress, Sheet
from core.exchange.sheets.values import plain_rows

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_BATCH_ROWS = 2000


def binary_sheets(content: bytes) -> list[Sheet]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum, load_workbook

    book = load_workbook(io.BytesIO(content))
    return [
        Sheet(each.name, partial(_grid, book, each.name), is_hidden=each.visible != SheetVisibleEnum.Visible)
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    ]


def _grid(book: "CalamineWorkbook", name: str, progress: Progress) -> Grid:
    progress(0)
    sheet = book.get_sheet_by_name(name)
    found = iter(sheet.to_python(skip_empty_area=False))
    rows: list[Sequence[Cell]] = []
    while batch := list(islice(found, _BATCH_ROWS)):
        progress(len(rows) / (sheet.total_height + 1))
        rows += plain_rows(batch)
    merged = [(top + 1, bottom + 1, left, right) for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()]
    return Grid(rows, range(1, len(rows) + 1), merged)
