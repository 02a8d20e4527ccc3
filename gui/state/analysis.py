"""Runs one analysis at a time, and keeps it in the document when it finishes."""

from functools import partial
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from core.i18n import Message
from core.network.scenario import NetworkScenario, Sweep
from core.scenario.document import Scenario
from core.scenario.kept import Analysis
from core.sensitivity.readiness import check_ready, runs_of
from core.simulation.cancellation import Cancellation
from gui.state.document import Document, NetworkDocument
from gui.workers.latest import LatestJob, Report

Kept = TypeVar("Kept", Analysis, Sweep)


class Progress(NamedTuple):
    share: float
    text: Message


class AnalysisRunner(QObject, Generic[Kept]):
    progressed = Signal()
    # It started, has more findings, or ended.
    changed = Signal()
    kept = Signal()
    failed = Signal(object)

    def __init__(self, document: Document | NetworkDocument) -> None:
        super().__init__(document)
        self.partial: Kept | None = None
        self.progress: Progress | None = None
        self._document = document
        self._job = LatestJob(self)
        self._job.reported.connect(self._hear)
        self._job.finished.connect(self._keep)
        self._job.failed.connect(self._fail)

    @property
    def is_running(self) -> bool:
        return self._job.is_busy

    def start(self) -> None:
        """Raises InputError if the settings cannot be run."""
        scenario = self._document.scenario
        if isinstance(scenario, Scenario):
            check_ready(scenario)
        self.partial = self.progress = None
        self._job.submit(partial(_analyse, scenario) if isinstance(scenario, Scenario) else partial(_sweep, scenario))
        self.changed.emit()

    def cancel(self) -> None:
        self._job.cancel()
        self.partial = None
        self.changed.emit()

    def _hear(self, news: Kept | Progress) -> None:
        if isinstance(news, Progress):
            self.progress = news
            self.progressed.emit()
        else:
            self.partial = news
            self.changed.emit()

    def _keep(self, analysis: Kept) -> None:
        self.partial = None
        self._document.keep_analysis(analysis)
        self.kept.emit()

    def _fail(self, error: Exception) -> None:
        self.cancel()
        self.failed.emit(error)


def _analyse(scenario: Scenario, cancellation: Cancellation, report: Report) -> Analysis:
    from core.sensitivity.run import SensitivityRun

    samples = runs_of(scenario)

    def progress(done: int) -> None:
        report(Progress(done / samples, Message("analysis.progress", done=done, samples=samples)))

    return SensitivityRun(scenario).run(cancellation, progress=progress, partial=report)


def _sweep(scenario: NetworkScenario, cancellation: Cancellation, report: Report) -> Sweep:
    from core.network.run import sweep_thresholds

    def progress(share: float, so_far: Sweep) -> None:
        report(Progress(share, Message("sweep.progress", percent=round(100 * share))))
        report(so_far)

    return sweep_thresholds(scenario, cancellation, progress)
