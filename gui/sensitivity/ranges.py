"""Which parameters vary in an analysis, and over what range."""

from typing import get_args

from PySide6.QtCore import QObject
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from core.declaration.parameter import FACTOR
from core.declaration.population import split_group
from core.errors import InputError
from core.i18n import Message, tr
from core.scenario import edits
from core.scenario.ranges import WITH_VALUE, Range, Shape
from core.simulation.wording import sampled_name, value_text
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, WrappingCheckBox, button, column, label, panel, row, scrolling, tooltip
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field


class RangeRow(QObject):
    """Both fields are read together, so a range can be moved past itself one end at a time."""

    def __init__(self, parent: QObject, document: Document, key: str, grid: QGridLayout) -> None:
        super().__init__(parent)
        scenario = document.scenario
        self._document, self._key = document, key
        self._parameter = parameter = scenario.sampled(key)[0]
        self._by_mean = False
        self._shown: tuple[Range, bool, bool] | None = None
        self.name = str(sampled_name(scenario.declaration, key, scenario.parameters))
        self.varied = WrappingCheckBox(self.name)
        self.low = NumberField(parameter, f"{self.name}, {tr('range.minimum')}", 8)
        self.high = NumberField(parameter, self.name, 8)
        self.middle = NumberField(parameter, f"{self.name}, {tr('range.middle')}", 8)
        self.shape = Choice(
            f"{self.name}, {tr('range.shape')}", [(tr(f"shape.{each}"), each) for each in get_args(Shape)]
        )
        self.problem, self._current = ProblemLabel(), label(role="muted")
        line = grid.rowCount()
        self._cells = (self.varied, self.shape, self.low, self.high, self.middle, self._current)
        self._is_listed = True
        for place, widget in enumerate(self._cells):
            grid.addWidget(widget, line, place)
        grid.addWidget(self.problem, line + 1, 0, 1, 6)
        self.varied.clicked.connect(self._apply)
        self.shape.activated.connect(self._apply)
        for field in (self.low, self.high, self.middle):
            field.fill_column()
            field.entered.connect(self._apply)

    def set_listed(self, is_listed: bool) -> None:
        if is_listed != self._is_listed:
            self._is_listed, self._shown = is_listed, None
            self.problem.say()
            for widget in self._cells:
                widget.setVisible(is_listed and widget is not self.middle)

    def refresh(self, by_mean: bool, force: bool = False) -> None:
        if not self._is_listed:
            return
        scenario, key = self._document.scenario, self._key
        is_varied = key in scenario.sensitivity.ranges
        spread = scenario.sensitivity.ranges[key] if is_varied else edits.suggested_range(scenario, key)
        (low, high), by_mean = spread.ends, by_mean and spread.distribution == "uniform"
        value = scenario.sampled(key)[1]
        outside = is_varied and not low <= value <= high
        self._current.setText("× " * (self._parameter is FACTOR) + value_text(self._parameter, value) + " ⚠" * outside)
        self._current.setToolTip(tooltip(tr("findings.outside_range", parameters=self.name)) if outside else "")
        if force or self._shown != (spread, is_varied, by_mean):
            self._shown, self._by_mean = (spread, is_varied, by_mean), by_mean
            self.varied.setChecked(is_varied)
            self.low.set_value(low, force=True)
            self.high.set_value((low + high) / 2 if by_mean else high, force=True)
            self.high.setAccessibleName(f"{self.name}, {tr('range.mean' if by_mean else 'range.maximum')}")
            self.shape.choose(spread.distribution)
            self.shape.setEnabled(is_varied)
            self.middle.set_value(min(max(value, low), high) if spread.value is None else spread.value, force=True)
            self.middle.setVisible(spread.value is not None)
            self.low.setEnabled(is_varied)
            self.high.setEnabled(is_varied)
            self.problem.say()

    def _entered_range(self) -> Range:
        low, high = read_field(self.low), read_field(self.high)
        if high <= low:
            raise InputError(Message("range.mean_order" if self._by_mean else "error.range_order"))
        if self._by_mean:
            high = float(f"{2 * high - low:.14g}")
            if high > self._parameter.high:
                maximum, limit = (value_text(self._parameter, each) for each in (high, self._parameter.high))
                raise InputError(Message("range.mean_too_high", maximum=maximum, limit=limit))
        shape = self.shape.currentData()
        return Range(
            low=low, high=high, distribution=shape, value=read_field(self.middle) if shape in WITH_VALUE else None
        )

    def _apply(self) -> None:
        scenario, key = self._document.scenario, self._key
        ranges = dict(scenario.sensitivity.ranges)
        try:
            if self.varied.isChecked():
                ranges[key] = self._entered_range()
            else:
                ranges.pop(key, None)
            self._document.edit(edits.set_ranges(scenario, ranges))
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error.message))
        else:
            self.refresh(self._by_mean, force=True)


class RangesEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.entry = Choice(tr("range.entry"), [(tr("range.by_maximum"), False), (tr("range.by_mean"), True)])
        self.entry.currentIndexChanged.connect(self._refresh)
        self._group = ""
        self._built_for: object = None
        self._area, self._about = scrolling(QWidget()), label(role="muted", wrap=True)
        top = row(label(tr("range.entry")), self.entry, None, button(tr("range.restore"), self._restore))
        self.setLayout(column(top, (self._area, 1), self._about))
        document.changed.connect(self._follow_document)
        self._refresh()

    def show_group(self, group: str) -> None:
        """One group's parameters; or, for none, those of everyone and whichever vary."""
        if group != self._group:
            self._group = group
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _follow_document(self) -> None:
        """Out of sight the rows can wait, and would slow every move of a slider."""
        if self.isVisible() or self.unapplied():
            self._refresh()

    def _build(self) -> None:
        self._second_heading = label(role="heading")
        self._middle_heading = label(tr("range.middle"), "heading")
        grid = QGridLayout()
        content = panel(column(grid, None, margin=4))
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        headings = (
            label(tr("range.vary"), "heading", wrap=True),
            label(tr("range.shape"), "heading"),
            label(tr("range.minimum"), "heading"),
            self._second_heading,
        )
        for place, heading in enumerate((*headings, self._middle_heading, label(tr("range.current"), "heading"))):
            grid.addWidget(heading, 0, place)
        self.rows = {
            key: RangeRow(content, self._document, key, grid)
            for key, parameter in self._document.scenario.declaration.parameters.items()
            if parameter.is_continuous
        }
        self._area.takeWidget().deleteLater()
        self._area.setWidget(content)

    def unapplied(self) -> str:
        """What is wrong with a range that was typed but not taken, if there is one."""
        return next((f"{each.name}: {each.problem.text()}" for each in self.rows.values() if each.problem.text()), "")

    def _restore(self) -> None:
        scenario = self._document.scenario
        self._document.edit(edits.set_ranges(scenario, edits.usual_ranges(scenario)))
        for each in self.rows.values():
            each.refresh(self.entry.currentData(), force=True)

    def _refresh(self) -> None:
        by_mean, scenario = self.entry.currentData(), self._document.scenario
        model = scenario.declaration
        curves = [key for key in model.parameters if scenario.sampled(key)[0] is FACTOR]
        if self._built_for != curves:
            self._built_for = curves
            self._build()
            about = {"range.about": True, "range.about_curves": curves, "range.about_groups": model.members}
            self._about.setText(" ".join(tr(key) for key, applies in about.items() if applies))
        self._middle_heading.setVisible(
            any(each.value is not None for each in self._document.scenario.sensitivity.ranges.values())
        )
        self._second_heading.setText(tr("range.mean" if by_mean else "range.maximum"))
        for key, each in self.rows.items():
            is_varied = key in scenario.sensitivity.ranges
            each.set_listed(split_group(key)[1] == self._group or (is_varied and not self._group))
            each.refresh(by_mean)
