"""How a person's state is drawn: by colour and by shape."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF

from core.network.graph import State

COLORS = {State.SUSCEPTIBLE: "#2b83d6", State.INFECTIOUS: "#d7301f", State.NON_INFECTIOUS: "#111111"}


def paint_person(painter: QPainter, state: int, at: QPointF, radius: float) -> None:
    if state == State.SUSCEPTIBLE:
        painter.drawEllipse(at, radius, radius)
    elif state == State.INFECTIOUS:
        corners = ((0, -1.35), (1.25, 0.9), (-1.25, 0.9))
        painter.drawPolygon(QPolygonF([at + QPointF(x, y) * radius for x, y in corners]))
    else:
        painter.drawRect(QRectF(at.x() - 0.9 * radius, at.y() - 0.9 * radius, 1.8 * radius, 1.8 * radius))


@cache
def state_icon(state: State) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(COLORS[state]))
        paint_person(painter, state, QPointF(24, 26), 16)
    return QIcon(pixmap)
