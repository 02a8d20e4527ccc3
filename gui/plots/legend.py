"""The names of a chart's lines, beneath it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from gui.desktop import style
from gui.plots.chart import Line
from gui.widgets.basics import clear, label

COLUMNS = 2


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(6, 0, 0, 0)
        self._grid.setVerticalSpacing(0)
        self._shown: object = None

    def set_lines(self, lines: Sequence[Line]) -> None:
        entries = [(line.name, line.color, line.dash) for line in lines]
        if entries == self._shown:
            return
        self._shown = entries
        clear(self._grid)
        for index, (name, color, dash) in enumerate(entries):
            line, place = divmod(index, COLUMNS)
            swatch = label()
            swatch.setPixmap(style.line_icon(color, dash).pixmap(16))
            self._grid.addWidget(swatch, line, 2 * place)
            self._grid.addWidget(label(name, wrap=True), line, 2 * place + 1)
            self._grid.setColumnStretch(2 * place + 1, 1)
        self.setVisible(bool(entries))
