"""Shows what was understood of a table, and asks what only the user knows."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from core.analysis.cancellation import Cancellation
from core.errors import InputError
from core.exchange.sheets import Sheet, folded
from core.exchange.tables.indicators import Entry, Question, Reading, read_indicators
from core.exchange.tables.measures import Offer, measure_of, offer
from core.i18n import number_style, tr
from core.scenario import edits
from core.scenario.inputs import Observation
from core.scenario.validation import OUTPUT_YEAR, validated
from gui.document import Document
from gui.widgets.basics import ProblemLabel, column, label
from gui.widgets.choice import Choice
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.fields import NumberField, read_field
from gui.widgets.notes import Notice, Notices
from gui.widgets.table import Table, TableView
from gui.workers.latest import LatestJob, Report


class TableImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, name: str, load: Callable[[], list[Sheet]]) -> None:
        super().__init__(parent)
        self._document, self._name, self._load = document, name, load
        self._model = model = document.scenario.declaration
        self.reading: Reading | None = None
        self.observations: list[Observation] = []
        self._offer = Offer({})
        self.setWindowTitle(tr("import.title", name=name))
        undecided = (tr("data.choose"), None)
        self.decimal = Choice(
            tr("data.decimal"), [(tr("data.detect"), None), (tr("data.point"), "."), (tr("data.comma"), ",")]
        )
        self.year = NumberField(OUTPUT_YEAR, tr("data.year_of_table"))
        self.place, self.indicator, self.unit = (
            Choice(tr(f"data.{key}"), characters=30) for key in ("place", "indicator", "unit")
        )
        self.series = Choice(
            tr("data.series"), [undecided, *((model.text("series", key), key) for key in model.series_by_key)]
        )
        self._form = QFormLayout()
        for widget in (self.decimal, self.year, self.place, self.indicator, self.series, self.unit):
            self._form.addRow(label(widget.accessibleName()), widget)
        self._form.setRowVisible(self.decimal, False)
        self._form.setRowVisible(self.year, False)
        self.preview, self.notices, self.problem = TableView(tr("import.preview")), Notices(), ProblemLabel()
        self._buttons = ok_and_cancel(self)
        self.setLayout(column(self._form, self.problem, (self.preview, 1), self.notices, self._buttons, margin=12))
        self.resize(780, 620)
        self._job = LatestJob(self)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._refuse)
        self.rejected.connect(self._job.cancel)
        self.decimal.activated.connect(self._read)
        self.year.entered.connect(self._read)
        self.place.activated.connect(self._list_indicators)
        self.indicator.activated.connect(self._list_units)
        self.series.activated.connect(self._list_units)
        self.unit.activated.connect(self._preview)
        self._read()

    def accept(self) -> None:
        if self.observations:
            self._document.edit(edits.add_observations(self._document.scenario, self.observations))
            super().accept()

    def _read(self) -> None:
        try:
            mark, year = self.decimal.currentData(), int(read_field(self.year)) if self.year.text() else None
        except InputError as error:
            self.problem.say(error)
            return

        def job(cancellation: Cancellation, _report: Report) -> Reading:
            return read_indicators(self._load(), mark, year, cancellation.check)

        self.reading = None
        self._list_units()
        self.notices.set_notices([Notice(tr("import.reading"))])
        self._job.submit(job)

    def _refuse(self, error: Exception) -> None:
        self.notices.set_notices([])
        if isinstance(error, Question):
            self._form.setRowVisible(self.decimal if error.topic == "decimal" else self.year, True)
        self.problem.say(error.in_file(self._name) if isinstance(error, InputError) else "")

    def _take(self, reading: Reading) -> None:
        self.reading = reading
        places = sorted({each.place for each in reading.entries}, key=folded)
        self.place.set_options(
            [(tr("data.choose"), None)] * (len(places) > 1) + [(each or tr("data.unnamed"), each) for each in places]
        )
        if any(note.key == "table.note.decimal" for note in reading.notes):
            self._form.setRowVisible(self.decimal, True)
        self._list_indicators()

    def _entries(self, of_indicator: bool = True) -> list[Entry]:
        place, indicator = self.place.currentData(), self.indicator.currentData()
        entries = self.reading.entries if self.reading else []
        return [each for each in entries if each.place == place and (each.indicator == indicator or not of_indicator)]

    def _list_indicators(self) -> None:
        names = dict.fromkeys(each.indicator for each in self._entries(of_indicator=False))
        self.indicator.set_options([(name or tr("data.unnamed"), name) for name in names])
        self._list_units()

    def _list_units(self) -> None:
        key, indicator = self.series.currentData(), self.indicator.currentData()
        self._offer = Offer({})
        if key and self.reading and self._entries():
            figures = [each.figure for each in self.reading.entries if each.indicator == indicator]
            self._offer = offer(measure_of(figures, indicator, self._name), self._model.series_by_key[key].unit)
        factors = self._offer.factors
        self.unit.set_options(
            [(tr("data.choose"), None), *((tr(f"data.unit.{name}"), factor) for name, factor in factors.items())]
        )
        self.unit.choose(factors.get(self._offer.preselected or ""))
        self.unit.setEnabled(not self._offer.refusal)
        self._preview()

    def _preview(self) -> None:
        entries, key, factor = self._entries(), self.series.currentData(), self.unit.currentData()
        numbers = [(each.figure.value, each.figure.low, each.figure.high) for each in entries]
        rows = [
            [str(each.year), *("" if n is None else number_style().rounded(n, 6) for n in three)]
            for each, three in zip(entries, numbers, strict=True)
        ]
        self.preview.set_table(
            Table([tr(name) for name in ("column.year", "column.value", "data.low", "data.high")], rows)
        )
        self.observations = []
        self.problem.say(self._offer.refusal or (tr("data.which_unit") if key and entries and not factor else ""))
        if key and factor:
            scaled = [[None if n is None else float(f"{n * factor:.12g}") for n in three] for three in numbers]
            found = [
                Observation(series=key, year=each.year, value=value, low=low, high=high)
                for each, (value, low, high) in zip(entries, scaled, strict=True)
                if value is not None
            ]
            try:
                validated(edits.add_observations(self._document.scenario, found))
                self.observations = found
            except InputError as error:
                self.problem.say(error.message)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.observations))
        if self.reading:
            bad = [
                str(error)
                for place, error in self.reading.bad_cells
                if folded(place) == folded(self.place.currentData() or "")
            ]
            left_out = [tr("data.bad_cells", count=len(bad), first=bad[0])] if bad else []
            self.notices.set_notices(
                [*map(Notice, [*left_out, *map(str, self.reading.notes[:5]), tr("data.national")])]
            )
