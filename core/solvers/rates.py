"""Compiled evaluation of a system: its rates, its starting state and its derivative."""

import math

import numpy as np

from core.declaration.expression import Array
from core.declaration.schedule import Schedule
from core.solvers.compiler import inner
from core.solvers.system import DIAGONALS, System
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
def assemble(system: System, registers: Array, store: Array) -> None:
    """Fill the store from the parameter values in the first registers."""
    run_tape(system.instructions, registers)
    fill(store, 0.0)
    terms = system.terms
    for index in range(len(terms)):
        store[terms[index, 0]] += terms[index, 2] * registers[terms[index, 1]]


@inner
def assemble_between(
    system: System, base: Array, weights: Array, offsets: Array, part: float, registers: Array, store: Array
) -> None:
    """Fill the store for the moment `part` (0 to 1) of the way through one segment of a schedule."""
    for index in range(len(base)):
        first = weights[0, index] * base[index] + offsets[0, index]
        last = weights[1, index] * base[index] + offsets[1, index]
        registers[index] = first + part * (last - first)
    assemble(system, registers, store)


@inner
def has_ramps(schedule: Schedule, segment: int) -> bool:
    weights, offsets = schedule.weights[segment], schedule.offsets[segment]
    for index in range(weights.shape[1]):
        if weights[0, index] != weights[1, index] or offsets[0, index] != offsets[1, index]:
            return True
    return False


@inner
def starting_state(system: System, registers: Array, state: Array) -> None:
    fill(state, 0.0)
    for index in range(len(system.initial)):
        state[system.initial[index, 0]] += registers[system.initial[index, 1]]


@inner
def group_totals(system: System, state: Array, totals: Array) -> None:
    """Sum each compartment over its stages."""
    groups, staged_size = system.staged_groups, system.staged_size
    for group in range(groups):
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
def derivative(system: System, store: Array, padded_state: Array, change: Array) -> None:
    """`padded_state` includes its margins; `change` has `width` places."""
    width, margin, offsets = system.width, system.margin, system.diagonal_offsets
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
    collectors = transmissions[len(system.transmission_counters) * width :]
    is_alive = system.alive
    alive = pressure = collected = 0.0
    for i in range(width):
        alive += is_alive[i] * state[i]
        pressure += transmissions[i] * state[i]
        collected += collectors[i] * state[i]

    susceptible_share = state[system.susceptible] / alive if alive > 0 else 0.0
    for index in range(len(system.transmission_counters)):
        infections = susceptible_share * (dot(transmissions[index * width :], state) if index else pressure)
        change[system.susceptible] -= infections
        change[system.first_infected] += infections
        change[system.transmission_counters[index]] += infections
    for index in range(len(system.collectors)):
        change[system.collectors[index]] += dot(collectors[index * width :], state) if index else collected
    rest = collectors[len(system.collectors) * width :]
    for index in range(len(system.singles)):
        change[system.singles[index, 0]] += rest[index] * state[system.singles[index, 1]]
    for index in range(len(system.inflow_targets)):
        change[system.inflow_targets[index]] += rest[len(system.singles) + index]
