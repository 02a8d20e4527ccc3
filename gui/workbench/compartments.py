"""An open scenario of a compartment model: its inputs on the left, its results on the right."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QToolBar, QWidget

from core.i18n import tr
from gui.inputs.parameter_panel import ParameterPanel
from gui.inputs.scenario_bar import ScenarioBar
from gui.inputs.strategy_panel import StrategyPanel
from gui.simulation.tab import SimulationTab
from gui.state.session import Session
from gui.widgets.basics import button, column, panel
from gui.workbench.frame import Frame


class Workbench(Frame):
    def __init__(self, session: Session, tools: QToolBar, open_steps: Callable[[], None] | None = None) -> None:
        super().__init__()
        self.scenario_bar = ScenarioBar(session.document)
        self.strategies = StrategyPanel(session.document)
        self.parameters = ParameterPanel(session)
        self.simulation = SimulationTab(session)
        self._session = session
        inputs = panel(column(self.strategies, (self.parameters, 1), spacing=8))
        tabs = {
            "simulation": lambda: self.simulation,
            "sensitivity": self._sensitivity,
            "compare": lambda: self._compare(session),
            **({"budget": self._budget} if session.document.scenario.declaration.takes_programmes else {}),
            "data": self._data,
            "model": self._model,
        }
        self.arrange(session.view, tools, self.scenario_bar, inputs, tabs, digits=60)
        if open_steps and session.document.scenario.declaration.fits_itself:
            self.steps = button(tr("country.back_to_steps"), open_steps, "link")
            self.tabs.setCornerWidget(self.steps)
        self.strategies.spending.opened.connect(self._open_plan)

    def _open_plan(self, spending: Mapping[str, float]) -> None:
        self.show_tab("budget").show_plan(spending)

    # The other tabs are imported when first shown, which keeps them out of the time to the first plot.
    def _sensitivity(self) -> QWidget:
        from gui.sensitivity.tab import SensitivityTab

        return SensitivityTab(self._session)

    def _budget(self) -> QWidget:
        from gui.budget.tab import BudgetTab

        return BudgetTab(self._session)

    def _data(self) -> QWidget:
        from gui.fitting.tab import DataTab

        return DataTab(self._session)

    def _model(self) -> QWidget:
        from gui.model.tab import ModelTab

        tab = ModelTab(self._session.document)
        tab.checks.scenario_chosen.connect(self.scenario_chosen)
        return tab
