"""People and partnerships on screen. It says what was clicked or dragged, and edits nothing itself."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from core.declaration.expression import Array
from core.i18n import tr
from core.network.drawing import Drawing
from core.network.graph import State, States
from gui.desktop import style
from gui.network.symbols import COLORS, paint_person
from gui.widgets.basics import tooltip

MOST_NAMED = 40
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class NetworkCanvas(QWidget):
    """People are given by their place in the drawing."""

    person_clicked = Signal(int)
    space_clicked = Signal(float, float)
    rearranged = Signal(object)

    def __init__(self, name_of: Callable[[int], str], describe: Callable[[int], str]) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.states: States = np.zeros(0, dtype=np.int8)
        self.can_rearrange = False
        self._name_of, self._describe = name_of, describe
        self._ringed: list[int] = []
        self._zoom, self._centre = 1.0, np.zeros(2)
        self._links: tuple[object, QPixmap] | None = None
        self._pressed: tuple[QPointF, int | None] | None = None
        self._dragged = False
        self._focus = 0
        self.setAccessibleName(tr("network.drawing"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(280, 200)

    def show_drawing(self, drawing: Drawing | None, states: States, ringed: list[int]) -> None:
        if not (drawing and self.drawing and np.array_equal(drawing.people, self.drawing.people)):
            # An undo with the button down: the person under it may be gone.
            self._pressed = None
        if not (self._dragged and self._pressed):
            self.drawing = drawing
        self.states, self._ringed = states, ringed
        self.update()

    def fit(self) -> None:
        self._zoom, self._centre = 1.0, np.zeros(2)
        if self.drawing and len(self.drawing.people):
            self._zoom = 1 / max(1.0, float(np.abs(self.drawing.positions).max()))
        self.update()

    def point_of(self, place: int) -> QPointF:
        return QPointF(*self._points()[place])

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.PAPER))
            if not self.drawing or len(self.states) != len(self.drawing.people):
                return
            points, radius = [QPointF(x, y) for x, y in self._points().tolist()], self._radius()
            painter.drawPixmap(0, 0, self._links_picture(self.drawing, points))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(style.PAPER), 1) if radius > 4 else QPen(Qt.PenStyle.NoPen))
            for state in State:
                painter.setBrush(QColor(COLORS[state]))
                for place in np.flatnonzero(self.states == state).tolist():
                    paint_person(painter, state, points[place], radius)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor("#009e73"), 2))
            for place in self._ringed:
                painter.drawEllipse(points[place], 1.5 * radius + 2, 1.5 * radius + 2)
            painter.setPen(QPen(QColor(style.MUTED), 1, Qt.PenStyle.DotLine))
            if self.hasFocus() and self._focus < len(points):
                painter.drawEllipse(points[self._focus], 1.5 * radius + 5, 1.5 * radius + 5)
            for place, point in enumerate(points if len(points) <= MOST_NAMED else ()):
                painter.drawText(point + QPointF(radius, -radius - 2), self._name_of(place)[:14])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = (event.position(), self._person_at(event.position())), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._pressed:
            place = self._person_at(event.position())
            QToolTip.showText(
                event.globalPosition().toPoint(), "" if place is None else tooltip(self._describe(place)), self
            )
            return
        last, place = self._pressed
        if not self._dragged and (event.position() - last).manhattanLength() < 5:
            return
        self._pressed, self._dragged = (event.position(), place), True
        shift = self._position_of(event.position()) - self._position_of(last)
        if place is not None and self.can_rearrange and self.drawing:
            positions = self.drawing.positions.copy()
            positions[place] += shift
            self.drawing = replace(self.drawing, positions=positions)
        else:
            self._centre = self._centre - shift
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._pressed or not self.drawing:
            return
        (_, place), self._pressed = self._pressed, None
        if self._dragged:
            if place is not None and self.can_rearrange:
                self.rearranged.emit(self.drawing.positions.round(4))
        elif place is None:
            self.space_clicked.emit(*self._position_of(event.position()).round(4))
        else:
            self._focus = place
            self.person_clicked.emit(place)

    def wheelEvent(self, event: QWheelEvent) -> None:
        before = self._position_of(event.position())
        self._zoom = min(max(self._zoom * 1.0015 ** event.angleDelta().y(), 0.1), 60)
        self._centre = self._centre + before - self._position_of(event.position())
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        count, key = len(self.states), Qt.Key(event.key())
        if key in _STEPS and count:
            self._focus = (self._focus + _STEPS[key]) % count
            self.setAccessibleDescription(self._describe(self._focus))
            self.update()
        elif key in (Qt.Key.Key_Space, Qt.Key.Key_Return) and self._focus < count:
            self.person_clicked.emit(self._focus)
        elif key == Qt.Key.Key_Insert:
            # Along a spiral, so that people added by keyboard do not pile up.
            self.space_clicked.emit(
                *(0.15 * np.sqrt(count) * np.array([np.cos(2.4 * count), np.sin(2.4 * count)])).round(4)
            )
        else:
            super().keyPressEvent(event)

    def _size(self) -> Array:
        return np.array([self.width(), self.height()], dtype=np.float64)

    def _scale(self) -> Array:
        return self._zoom * (self._size() / 2 - 24)

    def _points(self) -> Array:
        positions = self.drawing.positions if self.drawing else np.empty((0, 2))
        return (positions - self._centre) * self._scale() + self._size() / 2

    def _position_of(self, point: QPointF) -> Array:
        position: Array = (np.array([point.x(), point.y()]) - self._size() / 2) / self._scale() + self._centre
        return position

    def _radius(self) -> float:
        return float(np.clip(self._scale().min() / 4 / np.sqrt(max(len(self.states), 1)), 2.2, 10))

    def _person_at(self, point: QPointF) -> int | None:
        distances = np.hypot(*(self._points() - [point.x(), point.y()]).T)
        return int(distances.argmin()) if len(distances) and distances.min() <= self._radius() + 4 else None

    def _links_picture(self, drawing: Drawing, points: list[QPointF]) -> QPixmap:
        """The partnerships do not change from step to step, so they are painted once."""
        view = (drawing, self.size(), self._zoom, tuple(self._centre))
        if not self._links or self._links[0] != view:
            picture = QPixmap(self.size() * self.devicePixelRatioF())
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(drawing.edges) < 3000)
                painter.setPen(QPen(QColor("#b8c1ca"), 0))
                painter.drawLines([QLineF(points[one], points[other]) for one, other in drawing.edges.tolist()])
            self._links = (view, picture)
        return self._links[1]
