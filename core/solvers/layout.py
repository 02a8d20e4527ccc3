"""A declaration unrolled into numbered states and the matrix entries between them."""

from collections.abc import Iterator
from typing import NamedTuple

from core.declaration.expression import Expression
from core.declaration.model import Model
from core.declaration.structure import Compartment, Counter


class Entry(NamedTuple):
    """d(state `row`)/dt gains sign · rate · (state `column`)."""

    row: int
    column: int
    rate: Expression
    sign: int


class Layout:
    """States in order: the staged compartments stage by stage, the other compartments, the counters.

    Keeping each stage together makes the matrix banded, whichever way people move within a stage.
    """

    def __init__(self, model: Model, category_lengths: tuple[int, ...]) -> None:
        self.model = model
        self.staged = [compartment for compartment in model.compartments if compartment.staged]
        plain = [compartment for compartment in model.compartments if not compartment.staged]
        # Infected before uninfected, so that the last stage lies beside its exit.
        plain.sort(key=lambda compartment: not compartment.infected)
        self.groups: list[Compartment | Counter] = [*self.staged, *plain, *model.counters]
        self.stage_count = sum(category_lengths)
        self.staged_size = self.stage_count * len(self.staged)
        self.living_size = self.staged_size + len(plain)
        self.size = self.living_size + len(model.counters)
        categories = model.stages.categories if model.stages else ()
        self._switches = [
            category.switch
            for category, length in zip(categories, category_lengths, strict=True)
            for _ in range(length)
        ]

    def states(self, group: Compartment | Counter) -> range:
        position = self.groups.index(group)
        if position < len(self.staged):
            return range(position, self.staged_size, len(self.staged))
        first = self.staged_size + position - len(self.staged)
        return range(first, first + 1)

    def moves(self) -> Iterator[tuple[int, list[int], Expression]]:
        """A state, the states and counters that receive those who leave it, and the rate."""
        for flow in self.model.flows:
            receivers = [self.states(group) for group in (flow.target, *flow.counters) if group]
            for stage, state in enumerate(self.states(flow.source)):
                rate = flow.rate * self._switches[stage] if flow.gated else flow.rate
                yield state, [states[min(stage, len(states) - 1)] for states in receivers], rate
        if stages := self.model.stages:
            rate = stages.count * stages.rate
            for compartment in self.staged:
                states = self.states(compartment)
                for state, following in zip(states, [*states[1:], self.states(stages.exit)[0]], strict=True):
                    yield state, [following], rate

    def entries(self) -> Iterator[Entry]:
        for state, receivers, rate in self.moves():
            yield Entry(state, state, rate, -1)
            yield from (Entry(receiver, state, rate, 1) for receiver in receivers)

    def initial_counts(self) -> Iterator[tuple[int, Expression]]:
        for compartment in self.model.compartments:
            states = self.states(compartment)
            if compartment.staged and self.model.stages:
                spread = compartment.initial * self.model.stages.initial_spread
                yield states[0], compartment.initial - spread
                yield from ((state, spread / self.stage_count) for state in states)
            else:
                yield states[0], compartment.initial
