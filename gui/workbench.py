"""An open scenario: its inputs on the left, its results on the right."""

from PySide6.QtWidgets import QSplitter, QTabWidget, QToolBar, QWidget

from core.i18n import tr
from gui.inputs.parameter_panel import ParameterPanel
from gui.inputs.scenario_bar import ScenarioBar
from gui.inputs.strategy_panel import StrategyPanel
from gui.model.tab import ModelTab
from gui.sensitivity.tab import SensitivityTab
from gui.session import Session
from gui.simulation.tab import SimulationTab
from gui.widgets.basics import column, panel, row


class Workbench(QWidget):
    def __init__(self, session: Session, tools: QToolBar) -> None:
        super().__init__()
        self._view = session.view
        self.scenario_bar = ScenarioBar(session.document)
        self.strategies = StrategyPanel(session.document)
        self.parameters = ParameterPanel(session)
        self.simulation = SimulationTab(session)
        self.sensitivity = SensitivityTab(session)
        self.model = ModelTab(session.document)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.simulation, tr("tab.simulation"))
        self.tabs.addTab(self.sensitivity, tr("tab.sensitivity"))
        self.tabs.addTab(self.model, tr("tab.model"))
        self.tabs.setCurrentIndex(self._view.tab)
        self.tabs.currentChanged.connect(self._remember_tab)

        sides = QSplitter(childrenCollapsible=False, handleWidth=8)
        sides.addWidget(panel(column(self.strategies, (self.parameters, 1), spacing=8)))
        sides.addWidget(self.tabs)
        sides.setStretchFactor(1, 1)
        sides.setSizes([self.fontMetrics().horizontalAdvance("0" * 60), 800])
        self.setLayout(column(row(tools, (self.scenario_bar, 1)), (sides, 1), margin=6, spacing=4))

    def _remember_tab(self, index: int) -> None:
        self._view.tab = index
