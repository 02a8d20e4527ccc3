"""Shows what was understood of a network file, and lets the user correct it."""

from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from core.analysis.cancellation import Cancellation
from core.errors import InputError
from core.exchange.networks import reader as networks
from core.exchange.networks.edge_columns import Columns, guess_columns, table_rows
from core.exchange.sheets import Sheet, read_sheets
from core.i18n import Message, tr
from core.network.graph import Network
from gui import style
from gui.document import NetworkDocument
from gui.widgets import dialogs
from gui.widgets.basics import ProblemLabel, button, column, label, panel, row
from gui.widgets.choice import Choice
from gui.widgets.table import Cell, Table, TableView
from gui.workers.latest import LatestJob, Report

PREVIEW_ROWS, PREVIEW_COLUMNS = 30, 40


@dataclass(frozen=True)
class _Guess:
    sheets: list[Sheet]
    sheet: int
    columns: Columns
    rows: list[list[str]]


def ask_for_table(parent: QWidget, title: str) -> Path | None:
    endings = "*.csv *.tsv *.txt *.dat *.edges *.edgelist *.xlsx *.xls *.ods *.graphml *.xml"
    return dialogs.ask_file_to_open(parent, title, f"{tr('import.kinds')} ({endings});;{tr('file.any')} (*)")


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: NetworkDocument, path: Path) -> None:
        super().__init__(parent)
        self._document, self._path = document, path
        self._source: _Guess | bytes | None = None
        self._states: Path | None = None
        self.network: Network | None = None
        self.setWindowTitle(tr("import.title", name=path.name))
        self.sheet = Choice(tr("import.sheet_label"))
        self.first, self.second = (Choice(tr(f"import.{key}"), characters=16) for key in ("first", "second"))
        self.header, self.keep_names = QCheckBox(tr("import.has_header")), QCheckBox(tr("import.keep_names"))
        self.preview = TableView(tr("import.preview"), text_columns=PREVIEW_COLUMNS)
        self.summary, self.problem = label(wrap=True), ProblemLabel()
        self.states_button = button(tr("import.add_states"), self._toggle_states)
        self._buttons = dialogs.ok_and_cancel(self)
        self._sheet_row = panel(row(label(tr("import.sheet_label")), self.sheet))
        choices = row(
            self._sheet_row,
            label(tr("import.first")),
            self.first,
            label(tr("import.second")),
            self.second,
            self.header,
            None,
        )
        self._table_part = panel(column(choices, (self.preview, 1)))
        privacy = (self.keep_names, label(tr("import.privacy"), "muted", wrap=True))
        result = panel(column(self.summary, self.problem, margin=8), "card")
        self.setLayout(
            column((self._table_part, 1), row(self.states_button, None), *privacy, result, self._buttons, margin=12)
        )
        self.resize(820, 600)
        self._table_part.hide()
        self._job = LatestJob(self)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._refuse)
        self.rejected.connect(self._job.cancel)
        self.sheet.activated.connect(self._change_sheet)
        for signal in (self.first.activated, self.second.activated, self.header.clicked, self.keep_names.clicked):
            signal.connect(self._read)
        self._wait()
        self._job.submit(lambda *_: _open(path))

    def accept(self) -> None:
        if self.network:
            self._document.edit(self._document.scenario.with_new_network(self.network))
            super().accept()

    def _wait(self) -> None:
        self.network = None
        self.summary.setText(tr("import.reading"))
        self.problem.say()
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)

    def _change_sheet(self) -> None:
        if isinstance(source := self._source, _Guess):
            sheet = self.sheet.currentData()
            self._wait()
            self._job.submit(lambda *_: _guess(source.sheets, sheet))

    def _toggle_states(self) -> None:
        self._states = None if self._states else ask_for_table(self, tr("import.states_title"))
        self.states_button.setText(tr("import.drop_states" if self._states else "import.add_states"))
        self._read()

    def _take(self, result: _Guess | bytes | tuple[Network, list[Message]]) -> None:
        if isinstance(result, tuple):
            self.network, notes = result
            size = tr("network.size", people=self.network.graph.size, partnerships=len(self.network.graph.edges))
            privacy = tr("import.names_kept" if self.keep_names.isChecked() else "import.names_replaced")
            self.summary.setText("\n".join([f"{size} {privacy}", *map(str, notes)]))
            self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(True)
            return
        self._source = result
        if isinstance(result, _Guess):
            self.sheet.set_options([(sheet.name, index) for index, sheet in enumerate(result.sheets)])
            self.sheet.choose(result.sheet)
            self._sheet_row.setVisible(len(result.sheets) > 1)
            names = [
                (tr("import.column", number=place + 1, text=text[:24]), place)
                for place, text in enumerate(result.rows[0])
            ]
            for choice, place in ((self.first, result.columns.first), (self.second, result.columns.second)):
                choice.set_options(names)
                choice.choose(place)
            self.header.setChecked(result.columns.has_header)
            self._table_part.show()
        self._read()

    def _read(self) -> None:
        if (source := self._source) is None:
            return
        columns = Columns(self.first.currentData(), self.second.currentData(), self.header.isChecked())
        if isinstance(source, _Guess):
            self.preview.set_table(_preview(source.rows, columns))
        self._wait()
        self._job.submit(partial(_read, source, columns, self._states, self.keep_names.isChecked()))

    def _refuse(self, error: Exception) -> None:
        self.summary.clear()
        self.problem.say(error.in_file(self._path.name) if isinstance(error, InputError) else "")


def _open(path: Path) -> _Guess | bytes:
    source = networks.open_network_file(path)
    return source if isinstance(source, bytes) else _guess(source, source.index(networks.likeliest_sheet(source)))


def _guess(sheets: list[Sheet], index: int) -> _Guess:
    columns = guess_columns(sheets[index])
    rows = [cells[:PREVIEW_COLUMNS] for _, cells in islice(table_rows(sheets[index]), PREVIEW_ROWS)]
    width = max(map(len, rows))
    return _Guess(sheets, index, columns, [cells + [""] * (width - len(cells)) for cells in rows])


def _read(
    source: _Guess | bytes,
    columns: Columns,
    states: Path | None,
    keep_names: bool,
    cancellation: Cancellation,
    _: Report,
) -> tuple[Network, list[Message]]:
    if isinstance(source, bytes):
        contacts = networks.read_graphml(source)
    else:
        contacts = networks.read_edges(source.sheets[source.sheet], columns, cancellation.check)
    if states:
        try:
            networks.read_states(contacts, read_sheets(states))
        except InputError as error:
            raise error.in_file(states.name) from None
    return contacts.finish(keep_names)


def _preview(rows: list[list[str]], columns: Columns) -> Table:
    shade = style.tint(style.ACCENT, 0.15)
    headers = rows[0] if columns.has_header else [str(place + 1) for place in range(len(rows[0]))]
    body = [
        [
            Cell(text, background=shade if place in (columns.first, columns.second) else None)
            for place, text in enumerate(cells)
        ]
        for cells in rows[columns.has_header :]
    ]
    return Table(headers, body)
