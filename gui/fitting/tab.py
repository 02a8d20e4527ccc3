"""The verdict on top; under it the observations and the fit on the left, and their plots on the right."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from core.errors import InputError
from core.exchange.parameter_workbook import read_parameters, write_parameters
from core.exchange.sheets import read_sheets
from core.i18n import tr
from core.scenario.document import Scenario
from core.simulation.cancellation import Cancellation
from gui.fitting.findings import HoldOutPage, ResultPage
from gui.fitting.observations import ObservationsPanel
from gui.fitting.plots import DataPlots
from gui.fitting.settings import FitSettings
from gui.fitting.verdict_bar import VerdictBar
from gui.state.session import Session
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, panel, row
from gui.workers.latest import Report
from gui.workers.waiting import wait_for


class DataTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = document = session.document
        self.verdict, self.plots = VerdictBar(session), DataPlots(session)
        self.observations, self.settings = ObservationsPanel(document), FitSettings(document)
        self.result, self.test = ResultPage(document), HoldOutPage(document)
        self.status = label(wrap=True)
        buttons = row(
            button(tr("workbook.export"), self.export_parameters),
            button(tr("workbook.import"), self.import_parameters),
            None,
        )
        pages = {
            "data.observations": self.observations,
            "data.fit": self.settings,
            "fit.result_page": self.result,
            "fit.test_page": self.test,
            "data.workbook": panel(
                column(label(tr("workbook.about"), wrap=True), buttons, self.status, None, margin=4)
            ),
        }
        self.pages, self._places = QTabWidget(documentMode=True, usesScrollButtons=False), dict[QWidget, int]()
        for key, page in pages.items():
            self._places[page] = self.pages.addTab(panel(column(page, margin=4)), tr(key))
        self.setLayout(column(self.verdict, (row((self.pages, 3), (self.plots, 2)), 1), margin=6))
        self._offer_pages()
        if document.scenario.fit or document.scenario.calibration:
            self.show_page(self.result if document.scenario.fit else self.settings)
        self.plots.wide.toggled.connect(self.pages.setHidden)
        self.pages.currentChanged.connect(self._match_plots)
        self.verdict.run.clicked.connect(self.settings.refresh)
        document.changed.connect(self._offer_pages)
        session.fitting.completed.connect(self._show_outcome)

    def show_page(self, page: QWidget) -> None:
        self.pages.setCurrentIndex(self._places[page])

    def _offer_pages(self) -> None:
        fit = self._document.scenario.fit
        for page, is_offered in ((self.test, bool(fit and fit.test)), (self.result, bool(fit))):
            if is_offered != self.pages.isTabVisible(self._places[page]):
                if self.pages.currentIndex() == self._places[page]:
                    self.show_page(self.result if fit else self.settings)
                self.pages.setTabVisible(self._places[page], is_offered)

    def _show_outcome(self, task: str) -> None:
        if task != "remove":
            self.show_page(self.test if task == "test" else self.result)
            self.plots.show_view("test" if task == "test" else "curves")

    def _match_plots(self) -> None:
        is_on_test = self.pages.currentIndex() == self._places[self.test]
        if is_on_test != (self.plots.view.currentData() == "test"):
            self.plots.show_view("test" if is_on_test else "curves")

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
