"""One parameter: name, symbol, slider and field or curve, unit, change mark, reset and help."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolTip, QWidget

from core.declaration.curve import Curve
from core.declaration.equations import symbol_markup
from core.declaration.parameter import Parameter, Setting, Value
from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.fit_state import role_in_fit
from core.simulation.wording import unit_text, value_text
from gui.desktop import style
from gui.inputs.curve_button import CurveButton, of_points
from gui.inputs.curve_dialog import CurveDialog
from gui.inputs.value_slider import ValueSlider
from gui.state.document import Document
from gui.widgets import dialogs
from gui.widgets.basics import ProblemLabel, column, icon_button, label, row, tooltip
from gui.widgets.fields import field_for

# Qt wraps a label sooner than it must, so only names that could widen the panel may wrap.
LONGEST_ON_ONE_LINE = 30


def help_text(scenario: Scenario, key: str) -> str:
    """A tooltip with the parameter's meaning, and its base value's origin."""
    model, preset = scenario.declaration, scenario.usual
    origin = tr(f"origin.{preset.origins[key]}", value=value_text(model.parameters[key], preset.values[key]))
    return tooltip(model.text("parameter", key), model.text("help", key), origin)


class ParameterRow(QWidget):
    def __init__(self, document: Document, parameter: Parameter) -> None:
        super().__init__()
        self._document, self._parameter = document, parameter
        # The position of the one strategy being edited; None for all.
        self._scope: int | None = None
        self._shown: tuple[object, ...] = ()
        self._setting: Setting = 0.0
        name = str(document.scenario.declaration.text("parameter", parameter.key))
        self.field = field_for(parameter, name)
        self.field.entered.connect(self._enter)
        self.slider = None if parameter.is_switch else ValueSlider(parameter, name)
        self.reset = icon_button("reset", tr("parameter.reset", name=name), self._reset)
        self.problem, self.hint = ProblemLabel(), label(role="muted", wrap=True)
        self._mark = label()
        self._help = icon_button("help", tr("parameter.help", name=name), self._show_help)
        self.plot = CurveButton(parameter, name)
        self.plot.clicked.connect(self._edit_curve)
        self.to_curve = icon_button("curve", tr("curve.make", name=name), self._edit_curve)
        for each in (self.reset, self.to_curve, self._help):
            each.setFixedSize(20, 20)
        symbol = QLabel(symbol_markup(parameter.symbol), textFormat=Qt.TextFormat.RichText)
        symbol.setProperty("role", "muted")
        ending = (self._mark, None, self.reset, self.to_curve, self._help)
        unit = label(unit_text(of_points(parameter).unit), "muted")
        unit.setMinimumWidth(unit.fontMetrics().horizontalAdvance("m" * 5))
        self._unit, self._title = unit, label(name, wrap=len(name) > LONGEST_ON_ONE_LINE)
        if self.slider:
            self.slider.moved.connect(self._slide)
            self.slider.sliderReleased.connect(self._settle)
            lines = [row(self._title, symbol, *ending), row((self.slider, 1), self.field, (self.plot, 1), unit)]
        else:
            self.field.setText(name)
            lines = [row(self.field, self._title, *ending), row((self.plot, 1), unit)]
        self.setLayout(column(*lines, self.hint, self.problem, spacing=0))

    def refresh(self, scope: int | None) -> None:
        scenario, key = self._document.scenario, self._parameter.key
        preset = scenario.usual
        strategies = scenario.strategies if scope is None else scenario.strategies[scope : scope + 1]
        own = tuple(in_current_language(each.name) for each in strategies if key in each.parameters)
        timed = tuple(
            in_current_language(each.name) for each in strategies if any(key == c.parameter for c in each.changes)
        )
        value = scenario.parameters[key] if scope is None else scenario.settings(strategies[0])[key]
        role = None if scope is not None and own else role_in_fit(scenario, key)
        shown = (scope, value, own, len(strategies), timed, preset.key, scenario.parameters[key], role)
        if shown == self._shown:
            return
        self._scope, self._shown = scope, shown

        self._show_setting(value)
        self.problem.say()
        changed = value != preset.values[key] if scope is None else bool(own)
        mark = tr("parameter.changed" if scope is None else "parameter.own") if changed else ""
        self._mark.setText(tr(f"parameter.{role}") if role else mark)
        if self._mark.styleSheet() != (sheet := f"color: {style.ACCENT if role else '#b45309'}"):
            self._mark.setStyleSheet(sheet)
        self.reset.setVisible(changed)
        usual = value_text(self._parameter, preset.values[key] if scope is None else scenario.parameters[key])
        self.reset.setToolTip(tooltip(tr("parameter.back_to", value=usual)))
        hints = [tr("parameter.timed", names=timed)] if timed else []
        if scope is None and own:
            hints.append(
                tr("parameter.all_override" if len(own) == len(strategies) else "parameter.overridden", names=own)
            )
        self.hint.setText(" ".join(hints))
        self.hint.setVisible(bool(hints))
        self._help.setToolTip(help_text(scenario, key))

    def curve_dialog(self) -> CurveDialog:
        scenario, key = self._document.scenario, self._parameter.key
        return CurveDialog(self, scenario, key, self._setting, lambda each: self._document.edit(self._with(each)))

    def _edit_curve(self) -> None:
        dialogs.run(self.curve_dialog())

    def _show_setting(self, setting: Setting) -> None:
        self._setting, is_curve = setting, isinstance(setting, Curve)
        if isinstance(setting, Curve):
            self.plot.show_curve(setting)
        else:
            self.field.set_value(setting, force=True)
            self._settle()
        self.plot.setVisible(is_curve)
        self.field.setVisible(not is_curve)
        self.to_curve.setVisible(not (is_curve or self._parameter.at_start_only or self._parameter.whole))
        if self.slider:
            self.slider.setVisible(not is_curve)
        else:
            # A switch's box bears its name.
            self._title.setVisible(is_curve)
            self._unit.setVisible(is_curve)

    def _enter(self) -> None:
        self._apply(lambda: self._with(self.field.value()))

    def _slide(self, value: Value) -> None:
        self._apply(lambda: self._with(value), self.slider and self.slider.gesture)

    def _reset(self) -> None:
        (self.plot if self.field.isHidden() else self.field).setFocus()
        self._apply(lambda: edits.reset_value(self._document.scenario, self._parameter.key, self._scope))

    def _with(self, value: Setting) -> Scenario:
        scenario, key = self._document.scenario, self._parameter.key
        return scenario if value == self._setting else edits.set_values(scenario, {key: value}, self._scope)

    def _apply(self, edited: Callable[[], Scenario], gesture: object = None) -> None:
        try:
            self._document.edit(edited(), gesture)
        except InputError as error:
            self.field.mark_refused(self.field.hasFocus() or not (self.slider and self.slider.hasFocus()))
            self.problem.say(tr("field.not_applied", problem=error.message))
            self._settle()
        else:
            if self.problem.text() or gesture is None:
                self._shown = ()
                self.refresh(self._scope)

    def _settle(self) -> None:
        """Return the slider to the value in force, from wherever a refused move left it."""
        if self.slider and not isinstance(self._setting, Curve):
            self.slider.show_value(self._setting)

    def _show_help(self) -> None:
        QToolTip.showText(self._help.mapToGlobal(self._help.rect().bottomLeft()), self._help.toolTip(), self._help)
