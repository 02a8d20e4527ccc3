"""A page that is taken down while what it shows is being computed."""

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from core.errors import InputError
from core.i18n import tr
from gui.widgets.basics import column, label, panel, row

# Taking the old result down any sooner would only flicker.
GRACE_MS = 150
LONG_WAIT_MS = 2500


class Waiting(QStackedWidget):
    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.content = content
        self.status, self._busy = label(wrap=True), QProgressBar(maximum=0, textVisible=False)
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._cover = panel(column(None, self.status, row(None, (self._busy, 1), None), None, margin=20))
        self.addWidget(self._cover)
        self.addWidget(content)
        self._grace = QTimer(self, interval=GRACE_MS, singleShot=True)
        self._grace.timeout.connect(self.cover)
        self._first_wait = QTimer(self, interval=LONG_WAIT_MS, singleShot=True)
        self._first_wait.timeout.connect(self._explain)
        self._first_wait.start()
        self.cover()

    def cover_soon(self, grace: int = GRACE_MS) -> None:
        if not self._grace.isActive():
            self._grace.start(grace)

    def cover(self) -> None:
        self.status.setText(tr("simulation.working"))
        self._busy.show()
        self.setCurrentWidget(self._cover)

    def uncover(self) -> None:
        self._grace.stop()
        self._first_wait.stop()
        self.setCurrentWidget(self.content)
        # A table or a text that has just grown lies over its neighbours until its layout has answered.
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)

    def fail(self, error: Exception) -> None:
        self.uncover()
        self.status.setText(str(error.message) if isinstance(error, InputError) else tr("simulation.failed"))
        self._busy.hide()
        self.setCurrentWidget(self._cover)

    def _explain(self) -> None:
        self.status.setText(tr("simulation.first_start"))
