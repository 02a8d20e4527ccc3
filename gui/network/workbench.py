"""An open network scenario."""

from PySide6.QtWidgets import QToolBar

from core.i18n import tr
from gui.inputs.title_field import TitleField
from gui.network.forms import GenerateDialog, StartDialog
from gui.network.import_dialog import ImportDialog, ask_for_table
from gui.network.model_tab import NetworkModelTab
from gui.network.simulation_tab import NetworkSimulationTab
from gui.network.strategies import NetworkStrategies
from gui.network.sweep_tab import SweepTab
from gui.network.threshold_row import ThresholdRow
from gui.state.session import NetworkSession
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, panel, row, scrolling
from gui.workbench.frame import Frame


class NetworkWorkbench(Frame):
    def __init__(self, session: NetworkSession, tools: QToolBar) -> None:
        super().__init__()
        self._document = document = session.document
        self.strategies, self.threshold = NetworkStrategies(document), ThresholdRow(document)
        self.simulation = NetworkSimulationTab(session)
        self._simulation = session.simulation
        self.list_treated = button(f"{tr('treated.button')}…", self._list_treated)
        self.size_label = label(role="muted", wrap=True)
        sources = row(
            button(tr("generate.button"), lambda: dialogs.run(GenerateDialog(self, document))),
            button(tr("import.button"), self._import),
            button(tr("seeding.button"), lambda: dialogs.run(StartDialog(self, document))),
        )
        network = column(label(tr("network.heading"), "heading"), self.size_label, sources, spacing=3)
        inputs = scrolling(panel(column(network, self.threshold, self.strategies, self.list_treated, None, spacing=10)))
        tabs = {
            "simulation": lambda: self.simulation,
            "sensitivity": lambda: SweepTab(session),
            "compare": lambda: self._compare(session),
            "model": self._model,
        }
        self.arrange(session.view, tools, TitleField(document), inputs, tabs, digits=48)
        document.changed.connect(self._refresh)
        for signal in (session.simulation.started, session.simulation.ended, document.selection_changed):
            signal.connect(self._offer_list)
        self._refresh()
        self._offer_list()

    def _model(self) -> NetworkModelTab:
        tab = NetworkModelTab()
        tab.checks.scenario_chosen.connect(self.scenario_chosen)
        return tab

    def _import(self) -> None:
        if path := ask_for_table(self, tr("import.open_title")):
            dialogs.run(ImportDialog(self, self._document, path))

    def _offer_list(self) -> None:
        result = self._simulation.result
        self.list_treated.setEnabled(bool(result and result.strategies[self._document.selected].figures["treated"]))

    def _list_treated(self) -> None:
        from gui.network.treated_dialog import TreatedDialog

        if result := self._simulation.result:
            dialogs.run(TreatedDialog(self, result, self._document.selected))

    def _refresh(self) -> None:
        graph = self._document.scenario.network.graph
        self.size_label.setText(tr("network.size", people=graph.size, partnerships=len(graph.edges)))
