"""A chart drawn on screen."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsPathItem, QToolTip

from gui.desktop import style
from gui.desktop.markup import escape
from gui.plots.axis import Axis
from gui.plots.chart import Band, Boxes, Chart, Dots, Line, Mark
from gui.plots.labels import Placed, paint_labels, place_labels
from gui.widgets.long_text import balanced_lines

pg.setConfigOptions(antialias=True, background=style.PAPER, foreground=style.MUTED, segmentedLineMode="off")


class _Curve(pg.PlotCurveItem):
    def boundingRect(self) -> QRectF:
        """The whole view. Measuring the curve, several times a paint, costs more than drawing it."""
        return self.viewRect() or QRectF()


class Canvas(pg.PlotWidget):
    def __init__(self) -> None:
        # pyqtgraph resizes itself while it is being made.
        self._axes: dict[str, Axis] = {}
        super().__init__(enableMenu=False)
        self.chart: Chart | None = None
        self.axis_labels: dict[str, list[str]] = {}
        self._items: list[tuple[type, Any]] = []
        self._placed: list[Placed] = []
        self._placed_for: object = None
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setAcceptDrops(False)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.disableAutoRange()
        self.plotItem.layout.setContentsMargins(2, 8, 20, 2)
        self._grid = _Curve(pen=pg.mkPen(style.GRID), connect="pairs", antialias=False)
        self._grid.setZValue(-1)
        self.plotItem.vb.addItem(self._grid)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(hideOverlappingLabels=False, tickLength=3, textFillLimits=[(0, 10)])
            axis.setTextPen(style.INK)

    def draw(self, chart: Chart) -> None:
        self.chart = chart
        if (chart.x, chart.y) != (self._axes.get("bottom"), self._axes.get("left")):
            self._set_axes(chart.x, chart.y)
        # Items are reused: making them costs more than drawing them.
        if [kind for kind, _ in self._items] != [type(mark) for mark in chart.marks]:
            for _, item in self._items:
                self.removeItem(item)
            self._items = [(type(mark), _new_item(mark)) for mark in chart.marks]
            for _, item in self._items:
                self.addItem(item)
        for (_, item), mark in zip(self._items, chart.marks, strict=True):
            _update_item(item, mark, chart.y)

    def plot_area(self) -> QRectF:
        return QRectF(self.plotItem.vb.mapRectToScene(self.plotItem.vb.rect()))

    def placed_labels(self) -> list[Placed]:
        if self.chart and self._placed_for != (wanted := (self.chart, self.plot_area())):
            self._placed_for, self._placed = wanted, place_labels(*wanted, self._label_font())
        return self._placed

    def drawForeground(self, painter: QPainter, _exposed: QRectF | QRect) -> None:
        if self.chart and self.chart.labels:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_labels(painter, self.placed_labels(), self._label_font())

    def _label_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(0.9 * font.pointSizeF())
        return font

    def _set_axes(self, x: Axis, y: Axis) -> None:
        for side, axis in (("bottom", x), ("left", y)):
            item, old = self.getAxis(side), self._axes.get(side)
            if not old or old.ticks != axis.ticks:
                item.setTicks([list(axis.ticks)])
            self._axes[side] = axis
        self._label_axes()
        self.setRange(xRange=(x.low, x.high), yRange=(y.low, y.high), padding=0)
        # Left to the next paint, these would each ask for one more.
        self.plotItem.layout.activate()
        self.plotItem.vb.updateMatrix()
        ends = [(place, height) for place, _ in x.ticks for height in (y.low, y.high)]
        ends += [(width, place) for place, _ in y.ticks if y.grid for width in (x.low, x.high)]
        self._grid.setData(*np.array(ends).reshape(-1, 2).T, connect="pairs", antialias=False)

    def _label_axes(self) -> None:
        """A label is centred on its axis, and takes more lines when it would reach past the canvas."""
        metrics = self.fontMetrics()
        ticks = max((metrics.horizontalAdvance(text) for _, text in self._axes["left"].ticks), default=0) + 14
        for side in ("bottom", "left"):
            if side == "bottom":
                room = self.width() - ticks - 2 * metrics.height()
            else:
                # Beneath are the ticks and the other label, and a line is left for margins.
                room = self.height() - (2 + len(self.axis_labels["bottom"])) * metrics.height()
            text = self._axes[side].label
            options = (balanced_lines(text, count) for count in (1, 2, 3))
            lines = next((each for each in options if max(map(metrics.horizontalAdvance, each)) <= room), None)
            lines = (lines or balanced_lines(text, 3)) if text else []
            if lines != self.axis_labels.get(side):
                self.axis_labels[side], axis = lines, self.getAxis(side)
                axis.label.setTextWidth(max(map(metrics.horizontalAdvance, lines)) + 12 if len(lines) > 1 else -1)
                axis.setLabel(f"<center>{'<br>'.join(map(escape, lines))}</center>" if lines else None)
        self.getAxis("left").setWidth(ticks + metrics.height() * len(self.axis_labels["left"]))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._axes:
            self._label_axes()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, box = self.mapToScene(event.position().toPoint()), self.plotItem.vb
        lines = []
        if self.chart and box.sceneBoundingRect().contains(point):
            position = box.mapSceneToView(point)
            lines = self.chart.hover(position.x(), position.y())
        text = "<br>".join(
            (f'<span style="color:{color}">■</span> ' if color else "") + escape(line) for line, color in lines
        )
        QToolTip.showText(event.globalPosition().toPoint(), text and f'<p style="white-space:pre">{text}</p>', self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _new_item(mark: Mark) -> Any:
    if isinstance(mark, Boxes):
        return pg.BarGraphItem(x0=[0], x1=[0], y0=[0], y1=[0], pen=pg.mkPen(style.PAPER))
    if isinstance(mark, Band):
        shape = QGraphicsPathItem()
        shape.setPen(Qt.PenStyle.NoPen)
        return shape
    if isinstance(mark, Line):
        return _Curve()
    dots = pg.ScatterPlotItem()
    # A thousand dots are slow to paint, and a page holds nine such plots.
    dots.setCacheMode(dots.CacheMode.DeviceCoordinateCache)
    return dots


def _update_item(item: Any, mark: Mark, y: Axis) -> None:
    match mark:
        case Band():
            item.setPath(pg.arrayToQPath(*mark.outline(y)))
            item.setBrush(style.translucent(mark.color, mark.opacity))
        case Line():
            item.setData(mark.x, mark.y, pen=pg.mkPen(mark.color, width=mark.width, style=mark.dash), connect="finite")
        case Boxes():
            item.setOpts(
                x0=mark.left,
                x1=mark.right,
                y0=mark.bottom,
                y1=mark.top,
                brush=mark.color,
                pen=pg.mkPen(style.PAPER if mark.outlined else mark.color),
            )
        case Dots():
            item.setData(
                mark.x, mark.y, size=mark.size, pen=None, brush=pg.mkBrush(style.translucent(mark.color, mark.opacity))
            )
