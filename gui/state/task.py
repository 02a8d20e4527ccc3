"""Long work on the scenario, whose outcome goes into the document as one edit."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from core.errors import InputError
from core.i18n import Message
from core.scenario.document import Scenario
from core.simulation.cancellation import Cancellation
from gui.state.document import Document
from gui.workers.latest import LatestJob, Report

# Made to the scenario as it is when the work ends, so that edits meanwhile are kept.
Edit = Callable[[Scenario], Scenario]
DIALOG_WAIT_MS = 200


class TaskRunner(QObject):
    """An edit that changes `inputs_of` the scenario stops the work. `failure` is said of a fault of the program's."""

    # It started, ended or failed.
    changed = Signal()
    progressed = Signal()
    # The task whose outcome is now in the document.
    completed = Signal(str)

    def __init__(self, document: Document, inputs_of: Callable[[Scenario], object], failure: Message) -> None:
        super().__init__(document)
        self.task: str | None = None
        # The share of the work that is done.
        self.done = 0.0
        self.problem: Message | None = None
        self._document, self._inputs_of, self._failure = document, inputs_of, failure
        self._inputs: object = None
        self._job = LatestJob(self)
        self._job.reported.connect(self._hear)
        self._job.finished.connect(self._go_on)
        self._job.failed.connect(self._fail)
        self._next_step: Callable[[], None] = self.cancel
        self._waiting = QTimer(self, singleShot=True, interval=DIALOG_WAIT_MS)
        self._waiting.timeout.connect(lambda: self._go_on(self._next_step))
        document.changed.connect(self._follow)

    def cancel(self) -> None:
        self._end(None)

    def _start(self, task: str, work: Callable[[Scenario, Cancellation, Report], Edit]) -> None:
        scenario = self._document.scenario
        self._end(None)
        self.task, self._inputs = task, self._inputs_of(scenario)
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
        self._keep(edit(self._document.scenario))

    def _keep(self, after: Scenario) -> None:
        task = self.task
        self._forget()
        try:
            self._document.edit_as_given(after)
        except InputError as error:
            self._fail(error)
        else:
            self._end(None)
            self.completed.emit(task)

    def _hear(self, done: Any) -> None:
        self.done = max(done, self.done)
        self.progressed.emit()

    def _follow(self) -> None:
        if self.task and self._inputs_of(self._document.scenario) != self._inputs:
            self._end(Message("fit.edited_meanwhile"))
        elif self.problem:
            self._end(None)

    def _fail(self, error: Exception) -> None:
        self._end(error.message if isinstance(error, InputError) else self._failure)

    def _forget(self) -> None:
        self.task, self.done = None, 0.0

    def _end(self, problem: Message | None) -> None:
        self._job.cancel()
        self._waiting.stop()
        self._forget()
        self.problem = problem
        self.changed.emit()
