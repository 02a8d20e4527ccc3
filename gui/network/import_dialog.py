"""Shows what was understood of a network file, and lets the user correct it."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QProgressBar, QWidget

from core.errors import InputError
from core.exchange.networks.choices import Layout, NetworkChoices, Plan
from core.exchange.networks.contacts import Contacts
from core.exchange.networks.lists import partner_columns
from core.exchange.networks.reader import Source, open_network, plan_for, read_contacts
from core.exchange.networks.rows import Rows, stage, without_titles
from core.exchange.networks.states import read_states
from core.exchange.sheets import read_sheets
from core.i18n import Message, tr
from core.network.graph import Network
from core.simulation.cancellation import Cancellation
from gui.desktop import style
from gui.state.document import NetworkDocument
from gui.widgets import dialogs
from gui.widgets.basics import ProblemLabel, button, column, label, panel, row
from gui.widgets.choice import Choice
from gui.widgets.table import Cell, Table, TableView
from gui.workers.latest import LatestJob, Report

PREVIEW_ROWS, PREVIEW_COLUMNS = 30, 40


@dataclass(frozen=True)
class _Preview:
    plan: Plan
    rows: list[list[str]]
    # The columns that are read.
    used: set[int]


def ask_for_table(parent: QWidget, title: str) -> Path | None:
    endings = "*.csv *.tsv *.txt *.dat *.edges *.edgelist *.adjlist *.xlsx *.xls *.ods *.graphml *.xml *.net *.paj"
    return dialogs.ask_file_to_open(parent, title, f"{tr('import.kinds')} ({endings});;{tr('file.any')} (*)")


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, document: NetworkDocument, path: Path) -> None:
        super().__init__(parent)
        self._document, self._path = document, path
        self._source: Source | None = None
        self._choices = NetworkChoices()
        self._states: Path | None = None
        self.network: Network | None = None
        self.setWindowTitle(tr("import.title", name=path.name))
        self._build()
        self._job = LatestJob(self)
        self._job.reported.connect(self._show)
        self._job.finished.connect(self._take)
        self._job.failed.connect(self._refuse)
        self.rejected.connect(self._job.cancel)
        self.sheet.activated.connect(self._change_sheet)
        self.layout_choice.activated.connect(self._change_layout)
        self.first.activated.connect(self._change_columns)
        self.second.activated.connect(self._change_columns)
        self.header.clicked.connect(self._change_header)
        self.keep_names.toggled.connect(self._read)
        self._read()

    def _build(self) -> None:
        self.sheet, self._sheet_label = Choice(tr("import.sheet_label"), characters=14), label()
        self.layout_choice = Choice(tr("import.layout"), characters=30)
        self.first, self.second = (Choice(tr(f"import.{key}"), characters=16) for key in ("first", "second"))
        self._second_label = label(tr("import.second"))
        self.header, self.keep_names = QCheckBox(tr("import.has_header")), QCheckBox(tr("import.keep_names"))
        self.preview = TableView(tr("import.preview"), text_columns=PREVIEW_COLUMNS)
        self.summary, self.problem = label(wrap=True), ProblemLabel()
        self.progress = QProgressBar(maximum=100, textVisible=False)
        self.states_button = button(tr("import.add_states"), self._toggle_states)
        self._buttons = dialogs.ok_and_cancel(self)
        self._sheet_row = panel(row(self._sheet_label, self.sheet, None))
        self._column_row = panel(row(label(tr("import.first")), self.first, self._second_label, self.second, None))
        layout_row = row(label(tr("import.layout")), (self.layout_choice, 1), self.header)
        self._table_part = panel(column(layout_row, self._column_row, (self.preview, 1)))
        privacy = (self.keep_names, label(tr("import.privacy"), "muted", wrap=True))
        result = panel(column(self.summary, self.progress, self.problem, margin=8), "card")
        # Takes up the spare height even when there is no table to show.
        middle = panel(column(self._table_part))
        parts = (self._sheet_row, (middle, 1), row(self.states_button, None), *privacy, result)
        self.setLayout(column(*parts, self._buttons, margin=12))
        self.resize(820, 600)
        self._sheet_row.hide()
        self._table_part.hide()

    def accept(self) -> None:
        if self.network:
            self._document.edit(self._document.scenario.with_new_network(self.network))
            super().accept()

    def _change_sheet(self) -> None:
        self._source, self._choices = None, NetworkChoices(self.sheet.currentData())
        self._table_part.hide()
        self._read()

    def _change_layout(self) -> None:
        self._choices = NetworkChoices(self._choices.sheet, self._layout())
        self._read()

    def _change_columns(self) -> None:
        columns = (self.first.currentData(), self.second.currentData())
        self._choices = replace(self._choices, layout=self._layout(), columns=columns)
        self._read()

    def _change_header(self) -> None:
        self._choices = replace(self._choices, layout=self._layout(), has_header=self.header.isChecked())
        self._read()

    def _layout(self) -> Layout | None:
        return Layout(chosen) if (chosen := self.layout_choice.currentData()) else None

    def _toggle_states(self) -> None:
        self._states = None if self._states else ask_for_table(self, tr("import.states_title"))
        self.states_button.setText(tr("import.drop_states" if self._states else "import.add_states"))
        self._read()

    def _read(self) -> None:
        self.network = None
        self.summary.setText(tr("import.reading"))
        self.summary.show()
        self.problem.say()
        self.progress.setValue(0)
        self.progress.show()
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)
        keep_names = self.keep_names.isChecked()
        self._job.submit(partial(_read, self._source or self._path, self._choices, self._states, keep_names))

    def _show(self, news: Source | _Preview | float) -> None:
        if isinstance(news, Source):
            self._source = news
            self._sheet_label.setText(
                tr("import.graph" if isinstance(news.content, Contacts) else "import.sheet_label")
            )
            self.sheet.set_options([(name, name) for name in news.names])
            self.sheet.choose(news.name)
            self._sheet_row.setVisible(len(news.names) > 1)
        elif isinstance(news, _Preview):
            self._show_table(news)
        else:
            self.progress.setValue(round(100 * news))

    def _show_table(self, preview: _Preview) -> None:
        plan = preview.plan
        layouts = [(tr(f"import.layout.{each}"), each.value) for each in Layout]
        self.layout_choice.set_options(layouts if plan.layout else [(tr("import.layout.choose"), ""), *layouts])
        self.layout_choice.choose(plan.layout or "")
        names = [
            (tr("import.column", number=number, text=text[:24]), str(number))
            for number, text in enumerate(preview.rows[0], 1)
        ]
        for choice, place in ((self.first, plan.first), (self.second, plan.second)):
            choice.set_options(names)
            choice.choose(str(place + 1))
        self._second_label.setText(tr("import.partners_from" if plan.layout is Layout.NEIGHBOURS else "import.second"))
        self._column_row.setVisible(plan.layout in (Layout.PAIRS, Layout.NEIGHBOURS))
        self.header.setChecked(plan.has_header)
        self.preview.set_table(_table(preview))
        self._table_part.show()

    def _take(self, result: tuple[Network, list[Message]]) -> None:
        self.network, notes = result
        size = tr("network.size", people=self.network.graph.size, partnerships=len(self.network.graph.edges))
        privacy = tr("import.names_kept" if self.keep_names.isChecked() else "import.names_replaced")
        self.summary.setText("\n".join([f"{size} {privacy}", *map(str, notes)]))
        self.progress.hide()
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(True)

    def _refuse(self, error: Exception) -> None:
        self.summary.hide()
        self.progress.hide()
        self.problem.say(error.in_file(self._path.name) if isinstance(error, InputError) else "")


def _read(
    source: Source | Path,
    choices: NetworkChoices,
    states: Path | None,
    keep_names: bool,
    cancellation: Cancellation,
    report: Report,
) -> tuple[Network, list[Message]]:
    """Reports what it understands as it goes, so that the choices are on show even if the reading fails."""

    def progress(share: float) -> None:
        cancellation.check()
        report(share)

    if isinstance(source, Path):
        source = open_network(source, choices.sheet, stage(progress, 0, 0.6))
        report(source)
    plan = plan_for(source, choices)
    if plan and not isinstance(source.content, Contacts):
        report(_preview(without_titles(source.content), plan))
    contacts = read_contacts(source, plan, stage(progress, 0.6, 0.9))
    if states:
        try:
            read_states(contacts, read_sheets(states), stage(progress, 0.9, 1))
        except InputError as error:
            raise error.in_file(states.name) from None
    return contacts.finish(keep_names)


def _preview(table: Rows, plan: Plan) -> _Preview:
    limit = max(PREVIEW_COLUMNS, plan.first + 1, plan.second + 1)
    rows = [cells[:limit] for _, cells in table[:PREVIEW_ROWS]]
    width = max(*map(len, rows), plan.first + 1, plan.second + 1)
    if plan.layout is Layout.MATRIX:
        used = set(range(plan.first, width))
    else:
        used = {plan.first, *partner_columns(table, plan)} if plan.layout else set()
    return _Preview(plan, [cells + [""] * (width - len(cells)) for cells in rows], used)


def _table(preview: _Preview) -> Table:
    shade, has_header = style.tint(style.ACCENT, 0.15), preview.plan.has_header
    headers = preview.rows[0] if has_header else [str(place + 1) for place in range(len(preview.rows[0]))]
    body = [
        [Cell(text, background=shade if place in preview.used else None) for place, text in enumerate(cells)]
        for cells in preview.rows[has_header:]
    ]
    return Table(headers, body)
