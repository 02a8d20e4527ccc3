"""What a simulation returns. Importing this loads no solver."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.declaration.expression import Array
from core.declaration.outputs import Note
from core.i18n import Message, in_current_language
from core.scenario.document import Scenario


@dataclass(frozen=True, eq=False)
class StrategyResult:
    """Undefined numbers are NaN."""

    series: Mapping[str, Array]
    summary: Mapping[str, float]
    population: Array
    notes: tuple[Note, ...]
    # People in each stage, in the year that was asked for.
    by_stage: Array | None
    # For each overlay asked for, its series and the population at each of its values.
    overlays: Mapping[str, Sequence[tuple[Array, Array]]]


@dataclass(frozen=True)
class Extras:
    """What is worth computing only while it is on screen."""

    stage_year: int | None = None
    overlays: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Simulation:
    scenario: Scenario
    strategies: tuple[StrategyResult, ...]
    extras: Extras

    @property
    def years(self) -> Array:
        return np.arange(self.scenario.start_year, self.scenario.end_year + 1.0)

    def notes(self, positions: list[int] | None = None, with_comparison: bool = False) -> list[Note]:
        """Each note on those strategies once, naming them unless it concerns them all."""
        positions = list(range(len(self.strategies))) if positions is None else positions
        concerned: dict[Note, list[str]] = {}
        for position in positions:
            for note in (each for each in self.strategies[position].notes if with_comparison or not each.only_compared):
                concerned.setdefault(note, []).append(in_current_language(self.scenario.strategies[position].name))
        return [
            note
            if len(names) == len(positions)
            else replace(note, message=Message("note.for_strategies", names=tuple(names), note=note.message))
            for note, names in concerned.items()
        ]
