"""A read-only table that copies cleanly into a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QBrush, QColor, QGuiApplication, QIcon, QKeySequence, QPalette, QResizeEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from core.i18n import tr
from core.numbers import THIN_SPACE
from core.reports.text import as_spreadsheet_text
from gui import style
from gui.widgets.basics import tooltip

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class Cell:
    text: str
    icon: QIcon | None = None
    background: QColor | None = None
    hint: str = ""


@dataclass(frozen=True)
class Table:
    headers: Sequence[str | Cell]
    rows: Sequence[Sequence[str | Cell]]

    def as_text(self) -> str:
        text = io.StringIO()
        lines = [[_for_spreadsheet(_cell(item).text) for item in line] for line in (self.headers, *self.rows)]
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(lines)
        return text.getvalue()


def _cell(item: str | Cell) -> Cell:
    return item if isinstance(item, Cell) else Cell(item)


def _for_spreadsheet(text: str) -> str:
    if re.fullmatch(rf"-?[0-9][0-9.,{THIN_SPACE}]*(e[+-][0-9]+)?%?", text):
        return text.replace(THIN_SPACE, "")
    return as_spreadsheet_text(text)


class TableView(QTableWidget):
    """The first `text_columns` align left. Each column takes the width it needs and a share of the rest."""

    def __init__(self, name: str, text_columns: int = 1, header_lines: int = 1, most_rows: int = 0) -> None:
        """With `most_rows` it is exactly as tall as its rows, and scrolls past that many."""
        super().__init__()
        self.table = Table([], [])
        self._text_columns = text_columns
        self._header_lines, self._most_rows = header_lines, most_rows
        self._needed: list[int] = []
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setPalette(with_soft_selection(self.palette()))
        line = self.fontMetrics().height()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(line)
        self.verticalHeader().setDefaultSectionSize(line + 5)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setFixedHeight(header_lines * line + 8)
        header.setMinimumSectionSize(2 * line)
        copy = QAction(tr("table.copy"), self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def set_table(self, table: Table) -> None:
        """Only what differs is touched, since this is called for every move of a slider."""
        old, longest, self.table = self.table, self._longest(), table
        if (old.headers, len(old.rows)) != (table.headers, len(table.rows)):
            old, longest = Table([], []), [-1]
            self.setColumnCount(len(table.headers))
            self.setRowCount(len(table.rows))
            for position, heading in enumerate(table.headers):
                header = self._filled(QTableWidgetItem(), position, heading)
                header.setText("\n".join(self._heading_lines(header.text())))
                self.setHorizontalHeaderItem(position, header)
        for line, cells in enumerate(table.rows):
            for position, cell in enumerate(cells):
                if not old.rows:
                    self.setItem(line, position, self._filled(QTableWidgetItem(), position, cell))
                elif cell != old.rows[line][position] and (item := self.item(line, position)):
                    self._filled(item, position, cell)
        if self._longest() != longest:
            self._measure()

    def _filled(self, item: QTableWidgetItem, position: int, content: str | Cell) -> QTableWidgetItem:
        cell = _cell(content)
        item.setText(cell.text)
        item.setToolTip(tooltip(cell.text, cell.hint))
        item.setData(Qt.ItemDataRole.DecorationRole, cell.icon)
        item.setData(Qt.ItemDataRole.BackgroundRole, cell.background and QBrush(cell.background))
        item.setTextAlignment(_LEFT if position < self._text_columns else _RIGHT)
        return item

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _longest(self) -> list[int]:
        return [max(len(_cell(item).text) for item in items) for items in zip(*self.table.rows[:100], strict=True)]

    def _measure(self) -> None:
        self._needed = [self._needed_width(position) for position in range(len(self.table.headers))]
        self.updateGeometry()
        self._share_width()

    def sizeHint(self) -> QSize:
        return QSize(sum(self._needed) + 2 * self.frameWidth() + 4, super().sizeHint().height())

    def _heading_lines(self, text: str) -> list[str]:
        words = text.split(" ")
        breaks = range(len(words)) if self._header_lines > 1 and len(text) > 12 else [0]
        options = [[line for line in (" ".join(words[:at]), " ".join(words[at:])) if line] or [""] for at in breaks]
        return min(options, key=lambda lines: max(map(len, lines)))

    def _needed_width(self, position: int) -> int:
        advance, heading = self.fontMetrics().horizontalAdvance, _cell(self.table.headers[position])
        wrapped = max(map(advance, self._heading_lines(heading.text)))
        cells = [_cell(line[position]) for line in self.table.rows[:100]]
        widths = [wrapped + 26 * bool(heading.icon), *(advance(cell.text) + 26 * bool(cell.icon) for cell in cells)]
        return min(max(widths) + 12, 28 * self.fontMetrics().height())

    def _share_width(self) -> None:
        spare = max(0, self.viewport().width() - sum(self._needed))
        for position, needed in enumerate(self._needed):
            self.horizontalHeader().resizeSection(position, needed + spare // len(self._needed))

        if self._most_rows:
            self._fit_height()

    def _fit_height(self) -> None:
        rows = min(self._most_rows, len(self.table.rows)) * self.verticalHeader().defaultSectionSize()
        bar = self.horizontalScrollBar().sizeHint().height() if sum(self._needed) > self.viewport().width() else 0
        height = rows + bar + self.horizontalHeader().height() + 2 * self.frameWidth()
        if height != self.maximumHeight():
            self.setFixedHeight(height)

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(self.table.as_text())


def with_soft_selection(palette: QPalette) -> QPalette:
    """A pale highlight, on which the strategies' colours can still be told apart."""
    palette.setColor(QPalette.ColorRole.Highlight, QColor(style.SELECTION))
    palette.setColor(QPalette.ColorRole.HighlightedText, QColor(style.INK))
    return palette
