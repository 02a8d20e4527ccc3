"""A chart with its title and its menu; and a grid of them."""

import math
from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QDialog, QFrame, QGridLayout, QLayout, QMenu, QScrollArea, QSizePolicy, QWidget

from core.i18n import tr
from gui.plots import export
from gui.plots.canvas import Canvas
from gui.plots.chart import Chart
from gui.plots.legend import COLUMNS, Legend
from gui.widgets import dialogs
from gui.widgets.basics import add_action, button, column, icon_button, label, panel, row
from gui.widgets.live_label import LiveLabel
from gui.widgets.table import TableView

# A row of charts has room for a legend of this many lines, and grows for a longer one.
LEGEND_LINES = 2


class ChartView(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.canvas = Canvas()
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._title, self._subtitle = label(role="heading", wrap=True), LiveLabel()
        self._subtitle.hide()
        self._legend = Legend()
        self._menu = QMenu(self)
        add_action(self._menu, tr("figure.table"), self._show_table)
        add_action(self._menu, tr("figure.copy"), self._copy)
        add_action(self._menu, tr("figure.save"), self._save)
        self._more = icon_button("more", tr("figure.menu"), self._open_menu)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda: self._menu.popup(QCursor.pos()))
        self.setLayout(
            column(
                row((self._title, 1), self._more), self._subtitle, (self.canvas, 1), self._legend, margin=5, spacing=0
            )
        )

    def draw(self, chart: Chart) -> None:
        self._title.setText(chart.title)
        self._subtitle.setText(chart.subtitle)
        self._subtitle.setVisible(bool(chart.subtitle))
        self.canvas.setAccessibleName(chart.title)
        self._legend.set_lines(chart.named_lines if chart.own_legend else [])
        self.canvas.draw(chart)

    def _charts(self) -> list[Chart]:
        return [self.canvas.chart] if self.canvas.chart else []

    def _open_menu(self) -> None:
        self._menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))

    def _copy(self) -> None:
        if charts := self._charts():
            export.copy_figure(charts)

    def _save(self) -> None:
        export.ask_to_save_figure(self, self._charts(), self._title.text())

    def _show_table(self) -> None:
        if not (chart := self.canvas.chart):
            return
        dialog, view = QDialog(self), TableView(chart.title, header_lines=2)
        view.set_table(chart.table())
        dialog.setWindowTitle(chart.title)
        buttons = row(None, button(tr("table.copy"), view.copy), button(tr("close"), dialog.accept))
        heading = " · ".join(text for text in (chart.title, chart.y.label) if text)
        dialog.setLayout(column(label(heading, "heading", wrap=True), view, buttons, margin=10))
        dialog.resize(760, 520)
        dialogs.run(dialog)


class ChartGrid(QScrollArea):
    """Draws `at_once` charts immediately and the rest one by one, so that many never freeze the window."""

    def __init__(self, columns: int, row_height: int, at_once: int = 0) -> None:
        super().__init__(widgetResizable=True)
        self.charts: Sequence[Chart] = ()
        self.views: list[ChartView] = []
        self._columns, self._least_height, self._at_once = columns, row_height, at_once
        self.row_height = row_height
        self._drawn = 0
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        # A layout leaves no gap beside an empty row or column, so a view goes into a cell that is there already.
        self._cells: list[QWidget] = []
        content = QWidget()
        content.setLayout(self._grid)
        self.setWidget(content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._timer = QTimer(self, interval=15, singleShot=True)
        self._timer.timeout.connect(self._draw_next)

    @property
    def is_drawn(self) -> bool:
        return self._drawn >= len(self.charts)

    def set_charts(self, charts: Sequence[Chart]) -> None:
        entries = max((len(chart.named_lines) for chart in charts if chart.own_legend), default=0)
        more_lines = max(math.ceil(entries / COLUMNS) - LEGEND_LINES, 0)
        height = self._least_height + more_lines * round(1.5 * self.fontMetrics().height())
        if (len(charts), height) != (len(self.charts), self.row_height):
            self.row_height = height
            self._make_room(len(charts))
        self.charts, self._drawn = charts, 0
        self.setMinimumWidth(self._least_width())
        for _ in range(self._at_once):
            self._draw_next()
        self._timer.start()

    def _least_width(self) -> int:
        """Names down an axis must leave room for their bars, whatever stands beside the grid."""
        advance = self.fontMetrics().horizontalAdvance
        names = [advance(name) for chart in self.charts if not chart.y.grid for _, name in chart.y.ticks]
        return min(max(names) + advance("0" * 22), advance("0" * 52)) if names else 0

    def _make_room(self, count: int) -> None:
        """All cells get their final size now; otherwise each new chart would have the others redrawn."""
        for view in self.views[count:]:
            view.hide()
        for index in range(len(self._cells), count):
            self._cells.append(panel(column()))
            self._cells[index].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            self._grid.addWidget(self._cells[index], *divmod(index, self._columns))
        for index, cell in enumerate(self._cells):
            cell.setVisible(index < count)
        for place in range(self._columns):
            self._grid.setColumnStretch(place, int(place < count))
        rows = math.ceil(count / self._columns)
        for line in range(max(rows, self._grid.rowCount())):
            self._grid.setRowStretch(line, int(line < rows))
            self._grid.setRowMinimumHeight(line, self.row_height if line < rows else 0)
        if count == len(self.charts) + 1 and self.charts:
            QTimer.singleShot(100, self, self._scroll_to_end)

    def _scroll_to_end(self) -> None:
        self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())

    def _draw_next(self) -> None:
        """Making a view, placing it and drawing on it are a turn's work each."""
        if self.is_drawn:
            return
        is_urgent = self._drawn < self._at_once
        if is_new := self._drawn == len(self.views):
            self.views.append(ChartView())
            # It has no parent until its next turn, which may never come.
            self.destroyed.connect(self.views[-1].deleteLater)
        view = self.views[self._drawn]
        if is_unplaced := view.parent() is None and (is_urgent or not is_new):
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            cast(QLayout, self._cells[self._drawn].layout()).addWidget(view)
            view.show()
        if is_urgent or not (is_new or is_unplaced):
            view.draw(self.charts[self._drawn])
            view.show()
            self._drawn += 1
        self._timer.start()
