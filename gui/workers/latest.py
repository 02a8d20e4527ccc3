"""A background job of which only the newest request counts."""

import contextlib
import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from core.errors import Cancelled, InputError
from core.simulation.cancellation import Cancellation

Report = Callable[[object], None]
Job = Callable[[Cancellation, Report], object]


class LatestJob(QObject):
    """Submitting cancels the job before, as does the parent's end. Nothing a cancelled job says is passed on."""

    reported = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    _said = Signal(object, str, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._lock = threading.Lock()
        self._waiting: tuple[Job, Cancellation] | None = None
        self._thread: threading.Thread | None = None
        self._current: Cancellation | None = None
        self._said.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        if parent:
            parent.destroyed.connect(self.cancel)

    @property
    def is_busy(self) -> bool:
        return self._current is not None

    def submit(self, job: Job) -> None:
        self.cancel()
        self._current = Cancellation()
        with self._lock:
            self._waiting = (job, self._current)
            if self._thread is None:
                # A daemon, so that quitting need not wait for the compiler.
                self._thread = threading.Thread(target=self._work, name="horizonte-job", daemon=True)
                self._thread.start()

    def cancel(self) -> None:
        if self._current:
            self._current.cancel()
        self._current = None

    def _work(self) -> None:
        while True:
            with self._lock:
                request, self._waiting = self._waiting, None
                if request is None:
                    self._thread = None
                    return
            self._perform(*request)

    def _perform(self, job: Job, cancellation: Cancellation) -> None:
        def say(kind: str, value: object) -> None:
            # The window may be gone by now.
            with contextlib.suppress(RuntimeError):
                if not cancellation.requested:
                    self._said.emit(cancellation, kind, value)

        try:
            cancellation.check()
            say("finished", job(cancellation, lambda value: say("reported", value)))
        except Cancelled:
            pass
        except Exception as error:
            # A failing job may have cancelled its own threads, so this is said regardless.
            with contextlib.suppress(RuntimeError):
                self._said.emit(cancellation, "failed", error)

    def _deliver(self, cancellation: Cancellation, kind: str, value: object) -> None:
        if cancellation is not self._current:
            return
        if kind == "reported":
            self.reported.emit(value)
            return
        self._current = None
        (self.finished if kind == "finished" else self.failed).emit(value)
        if isinstance(value, Exception) and not isinstance(value, InputError):
            raise value
