"""Keeps a simulation in step with the document."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from core.analysis.cancellation import Cancellation
from core.analysis.results import Extras, Simulation
from gui.document import Document
from gui.workers.latest import LatestJob, Report


class LiveSimulation(QObject):
    """`result` is of the current scenario or None; it is never of an earlier one."""

    started = Signal()
    ended = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.result: Simulation | None = None
        self.error: Exception | None = None
        self._document = document
        self._previous: Simulation | None = None
        self._extras = Extras()
        self._job = LatestJob(self)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        document.changed.connect(self._start)
        self._start()

    def set_extras(self, extras: Extras) -> None:
        if extras != self._extras:
            self._extras = extras
            self._start()

    def stop(self) -> None:
        self._job.cancel()

    def _start(self) -> None:
        scenario, previous, extras = self._document.scenario, self._previous, self._extras
        if extras.stage_year is not None:
            extras = replace(extras, stage_year=min(max(extras.stage_year, scenario.start_year), scenario.end_year))

        def job(cancellation: Cancellation, _report: Report) -> Simulation:
            # Imported here, on the worker: loading the compiler would freeze the window.
            from core.analysis.simulation import simulate

            return simulate(scenario, cancellation, extras, previous)

        self.result = self.error = None
        self._job.submit(job)
        self.started.emit()

    def _finish(self, result: Simulation) -> None:
        self.result = self._previous = result
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        self.error = error
        self.ended.emit()
