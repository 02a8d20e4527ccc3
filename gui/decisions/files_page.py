"""This scenario beside another file: which inputs differ, and what that does."""

from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import tr
from core.reports.inputs import differing_inputs, differing_results
from core.scenario.document import SUFFIX
from core.storage import scenario_files
from core.storage.kinds import AnyScenario
from gui.state.document import BaseDocument
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, panel, row
from gui.widgets.table import Table, TableView
from gui.workers.latest import LatestJob


class FilesPage(QWidget):
    def __init__(self, document: BaseDocument[Any]) -> None:
        super().__init__()
        self._document = document
        self._other: tuple[str, AnyScenario] | None = None
        self.choose, self.status = (
            button(tr("files.choose"), self._choose, "primary"),
            label(tr("files.about"), wrap=True),
        )
        self.inputs, self.results = (
            TableView(tr("files.inputs"), text_columns=3),
            TableView(tr("files.results"), text_columns=2),
        )
        tables = (
            label(tr("files.inputs"), "heading"),
            (self.inputs, 2),
            label(tr("files.results"), "heading"),
            (self.results, 3),
        )
        self._tables = panel(column(*tables))
        self._tables.hide()
        self.setLayout(column(row(self.choose, (self.status, 1)), (self._tables, 100), None, margin=6))
        self._job = LatestJob(self)
        self._job.finished.connect(self._show_results)
        self._job.failed.connect(self.status_problem)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def status_problem(self, error: Exception) -> None:
        self.status.setText(str(error.message) if isinstance(error, InputError) else tr("simulation.failed"))

    def _choose(self) -> None:
        if path := dialogs.ask_file_to_open(self, tr("file.open_title"), f"{tr('file.kind')} (*{SUFFIX})"):
            try:
                other = scenario_files.load(path)
                differing_inputs(self._document.scenario, other)
            except InputError as error:
                dialogs.show_problem(self, error.in_file(path))
                return
            self._other = (path.name, other)
            self._tables.show()
            self._refresh()

    def _refresh(self) -> None:
        if self._other and self.isVisible():
            scenario, (name, other) = self._document.scenario, self._other
            rows = differing_inputs(scenario, other)
            self.status.setText(tr("files.differences", name=name, count=len(rows)))
            self.inputs.set_table(Table([tr("column.parameter"), tr("files.this"), name], rows))
            self.results.set_table(Table([], []))
            self._job.submit(lambda cancellation, _: differing_results(scenario, other, cancellation))

    def _show_results(self, rows: list[list[str]]) -> None:
        name = self._other[0] if self._other else ""
        self.results.set_table(
            Table([tr("column.strategy"), tr("analysis.output"), tr("files.this"), name, tr("column.change")], rows)
        )
