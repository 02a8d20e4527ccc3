"""An open scenario of a compartment model: its inputs on the left, its results on the right."""

from PySide6.QtWidgets import QToolBar

from gui.frame import Frame
from gui.inputs.parameter_panel import ParameterPanel
from gui.inputs.scenario_bar import ScenarioBar
from gui.inputs.strategy_panel import StrategyPanel
from gui.model.tab import ModelTab
from gui.sensitivity.tab import SensitivityTab
from gui.session import Session
from gui.simulation.tab import SimulationTab
from gui.widgets.basics import column, panel


class Workbench(Frame):
    def __init__(self, session: Session, tools: QToolBar) -> None:
        super().__init__()
        self.scenario_bar = ScenarioBar(session.document)
        self.strategies = StrategyPanel(session.document)
        self.parameters = ParameterPanel(session)
        self.simulation = SimulationTab(session)
        self.sensitivity = SensitivityTab(session)
        self.model = ModelTab(session.document)
        inputs = panel(column(self.strategies, (self.parameters, 1), spacing=8))
        tabs = {"simulation": self.simulation, "sensitivity": self.sensitivity, "model": self.model}
        self.arrange(session.view, tools, self.scenario_bar, inputs, tabs, digits=60)
