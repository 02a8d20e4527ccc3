"""What the workbooks that people fill in and send back have in common."""

import io
import re
from collections.abc import Iterator
from typing import Any

from core.errors import InputError, shortened
from core.exchange.sheets import Cell, Progress, Sheet, cell_text
from core.exchange.tables.figures import Figure, read_figure
from core.i18n import Message

ERROR_CELL = re.compile(r"#[¡¿]?[A-ZÀ-Ú/_0]{3,}[!?]|#N/[AD]|Err:[0-9]+")
Rows = list[tuple[int, list[Cell]]]


def new_workbook(content: io.BytesIO) -> Any:
    """In it names stay text, whatever they look like."""
    import xlsxwriter

    return xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})


def readable_sheets(sheets: list[Sheet], progress: Progress) -> Iterator[tuple[Sheet, Rows]]:
    """The visible ones first. Whoever goes through them all is then told of one that could not be read."""
    unreadable = None
    for sheet in sorted(sheets, key=lambda each: each.is_hidden):
        # A hidden copy must not stand in for the sheet that the user sees.
        if sheet.is_hidden and unreadable:
            break
        try:
            rows = list(sheet.rows(progress))
        except InputError as error:
            unreadable = unreadable or error
            continue
        yield sheet, rows
    if unreadable:
        raise unreadable


def cell_name(sheet: Sheet, number: int, place: int) -> str:
    cell = Message("table.cell", row=number, column=place + 1)
    return str(Message("table.sheet_cell", sheet=sheet.name, cell=cell) if sheet.name else cell)


def check_calculated(cell: Cell, where: str) -> None:
    if isinstance(cell, str) and (cell.startswith("=") or ERROR_CELL.fullmatch(cell)):
        problem = "workbook.uncalculated" if cell.startswith("=") else "workbook.error_cell"
        raise InputError(Message(problem, text=shortened(cell)), where)


def number_in(cell: Cell, where: str, decimal_mark: str | None = None) -> tuple[float, Figure]:
    """A percentage is given as a share; the figure tells how it was written."""
    try:
        figure = read_figure(cell, decimal_mark)
    except ValueError:
        figure = None
    if figure is None or figure.value is None:
        raise InputError(Message("workbook.not_number", text=shortened(cell_text(cell))), where)
    return share_of(figure.value) if figure.is_percent else figure.value, figure


def share_of(percent: float) -> float:
    # Rounded, since 1.1 / 100 is not quite 0.011.
    return float(f"{percent / 100:.15g}")
