"""A strategy's phases as a bar: the weeks each really covers, and whether treatment is on in it."""

from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from core.i18n import number_style, tr
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from gui.desktop import style

# The colour of a phase that is on; empty for one that is off.
COLOR_ROLE = Qt.ItemDataRole.UserRole


class Phase(NamedTuple):
    weeks: str
    is_on: bool
    description: str


def phases(scenario: Scenario, strategy: Strategy) -> list[Phase]:
    model, values = scenario.declaration, scenario.values(strategy)
    if not model.stages:
        return []
    ends = [number_style().fixed(week, 0) for week in accumulate(model.stages.weeks(values), initial=0.0)]
    found = []
    for category, first, last in zip(model.stages.categories, ends, ends[1:], strict=False):
        is_on = bool(values[category.switch.key])
        phase = model.text("category", category.key)
        description = tr("timeline.on" if is_on else "timeline.off", phase=phase, first=first, last=last)
        found.append(Phase(f"{first}–{last}", is_on, description))
    return found


class PhaseDelegate(QStyledItemDelegate):
    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        area = option.rect.adjusted(0, 2, -1, -2)  # type: ignore[attr-defined]
        color = index.data(COLOR_ROLE)
        painter.save()
        painter.fillRect(area, style.tint(color, 0.5) if color else QColor(style.PAPER))
        if not color:
            painter.fillRect(area, QBrush(QColor("#d9dee3"), Qt.BrushStyle.BDiagPattern))
        painter.setPen(QColor(style.INK if color else style.MUTED))
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(index.data(), Qt.TextElideMode.ElideRight, area.width())
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()
