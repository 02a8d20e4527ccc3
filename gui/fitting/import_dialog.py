"""Adds one indicator of a table, or all of a Spectrum file, to the scenario's observations."""

from PySide6.QtWidgets import QWidget

from core.exchange.tables.reading import Reading
from core.exchange.tables.sources import Source
from core.i18n import tr
from core.scenario import edits
from gui.fitting.import_figures import FiguresPage
from gui.fitting.reading_dialog import ReadingDialog
from gui.fitting.series_choice import whose_figures
from gui.state.document import Document

NAMED_BAD_CELLS = 100


class TableImportDialog(ReadingDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, source: Source) -> None:
        figures = FiguresPage(document.scenario, name)
        super().__init__(parent, name, source, figures)
        self._document, self.figures = document, figures
        figures.changed.connect(self._refresh)
        self._read()

    @property
    def can_import(self) -> bool:
        return bool(self.figures.observations) and not self.questions.awaits_last_year

    def accept(self) -> None:
        if self.can_import:
            self._document.edit(edits.add_observations(self._document.scenario, self.figures.observations))
        super().accept()

    def _show_reading(self, reading: Reading | None, places: list[str]) -> None:
        self.figures.show_reading(reading, places)

    def _problem(self) -> object:
        unconfirmed = tr("data.confirm_last_year") if self.reading and self.questions.awaits_last_year else ""
        return self.figures.problem or unconfirmed

    def _status(self) -> str:
        if self.can_import:
            return tr("data.to_add", count=len(self.figures.observations))
        return tr("data.next_step") if self.reading and not self.figures.observations else ""

    def _notes(self) -> list[object]:
        notes = super()._notes()
        if years := self.figures.unusable_years:
            notes.insert(0, tr("data.unusable_years", years=years))
        if self.figures.of_place and (bad := self.figures.of_place.bad_cells):
            notes.insert(0, tr("data.bad_cells", count=len(bad), first=bad[0][1]))
            notes += [error for _, error in bad[1:NAMED_BAD_CELLS]]
        return [*notes, whose_figures(self._document.scenario.declaration)]
