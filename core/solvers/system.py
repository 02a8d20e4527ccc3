"""A model as the arrays that kernels read."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.declaration.expression import Array
from core.declaration.model import Model
from core.solvers.bands import Bands, bands_of, no_bands
from core.solvers.layout import Layout
from core.solvers.rows import Rows, no_rows, rows_of
from core.solvers.tape import Indices, Tape, index_table

# Vectors are padded to whole turns of a vectorised loop, which spares a slow scalar remainder.
_VECTOR_TURN = 32


class System(NamedTuple):
    """Sizes and places count numbers, so they are a layout's times its `lanes`."""

    size: int
    width: int
    lanes: int
    # Zeros on either side of a state vector, for the diagonals to reach into.
    margin: int
    living_size: int
    staged_size: int
    staged_groups: int
    susceptible: int
    first_infected: int
    store_size: int
    registers: Array
    slots: Indices
    instructions: Indices
    initial: Indices  # state, register
    transmits: Array  # 1 for each group that can infect
    # The rates are in one of these two, as `lanes` is 1 or more.
    bands: Bands
    rows: Rows


@dataclass(frozen=True, eq=False)
class CompiledModel:
    layout: Layout
    system: System
    # Where the bands' store holds each matrix entry, by row and column.
    places: dict[tuple[int, int], int]


@lru_cache(maxsize=64)
def compile_model(model: Model, category_lengths: tuple[int, ...], idle: frozenset[str] = frozenset()) -> CompiledModel:
    layout = Layout(model, category_lengths, idle)
    lanes, tape = layout.lanes, Tape(model, layout.lanes)
    width = _rounded_up(layout.size * lanes, _VECTOR_TURN)
    transmissions = [each for infection in model.infections for each in infection.transmissions]
    if lanes == 1:
        (bands, places, store_size), rows = bands_of(layout, tape, width), no_rows()
    else:
        bands, places, rows = no_bands(), {}, rows_of(layout, tape)
        store_size = (2 + layout.population_count + len(transmissions)) * lanes
    initial = [(state * lanes, tape.register(count)) for state, count in layout.initial_counts()]
    system = System(
        size=layout.size * lanes,
        width=width,
        lanes=lanes,
        margin=_rounded_up(int(np.abs(bands.diagonal_offsets).max(initial=0)), 8),
        living_size=layout.living_size * lanes,
        staged_size=layout.staged_size * lanes,
        staged_groups=len(layout.staged) * lanes,
        susceptible=layout.states(model.infection.source)[0] * lanes,
        first_infected=layout.states(model.infection.target)[0] * lanes,
        store_size=store_size,
        registers=tape.registers(),
        slots=tape.slots,
        instructions=tape.instructions(),
        initial=index_table(initial, 2),
        transmits=np.repeat(
            [float(any(group in each.rates for each in transmissions)) for group in layout.groups], lanes
        ),
        bands=bands,
        rows=rows,
    )
    return CompiledModel(layout, system, places)


def _rounded_up(number: int, unit: int) -> int:
    return -(-number // unit) * unit
