"""Charts painted onto any surface.

pyqtgraph's own exporters thin the lines of a large image and write SVG that other programs misdraw,
so figures that leave the window are painted here, in plain page coordinates.
"""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from core.declaration.expression import Array
from gui.desktop import fonts, style
from gui.plots.chart import Band, Boxes, Chart, Dots, Line, Mark
from gui.plots.labels import paint_labels, place_labels
from gui.widgets.long_text import breakable

Align = Qt.AlignmentFlag
_WRAP = Qt.TextFlag.TextWordWrap.value
TEXT_LINE = 20
MARGIN = 16
LEGEND_ENTRY_WIDTH = 250
# The piece of line before a name in the legend.
SWATCH = 30


class Figure:
    """One or more charts in a grid, with their legend and source beneath."""

    def __init__(self, charts: Sequence[Chart], compact: bool = False, height: int | None = None) -> None:
        """A compact figure is for a page that gives the source itself. `height` is that of each chart."""
        self._source = "" if compact else charts[0].source
        self._charts = charts
        self._columns = math.ceil(math.sqrt(len(charts)))
        self._cell = QSize(440, 310) if len(charts) > 1 else QSize(880, 330) if compact else QSize(760, 460)
        self._cell.setHeight(height or self._cell.height())
        width = self._columns * self._cell.width()
        self._charts_height = math.ceil(len(charts) / self._columns) * self._cell.height()
        self.legend = _legend(max((chart.named_lines for chart in charts), key=len), self._charts_height, width)
        legend_bottom = max((area.bottom() for _, area in self.legend), default=self._charts_height)
        room = QRectF(MARGIN, legend_bottom + 4, width - 2 * MARGIN, 0)
        room.setHeight(
            QFontMetricsF(fonts.for_print(11)).boundingRect(room, _WRAP, self._source).height() * bool(self._source)
            + MARGIN
        )
        self._source_area = room
        self.size = QSize(width, math.ceil(room.bottom()))

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.fillRect(QRectF(0, 0, self.size.width(), self.size.height()), QColor(style.PAPER))
        width, height = self._cell.width(), self._cell.height()
        for index, chart in enumerate(self._charts):
            line, place = divmod(index, self._columns)
            _paint_chart(painter, chart, QRectF(place * width, line * height, width, height))
        painter.setFont(fonts.for_print())
        for mark, area in self.legend:
            swatch = QPointF(area.left() - SWATCH, area.top() + TEXT_LINE / 2)
            painter.setPen(_pen(mark))
            painter.drawLine(swatch, swatch + QPointF(SWATCH - 6, 0))
            painter.setPen(QColor(style.INK))
            painter.drawText(area, _WRAP | Align.AlignVCenter.value, breakable(mark.name))
        painter.setFont(fonts.for_print(11))
        painter.setPen(QColor(style.MUTED))
        painter.drawText(self._source_area, _WRAP, self._source)


def _legend(lines: Sequence[Line], top: float, width: int) -> list[tuple[Line, QRectF]]:
    """The area of each name, in as many columns as the longest allows."""
    metrics, room = QFontMetricsF(fonts.for_print()), width - MARGIN
    longest = max((metrics.horizontalAdvance(line.name) for line in lines), default=0) + SWATCH + MARGIN
    columns = max(int(room // max(longest, LEGEND_ENTRY_WIDTH)), 1)
    entries, bottom = [], top
    for index, line in enumerate(lines):
        top = top if index % columns else bottom
        area = QRectF(MARGIN + SWATCH + index % columns * room / columns, top, room / columns - SWATCH - 8, 0)
        area.setHeight(max(TEXT_LINE, metrics.boundingRect(area, _WRAP, breakable(line.name)).height()))
        entries.append((line, area))
        bottom = max(bottom, area.bottom())
    return entries


def _text(painter: QPainter, area: QRectF, text: str, side: Align = Align.AlignHCenter, bold: bool = False) -> None:
    """A long text is set smaller before any of it is left out."""
    sizes = [fonts.for_print(pixels, bold) for pixels in range(13, 8, -1)]
    font = next((each for each in sizes if QFontMetricsF(each).horizontalAdvance(text) <= area.width()), sizes[-1])
    painter.setFont(font)
    painter.setPen(QColor(style.INK))
    fitted = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, area.width())
    painter.drawText(area, side | Align.AlignVCenter, fitted)


def _pen(line: Line) -> QPen:
    return QPen(QColor(line.color), line.width, line.dash, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def _paint_chart(painter: QPainter, chart: Chart, cell: QRectF) -> None:
    area = cell.adjusted(MARGIN, MARGIN / 2, -MARGIN, -MARGIN / 2)
    headings = [text for text in (chart.title, chart.subtitle) if text]
    for line, text in enumerate(headings):
        heading = QRectF(area.left(), area.top() + line * TEXT_LINE, area.width(), TEXT_LINE)
        _text(painter, heading, text, Align.AlignLeft, bold=line == 0)
    labels = max((QFontMetricsF(fonts.for_print()).horizontalAdvance(text) for _, text in chart.y.ticks), default=0) + 2
    labels = min(labels, 0.6 * area.width())
    left = labels + 6 + (TEXT_LINE + 4 if chart.y.label else 0)
    plot = area.adjusted(left, len(headings) * TEXT_LINE + 10, -12, -2 * TEXT_LINE - 4)
    page = _Page(chart, plot)

    for place, text in chart.x.ticks:
        x = float(page.x(np.array(place)))
        painter.setPen(QPen(QColor(style.GRID), 1))
        painter.drawLine(QPointF(x, plot.top()), QPointF(x, plot.bottom()))
        _text(painter, QRectF(x - 60, plot.bottom() + 3, 120, TEXT_LINE), text)
    for place, text in chart.y.ticks:
        y = float(page.y(np.array(place)))
        if chart.y.grid:
            painter.setPen(QPen(QColor(style.GRID), 1))
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
        _text(painter, QRectF(plot.left() - labels - 6, y - TEXT_LINE / 2, labels, TEXT_LINE), text, Align.AlignRight)
    _text(painter, QRectF(plot.left(), area.bottom() - TEXT_LINE, plot.width(), TEXT_LINE), chart.x.label)
    painter.save()
    painter.translate(area.left(), plot.center().y())
    painter.rotate(-90)
    _text(painter, QRectF(-area.height() / 2, 0, area.height(), TEXT_LINE), chart.y.label)
    painter.restore()

    for mark in chart.marks:
        _paint_mark(painter, mark, page)
    small = fonts.for_print(11)
    paint_labels(painter, place_labels(chart, plot, small), small)
    painter.setPen(QPen(QColor(style.MUTED), 1))
    painter.drawPolyline(QPolygonF([plot.topLeft(), plot.bottomLeft(), plot.bottomRight()]))


class _Page:
    """Axis positions → page coordinates. What falls outside the plot becomes NaN."""

    def __init__(self, chart: Chart, plot: QRectF) -> None:
        self.chart, self._plot = chart, plot

    def x(self, places: Array) -> Array:
        return self._plot.left() + self._plot.width() * _part(places, self.chart.x.low, self.chart.x.high)

    def y(self, places: Array) -> Array:
        return self._plot.bottom() - self._plot.height() * _part(places, self.chart.y.low, self.chart.y.high)


def _part(places: Array, low: float, high: float) -> Array:
    part = (places - low) / (high - low)
    return np.where(np.abs(part - 0.5) <= 0.5 + 1e-6, part, np.nan)


def _paint_mark(painter: QPainter, mark: Mark, page: _Page) -> None:
    match mark:
        case Line():
            painter.setPen(_pen(mark))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            points = np.column_stack([page.x(mark.x), page.y(mark.y)])
            for piece in np.split(points, np.flatnonzero(np.isnan(points).any(axis=1))):
                painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in piece if not math.isnan(x + y)]))
        case Band():
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(style.translucent(mark.color, mark.opacity))
            across, up = mark.outline(page.chart.y)
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in zip(page.x(across), page.y(up), strict=True)]))
        case Boxes():
            painter.setPen(QPen(QColor(style.PAPER if mark.outlined else mark.color), 0.5))
            painter.setBrush(QColor(mark.color))
            sides = (page.x(mark.left), page.y(mark.top), page.x(mark.right), page.y(mark.bottom))
            for left, top, right, bottom in zip(*sides, strict=True):
                painter.drawRect(QRectF(QPointF(left, top), QPointF(right, bottom)).normalized())
        case Dots():
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(style.translucent(mark.color, mark.opacity))
            for x, y in zip(page.x(mark.x), page.y(mark.y), strict=True):
                if not math.isnan(x + y):
                    painter.drawEllipse(QPointF(x, y), mark.size / 2, mark.size / 2)
    painter.setBrush(Qt.BrushStyle.NoBrush)
