"""Choosing what to fit: the years, and in a published model the parameters."""

from PySide6.QtWidgets import QGridLayout, QWidget

from core.errors import InputError
from core.fitting.ranged.defaults import default_range
from core.i18n import Message, in_current_language, tr
from core.scenario.inputs import Calibration
from core.scenario.ranges import Range
from core.scenario.validation import OUTPUT_YEAR
from core.simulation.wording import unit_text
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, WrappingCheckBox, column, label, panel, row, scrolling
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field


class FitSettings(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.years = {key: NumberField(OUTPUT_YEAR, tr(f"fit.{key}"), 8) for key in ("first_year", "last_year")}
        for field in self.years.values():
            field.setPlaceholderText(tr("fit.any_year"))
            field.entered.connect(self._apply)
        self.strategy = Choice(tr("column.strategy"), characters=14)
        self.strategy.activated.connect(self._apply)
        self.rows: dict[str, tuple[WrappingCheckBox, NumberField, NumberField]] = {}
        self.problem, self._about, self._grid = ProblemLabel(), label(role="muted", wrap=True), QGridLayout()
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(0, 1)
        strategy = row(label(tr("column.strategy")), (self.strategy, 1))
        self._choices = panel(column(strategy, (scrolling(panel(column(self._grid, None, margin=2))), 1)))
        years = row(*(each for field in self.years.values() for each in (label(field.accessibleName()), field)), None)
        self.setLayout(column(self._about, years, self.problem, (self._choices, 100), None))
        document.changed.connect(self.refresh)
        self.refresh()

    def _list_parameters(self) -> None:
        scenario = self._document.scenario
        model = scenario.declaration
        for place, key in enumerate(("fit.parameters", "range.minimum", "range.maximum")):
            self._grid.addWidget(label(tr(key), "heading"), 0, place)
        for line, key in enumerate((key for key, each in model.parameters.items() if each.is_continuous), 1):
            name, parameter = str(model.text("parameter", key)), scenario.sampled(key)[0]
            low, high = (NumberField(parameter, f"{name}, {tr(f'range.{end}')}", 8) for end in ("minimum", "maximum"))
            self.rows[key] = (ticked := WrappingCheckBox(name), low, high)
            for place, widget in enumerate((ticked, low, high, label(unit_text(parameter.unit), "muted"))):
                self._grid.addWidget(widget, line, place)
            for field in (low, high):
                field.fill_column()
            for signal in (ticked.clicked, low.entered, high.entered):
                signal.connect(self._apply)

    def _apply(self) -> None:
        scenario = self._document.scenario
        try:
            self._document.edit(scenario.replace(calibration=self._entered(scenario.calibration or Calibration())))
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error.message))
        else:
            self.refresh()

    def _entered(self, settings: Calibration) -> Calibration:
        first, last = (int(read_field(field)) if field.text().strip() else None for field in self.years.values())
        if first and last and first > last:
            raise InputError(Message("fit.years_reversed"))
        ranges = {
            key: Range(low=read_field(low), high=read_field(high))
            for key, (ticked, low, high) in self.rows.items()
            if ticked.isChecked()
        }
        strategy = self.strategy.currentData() if self.rows else settings.strategy
        return settings.replace(ranges=ranges, strategy=strategy, first_year=first, last_year=last)

    def refresh(self) -> None:
        """Also drops an entry that was refused, so that what is on screen is what would be fitted."""
        scenario = self._document.scenario
        settings, was_refused = scenario.calibration or Calibration(), bool(self.problem.text())
        if not (scenario.fits_itself or self.rows):
            self._list_parameters()
        self._choices.setVisible(bool(self.rows))
        self._about.setText(tr("fit.about_choosing" if self.rows else "fit.about_national"))
        self.strategy.set_options([(in_current_language(each.name), each.name) for each in scenario.strategies])
        self.strategy.choose(scenario.fitted_strategy().name)
        for key, field in self.years.items():
            field.set_optional(getattr(settings, key))
            field.mark_refused(False)
        for key, (ticked, *fields) in self.rows.items():
            ticked.setChecked(key in settings.ranges)
            for field, end in zip(fields, (settings.ranges.get(key) or default_range(scenario, key)).ends, strict=True):
                field.set_value(end, force=was_refused)
                field.setEnabled(key in settings.ranges)
        self.problem.say()
