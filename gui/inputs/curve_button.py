"""A curve as a small plot between its first and last values."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QPushButton, QSizePolicy

from core.declaration.curve import Curve
from core.declaration.parameter import Parameter, Unit
from core.i18n import number_style, tr
from core.simulation.wording import value_text
from gui.desktop import style
from gui.widgets.basics import tooltip


def of_points(parameter: Parameter) -> Parameter:
    """What a curve's values are. On a curve, a switch may be partly on."""
    return replace(parameter, unit=Unit.SHARE) if parameter.is_switch else parameter


class CurveButton(QPushButton):
    def __init__(self, parameter: Parameter, name: str, with_ends: bool = True) -> None:
        super().__init__(autoDefault=False)
        self._parameter, self._with_ends = parameter, with_ends
        self.curve = Curve((0.0,), (0.0,))
        self.setAccessibleName(tr("curve.edit", name=name))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_curve(self, curve: Curve) -> None:
        self.curve = curve
        self.setAccessibleDescription(value_text(self._parameter, curve))
        self.setToolTip(tooltip(self.accessibleName(), self.accessibleDescription()))
        self.update()

    def sizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(3 * line, line + (14 if self._with_ends else 6))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        area = QRectF(self.rect()).adjusted(7, 0, -7, 0)
        with QPainter(self) as painter:
            if self._with_ends:
                first, last = self._end_text(0), self._end_text(-1)
                painter.drawText(area, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, first)
                painter.drawText(area, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, last)
                room = max(map(self.fontMetrics().horizontalAdvance, (first, last, "0000: 0,000"))) + 8
                area.adjust(room, 0, -room, 0)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(style.ACCENT), 1.8))
            painter.drawPolyline(self._line(area.adjusted(0, 6, 0, -6)))

    def _end_text(self, index: int) -> str:
        numbers, value = number_style(), self.curve.values[index] * of_points(self._parameter).unit.screen_factor
        return f"{numbers.rounded(self.curve.years[index], 5)}: {numbers.rounded(value, 3)}"

    def _line(self, area: QRectF) -> list[QPointF]:
        """Heights count from zero, so that a small change looks small."""
        years, values = self.curve.years, self.curve.values
        if len(set(values)) == 1:
            return [QPointF(x, area.center().y()) for x in (area.left(), area.right())]
        across = np.interp(years, (years[0], years[-1]), (area.left(), area.right()))
        heights = np.interp(values, (min(*values, 0), max(*values, 0)), (area.bottom(), area.top()))
        return list(map(QPointF, across, heights))
