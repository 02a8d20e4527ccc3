"""What a run of a network scenario returns, in numbers and in words. Importing this loads no solver."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.declaration.expression import Array
from core.i18n import Message, in_current_language, tr
from core.network.graph import State
from core.network.history import History
from core.network.scenario import NetworkScenario
from core.network.theorems import Prediction

FIGURES = ("treated", "new_infections", "ever_infected", "infectious_left", "steps")


@dataclass(frozen=True, eq=False)
class Bands:
    """The middle 90% of repeated random draws."""

    steps: Array
    # State by step.
    low: Array
    high: Array
    new_infections: tuple[int, int]


@dataclass(frozen=True, eq=False)
class NetworkResult:
    """With random draws, the figures are of the draw with the median number of new infections."""

    history: History
    figures: Mapping[str, int]
    outcome: str
    predictions: list[Prediction]
    bands: Bands | None = None


@dataclass(frozen=True, eq=False)
class NetworkSimulation:
    scenario: NetworkScenario
    strategies: tuple[NetworkResult, ...]

    def notes(self) -> list[Message]:
        scenario, notes = self.scenario, []
        if not (scenario.network.states == State.INFECTIOUS).any():
            notes.append(
                Message("network.note.nobody_infectious" if scenario.network.graph.size else "network.note.empty")
            )
        for strategy, result in zip(scenario.strategies, self.strategies, strict=True):
            if strategy.treat.rule in ("random", "most_partners") and result.figures["treated"] < strategy.treat.count:
                name = in_current_language(strategy.name)
                notes.append(Message("network.note.fewer_treated", name=name, count=result.figures["treated"]))
        return notes

    def sentence(self, position: int) -> str:
        result, baseline = self.strategies[position], self.strategies[0]
        names = [in_current_language(each.name) for each in self.scenario.strategies]
        parts = [tr(f"network.outcome.{result.outcome}", name=names[position], **result.figures)]
        if result.bands:
            low, high = result.bands.new_infections
            parts.append(tr("network.outcome.draws", low=low, high=high))
        if position:
            parts.append(tr("network.outcome.baseline", name=names[0], count=baseline.figures["new_infections"]))
        return " ".join(parts)
