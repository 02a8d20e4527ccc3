"""Rows of cells from a text table or a workbook, however it was saved."""

from pathlib import Path

from core import files
from core.decoding import decode
from core.exchange.sheets.cells import Cell, Grid, Percent, Progress, Sheet, cell_text, folded, tidy, unwatched
from core.exchange.sheets.text import text_sheet
from core.exchange.sheets.workbook import is_workbook, workbook_sheets

__all__ = [
    "Cell",
    "Grid",
    "Percent",
    "Progress",
    "Sheet",
    "cell_text",
    "folded",
    "read_sheets",
    "sheets_of",
    "text_sheet",
    "tidy",
    "unwatched",
]


def read_sheets(path: Path) -> list[Sheet]:
    return sheets_of(files.read_bytes(path))


def sheets_of(content: bytes) -> list[Sheet]:
    """At least one. None is parsed before it is loaded, so any of them may prove empty or unreadable."""
    return workbook_sheets(content) if is_workbook(content) else [text_sheet(decode(content))]
