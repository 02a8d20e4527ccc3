"""Rates stored as the diagonals of a banded matrix, for one population with one infection term."""

from collections import Counter as Tally
from typing import NamedTuple

import numpy as np

from core.declaration.expression import Array
from core.solvers.layout import Layout
from core.solvers.tape import Indices, Tape, index_table

# With fewer entries than this, a diagonal or row is cheaper to visit entry by entry.
_WORTH_A_LOOP = 12
# The main diagonal and three more are applied in one pass; any others fall to single entries.
DIAGONALS = 4


class Bands(NamedTuple):
    """Rates live in one flat store: rows of `width` numbers, then single entries, then inflows.

    The rows are the main diagonal, the other diagonals, one row for each transmission, and one
    for each state that collects from many others (such as births that replace all deaths).
    """

    terms: Indices  # place in the store, register, factor
    diagonal_offsets: Indices
    transmission_counters: Indices
    collectors: Indices
    singles: Indices  # row, column
    inflow_targets: Indices
    alive: Array  # 1 for each state that holds people


def no_bands() -> Bands:
    none = _indices([])
    return Bands(index_table([], 3), none, none, none, index_table([], 2), none, np.empty(0))


def bands_of(layout: Layout, tape: Tape, width: int) -> tuple[Bands, dict[tuple[int, int], int], int]:
    """Also where the store holds each matrix entry, and its size."""
    model, entries = layout.model, list(layout.entries())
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
        first = first_transmission + index * width
        rates += [(first + state, rate, 1) for state, rate in layout.by_state(transmission.rates)]
    rates += [(first_inflow + index, inflow.rate, 1) for index, inflow in enumerate(model.inflows)]
    bands = Bands(
        # Kernels count time in years.
        terms=index_table(
            [(position, tape.register(rate), sign * model.time_units) for position, rate, sign in rates], 3
        ),
        diagonal_offsets=_indices(offsets),
        transmission_counters=_indices([layout.states(each.counter)[0] for each in transmissions]),
        collectors=_indices(collectors),
        singles=index_table(singles, 2),
        inflow_targets=_indices([layout.states(inflow.target)[0] for inflow in model.inflows]),
        alive=(np.arange(width) < layout.living_size).astype(np.float64),
    )
    return bands, places, first_inflow + len(model.inflows)


def _frequent(items: list[int]) -> list[int]:
    return sorted(item for item, count in Tally(items).items() if count >= _WORTH_A_LOOP)


def _indices(items: list[int]) -> Indices:
    return np.array(items, dtype=np.int64)
