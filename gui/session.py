"""One open scenario with the work running on it. It outlives the widgets, which a change of language rebuilds."""

from dataclasses import dataclass
from pathlib import Path

from core.scenario.document import Scenario
from gui.document import Document
from gui.workers.analysis import AnalysisRunner
from gui.workers.simulation import LiveSimulation


@dataclass
class ViewChoices:
    """How the user is looking at the scenario. None of it is saved."""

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
        self.document.selected = max(index for index, each in enumerate(scenario.strategies) if each.shown or not index)
        self.simulation = LiveSimulation(self.document)
        self.analysis = AnalysisRunner(self.document)
        self.view = ViewChoices(list(scenario.declaration.main_series))

    def close(self) -> None:
        self.simulation.stop()
        self.analysis.cancel()
        self.document.deleteLater()
