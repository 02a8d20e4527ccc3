"""Keeps uncertainty bands in step with the document: coarse first, then refined."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from core.scenario import edits
from core.scenario.kept import Analysis
from core.simulation.cancellation import Cancellation
from gui.state.document import Document
from gui.workers.latest import LatestJob, Report

COARSE_SAMPLES, MOST_SAMPLES = 32, 2000


class LiveBands(QObject):
    """`result` is of the current scenario or None."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.result: Analysis | None = None
        self.error: Exception | None = None
        self._document = document
        self._series: Sequence[str] | None = None
        self._job = LatestJob(self)
        self._job.reported.connect(self._take)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._fail)
        document.changed.connect(self._start)

    @property
    def is_refining(self) -> bool:
        return self._job.is_busy

    def set_series(self, series: Sequence[str] | None) -> None:
        """None switches them off."""
        if series != self._series:
            self._series = series
            self._start()

    def _start(self) -> None:
        self._job.cancel()
        self.result = self.error = None
        if self._series is None:
            return
        scenario = edits.with_ranges_carried(self._document.scenario)
        # A group may just have been removed.
        series = [key for key in self._series if key in scenario.declaration.series_by_key]
        wanted = edits.set_sensitivity(
            scenario, method="uncertainty", strategy=None, outputs=scenario.declaration.outcomes[:1]
        )

        def job(cancellation: Cancellation, report: Report) -> Analysis:
            from core.sensitivity.run import SensitivityRun

            def with_samples(samples: int) -> Analysis:
                return SensitivityRun(edits.set_sensitivity(wanted, samples=samples), series).run(cancellation)

            samples = max(COARSE_SAMPLES, min(wanted.sensitivity.samples, MOST_SAMPLES))
            for fewer in (COARSE_SAMPLES, 6 * COARSE_SAMPLES):
                if 2 * fewer < samples:
                    report(with_samples(fewer))
            return with_samples(samples)

        self._job.submit(job)

    def _take(self, result: Analysis) -> None:
        self.result = result
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.error = error
        self.changed.emit()
