"""Keeps a simulation in step with the document."""

from PySide6.QtCore import QObject, Signal

from core.analysis.cancellation import Cancellation
from core.analysis.results import Simulation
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
        self._stage_year: int | None = None
        self._job = LatestJob(self)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        document.changed.connect(self._start)
        self._start()

    def set_stage_year(self, year: int | None) -> None:
        if year != self._stage_year:
            self._stage_year = year
            self._start()

    def stop(self) -> None:
        self._job.cancel()

    def _start(self) -> None:
        scenario, previous, year = self._document.scenario, self._previous, self._stage_year
        if year is not None:
            year = min(max(year, scenario.start_year), scenario.end_year)

        def job(cancellation: Cancellation, _report: Report) -> Simulation:
            # Imported here, on the worker: loading the compiler would freeze the window.
            from core.analysis.simulation import simulate

            return simulate(scenario, cancellation, year, previous)

        self.result = self.error = None
        self._job.submit(job)
        self.started.emit()

    def _finish(self, result: Simulation) -> None:
        self.result = self._previous = result
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        self.error = error
        self.ended.emit()
