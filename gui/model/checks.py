"""Each published figure beside the one computed now."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.published.check import Checked, check_headers, tally
from core.scenario.document import Scenario
from core.simulation.cancellation import Cancellation
from gui.desktop import style
from gui.widgets.basics import button, column, label, row
from gui.widgets.table import Cell, Table, TableView
from gui.workers.latest import LatestJob, Report

_VERDICT_COLORS = {"reproduced": "#009e73", "same_direction": "#e69f00", "not_reproduced": "#d55e00"}


class ChecksPage(QWidget):
    scenario_chosen = Signal(object)

    def __init__(self, model: str) -> None:
        super().__init__()
        self._model, self._has_none = model, False
        self.checks: Sequence[Checked] = ()
        self.summary, self.reason = label(tr("simulation.working"), wrap=True), label(wrap=True)
        self.reason.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.table = TableView(tr("model.checks"))
        self.open = button(tr("checks.open"), self._open)
        self.open.setEnabled(False)
        self._layout = column(self.summary, (self.table, 1), row((self.reason, 1), column(self.open, None)))
        self.setLayout(self._layout)
        self.table.currentCellChanged.connect(self._explain)
        self.table.cellActivated.connect(self._open)
        self._job = LatestJob(self)
        self._job.finished.connect(self._show_checks)

    def showEvent(self, event: QShowEvent) -> None:
        key = self._model

        def job(cancellation: Cancellation, _report: Report) -> list[Checked]:
            from core.published.verify import verify

            return verify([key], cancellation)

        if not (self.checks or self._has_none or self._job.is_busy):
            self._job.submit(job)

    def _show_checks(self, checks: Sequence[Checked]) -> None:
        self.checks = checks
        if not checks:
            self.summary.setText(tr("checks.none"))
            self.reason.setText(tr(f"{self._model}.citation"))
            self.table.hide()
            self.open.hide()
            self._layout.addStretch(1)
            self._has_none = True
            return
        self.summary.setText(f"{tally(checks)} {tr('checks.about')}")
        rows = []
        for each in checks:
            *cells, verdict = each.cells()
            shade = style.tint(_VERDICT_COLORS[each.verdict], 0.3)
            rows.append([*map(Cell, cells), Cell(verdict, background=shade, hint=str(each.reason or ""))])
        self.table.set_table(Table(check_headers(), rows))
        self.table.setCurrentCell(0, 0)

    def _explain(self, line: int) -> None:
        if 0 <= line < len(self.checks):
            checked = self.checks[line]
            scenario, parts = checked.check.scenario, [checked.reason or tr("checks.within")]
            if isinstance(scenario, Scenario):
                parts.insert(0, tr("checks.preset", name=tr(f"{scenario.model}.preset.{scenario.preset}")))
            self.reason.setText(f"{checked.check.figure}\n{' '.join(map(str, parts))}")
            self.open.setEnabled(True)

    def _open(self) -> None:
        self.scenario_chosen.emit(self.checks[self.table.currentRow()].check.scenario)
