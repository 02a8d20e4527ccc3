"""The editor of one strategy's timed changes."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QWidget

from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.inputs import Change
from core.scenario.validation import CHANGE_YEAR, RAMP_YEARS
from core.simulation.wording import unit_text, value_text
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, button, clear, column, icon_button, label, panel, row, scrolling
from gui.widgets.choice import Choice
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.fields import Field, NumberField, SwitchField, field_for, read_field
from gui.widgets.tab_order import focus_neighbour


class ChangeRow(QWidget):
    """Reads as a sentence: from a year, a parameter becomes a value, over so many years."""

    removed = Signal(object)

    def __init__(self, document: Document, change: Change) -> None:
        super().__init__()
        self._model = model = document.scenario.declaration
        self._values = document.scenario.values(document.strategy)
        self.year = NumberField(CHANGE_YEAR, tr("changes.year"), 6)
        self.year.set_value(change.year)
        self.ramp = NumberField(RAMP_YEARS, tr("changes.ramp"), 4)
        self.ramp.set_value(change.ramp_years)
        changeable = [key for key, each in model.parameters.items() if not each.at_start_only]
        self.parameter = Choice(tr("column.parameter"), [(model.text("parameter", key), key) for key in changeable])
        self.parameter.choose(change.parameter)
        self._value_place, self._before = row(), label(role="muted")
        self.value = self._make_value_field()
        self.value.set_value(change.value)
        self.parameter.currentIndexChanged.connect(self._change_parameter)
        value = panel(self._value_place)
        value.setMinimumWidth(self.fontMetrics().horizontalAdvance("m" * 13))
        remove = icon_button("remove", tr("changes.remove"), lambda: self.removed.emit(self))
        words = [label(tr(f"changes.{word}")) for word in ("from", "becomes", "over")]
        sentence = row(
            words[0],
            self.year,
            (self.parameter, 1),
            words[1],
            value,
            words[2],
            self.ramp,
            label(tr("unit.years")),
            remove,
        )
        self.setLayout(column(sentence, self._before, spacing=2))

    def change(self) -> Change:
        year, value, ramp = (read_field(field) for field in (self.year, self.value, self.ramp))
        return Change(parameter=self.parameter.currentData(), year=year, value=value, ramp_years=ramp)

    def _change_parameter(self) -> None:
        self.value = self._make_value_field()

    def _make_value_field(self) -> Field:
        parameter = self._model.parameters[self.parameter.currentData()]
        field = field_for(parameter, self.parameter.currentText())
        field.set_value(self._values[parameter.key])
        if isinstance(field, SwitchField):
            field.setText(tr("value.on"))
        clear(self._value_place)
        self._value_place.addWidget(field)
        self._value_place.addWidget(label(unit_text(parameter.unit)), 1)
        self._before.setText(tr("changes.before", value=value_text(parameter, self._values[parameter.key])))
        return field


class ChangesDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(tr("changes.title", name=in_current_language(document.strategy.name)))
        self.rows: list[ChangeRow] = []
        self.problem = ProblemLabel()
        self._lines = column(spacing=10)
        for change in document.strategy.changes:
            self._add(change)
        add = row(button(tr("changes.add"), self.add_change), None)
        rows = scrolling(panel(column(panel(self._lines), add, None, spacing=10)))
        about = label(tr("changes.about"), wrap=True)
        self.setLayout(column(about, (rows, 1), self.problem, ok_and_cancel(self), margin=12, spacing=10))
        self.resize(860, 400)

    def add_change(self) -> None:
        scenario = self._document.scenario
        key = next(key for key, each in scenario.declaration.parameters.items() if not each.at_start_only)
        year = date.today().year + 1
        if not scenario.start_year < year < scenario.end_year:
            year = scenario.start_year + max(1, min(10, scenario.years // 4))
        self._add(Change(parameter=key, year=year, value=scenario.values(self._document.strategy)[key]))
        self.rows[-1].year.setFocus()
        self.rows[-1].year.selectAll()

    def accept(self) -> None:
        try:
            changes = tuple(sorted((each.change() for each in self.rows), key=lambda change: change.year))
        except InputError as error:
            self.problem.say(error)
            return
        document = self._document
        try:
            document.edit(edits.update_strategy(document.scenario, document.selected, changes=changes))
        except InputError as error:
            self.problem.say(error.message)
            return
        super().accept()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return focus_neighbour(self, forward)

    def _add(self, change: Change) -> None:
        self.rows.append(ChangeRow(self._document, change))
        self.rows[-1].removed.connect(self._remove)
        self._lines.addWidget(self.rows[-1])

    def _remove(self, line: ChangeRow) -> None:
        self.rows.remove(line)
        line.hide()
        line.deleteLater()
