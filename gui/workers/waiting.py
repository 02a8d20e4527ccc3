"""Waiting for a background job behind a small window with Cancel."""

from PySide6.QtWidgets import QProgressDialog, QWidget

from core.errors import InputError
from core.i18n import tr
from gui.widgets import dialogs
from gui.workers.latest import Job, LatestJob

_STEPS = 100


def wait_for(parent: QWidget, title: str, text: str, work: Job) -> object:
    """The job's result, or None if it was cancelled or failed. Raises its InputError. It may report the share done."""
    waiting, outcome = QProgressDialog(text, tr("analysis.cancel"), 0, 0, parent), list[object]()
    waiting.setWindowTitle(title)
    waiting.setAutoReset(False)

    def show_share(share: float) -> None:
        waiting.setMaximum(_STEPS)
        waiting.setValue(round(share * _STEPS))

    job = LatestJob(waiting)
    job.reported.connect(show_share)
    for signal in (job.finished, job.failed):
        signal.connect(outcome.append)
        signal.connect(waiting.accept)
    job.submit(work)
    dialogs.run(waiting)
    job.cancel()
    result = outcome[0] if outcome else None
    if isinstance(result, InputError):
        raise result
    return None if isinstance(result, Exception) else result
