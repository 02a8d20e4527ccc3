"""A page on the screen, set as the PDF sets it."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.desktop import style
from gui.exports.paper import HEIGHT, WIDTH, Pages
from gui.exports.pdf import Typeset

# Paper's own margins would waste a low screen.
EDGE = 24
LARGEST_SCALE = 1.25


class PagePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._typeset: Typeset | None = None
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def set_page(self, pages: Pages) -> None:
        self._typeset = Typeset(pages)
        self.setAccessibleDescription(self.text())
        self.update()

    def text(self) -> str:
        return self._typeset.document.toPlainText() if self._typeset else ""

    def heightForWidth(self, width: int) -> int:
        return round(self._scale(width) * (HEIGHT + 2 * EDGE))

    def sizeHint(self) -> QSize:
        return QSize(WIDTH + 2 * EDGE, HEIGHT + 2 * EDGE)

    @staticmethod
    def _scale(width: int) -> float:
        return min(width / (WIDTH + 2 * EDGE), LARGEST_SCALE)

    def paintEvent(self, _event: QPaintEvent) -> None:
        scale, sheet = self._scale(self.width()), self.sizeHint()
        with QPainter(self) as painter:
            painter.translate((self.width() - scale * sheet.width()) // 2, 0)
            painter.scale(scale, scale)
            painter.fillRect(0, 0, sheet.width(), sheet.height(), QColor(style.PAPER))
            if self._typeset:
                painter.translate(EDGE, EDGE)
                self._typeset.paint(painter, 0)
