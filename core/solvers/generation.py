"""What becomes of one new infection: the time spent in each compartment, and the infections caused.

Every infection enters the same state, so the next-generation matrix has rank one and its
spectral radius takes one banded solve (van den Driessche and Watmough, 2002).
"""

from functools import lru_cache

import numpy as np

from core.declaration.expression import Array
from core.declaration.structure import Compartment
from core.solvers.bands import DIAGONALS
from core.solvers.compiler import inner, kernel
from core.solvers.rates import assemble_bands, copy, fill, group_totals
from core.solvers.system import CompiledModel, System
from core.solvers.tape import Indices


def follow_one_infection(
    compiled: CompiledModel, samples: Array, without: tuple[Compartment, ...] = ()
) -> tuple[Array, Array]:
    """Per sample: the reproduction number, and the years spent in each group (infinite if never left)."""
    system = compiled.system
    cells, reach = _band_cells(compiled, without)
    numbers, years = np.empty(len(samples)), np.empty((len(samples), len(system.transmits)))
    band = np.empty((system.size, 2 * reach + 1))
    scratch = (system.registers.copy(), np.empty(system.store_size), band, np.empty(system.size))
    _follow_batch(system, cells, samples, *scratch, numbers, years)
    return numbers, years


@lru_cache(maxsize=128)
def _band_cells(compiled: CompiledModel, without: tuple[Compartment, ...]) -> tuple[Indices, int]:
    """Row, column and place in the store of each entry between followed states; and the band's reach."""
    followed = {
        state
        for compartment in compiled.layout.model.compartments
        if compartment.infected and compartment not in without
        for state in compiled.layout.states(compartment)
    }
    cells = [(*cell, place) for cell, place in compiled.places.items() if followed.issuperset(cell)]
    return np.array(cells, dtype=np.int64), max(abs(row - column) for row, column, _ in cells)


@inner
def _solve_band(band: Array, values: Array) -> None:
    """Gaussian elimination in place. Outflows dominate their columns, so no pivoting is needed.

    Zeros are skipped, so that a state nobody reaches stays at zero even if nobody could leave it.
    """
    size, reach = len(values), band.shape[1] // 2
    for pivot in range(size):
        last = min(reach, size - 1 - pivot)
        for below in range(1, last + 1):
            entry = band[pivot + below, reach - below]
            if entry != 0:
                factor = entry / band[pivot, reach]
                for right in range(1, last + 1):
                    if band[pivot, reach + right] != 0:
                        band[pivot + below, reach - below + right] -= factor * band[pivot, reach + right]
                values[pivot + below] -= factor * values[pivot]
    for row in range(size - 1, -1, -1):
        value = values[row]
        for right in range(1, min(reach, size - 1 - row) + 1):
            if band[row, reach + right] != 0:
                value -= band[row, reach + right] * values[row + right]
        values[row] = value / abs(band[row, reach]) if value != 0 else 0.0


@kernel
def _follow_batch(
    system: System,
    cells: Indices,
    samples: Array,
    registers: Array,
    store: Array,
    band: Array,
    stay: Array,
    numbers: Array,
    years: Array,
) -> None:
    size, reach = system.size, band.shape[1] // 2
    for sample in range(len(samples)):
        copy(samples[sample], registers)
        assemble_bands(system, registers, store)
        for row in range(size):
            fill(band[row], 0.0)
        for index in range(len(cells)):
            row = cells[index, 0]
            band[row, reach + cells[index, 1] - row] = -store[cells[index, 2]]
        fill(stay, 0.0)
        stay[system.first_infected] = 1.0
        _solve_band(band, stay)
        group_totals(system, stay, years[sample])
        number = 0.0
        for transmission in range(len(system.bands.transmission_counters)):
            rates = store[(DIAGONALS + transmission) * system.width :]
            for state in range(size):
                if rates[state] != 0:
                    number += rates[state] * stay[state]
        numbers[sample] = number
