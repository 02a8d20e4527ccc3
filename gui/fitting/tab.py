"""Observations and the fit on the left, their plots on the right."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from core.errors import InputError
from core.exchange.parameter_workbook import read_parameters, write_parameters
from core.exchange.sheets import read_sheets
from core.fitting.results import Fit
from core.i18n import tr
from core.scenario.document import Scenario
from core.simulation.cancellation import Cancellation
from gui.fitting.charts import data_charts, residual_chart
from gui.fitting.fit_panel import FitPanel
from gui.fitting.observations import ObservationsPanel
from gui.plots.view import ChartGrid
from gui.state.session import Session
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, panel, row
from gui.workers.latest import Report
from gui.workers.waiting import wait_for


class DataTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document, self._simulation = session.document, session.simulation
        self.observations, self.fit = ObservationsPanel(self._document), FitPanel(self._document)
        self.plots, self.caption = ChartGrid(columns=1, row_height=230, at_once=2), label(role="muted", wrap=True)
        self.status = label(wrap=True)
        buttons = row(
            button(tr("workbook.export"), self.export_parameters),
            button(tr("workbook.import"), self.import_parameters),
            None,
        )
        pages = {"data.observations": self.observations, "data.fit": self.fit}
        self.pages = QTabWidget(documentMode=True)
        for key, page in pages.items():
            self.pages.addTab(panel(column(page, margin=4)), tr(key))
        self.pages.addTab(
            panel(column(label(tr("workbook.about"), wrap=True), buttons, self.status, None, margin=8)),
            tr("data.workbook"),
        )
        if self._document.scenario.calibration:
            self.pages.setCurrentIndex(1)
        self.setLayout(row((self.pages, 6), (column(self.caption, (self.plots, 1)), 5), margin=6))
        for signal in (self._simulation.started, self._simulation.ended, self.fit.changed):
            signal.connect(self._draw)

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def export_parameters(self) -> None:
        content = partial(write_parameters, self._document.scenario)
        if said := dialogs.save_workbook(self, tr("data.workbook"), tr("page.inputs"), content):
            self.status.setText(said)

    def import_parameters(self) -> None:
        title, before = tr("data.workbook"), self._document.scenario
        if not (path := dialogs.ask_file_to_open(self, title, f"{tr('workbook.kind')} (*.xlsx *.xls *.ods *.csv)")):
            return

        def work(cancellation: Cancellation, report: Report) -> Scenario:
            def progress(share: float) -> None:
                cancellation.check()
                report(share)

            return read_parameters(before, read_sheets(path), progress)

        self.status.clear()
        try:
            if isinstance(read := wait_for(self, title, tr("workbook.reading"), work), Scenario):
                self._document.edit(read)
                self.status.setText(
                    tr("workbook.same" if self._document.scenario is before else "workbook.read", name=path.name)
                )
        except InputError as error:
            dialogs.show_problem(self, error.in_file(path))

    def _draw(self) -> None:
        if not self.isVisible():
            return
        scenario, simulation, trial = self._document.scenario, self._simulation.result, self.fit.trial
        position = scenario.strategies.index(scenario.fitted_strategy())
        curves = trial.curves if trial else simulation.strategies[position].series if simulation else {}
        self.plots.set_charts(
            data_charts(scenario, curves)
            + ([residual_chart(scenario, trial, key) for key in trial.curves] if isinstance(trial, Fit) else [])
        )
        self.caption.setText(
            tr("data.none" if not scenario.observations else "data.fitted" if trial else "data.current")
        )
