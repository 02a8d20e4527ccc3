"""Runs one sensitivity analysis at a time, and keeps it in the document when it finishes."""

from PySide6.QtCore import QObject, Signal

from core.analysis.cancellation import Cancellation
from core.analysis.readiness import check_ready
from core.scenario.kept import Analysis
from gui.document import Document
from gui.workers.latest import LatestJob, Report


class AnalysisRunner(QObject):
    progressed = Signal()
    # It started, has more findings, or ended.
    changed = Signal()
    kept = Signal()
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.partial: Analysis | None = None
        self.samples_done = self.samples = 0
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
        check_ready(scenario)

        def job(cancellation: Cancellation, report: Report) -> Analysis:
            from core.analysis.sensitivity import SensitivityRun

            return SensitivityRun(scenario).run(cancellation, progress=report, partial=report)

        self.partial, self.samples_done, self.samples = None, 0, scenario.sensitivity.samples
        self._job.submit(job)
        self.changed.emit()

    def cancel(self) -> None:
        self._job.cancel()
        self.partial = None
        self.changed.emit()

    def _hear(self, news: Analysis | int) -> None:
        if isinstance(news, Analysis):
            self.partial = news
            self.changed.emit()
        else:
            self.samples_done = news
            self.progressed.emit()

    def _keep(self, analysis: Analysis) -> None:
        self.partial = None
        self._document.keep_analysis(analysis)
        self.kept.emit()

    def _fail(self, error: Exception) -> None:
        self.cancel()
        self.failed.emit(error)
