"""One open scenario with the work running on it. It outlives the widgets, which a change of language rebuilds."""

from dataclasses import dataclass
from pathlib import Path

from core.scenario.document import Scenario, View
from gui.document import Document
from gui.workers.analysis import AnalysisRunner
from gui.workers.simulation import LiveSimulation


@dataclass
class ViewChoices:
    """How the user is looking at the scenario. Changing it is not an edit."""

    plots: list[str]
    percent: bool = False
    log: bool = False
    stage_year: int | None = None
    only_selected: bool = False
    tab: int = 0


class Session:
    def __init__(self, scenario: Scenario, path: Path | None = None, stamp: str | None = None) -> None:
        self.path = path
        # What the file was like when it was last read or written, to notice someone else's changes.
        self.stamp = stamp
        self.document = Document(scenario)
        names, saved = [each.name for each in scenario.strategies], scenario.view
        last_shown = max(index for index, each in enumerate(scenario.strategies) if each.shown or not index)
        self.document.selected = names.index(saved.selected) if saved.selected in names else last_shown
        self.simulation = LiveSimulation(self.document)
        self.analysis = AnalysisRunner(self.document)
        plots = scenario.declaration.main_plots if saved.plots is None else saved.plots
        self.view = ViewChoices(list(plots), saved.percent, saved.log)

    def to_save(self) -> Scenario:
        view, selected = self.view, self.document.strategy.name
        saved = View(plots=tuple(view.plots), percent=view.percent, log=view.log, selected=selected)
        return self.document.scenario.replace(view=saved)

    def close(self) -> None:
        self.simulation.stop()
        self.analysis.cancel()
        self.document.deleteLater()
