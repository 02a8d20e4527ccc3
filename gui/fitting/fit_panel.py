"""Choosing what to fit, running the fit, and applying it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from core.declaration.parameter import Parameter
from core.errors import InputError
from core.fitting.results import Fit, Trial
from core.i18n import in_current_language, number_style, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.inputs import Calibration
from core.scenario.ranges import Range
from core.scenario.validation import MAX_OUTPUTS
from core.sensitivity.cautions import on_observations
from core.simulation.cancellation import Cancellation
from core.simulation.wording import unit_text
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, WrappingCheckBox, button, column, label, panel, row, scrolling
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field
from gui.widgets.notes import Notice, Notices
from gui.widgets.table import Table, TableView
from gui.workers.latest import LatestJob, Report


class FitPanel(QWidget):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model = model = document.scenario.declaration
        self._trial: Trial | None = None
        self._fitted: object = None
        self.strategy = Choice(tr("column.strategy"), characters=14)
        grid, self.rows = QGridLayout(), {}
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for place, key in enumerate(("fit.parameters", "range.minimum", "range.maximum")):
            grid.addWidget(label(tr(key), "heading"), 0, place)
        for line, key in enumerate((key for key, each in model.parameters.items() if each.is_continuous), 1):
            name, parameter = str(model.text("parameter", key)), document.scenario.sampled(key)[0]
            low, high = (NumberField(parameter, f"{name}, {tr(f'range.{end}')}", 8) for end in ("minimum", "maximum"))
            self.rows[key] = (ticked := WrappingCheckBox(name), low, high)
            for place, widget in enumerate((ticked, low, high, label(unit_text(parameter.unit), "muted"))):
                grid.addWidget(widget, line, place)
            for field in (low, high):
                field.fill_column()
            for signal in (ticked.clicked, low.entered, high.entered):
                signal.connect(self._apply_settings)
        self.run, self.cancel = button(tr("fit.run"), self._start, "primary"), button(tr("analysis.cancel"), self._drop)
        self.apply, self.with_uncertainty = (
            button(tr("fit.apply"), self._apply_fit, "primary"),
            QCheckBox(tr("fit.feed_bands")),
        )
        self.problem, self.findings, self.warnings = ProblemLabel(), label(wrap=True), Notices()
        self.values = TableView(tr("fit.values"), most_rows=4)
        self._outcome = panel(
            column(self.values, self.findings, self.warnings, row(self.apply, self.with_uncertainty, None))
        )
        top = column(row(label(tr("column.strategy")), (self.strategy, 1)), row(self.run, self.cancel, None))
        self.setLayout(column(top, self.problem, (scrolling(panel(column(grid, None, margin=2))), 1), self._outcome))
        self._job = LatestJob(self)
        for signal in (self._job.reported, self._job.finished):
            signal.connect(self._take)
        self._job.failed.connect(self._refuse)
        self.with_uncertainty.toggled.connect(self._offer_to_apply)
        self.strategy.activated.connect(self._apply_settings)
        document.changed.connect(self._refresh)
        self._refresh()

    @property
    def trial(self) -> Trial | None:
        """The best so far, or the finished Fit. None from the moment of an edit that would alter it."""
        # Checked here, since others may hear of the edit before this panel does.
        return self._trial if self._fitted == _inputs(self._document.scenario) else None

    def _apply_settings(self) -> None:
        scenario = self._document.scenario
        try:
            ranges = {
                key: Range(low=read_field(low), high=read_field(high))
                for key, (ticked, low, high) in self.rows.items()
                if ticked.isChecked()
            }
            settings = (scenario.calibration or Calibration()).replace(
                ranges=ranges, strategy=self.strategy.currentData()
            )
            self._document.edit(scenario.replace(calibration=settings))
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error.message))
        else:
            self._refresh()

    def _start(self) -> None:
        scenario = self._document.scenario

        def job(cancellation: Cancellation, report: Report) -> Fit:
            from core.fitting.least_squares import calibrate

            return calibrate(scenario, cancellation, report)

        # What is on screen must be what is fitted.
        self._refresh()
        self._fitted = _inputs(scenario)
        self._job.submit(job)
        self._take(None)

    def _drop(self) -> None:
        self._job.cancel()
        self._take(None)

    def _refuse(self, error: Exception) -> None:
        self._take(None)
        self.problem.say(error.message if isinstance(error, InputError) else "")

    def _applied(self, fit: Fit) -> Scenario:
        with_uncertainty = self.with_uncertainty.isChecked()
        scenario = fit.applied(self._document.scenario, with_uncertainty)
        if not with_uncertainty:
            return scenario
        # Only the fitted parameters vary now, and they may leave an equilibrium unmoved; the main outcomes they move.
        outputs = scenario.sensitivity.outputs
        missing = [key for key in self._model.outcomes if key not in outputs][: MAX_OUTPUTS - len(outputs)]
        return edits.set_sensitivity(scenario, outputs=(*missing, *outputs))

    def _apply_fit(self) -> None:
        if isinstance(fit := self.trial, Fit):
            try:
                self._document.edit(self._applied(fit))
            except InputError as error:
                self.problem.say(tr("field.not_applied", problem=error.message))

    def _offer_to_apply(self) -> None:
        is_applied = isinstance(fit := self.trial, Fit) and self._applied(fit) == self._document.scenario
        self.apply.setText(tr("fit.applied" if is_applied else "fit.apply"))
        self.apply.setEnabled(not is_applied)

    def _take(self, trial: Trial | None) -> None:
        self._trial = trial
        self.run.setEnabled(not self._job.is_busy)
        self.cancel.setEnabled(self._job.is_busy)
        self._outcome.setVisible(isinstance(trial, Fit))
        if isinstance(trial, Fit):
            rows = [
                self._fitted_row(self._model.parameters[key], value, *trial.intervals[key])
                for key, value in trial.values.items()
            ]
            self.values.set_table(Table([tr("column.parameter"), tr("column.value"), tr("column.interval")], rows))
            self.findings.setText(" ".join(map(str, trial.findings)))
            self.warnings.set_notices(
                [Notice(str(each)) for each in (*trial.warnings, *on_observations(self._document.scenario))]
            )
        self._offer_to_apply()
        self.changed.emit()

    def _fitted_row(self, parameter: Parameter, *numbers: float) -> list[str]:
        value, low, high = (number_style().rounded(each * parameter.unit.screen_factor) for each in numbers)
        return [
            str(self._model.text("parameter", parameter.key)),
            f"{value} {unit_text(parameter.unit)}",
            tr("interval", low=low, high=high),
        ]

    def _refresh(self) -> None:
        scenario = self._document.scenario
        self.strategy.set_options([(in_current_language(each.name), each.name) for each in scenario.strategies])
        self.strategy.choose(scenario.fitted_strategy().name)
        ranges = scenario.calibration.ranges if scenario.calibration else {}
        for key, (ticked, *fields) in self.rows.items():
            ticked.setChecked(key in ranges)
            for field, end in zip(fields, (ranges.get(key) or edits.suggested_range(scenario, key)).ends, strict=True):
                field.set_value(end, force=bool(self.problem.text()))
                field.setEnabled(key in ranges)
        self.problem.say()
        if self._fitted != _inputs(scenario):
            self._drop()
        else:
            self._offer_to_apply()


def _inputs(scenario: Scenario) -> object:
    """All that a fit depends on. The fitted parameters' own values are only one of its starts."""
    ranges = scenario.calibration.ranges if scenario.calibration else {}
    fixed, strategy = (
        {key: value for key, value in scenario.parameters.items() if key not in ranges},
        scenario.fitted_strategy(),
    )
    return (
        fixed,
        ranges,
        strategy.parameters,
        strategy.changes,
        scenario.observations,
        scenario.start_year,
        scenario.years,
    )
