"""Names beside a chart's points: within the plot, and clear of the points and of each other."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from core.declaration.expression import Array
from gui.desktop import style
from gui.plots.chart import Chart, Label
from gui.widgets.long_text import abridged, balanced_lines

# In pixels: the room that a point takes around its centre, and the step between the places that are tried.
POINT_RADIUS = 8
STEP = 3
# A label further than this from its point is tied to it by a line.
ADJACENT = POINT_RADIUS + STEP + 1
# The labels share this many tries among their nearest free places, which bounds the time that a crowd takes.
CANDIDATES = 6000
# Names are abridged to each of these lengths in turn, until all have a place.
LENGTHS = (60, 40, 26, 14)
WIDEST_SHARE = 0.5


class Placed(NamedTuple):
    text: str
    area: QRectF
    point: QPointF
    color: str

    @property
    def leader(self) -> QLineF:
        x, y = _nearest(np.array(self.area.getCoords()), np.array(self.point.toTuple()))
        return QLineF(self.point, QPointF(x, y))


def place_labels(chart: Chart, plot: QRectF, font: QFont) -> list[Placed]:
    """A label for which even an abridged name finds no room is left out."""
    labels = [each for each in chart.labels if np.isfinite([each.x, each.y]).all()]
    points = np.array([_position(chart, each, plot) for each in labels])
    attempts: list[list[Placed]] = []
    for length in LENGTHS:
        shorten, metrics = _shortener(length, plot, font), QFontMetricsF(font)
        # Those placed first can shut the others in, so both orders are tried.
        attempts += [_place_all(labels[::step], points[::step], plot, shorten, metrics)[::step] for step in (1, -1)]
        if max(map(len, attempts)) == len(labels):
            break
    return max(attempts, key=lambda placed: (len(placed), -sum(each.leader.length() ** 2 for each in placed)))


def paint_labels(painter: QPainter, placed: Sequence[Placed], font: QFont) -> None:
    painter.setFont(font)
    for each in placed:
        if (leader := each.leader).length() > ADJACENT:
            painter.setPen(QPen(QColor(each.color), 1))
            painter.drawLine(leader.pointAt(POINT_RADIUS / 2 / leader.length()), leader.p2())
    painter.setPen(QColor(style.INK))
    for each in placed:
        painter.fillRect(each.area, style.translucent(style.PAPER, 0.75))
        painter.drawText(each.area, Qt.AlignmentFlag.AlignCenter, each.text)


def _position(chart: Chart, label: Label, plot: QRectF) -> tuple[float, float]:
    across = (label.x - chart.x.low) / (chart.x.high - chart.x.low)
    up = (label.y - chart.y.low) / (chart.y.high - chart.y.low)
    return plot.left() + across * plot.width(), plot.bottom() - up * plot.height()


def _shortener(length: int, plot: QRectF, font: QFont) -> Callable[[str], str]:
    advance = QFontMetricsF(font).horizontalAdvance

    def shorten(name: str) -> str:
        text = abridged(name, length)
        return "\n".join(balanced_lines(text, 1 if advance(text) <= WIDEST_SHARE * plot.width() else 2))

    return shorten


def _place_all(
    labels: Sequence[Label], points: Array, plot: QRectF, shorten: Callable[[str], str], metrics: QFontMetricsF
) -> list[Placed]:
    """Each takes the free place nearest its point. Boxes are rows of left, top, right and bottom."""
    taken = [_around(point, POINT_RADIUS) for point in points]
    placed: list[Placed] = []
    for label, point in zip(labels, points, strict=True):
        text = shorten(label.text)
        size = metrics.size(0, text)
        boxes = _free_boxes(plot, size.width() + 4, size.height(), np.array(taken))
        if len(boxes):
            gaps = np.hypot(*(_nearest(boxes, point) - point).T)
            boxes = boxes[gaps.argsort(kind="stable")[: CANDIDATES // len(labels) + 1]]
            box = boxes[_awkwardness(boxes, point, points, placed).argmin()]
            placed.append(Placed(text, QRectF(*box[:2], *(box[2:] - box[:2])), QPointF(*point), label.color))
            taken += [box, *(_around(each, 0) for each in np.linspace(point, _nearest(box, point), 8))]
    return placed


def _free_boxes(plot: QRectF, width: float, height: float, taken: Array) -> Array:
    lefts = np.arange(plot.left() + 1, plot.right() - width, STEP)
    tops = np.arange(plot.top(), plot.bottom() - height, STEP)
    is_free = np.ones((len(lefts), len(tops)), dtype=bool)
    across = lefts.searchsorted(taken[:, 0::2] - [width, 0])
    down = tops.searchsorted(taken[:, 1::2] - [height, 0])
    for (left, right), (top, bottom) in zip(across.tolist(), down.tolist(), strict=True):
        is_free[left:right, top:bottom] = False
    columns, rows = is_free.nonzero()
    corners = np.column_stack([lefts[columns], tops[rows]])
    return np.hstack([corners, corners + np.array([width, height])])


def _awkwardness(boxes: Array, point: Array, points: Array, placed: Sequence[Placed]) -> Array:
    """Distance, and more for a box that would seem to name another point, or whose line would cross anything."""
    ends = _nearest(boxes, point)
    distance = np.hypot(*(ends - point).T)
    to_any = np.hypot(*(_nearest(boxes[:, None], points) - points).T).min(axis=0)
    off_centre = np.hypot(*((boxes[:, :2] + boxes[:, 2:]) / 2 - point).T)
    others = [_around(each, POINT_RADIUS - 2) for each in points[np.abs(points - point).max(axis=1) > POINT_RADIUS - 2]]
    left, top, right, bottom = np.array([*others, *(each.area.getCoords() for each in placed)]).reshape(-1, 4).T
    x, y = (point + np.linspace(0.1, 0.9, 9)[:, None, None] * (ends - point)).T[..., None]
    crossings = ((x > left) & (x < right) & (y > top) & (y < bottom)).any(axis=1).sum(axis=1)
    seems_anothers = (to_any < distance) & (to_any < 2 * POINT_RADIUS)
    return np.asarray(distance + 0.05 * off_centre + 30 * seems_anothers + 200 * crossings)


def _around(point: Array, reach: float) -> Array:
    return np.concatenate([point - reach, point + reach])


def _nearest(boxes: Array, point: Array) -> Array:
    return np.clip(point, boxes[..., :2], boxes[..., 2:])
