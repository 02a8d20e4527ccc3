"""The list of those whom the selected strategy treats first."""

from PySide6.QtWidgets import QDialog, QWidget

from core.i18n import in_current_language, tr
from core.network.results import NetworkSimulation
from core.reports.treated import treated_sheet
from core.reports.writers import write_workbook
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, row
from gui.widgets.table import Table, TableView

MOST_SHOWN = 5000


class TreatedDialog(QDialog):
    def __init__(self, parent: QWidget, simulation: NetworkSimulation, position: int) -> None:
        super().__init__(parent)
        strategy = simulation.scenario.strategies[position]
        self._sheet = sheet = treated_sheet(simulation, position)
        self.setWindowTitle(tr("treated.title", name=in_current_language(strategy.name)))
        self.table = TableView(self.windowTitle())
        self.table.set_table(Table(sheet.headers, [[*map(str, each)] for each in sheet.rows[:MOST_SHOWN]]))
        about = [
            tr("treated.count", count=len(sheet.rows)),
            *[tr("treated.draw")] * (strategy.treat.rule == "random"),
            *[tr("treated.shown", count=MOST_SHOWN)] * (len(sheet.rows) > MOST_SHOWN),
        ]
        numbering = label(tr("treated.numbering", keep=tr("import.keep_names")), wrap=True)
        self.save, self.status = button(tr("treated.save"), self._save), label(wrap=True)
        buttons = row((self.status, 1), self.save, button(tr("close"), self.accept))
        self.setLayout(column(label(" ".join(about), "heading", wrap=True), numbering, self.table, buttons, margin=12))
        self.resize(620, 520)

    def _save(self) -> None:
        name = self.windowTitle()
        if said := dialogs.save_workbook(self, name, name, lambda: write_workbook([self._sheet])):
            self.status.setText(said)
