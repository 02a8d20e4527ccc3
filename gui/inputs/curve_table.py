"""A curve's years and values, typed or pasted from a spreadsheet."""

import re
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QWidget

from core.declaration.curve import MAX_POINTS, Curve
from core.declaration.parameter import Parameter
from core.errors import InputError
from core.i18n import Message, tr
from core.scenario.validation import CHANGE_YEAR
from core.simulation.wording import unit_text
from gui.widgets.basics import column, icon_button, label, panel, row
from gui.widgets.fields import NumberField, read_field

YEAR_WIDTH, VALUE_WIDTH = 9, 13


class Point(NamedTuple):
    year: NumberField
    value: NumberField
    line: QWidget


def pasted_points(text: str) -> list[list[str]]:
    """Two columns or two rows, under or after any headings. A year without a value is left out."""
    lines = [line for line in text.splitlines() if line.strip()]
    separator = next((each for each in "\t;" if each in text), None)
    cells = [[cell.strip() for cell in line.split(separator)] for line in lines]
    if len(cells) == 2 and _is_year(cells[0][-1]) and not _is_year(cells[1][0]):
        cells = [list(pair) for pair in zip(*cells, strict=False)]
    while cells and not re.match(r"[0-9]", cells[0][0]):
        del cells[0]
    if not cells or any(len(each) < 2 or any(each[2:]) for each in cells) or not any(each[1] for each in cells):
        raise InputError(Message("curve.paste_shape"))
    if len(cells) > MAX_POINTS:
        raise InputError(Message("curve.too_many", most=MAX_POINTS))
    return [each[:2] for each in cells if each[1]]


def _is_year(text: str) -> bool:
    return bool(re.fullmatch(r"[12][0-9]{3}([.,][0-9]+)?", text))


class CurveTable(QWidget):
    edited = Signal()
    refused = Signal(object)

    def __init__(self, parameter: Parameter, curve: Curve) -> None:
        super().__init__()
        self._parameter = parameter
        self.points: list[Point] = []
        self._lines = column(spacing=2)
        unit = unit_text(parameter.unit)
        year = label(tr("column.year"), "heading")
        value = label(tr("column.value") + f" ({unit})" * bool(unit), "heading")
        self.setLayout(column(row(year, value, None), self._lines, None, spacing=2))
        for when, amount in zip(curve.years, curve.values, strict=True):
            point = self._append()
            point.year.set_value(when)
            point.value.set_value(amount)
        year.setMinimumWidth(self.points[0].year.sizeHint().width())

    def curve(self) -> Curve:
        """Rows may be in any order, and empty ones do not count. Raises InputError, which names the field."""
        found: dict[float, float] = {}
        for point in (each for each in self.points if each.year.text().strip() or each.value.text().strip()):
            if (year := read_field(point.year)) in found:
                point.year.mark_refused(True)
                raise InputError(Message("error.curve_repeats"), point.year.text())
            found[year] = read_field(point.value)
        if not found:
            raise InputError(Message("curve.empty"))
        return Curve(tuple(sorted(found)), tuple(found[year] for year in sorted(found)))

    def add_point(self) -> None:
        if len(self.points) == MAX_POINTS:
            self.refused.emit(Message("curve.too_many", most=MAX_POINTS))
        else:
            self._append().year.setFocus()

    def paste(self) -> None:
        """In place of all the rows."""
        try:
            pasted = pasted_points(QGuiApplication.clipboard().text())
        except InputError as error:
            self.refused.emit(error)
            return
        for point in list(self.points):
            self._discard(point)
        for year, value in pasted:
            point = self._append()
            point.year.setText(year)
            point.value.setText(value)
        self.edited.emit()

    def remove_point(self, point: Point) -> None:
        self._discard(point)
        self._name_fields()
        self.edited.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_paste = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Paste)
        if (
            is_paste
            and event.type() == QEvent.Type.KeyPress
            and re.search("[\t\n]", QGuiApplication.clipboard().text().strip())
        ):
            self.paste()
            return True
        return False

    def _append(self) -> Point:
        year, value = NumberField(CHANGE_YEAR, "", YEAR_WIDTH), NumberField(self._parameter, "", VALUE_WIDTH)
        fields = row(year, value)
        point = Point(year, value, panel(fields))
        fields.addWidget(icon_button("remove", tr("curve.remove"), partial(self.remove_point, point)))
        fields.addStretch()
        for field in (year, value):
            field.textEdited.connect(self.edited)
            field.entered.connect(self.edited)
            field.installEventFilter(self)
        self.points.append(point)
        self._lines.addWidget(point.line)
        point.line.show()
        self._name_fields(len(self.points) - 1)
        return point

    def _discard(self, point: Point) -> None:
        for field in (point.year, point.value):
            field.blockSignals(True)
        self.points.remove(point)
        point.line.hide()
        point.line.deleteLater()

    def _name_fields(self, first: int = 0) -> None:
        for number, point in enumerate(self.points[first:], first + 1):
            point.year.setAccessibleName(tr("curve.year_in", row=number))
            point.value.setAccessibleName(tr("curve.value_in", row=number))
