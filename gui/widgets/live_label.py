"""Text that changes many times a second."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.desktop import fonts
from gui.widgets.long_text import breakable

_FLAGS = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value


class LiveLabel(QWidget):
    """A QLabel has the whole window laid out and repainted for each new text; this only if it needs another line."""

    def __init__(self, lines: int = 1, points: int = 0) -> None:
        super().__init__()
        self._text, self._lines = "", lines
        if points:
            font = self.font()
            font.setPointSize(points)
            font.setWeight(fonts.STRONG)
            self.setFont(font)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._fit()

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), _FLAGS, breakable(self._text))

    def _fit(self) -> None:
        metrics = self.fontMetrics()
        room = QRect(0, 0, self.width(), 0)
        needed = metrics.boundingRect(room, _FLAGS, breakable(self._text)).height() if self.isVisible() else 0
        height = max(needed, self._lines * metrics.lineSpacing())
        if height != self.maximumHeight():
            self.setFixedHeight(height)
