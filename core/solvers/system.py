"""A model as the arrays that kernels read: linear flows, inflows and one infection term."""

from collections import Counter as Tally
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.declaration.expression import Array
from core.declaration.model import Model
from core.solvers.layout import Layout
from core.solvers.tape import Indices, Tape

# With fewer entries than this, a diagonal or row is cheaper to visit entry by entry.
_WORTH_A_LOOP = 12
# The main diagonal and three more are applied in one pass; any others fall to single entries.
DIAGONALS = 4
# Rows are padded to whole turns of a vectorised loop, which spares a slow scalar remainder.
_VECTOR_TURN = 32


class System(NamedTuple):
    """Rates live in one flat store: rows of `width` numbers, then single entries, then inflows.

    The rows are the main diagonal, the other diagonals, one row for each transmission, and one
    for each state that collects from many others (such as births that replace all deaths).
    """

    size: int
    width: int
    # Zeros on either side of a state vector, for the diagonals to reach into.
    margin: int
    living_size: int
    staged_size: int
    staged_groups: int
    susceptible: int
    first_infected: int
    store_size: int
    registers: Array
    instructions: Indices
    terms: Indices  # place in the store, register, factor
    diagonal_offsets: Indices
    transmission_counters: Indices
    collectors: Indices
    singles: Indices  # row, column
    inflow_targets: Indices
    initial: Indices  # state, register
    alive: Array  # 1 for each state that holds people
    transmits: Array  # 1 for each group that can infect


@dataclass(frozen=True, eq=False)
class CompiledModel:
    layout: Layout
    system: System
    # Where the store holds each matrix entry, by row and column.
    places: dict[tuple[int, int], int]


@lru_cache(maxsize=64)
def compile_model(model: Model, category_lengths: tuple[int, ...]) -> CompiledModel:
    layout = Layout(model, category_lengths)
    width = _rounded_up(layout.size, _VECTOR_TURN)
    tape = Tape(model.parameters)
    entries = list(layout.entries())
    transmissions = model.infection.transmissions

    cells = {(entry.row, entry.column) for entry in entries if entry.row != entry.column}
    offsets = [0, *_frequent([column - row for row, column in cells if row < layout.staged_size])]
    offsets = (offsets + [0] * DIAGONALS)[:DIAGONALS]
    cells = {(row, column) for row, column in cells if column - row not in offsets}
    # The kernel always reads one collector, so a model without any gets a row of zeros.
    collectors = _frequent([row for row, _ in cells]) or [layout.states(model.infection.source)[0]]
    singles = sorted((row, column) for row, column in cells if row not in collectors)
    first_transmission = len(offsets) * width
    first_collector = first_transmission + len(transmissions) * width
    first_single = first_collector + len(collectors) * width
    first_inflow = first_single + len(singles)

    def place(row: int, column: int) -> int:
        if column - row in offsets:
            return offsets.index(column - row) * width + row
        if row in collectors:
            return first_collector + collectors.index(row) * width + column
        return first_single + singles.index((row, column))

    places = {(entry.row, entry.column): place(entry.row, entry.column) for entry in entries}
    rates = [(places[entry.row, entry.column], entry.rate, entry.sign) for entry in entries]
    for index, transmission in enumerate(transmissions):
        for compartment, rate in transmission.rates.items():
            rates += [(first_transmission + index * width + state, rate, 1) for state in layout.states(compartment)]
    rates += [(first_inflow + index, inflow.rate, 1) for index, inflow in enumerate(model.inflows)]
    # Kernels count time in years.
    terms = [(position, tape.register(rate), sign * model.time_units) for position, rate, sign in rates]
    initial = [(state, tape.register(count)) for state, count in layout.initial_counts()]

    system = System(
        size=layout.size,
        width=width,
        margin=_rounded_up(max(map(abs, offsets)), 8),
        living_size=layout.living_size,
        staged_size=layout.staged_size,
        staged_groups=len(layout.staged),
        susceptible=layout.states(model.infection.source)[0],
        first_infected=layout.states(model.infection.target)[0],
        store_size=first_inflow + len(model.inflows),
        registers=tape.registers(),
        instructions=tape.instructions(),
        terms=_indices(terms).reshape(-1, 3),
        diagonal_offsets=_indices(offsets),
        transmission_counters=_indices([layout.states(each.counter)[0] for each in transmissions]),
        collectors=_indices(collectors),
        singles=_indices(singles).reshape(-1, 2),
        inflow_targets=_indices([layout.states(inflow.target)[0] for inflow in model.inflows]),
        initial=_indices(initial).reshape(-1, 2),
        alive=(np.arange(width) < layout.living_size).astype(np.float64),
        transmits=np.array([float(any(group in each.rates for each in transmissions)) for group in layout.groups]),
    )
    return CompiledModel(layout, system, places)


def _frequent(items: list[int]) -> list[int]:
    return sorted(item for item, count in Tally(items).items() if count >= _WORTH_A_LOOP)


def _rounded_up(number: int, unit: int) -> int:
    return -(-number // unit) * unit


def _indices(rows: object) -> Indices:
    return np.array(rows, dtype=np.int64)
