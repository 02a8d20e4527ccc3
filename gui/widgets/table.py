"""A read-only table that copies cleanly into a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QBrush, QColor, QGuiApplication, QIcon, QKeySequence, QPalette, QResizeEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from core.i18n import tr
from core.numbers import THIN_SPACE
from core.reports.text import as_spreadsheet_text
from gui.desktop import style
from gui.widgets.basics import tooltip
from gui.widgets.column_widths import Column, Widths, share
from gui.widgets.long_text import ZERO_WIDTH_SPACE, balanced_lines, breakable

# Longer tables are measured on their first rows, and never wrap.
MEASURED_ROWS = 200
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
    """The first `text_columns` align left. Texts wrap before the table scrolls sideways."""

    def __init__(self, name: str, text_columns: int = 1, header_lines: int = 1, most_rows: int = 0) -> None:
        """With `most_rows` it is exactly as tall as its rows, and scrolls past that many."""
        super().__init__()
        self.table = Table([], [])
        self._text_columns = text_columns
        self._header_lines, self._most_rows = header_lines, most_rows
        self._columns: list[Column] = []
        self._widths = Widths([])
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
        header.setMinimumSectionSize(2 * line)
        copy = QAction(tr("table.copy"), self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def set_table(self, table: Table) -> None:
        """Only what differs is touched, since this is called for every move of a slider."""
        old, outline, self.table = self.table, self._outline(), table
        if (old.headers, len(old.rows)) != (table.headers, len(table.rows)):
            old, outline = Table([], []), [-1]
            # Qt resizes the view while its shape changes, when the old measures no longer match the table.
            self._columns, self._widths = [], Widths([])
            self.setColumnCount(len(table.headers))
            self.setRowCount(len(table.rows))
            for position, heading in enumerate(table.headers):
                self.setHorizontalHeaderItem(position, self._filled(QTableWidgetItem(), position, heading))
        for line, cells in enumerate(table.rows):
            for position, cell in enumerate(cells):
                if not old.rows:
                    self.setItem(line, position, self._filled(QTableWidgetItem(), position, cell))
                elif cell != old.rows[line][position] and (item := self.item(line, position)):
                    self._filled(item, position, cell)
        if self._outline() != outline:
            self._measure()

    def _filled(self, item: QTableWidgetItem, position: int, content: str | Cell) -> QTableWidgetItem:
        cell = _cell(content)
        item.setText(self._breakable(position, cell.text))
        item.setToolTip(tooltip(cell.text, cell.hint))
        item.setData(Qt.ItemDataRole.DecorationRole, cell.icon)
        item.setData(Qt.ItemDataRole.BackgroundRole, cell.background and QBrush(cell.background))
        item.setTextAlignment(_LEFT if position < self._text_columns else _RIGHT)
        return item

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _outline(self) -> list[object]:
        """What the widths and heights depend on: the texts, and the length of the longest number in each column."""
        columns = [[_cell(item).text for item in items] for items in zip(*self.table.rows[:MEASURED_ROWS], strict=True)]
        return [*columns[: self._text_columns], *(max(map(len, texts)) for texts in columns[self._text_columns :])]

    def _measure(self) -> None:
        self._columns = [self._measured(position) for position in range(len(self.table.headers))]
        self._widths = Widths([])
        self.updateGeometry()
        self._share_width()

    def sizeHint(self) -> QSize:
        width = sum(max(each.heading, each.cells) for each in self._columns)
        return QSize(width + 2 * self.frameWidth() + 4, super().sizeHint().height())

    def _breakable(self, position: int, text: str) -> str:
        """A number wraps only before its interval."""
        if position < self._text_columns:
            return breakable(text)
        return re.sub(r"\(\S*\d.*\)$", lambda found: found[0].replace(" ", "\xa0"), text)

    def _heading_lines(self, position: int, folded: bool) -> list[str]:
        text = _cell(self.table.headers[position]).text
        return balanced_lines(text, self._header_lines + folded) if len(text) > 12 or folded else [text]

    def _measured(self, position: int) -> Column:
        metrics = self.fontMetrics()

        def width(texts: Iterable[str], icon: object) -> int:
            return max(map(metrics.horizontalAdvance, texts), default=0) + 12 + 26 * bool(icon)

        heading, cells = _cell(self.table.headers[position]), self.table.rows[:MEASURED_ROWS]
        texts = {self._breakable(position, _cell(line[position]).text) for line in cells}
        icon = any(_cell(line[position]).icon for line in cells)
        whole = width(texts, icon)
        if len(self.table.rows) > MEASURED_ROWS:
            whole = wrapped = min(whole, 28 * metrics.height())
        else:
            longest_word = width((word for text in texts for word in re.split(f"[ {ZERO_WIDTH_SPACE}]", text)), icon)
            wrapped = max(longest_word, min(whole, 7 * metrics.height()) * (position < self._text_columns))
        plain, folded = (width(self._heading_lines(position, each), heading.icon) for each in (False, True))
        return Column(plain, folded, whole, wrapped)

    def _share_width(self) -> None:
        if (shared := share(self._columns, self.viewport().width())) != self._widths:
            self._widths = shared
            self._lay_out(shared)
        if self._most_rows:
            self._fit_height()

    def _lay_out(self, shared: Widths) -> None:
        header, lines = self.horizontalHeader(), 1
        for position, width in enumerate(shared.widths):
            header.resizeSection(position, width)
            heading = self._heading_lines(position, self._columns[position].heading > width)
            lines = max(lines, len(heading))
            if item := self.horizontalHeaderItem(position):
                item.setText("\n".join(heading))
        header.setFixedHeight(lines * self.fontMetrics().height() + 8)
        if shared.wraps_cells or self.wordWrap():
            self.setWordWrap(shared.wraps_cells)
            for line in range(self.rowCount()):
                needed = self.sizeHintForRow(line) + 2 if shared.wraps_cells else 0
                self.setRowHeight(line, max(needed, self.verticalHeader().defaultSectionSize()))
        self.updateGeometries()

    def _fit_height(self) -> None:
        rows = sum(map(self.rowHeight, range(min(self._most_rows, self.rowCount()))))
        bar = self.horizontalScrollBar().sizeHint().height() * (sum(self._widths.widths) > self.viewport().width())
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
