"""Shows what was understood of a table, and asks what only the analyst knows."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QProgressBar, QTabWidget, QWidget

from core.errors import InputError
from core.exchange.sheets import folded
from core.exchange.tables.reading import Choices, Column, Question, Reading
from core.exchange.tables.sources import Source
from core.i18n import tr
from core.scenario import edits
from core.simulation.cancellation import Cancellation
from gui.fitting.import_columns import ColumnsPage
from gui.fitting.import_figures import FiguresPage
from gui.fitting.import_questions import QuestionsForm
from gui.fitting.series_choice import whose_figures
from gui.state.document import Document
from gui.widgets.basics import ProblemLabel, column, label, panel, row, scrolling
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.tab_order import focus_neighbour
from gui.workers.latest import LatestJob, Report

NAMED_BAD_CELLS = 100
NOTE_LINES = 6


class TableImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, source: Source) -> None:
        super().__init__(parent)
        self._document, self._name, self._source = document, name, source
        self.reading: Reading | None = None
        self._columns: list[Column] = []
        self._refusal: object = ""
        self.setWindowTitle(tr("import.title", name=name))
        self.questions, self.problem = QuestionsForm(), ProblemLabel()
        self.figures, self.columns = FiguresPage(document.scenario, name), ColumnsPage()
        self.pages = QTabWidget()
        self.pages.addTab(self.figures, tr("data.figures"))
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
        self.figures.changed.connect(self._refresh)
        self._read()

    @property
    def is_reading(self) -> bool:
        return self._job.is_busy

    @property
    def can_import(self) -> bool:
        return bool(self.figures.observations) and not self.questions.awaits_last_year

    def accept(self) -> None:
        if self.can_import:
            self._document.edit(edits.add_observations(self._document.scenario, self.figures.observations))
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
        self.figures.show_reading(None, [])

    def _take(self, reading: Reading, places: list[str]) -> None:
        self.reading = reading
        self.questions.show_outcome(reading)
        self._show_columns(reading.columns)
        self.figures.show_reading(reading, places)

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
        unconfirmed = tr("data.confirm_last_year") if self.reading and self.questions.awaits_last_year else ""
        self.problem.say(self._refusal or self.figures.problem or unconfirmed)
        self.progress.setVisible(self.is_reading)
        self.status.setText(self._status())
        self.notes.setText("\n".join(f"• {each}" for each in self._notes()))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self.can_import)

    def _status(self) -> str:
        if self.is_reading:
            return tr("import.reading")
        if self.can_import:
            return tr("data.to_add", count=len(self.figures.observations))
        return tr("data.next_step") if self.reading and not self.figures.observations else ""

    def _notes(self) -> list[object]:
        notes: list[object] = [*self.reading.notes] if self.reading else []
        if years := self.figures.unusable_years:
            notes.insert(0, tr("data.unusable_years", years=years))
        if self.figures.of_place and (bad := self.figures.of_place.bad_cells):
            notes.insert(0, tr("data.bad_cells", count=len(bad), first=bad[0][1]))
            notes += [error for _, error in bad[1:NAMED_BAD_CELLS]]
        return [*notes, whose_figures(self._document.scenario.declaration)]


def _read(source: Source, choices: Choices, cancellation: Cancellation, report: Report) -> tuple[Reading, list[str]]:
    """The reading, and its places in the order of the alphabet."""
    shown = 0

    def progress(share: float) -> None:
        nonlocal shown
        cancellation.check()
        if (percent := round(100 * share)) != shown:
            report(shown := percent)

    reading = source.read(choices, progress)
    return reading, sorted(reading.places_with_figures(), key=folded)
