"""Each column of a table with its role, which the analyst can correct."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableWidget, QWidget

from core.errors import shortened
from core.exchange.tables.reading import Column, Role
from core.i18n import tr
from gui.widgets.basics import button, column, label, row
from gui.widgets.choice import Choice
from gui.widgets.table import Table, TableView

Roles = Mapping[tuple[str, int], Role]


class ColumnsPage(QWidget):
    # With every correction so far.
    corrected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._columns: Sequence[Column] = ()
        self._corrections: Roles = {}
        self.table = TableView(tr("data.columns"), text_columns=5)
        self.table.setSelectionMode(QTableWidget.SelectionMode.ExtendedSelection)
        roles = [(tr("data.choose"), None), *((tr(f"data.role.{each}"), each.value) for each in Role)]
        self.role = Choice(tr("data.role_of_selected"), roles)
        self.reset = button(tr("data.reset_roles"), lambda: self.corrected.emit({}))
        controls = row(label(self.role.accessibleName()), self.role, None, self.reset)
        self.setLayout(column(controls, (self.table, 1), margin=6))
        self.table.itemSelectionChanged.connect(self._show_role)
        self.role.activated.connect(self._correct)

    def show_columns(self, columns: Sequence[Column], corrections: Roles) -> None:
        if [(each.sheet, each.number) for each in columns] != [(each.sheet, each.number) for each in self._columns]:
            self.table.clearSelection()
        self._columns, self._corrections = columns, corrections
        headers = [tr(key) for key in ("data.sheet", "data.column", "data.role", "data.heading", "data.examples")]
        first = 0 if any(each.sheet for each in columns) else 1
        self.table.set_table(Table(headers[first:], [self._cells(each)[first:] for each in columns]))
        self.reset.setEnabled(bool(corrections))
        self._show_role()

    def _cells(self, each: Column) -> list[str]:
        role, examples = tr(f"data.role.{self._role_of(each)}"), " · ".join(map(shortened, each.examples))
        return [each.sheet, str(each.number), role, each.heading, examples]

    def _role_of(self, each: Column) -> Role:
        """A correction shows even when the table cannot be read with it."""
        return self._corrections.get((each.sheet, each.number), each.role)

    def _selected(self) -> list[Column]:
        lines = {index.row() for index in self.table.selectedIndexes()}
        return [each for line, each in enumerate(self._columns) if line in lines]

    def _show_role(self) -> None:
        roles = {self._role_of(each) for each in self._selected()}
        self.role.setEnabled(bool(roles))
        self.role.choose(roles.pop().value if len(roles) == 1 else None)

    def _correct(self) -> None:
        if role := self.role.currentData():
            changes = {(each.sheet, each.number): Role(role) for each in self._selected()}
            self.corrected.emit({**self._corrections, **changes})
