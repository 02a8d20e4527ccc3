"""The editor of a parameter over the years: one value, or a curve."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QRadioButton, QWidget

from core.declaration.curve import Curve
from core.declaration.parameter import Setting
from core.errors import InputError
from core.i18n import tr
from core.scenario.document import Scenario
from core.simulation.wording import unit_text
from gui.desktop import style
from gui.inputs.curve_button import of_points
from gui.inputs.curve_table import CurveTable
from gui.plots.chart import Dots, Line
from gui.plots.curves import curves_chart
from gui.plots.view import ChartView
from gui.widgets.basics import ProblemLabel, button, column, label, panel, row, scrolling
from gui.widgets.dialogs import GrowingDialog, ok_and_cancel
from gui.widgets.fields import field_for, read_field


class CurveDialog(GrowingDialog):
    def __init__(
        self, parent: QWidget, scenario: Scenario, key: str, setting: Setting, take: Callable[[Setting], None]
    ) -> None:
        """`take` is given the result, and keeps the dialog open by raising InputError."""
        super().__init__(parent)
        model = scenario.declaration
        parameter, self._take = model.parameters[key], take
        self._unit, self._period = of_points(parameter).unit, (scenario.start_year, scenario.last_year + 1)
        self.setWindowTitle(str(model.text("parameter", key)))
        ends = tuple(map(float, dict.fromkeys((scenario.start_year, scenario.last_year))))
        curve = setting if isinstance(setting, Curve) else Curve(ends, (float(setting),) * len(ends))
        self.table = CurveTable(of_points(parameter), curve)
        self.value = field_for(parameter, tr("curve.constant"))
        self.value.set_value(curve.values[-1])
        self.as_value, self.as_curve = QRadioButton(tr("curve.constant")), QRadioButton(tr("curve.varying"))
        self.as_curve.setChecked(True)
        self.problem, self.figure = ProblemLabel(), ChartView()
        self._rows = scrolling(self.table)
        self._rows.setMinimumWidth(self.table.sizeHint().width() + 24)
        actions = row(button(tr("curve.add"), self._add_point), button(tr("curve.paste"), self.table.paste), None)
        self._points = panel(column((self._rows, 1), actions))
        about = [tr("curve.about"), *[tr("curve.in_percent")] * (self._unit.screen_factor != 1)]
        kinds = row(self.as_curve, self.as_value, self.value, label(unit_text(parameter.unit), "muted"), None)
        self.setLayout(
            column(
                label(model.text("help", key), wrap=True),
                kinds,
                (row(self._points, (self.figure, 1), spacing=12), 1),
                label(" ".join(about), "muted", wrap=True),
                self.problem,
                ok_and_cancel(self),
                margin=12,
                spacing=8,
            )
        )
        self.resize(860, 520)
        for signal in (self.table.edited, self.as_curve.toggled, self.value.entered):
            signal.connect(self._preview)
        self.table.refused.connect(self.problem.say)
        self._preview()

    def accept(self) -> None:
        if (setting := self._read()) is None:
            return
        try:
            self._take(setting)
        except InputError as error:
            self.problem.say(error.message)
        else:
            super().accept()

    def _add_point(self) -> None:
        self.table.add_point()
        QTimer.singleShot(20, self, lambda: self._rows.ensureWidgetVisible(self.table.points[-1].line))

    def _read(self) -> Setting | None:
        try:
            setting = self.table.curve() if self.as_curve.isChecked() else read_field(self.value)
        except InputError as error:
            self.problem.say(error)
            return None
        self.problem.say()
        return setting

    def _preview(self) -> None:
        self._points.setEnabled(self.as_curve.isChecked())
        self.value.setEnabled(not self.as_curve.isChecked())
        if (setting := self._read()) is None:
            return
        curve = setting if isinstance(setting, Curve) else Curve(self._period[:1], (float(setting),))
        years, scale = np.unique(np.array([*self._period, *curve.years], dtype=float)), self._unit.screen_factor
        line = Line(years, scale * np.interp(years, curve.years, curve.values), style.ACCENT, self.windowTitle())
        chart = curves_chart(self.windowTitle(), tr("column.year"), tr(f"axis.{self._unit}"), [line])
        dots = Dots(np.array(curve.years), scale * np.array(curve.values), style.ACCENT, size=7, opacity=1)
        self.figure.draw(chart.with_marks(dots) if isinstance(setting, Curve) else chart)
