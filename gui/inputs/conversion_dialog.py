"""Sets parameters from quantities an analyst knows, showing what they come to first."""

from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from core.declaration.parameter import Conversion
from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.validation import validated
from gui.document import Document
from gui.widgets.basics import ProblemLabel, column, label, panel
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.fields import NumberField, field_for, read_field, unit_text, value_text


class ConversionDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, conversion: Conversion, scope: int | None) -> None:
        super().__init__(parent)
        self._document, self._conversion, self._scope = document, conversion, scope
        scenario = document.scenario
        self._model = model = scenario.declaration
        self._values = scenario.parameters if scope is None else scenario.values(scenario.strategies[scope])
        self.setWindowTitle(str(model.text("conversion", conversion.key)))
        self.fields = {}
        self.outcome, self.problem = label(wrap=True), ProblemLabel()
        known, grid = conversion.read(self._values), QGridLayout()
        grid.setColumnStretch(0, 1)
        for line, parameter in enumerate(conversion.inputs):
            name = str(model.text("parameter", parameter.key))
            self.fields[parameter.key] = field = field_for(parameter, name)
            field.set_value(known[parameter.key])
            (field.textChanged if isinstance(field, NumberField) else field.toggled).connect(self._preview)
            grid.addWidget(label(name, "heading"), 2 * line, 0)
            grid.addWidget(field, 2 * line, 1)
            grid.addWidget(label(unit_text(parameter.unit), "muted"), 2 * line, 2)
            grid.addWidget(label(model.text("help", parameter.key), "muted", wrap=True), 2 * line + 1, 0, 1, 3)
        whom = tr("scope.all") if scope is None else tr("scope.one", name=in_current_language(document.strategy.name))
        result = panel(
            column(label(tr("conversion.sets", whom=whom), "heading"), self.outcome, self.problem, margin=8), "card"
        )
        self.setLayout(column(grid, result, None, ok_and_cancel(self), margin=12, spacing=10))
        self.setMinimumWidth(540)
        self._preview()

    def accept(self) -> None:
        if scenario := self._preview():
            self._document.edit(scenario)
            super().accept()

    def _preview(self) -> Scenario | None:
        try:
            inputs = {key: read_field(field) for key, field in self.fields.items()}
            changed = self._conversion.write(inputs, self._values)
            different = {key: value for key, value in changed.items() if value != self._values[key]}
            scenario = validated(edits.set_values(self._document.scenario, different, self._scope))
        except InputError as error:
            self.outcome.clear()
            # A field's name helps; the place in a file would not.
            named = any(error.field == field.accessibleName() for field in self.fields.values())
            self.problem.say(error if named else error.message)
            return None
        self.problem.say()
        lines = [
            f"{self._model.text('parameter', key)}: {value_text(self._model.parameters[key], value)}"
            for key, value in changed.items()
        ]
        self.outcome.setText("\n".join(lines))
        return scenario
