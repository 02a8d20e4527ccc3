"""Sets parameters from quantities an analyst knows, showing what they come to first."""

import math
from functools import partial

import numpy as np
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from core.declaration.parameter import Conversion, Illustration, Target, Values
from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.validation import validated
from core.simulation.cancellation import Cancellation
from core.simulation.wording import unit_text, value_text
from gui.desktop import style
from gui.plots.chart import Chart, Dots, Line
from gui.plots.curves import curves_chart
from gui.plots.view import ChartView
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, column, label, panel
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.fields import NumberField, field_for, read_field
from gui.workers.latest import LatestJob, Report


class ConversionDialog(QDialog):
    """A target needs the solver, so it is worked out in the background."""

    def __init__(self, parent: QWidget, document: Document, conversion: Conversion | Target, scope: int | None) -> None:
        super().__init__(parent)
        self._document, self._conversion, self._scope = document, conversion, scope
        self._scenario = scenario = document.scenario
        self._model = model = scenario.declaration
        edited = Strategy(name="") if scope is None else scenario.strategies[scope]
        self._values, self._curves = scenario.values(edited), scenario.curves(edited)
        self._edited: Scenario | None = None
        self._accepting = False
        self.setWindowTitle(str(model.text("conversion", conversion.key)))
        self.fields = {each.key: field_for(each, str(model.text("parameter", each.key))) for each in conversion.inputs}
        self.outcome, self.problem, self.figure = label(wrap=True), ProblemLabel(), ChartView()
        self.figure.setMinimumHeight(240)
        whom = tr("scope.all") if scope is None else tr("scope.one", name=in_current_language(document.strategy.name))
        result = panel(
            column(label(tr("conversion.sets", whom=whom), "heading"), self.outcome, self.problem, margin=8), "card"
        )
        self.setLayout(column(self._form(), (self.figure, 9), result, None, ok_and_cancel(self), margin=12, spacing=10))
        self.setMinimumWidth(560)
        self.figure.setVisible(isinstance(conversion, Conversion) and conversion.illustrate is not None)

        self._reading, self._solving = LatestJob(self), LatestJob(self)
        self._reading.finished.connect(self._fill)
        self._solving.finished.connect(self._show_values)
        self._solving.failed.connect(self._refuse)
        if isinstance(conversion, Target):
            self.outcome.setText(tr("simulation.working"))
            self._reading.submit(partial(self._read_target, conversion))
        else:
            self._fill(conversion.read(self._values))

    def accept(self) -> None:
        self._accepting = self._solving.is_busy
        if self._edited:
            self._document.edit(self._edited)
            super().accept()

    def reject(self) -> None:
        self._solving.cancel()
        super().reject()

    def _form(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        for line, parameter in enumerate(self._conversion.inputs):
            field = self.fields[parameter.key]
            (field.textEdited if isinstance(field, NumberField) else field.clicked).connect(self._preview)
            grid.addWidget(label(field.accessibleName(), "heading"), 2 * line, 0)
            grid.addWidget(field, 2 * line, 1)
            grid.addWidget(label(unit_text(parameter.unit), "muted"), 2 * line, 2)
            grid.addWidget(label(self._model.text("help", parameter.key), "muted", wrap=True), 2 * line + 1, 0, 1, 3)
        return grid

    def _read_target(self, target: Target, cancellation: Cancellation, _report: Report) -> Values:
        from core.decisions.model_targets import read_target

        return read_target(self._scenario, self._values, target, cancellation)

    def _meet_target(self, target: Target, wanted: float, cancellation: Cancellation, _report: Report) -> Values:
        from core.decisions.model_targets import meet_target

        return meet_target(self._scenario, self._values, target, wanted, cancellation)

    def _fill(self, known: Values) -> None:
        for key, field in self.fields.items():
            field.set_value(known[key])
        self._preview()

    def _preview(self) -> None:
        conversion, self._edited, self._accepting = self._conversion, None, False
        self._reading.cancel()
        self._solving.cancel()
        try:
            inputs = {key: read_field(field) for key, field in self.fields.items()}
            if isinstance(conversion, Target):
                self.outcome.setText(tr("simulation.working"))
                self._solving.submit(partial(self._meet_target, conversion, inputs[conversion.wanted.key]))
                return
            if conversion.illustrate:
                self.figure.draw(_chart(conversion.illustrate(inputs)))
            self._show_values(conversion.write(inputs, self._values))
        except InputError as error:
            self._refuse(error)

    def _show_values(self, changed: Values) -> None:
        # Rounding on the way there and back must not cost a curve.
        kept = {key for key in changed if key in self._curves and math.isclose(changed[key], self._values[key])}
        different = {key: value for key, value in changed.items() if value != self._values[key] and key not in kept}
        try:
            self._edited = validated(edits.set_values(self._scenario, different, self._scope))
        except InputError as error:
            self._refuse(error)
            return
        lines = []
        for key, value in changed.items():
            lines.append(f"{self._model.text('parameter', key)}: {value_text(self._model.parameters[key], value)}")
            if key in self._curves:
                lines[-1] += f" ({tr('conversion.keeps_curve' if key in kept else 'conversion.replaces_curve')})"
            own = tuple(in_current_language(each.name) for each in self._scenario.strategies if key in each.parameters)
            if own and self._scope is None:
                lines[-1] += f" ({tr('parameter.overridden', names=own)})"
        self.outcome.setText("\n".join(lines))
        self.problem.say()
        self.setMinimumHeight(self.heightForWidth(self.minimumWidth()))
        if self._accepting:
            self.accept()

    def _refuse(self, error: Exception) -> None:
        self.outcome.clear()
        if isinstance(error, InputError):
            # A field's name helps; the place in a file would not.
            named = any(error.field == field.accessibleName() for field in self.fields.values())
            self.problem.say(error if named else error.message)


def _chart(picture: Illustration) -> Chart:
    title = " · ".join(str(text) for _, _, text in picture.points)
    curve = Line(picture.x, picture.y, style.ACCENT, str(picture.y_label))
    chart = curves_chart(title, str(picture.x_label), str(picture.y_label), [curve])
    x, y = np.array([point[:2] for point in picture.points]).T
    return chart.with_marks(Dots(x, y, style.RAISES, size=11, opacity=1))
