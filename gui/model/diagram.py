"""The flow diagram, drawn from a model's declaration."""

from collections import defaultdict

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF, QTextDocument, QTextOption
from PySide6.QtWidgets import QWidget

from core.declaration.equations import FORCE, markup, rate_of
from core.declaration.model import Model
from core.declaration.structure import Compartment, Flow
from core.i18n import tr
from gui.desktop import style
from gui.desktop.markup import escape

BOX_WIDTH, BOX_HEIGHT = 112, 78
ROW_PITCH = 175
MARGIN = 24
INFLOW_LENGTH = 44


class FlowDiagram(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self._places = {each: each.at or divmod(index, 4)[::-1] for index, each in enumerate(model.compartments)}
        self._columns, self._rows = (max(place[axis] for place in self._places.values()) for axis in (0, 1))
        self._top = MARGIN + INFLOW_LENGTH
        self.setMinimumSize(
            round((self._columns + 1) * (BOX_WIDTH + 50)), round(self._rows * 130) + BOX_HEIGHT + 2 * self._top
        )
        self.setAccessibleName(tr("model.diagram"))

    def paintEvent(self, event: QPaintEvent) -> None:
        model = self._model
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(style.PAPER))
            arrows = self._arrows()
            for line, _ in arrows:
                _paint_arrow(painter, line)
            for compartment in model.compartments:
                self._paint_box(painter, compartment)
            for line, text in arrows:
                self._write(
                    painter, text, _label_place(line, [each for each, _ in arrows if each is not line]), backed=True
                )

    def _box(self, compartment: Compartment) -> QRectF:
        column, row = self._places[compartment]
        pitch = min(ROW_PITCH, (self.height() - 2 * self._top - BOX_HEIGHT) / max(self._rows, 1))
        left = MARGIN + column * (self.width() - 2 * MARGIN - BOX_WIDTH) / max(self._columns, 1)
        return QRectF(left, (self.height() - self._rows * pitch - BOX_HEIGHT) / 2 + row * pitch, BOX_WIDTH, BOX_HEIGHT)

    def _arrows(self) -> list[tuple[QLineF, str]]:
        model = self._model
        between: dict[tuple[Compartment, Compartment], list[Flow]] = defaultdict(list)
        for flow in model.flows:
            if flow.target and not flow.is_death:
                between[flow.source, flow.target].append(flow)
        labels = {pair: markup(rate_of(flows)) for pair, flows in between.items()}
        labels[model.infection.source, model.infection.target] = markup(FORCE)
        arrows = [(self._line(*pair, two_way=pair[::-1] in labels), text) for pair, text in labels.items()]
        entries = [(inflow.target, markup(inflow.rate)) for inflow in model.inflows]
        entries += {(flow.target, escape(tr("model.births"))) for flow in model.flows if flow.is_death and flow.target}
        for compartment, text in entries:
            top = QPointF(self._box(compartment).left() + BOX_WIDTH / 3, self._box(compartment).top())
            arrows.append((QLineF(top - QPointF(0, INFLOW_LENGTH + 14), top), text))
        if stages := model.stages:
            side = QPointF(self._box(stages.exit).right(), self._box(stages.exit).center().y())
            text = f"{markup(stages.count * stages.rate)}<br>{escape(tr('model.from_last_stage'))}"
            arrows.append((QLineF(side + QPointF(190, 0), side), text))
        return arrows

    def _line(self, source: Compartment, target: Compartment, two_way: bool) -> QLineF:
        """From the edge of one box to the edge of the other; to one side if another arrow comes back."""
        line = QLineF(self._box(source).center(), self._box(target).center())
        if two_way:
            normal = line.normalVector().unitVector()
            line.translate(16 * normal.dx(), 16 * normal.dy())
        points = (line.pointAt(step / 300) for step in range(301))
        boxes = [self._box(each).adjusted(-3, -3, 3, 3) for each in (source, target)]
        outside = [point for point in points if not any(box.contains(point) for box in boxes)] or [line.p1()]
        return QLineF(outside[0], outside[-1])

    def _paint_box(self, painter: QPainter, compartment: Compartment) -> None:
        box = self._box(compartment)
        color = style.RAISES if compartment.infected else style.LOWERS
        painter.setPen(QPen(QColor(color), 1.2))
        painter.setBrush(style.tint(color, 0.1))
        for shift in (6, 3, 0) if compartment.staged else (0,):
            painter.drawRoundedRect(box.translated(-shift, -shift), 6, 6)
        name = escape(str(self._model.text("series", compartment.key)))
        text = f"<b>{markup(compartment)}</b><br><small>{name}</small>"
        if deaths := [flow for flow in self._model.flows if flow.is_death and flow.source is compartment]:
            text += f"<br>† {markup(rate_of(deaths))}"
        self._write(painter, text, box.center(), width=BOX_WIDTH - 4)

    def _write(self, painter: QPainter, text: str, centre: QPointF, width: float = -1, backed: bool = False) -> None:
        document = QTextDocument()
        document.setDefaultFont(self.font())
        document.setDocumentMargin(1)
        document.setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignCenter))
        document.setHtml(text)
        document.setTextWidth(width if width > 0 else document.idealWidth())
        area = QRectF(QPointF(), document.size())
        painter.save()
        painter.translate(centre - area.center())
        if backed:
            painter.fillRect(area.adjusted(0, 2, 0, -2), QColor(style.PAPER))
        document.drawContents(painter)
        painter.restore()


def _paint_arrow(painter: QPainter, line: QLineF) -> None:
    painter.setPen(QPen(QColor(style.MUTED), 1.3))
    painter.setBrush(QColor(style.MUTED))
    painter.drawLine(line)
    barbs = [QLineF.fromPolar(8, line.angle() + turn).translated(line.p2()).p2() for turn in (158, -158)]
    painter.drawPolygon(QPolygonF([line.p2(), *barbs]))


def _label_place(line: QLineF, others: list[QLineF]) -> QPointF:
    """As near the middle as keeps it clear of other arrows."""
    if abs(line.dy()) < 1 and line.length() < 120:
        # A short level arrow would vanish under its label.
        return line.center() + QPointF(0, -11 if line.dx() > 0 else 11)
    taken = [other.pointAt(step / 30) for other in others for step in range(31)]
    places = [line.pointAt(part) for part in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)]
    return max(places, key=lambda place: min([28, *(QLineF(place, point).length() for point in taken)]))
