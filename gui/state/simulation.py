"""Keeps a simulation in step with the document."""

from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal

from core.network.results import NetworkSimulation
from core.simulation.cancellation import Cancellation
from core.simulation.results import Extras, Simulation
from gui.state.document import Document, NetworkDocument
from gui.workers.latest import Job, LatestJob, Report

Result = TypeVar("Result")


class LiveResult(QObject, Generic[Result]):
    """`result` is of the current scenario or None; it is never of an earlier one."""

    started = Signal()
    ended = Signal()

    def __init__(self, document: Document | NetworkDocument) -> None:
        super().__init__(document)
        self.result: Result | None = None
        self.error: Exception | None = None
        self._previous: Result | None = None
        self._job = LatestJob(self)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        document.changed.connect(self._start)
        self._start()

    def stop(self) -> None:
        self._job.cancel()

    def _make_job(self, previous: Result | None) -> Job:
        """Jobs import the solvers themselves, on the worker: loading the compiler would freeze the window."""
        raise NotImplementedError

    def _start(self) -> None:
        self.result = self.error = None
        self._job.submit(self._make_job(self._previous))
        self.started.emit()

    def _finish(self, result: Result) -> None:
        self.result = self._previous = result
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        self.error = error
        self.ended.emit()


class LiveSimulation(LiveResult[Simulation]):
    def __init__(self, document: Document) -> None:
        self._document, self._extras = document, Extras()
        super().__init__(document)

    def set_extras(self, extras: Extras) -> None:
        if extras != self._extras:
            self._extras = extras
            self._start()

    def _make_job(self, previous: Simulation | None) -> Job:
        scenario, extras = self._document.scenario, self._extras
        if extras.stage_year is not None:
            extras = replace(extras, stage_year=min(max(extras.stage_year, scenario.start_year), scenario.end_year))

        def job(cancellation: Cancellation, _report: Report) -> Simulation:
            from core.simulation.run import simulate

            return simulate(scenario, cancellation, extras, previous)

        return job


class LiveNetworkSimulation(LiveResult[NetworkSimulation]):
    def __init__(self, document: NetworkDocument) -> None:
        self._document = document
        super().__init__(document)

    def _make_job(self, previous: NetworkSimulation | None) -> Job:
        scenario = self._document.scenario

        def job(cancellation: Cancellation, _report: Report) -> NetworkSimulation:
            from core.network.run import simulate_network

            return simulate_network(scenario, cancellation, previous)

        return job
