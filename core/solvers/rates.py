"""Compiled evaluation of a system: its rates, its starting state and its derivative."""

import math

import numpy as np

from core.declaration.expression import Array
from core.declaration.schedule import Schedule
from core.solvers.bands import DIAGONALS
from core.solvers.compiler import inner
from core.solvers.row_rates import sum_stages
from core.solvers.system import System
from core.solvers.tape import run_tape


def aligned_zeros(*shape: int) -> Array:
    """Zeros that start on a cache line; vector loads that straddle two lines cost double."""
    count = math.prod(shape)
    room = np.zeros(count + 8)
    first = -room.__array_interface__["data"][0] % 64 // 8
    return room[first : first + count].reshape(shape)


@inner
def fill(values: Array, value: float) -> None:
    for index in range(len(values)):
        values[index] = value


@inner
def copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inner
def dot(left: Array, right: Array) -> float:
    result = 0.0
    for index in range(len(right)):
        result += left[index] * right[index]
    return result


@inner
def assemble_bands(system: System, registers: Array, store: Array) -> None:
    """Fill the store from the parameter values in the first registers."""
    run_tape(system.instructions, registers)
    fill(store, 0.0)
    terms = system.bands.terms
    for index in range(len(terms)):
        store[terms[index, 0]] += terms[index, 2] * registers[terms[index, 1]]


@inner
def set_parameters(
    system: System, schedule: Schedule, segment: int, part: float, base: Array, moving_only: bool, registers: Array
) -> None:
    """For the moment `part` (0 to 1) of the way through one segment of a schedule."""
    weights, offsets, parts = schedule.weights[segment], schedule.offsets[segment], schedule.parts[segment]
    moves, points = schedule.moves[segment], schedule.points[segment]
    for index in range(len(moves)):
        if moves[index] or not moving_only:
            unchanged = base[index]
            if points[index]:
                along = parts[0, index] + part * (parts[1, index] - parts[0, index])
                unchanged *= base[points[index]] * (1 - along) + base[points[index] + 1] * along
            first = weights[0, index] * unchanged + offsets[0, index]
            last = weights[1, index] * unchanged + offsets[1, index]
            value = min(max(first + part * (last - first), schedule.bounds[0, index]), schedule.bounds[1, index])
            for place in range(system.slots[index, 0], system.slots[index, 0] + system.slots[index, 1]):
                registers[place] = value


@inner
def has_ramps(schedule: Schedule, segment: int) -> bool:
    moves, count = schedule.moves[segment], 0
    for index in range(len(moves)):
        count += moves[index]
    return count > 0


@inner
def starting_state(system: System, registers: Array, state: Array) -> None:
    fill(state, 0.0)
    for index in range(len(system.initial)):
        for group in range(max(1, system.rows.groups)):
            state[system.initial[index, 0] + group] += registers[system.initial[index, 1] + group]


@inner
def group_totals(system: System, state: Array, totals: Array) -> None:
    """Sum each compartment over its stages."""
    groups, staged_size = system.staged_groups, system.staged_size
    if system.lanes > 1:
        sum_stages(system, state, totals)
    for group in range(groups if system.lanes == 1 else 0):
        # Two running sums in a while loop: a plain strided loop compiles to slow gather instructions.
        even = odd = 0.0
        place, stride = np.uint64(group), np.uint64(groups)
        while place + stride < np.uint64(staged_size):
            even += state[place]
            odd += state[place + stride]
            place += stride + stride
        totals[group] = even + odd + (state[place] if place < np.uint64(staged_size) else 0.0)
    copy(state[staged_size : system.size], totals[groups:])


@inner
def derivative_by_bands(system: System, store: Array, padded_state: Array, change: Array) -> None:
    """`padded_state` includes its margins; `change` has `width` places."""
    width, margin, offsets = system.width, system.margin, system.bands.diagonal_offsets
    # Slices let every loop run from zero, which is what allows it to be vectorised.
    state = padded_state[margin : margin + width]
    x1, x2, x3 = (
        padded_state[margin + offsets[1] :],
        padded_state[margin + offsets[2] :],
        padded_state[margin + offsets[3] :],
    )
    d1, d2, d3 = store[width:], store[2 * width :], store[3 * width :]
    for i in range(width):
        change[i] = store[i] * state[i] + d1[i] * x1[i] + d2[i] * x2[i] + d3[i] * x3[i]

    transmissions = store[DIAGONALS * width :]
    collectors = transmissions[len(system.bands.transmission_counters) * width :]
    is_alive = system.bands.alive
    alive = pressure = collected = 0.0
    for i in range(width):
        alive += is_alive[i] * state[i]
        pressure += transmissions[i] * state[i]
        collected += collectors[i] * state[i]

    susceptible_share = state[system.susceptible] / alive if alive > 0 else 0.0
    for index in range(len(system.bands.transmission_counters)):
        infections = susceptible_share * (dot(transmissions[index * width :], state) if index else pressure)
        change[system.susceptible] -= infections
        change[system.first_infected] += infections
        change[system.bands.transmission_counters[index]] += infections
    for index in range(len(system.bands.collectors)):
        change[system.bands.collectors[index]] += dot(collectors[index * width :], state) if index else collected
    rest = collectors[len(system.bands.collectors) * width :]
    for index in range(len(system.bands.singles)):
        change[system.bands.singles[index, 0]] += rest[index] * state[system.bands.singles[index, 1]]
    for index in range(len(system.bands.inflow_targets)):
        change[system.bands.inflow_targets[index]] += rest[len(system.bands.singles) + index]
