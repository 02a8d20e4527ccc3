"""Fits the scenario in the background, and puts the outcome into the document as one edit."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from core.declaration.expression import Array
from core.errors import InputError
from core.fitting.keeping import Trial, applied, values_before
from core.i18n import Message
from core.scenario import edits
from core.scenario.document import Scenario, structure_of
from core.scenario.fit_state import usable_observations
from core.scenario.inputs import Calibration
from core.scenario.kept_fit import HoldOut, KeptFit
from core.simulation.cancellation import Cancellation
from gui.state.document import Document
from gui.workers.latest import Job, LatestJob, Report

Task = Literal["fit", "test", "remove"]
# Made to the scenario as it is when the work ends, so that edits meanwhile are kept.
Edit = Callable[[Scenario], Scenario]
DIALOG_WAIT_MS = 200


class FitRunner(QObject):
    # It started, ended or failed.
    changed = Signal()
    progressed = Signal()
    # The task whose outcome is now in the document.
    completed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.task: Task | None = None
        # The best so far, and the share of the work that is done.
        self.curves: Mapping[str, Array] = {}
        self.done = 0.0
        self.problem: Message | None = None
        self._document = document
        self._inputs: object = None
        self._job = LatestJob(self)
        self._job.reported.connect(self._hear)
        self._job.finished.connect(self._go_on)
        self._job.failed.connect(self._fail)
        self._next_step: Callable[[], None] = self.cancel
        self._waiting = QTimer(self, singleShot=True, interval=DIALOG_WAIT_MS)
        self._waiting.timeout.connect(lambda: self._go_on(self._next_step))
        document.changed.connect(self._follow)

    def fit(self) -> None:
        self._start("fit", _fitting)

    def test(self) -> None:
        self._start("test", _testing)

    def remove(self) -> None:
        self._start("remove", lambda *_: _without_fit)

    def cancel(self) -> None:
        self._end(None)

    def _start(self, task: Task, work: Callable[[Scenario, Cancellation, Report], Edit]) -> None:
        scenario = self._document.scenario
        self._end(None)
        self.task, self._inputs = task, _inputs(scenario)
        self._job.submit(lambda cancellation, report: partial(self._prepare, work(scenario, cancellation, report)))
        self.changed.emit()

    def _go_on(self, step: Callable[[], None]) -> None:
        """Each job ends by giving the next step. An open dialog would write its own copy of the scenario over it."""
        if QGuiApplication.modalWindow():
            self._next_step = step
            self._waiting.start()
        else:
            step()

    def _prepare(self, edit: Edit) -> None:
        before, moves_values = self._document.scenario, self.task != "test"
        if moves_values and any(each.option for each in before.strategies[1:]):
            self._job.submit(self._reworking(edit, before))
        else:
            self._keep(edit, before, edit(before))

    def _reworking(self, edit: Edit, before: Scenario) -> Job:
        def job(cancellation: Cancellation, _report: Report) -> Callable[[], None]:
            from core.decisions.options.work import rework

            return partial(self._keep, edit, before, rework(edit(before), cancellation))

        return job

    def _keep(self, edit: Edit, before: Scenario, after: Scenario) -> None:
        if self._document.scenario is not before:
            self._prepare(edit)
            return
        task, self.task, self.curves = self.task, None, {}
        try:
            self._document.edit_as_given(after)
        except InputError as error:
            self._fail(error)
        else:
            self._end(None)
            self.completed.emit(task)

    def _hear(self, trial: Trial) -> None:
        self.curves, self.done = trial.curves or self.curves, max(trial.done, self.done)
        self.progressed.emit()

    def _follow(self) -> None:
        if self.task and _inputs(self._document.scenario) != self._inputs:
            self._end(Message("fit.edited_meanwhile"))
        elif self.problem:
            self._end(None)

    def _fail(self, error: Exception) -> None:
        self._end(error.message if isinstance(error, InputError) else Message("fit.failed"))

    def _end(self, problem: Message | None) -> None:
        self._job.cancel()
        self._waiting.stop()
        self.task, self.curves, self.done, self.problem = None, {}, 0.0, problem
        self.changed.emit()


def _inputs(scenario: Scenario) -> object:
    """All that a fit depends on. Names, other strategies and what happens after the data are no part of it."""
    observations, strategy = usable_observations(scenario), scenario.fitted_strategy()
    until = max((each.year for each in observations), default=0) + 1
    return (
        structure_of(scenario.groups),
        set(observations),
        scenario.start_year,
        scenario.parameters,
        strategy.parameters,
        [each for each in strategy.changes if each.year < until],
        (scenario.calibration or Calibration()).replace(strategy=None),
        scenario.sensitivity.ranges,
        scenario.fit,
    )


def _fitting(scenario: Scenario, cancellation: Cancellation, report: Report) -> Edit:
    from core.fitting.run import fit_scenario

    return partial(_with_fit, fit_scenario(scenario, cancellation, report))


def _testing(scenario: Scenario, cancellation: Cancellation, report: Report) -> Edit:
    from core.fitting.run import hold_out

    return partial(_with_test, hold_out(scenario, cancellation, report))


def _with_fit(fit: KeptFit, scenario: Scenario) -> Scenario:
    return applied(scenario, fit)


def _with_test(test: HoldOut, scenario: Scenario) -> Scenario:
    return scenario.replace(fit=scenario.fit and scenario.fit.replace(test=test))


def _without_fit(scenario: Scenario) -> Scenario:
    """A value that was edited since the fit stays."""
    return edits.set_values(scenario, values_before(scenario)).replace(fit=None)
