"""Shows what was understood of a table, and asks what only the analyst knows."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QProgressBar, QTabWidget, QWidget

from core.errors import InputError
from core.exchange.sheets import Progress, folded
from core.exchange.tables.reading import Choices, Column, Question, Reading
from core.exchange.tables.sources import Source
from core.i18n import tr
from core.simulation.cancellation import Cancellation
from gui.fitting.import_columns import ColumnsPage
from gui.fitting.import_questions import QuestionsForm
from gui.widgets.basics import ProblemLabel, column, label, panel, row, scrolling
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.tab_order import focus_neighbour
from gui.workers.latest import LatestJob, Report

NOTE_LINES = 6


class ReadingDialog(QDialog):
    """`figures` is the page on which a subclass shows the reading. It calls `_read` once it is ready."""

    def __init__(self, parent: QWidget, name: str, source: Source, figures: QWidget) -> None:
        super().__init__(parent)
        self._name, self._source = name, source
        self.reading: Reading | None = None
        self._columns: list[Column] = []
        self._refusal: object = ""
        self.setWindowTitle(tr("import.title", name=name))
        self.questions, self.problem, self.columns = QuestionsForm(), ProblemLabel(), ColumnsPage()
        self.pages = QTabWidget()
        self.pages.addTab(figures, tr("data.figures"))
        self.pages.addTab(self.columns, tr("data.columns"))
        self.notes = label(wrap=True)
        self.notes.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        notes = scrolling(panel(column(self.notes, None, margin=5), "note"))
        notes.setFixedHeight(NOTE_LINES * self.fontMetrics().height())
        notes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        notes.setAccessibleName(tr("data.notes"))
        self.status, self.progress, self._buttons = label(role="muted"), QProgressBar(), ok_and_cancel(self)
        bottom = row(self.status, (self.progress, 1), None, self._buttons)
        self.setLayout(column(self.problem, self.questions, (self.pages, 1), notes, bottom, margin=12))
        self.resize(1120, 630)
        self._job = LatestJob(self)
        self._job.reported.connect(self.progress.setValue)
        self._job.finished.connect(lambda outcome: self._take(*outcome))
        self._job.failed.connect(self._refuse)
        self.rejected.connect(self._job.cancel)
        self.questions.changed.connect(self._read)
        self.questions.refused.connect(self.problem.say)
        self.columns.corrected.connect(lambda roles: self.questions.change(roles=roles))

    @property
    def is_reading(self) -> bool:
        return self._job.is_busy

    @property
    def can_import(self) -> bool:
        return self.reading is not None

    def accept(self) -> None:
        if self.can_import:
            super().accept()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return focus_neighbour(self, forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field ends the typing, not the dialog."""
        if not (event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(self.focusWidget(), QLineEdit)):
            super().keyPressEvent(event)

    def _read(self) -> None:
        self._job.submit(partial(_read, self._source, self.questions.choices))
        self.progress.setValue(0)
        self.reading, self._refusal = None, ""
        self._show_reading(None, [])

    def _take(self, reading: Reading, places: list[str]) -> None:
        self.reading = reading
        self.questions.show_outcome(reading)
        self._show_columns(reading.columns)
        self._show_reading(reading, places)

    def _refuse(self, error: Exception) -> None:
        self._refusal = error.in_file(self._name) if isinstance(error, InputError) else tr("data.read_failed")
        self.questions.offer_sheets(self._source.sheet_names)
        if isinstance(error, Question):
            self.questions.show_outcome(error)
        self._show_columns(error.columns if isinstance(error, Question) else [])
        if isinstance(error, Question) and error.topic == "roles":
            self.pages.setCurrentWidget(self.columns)
        self._refresh()

    def _show_columns(self, columns: list[Column]) -> None:
        """A refusal keeps the last columns on show, so that the correction behind it can be undone."""
        roles = self.questions.choices.roles
        self._columns = columns or (self._columns if roles else [])
        self.columns.show_columns(self._columns, roles)
        self.pages.setTabVisible(self.pages.indexOf(self.columns), bool(self._columns))

    def _refresh(self) -> None:
        self.problem.say(self._refusal or self._problem())
        self.progress.setVisible(self.is_reading)
        self.status.setText(tr("import.reading") if self.is_reading else self._status())
        self.notes.setText("\n".join(f"• {each}" for each in self._notes()))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.can_import)

    def _show_reading(self, reading: Reading | None, places: list[str]) -> None:
        raise NotImplementedError

    def _problem(self) -> object:
        return ""

    def _status(self) -> str:
        return ""

    def _notes(self) -> list[object]:
        return [*self.reading.notes] if self.reading else []


def watched(cancellation: Cancellation, report: Callable[[int], None]) -> Progress:
    """Reports each new percentage."""
    shown = 0

    def progress(share: float) -> None:
        nonlocal shown
        cancellation.check()
        if (percent := round(100 * share)) != shown:
            report(shown := percent)

    return progress


def _read(source: Source, choices: Choices, cancellation: Cancellation, report: Report) -> tuple[Reading, list[str]]:
    """The reading, and its places in the order of the alphabet."""
    reading = source.read(choices, watched(cancellation, report))
    return reading, sorted(reading.places_with_figures(), key=folded)
