"""Compiled evaluation of a system: its rates, its starting state and its derivative."""

from core.declaration.expression import Array
from core.solvers.compiler import inner
from core.solvers.system import System
from core.solvers.tape import run_tape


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
def add_up(values: Array) -> float:
    result = 0.0
    for index in range(len(values)):
        result += values[index]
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
def starting_state(system: System, registers: Array, state: Array) -> None:
    fill(state, 0.0)
    for index in range(len(system.initial)):
        state[system.initial[index, 0]] += registers[system.initial[index, 1]]


@inner
def group_totals(system: System, state: Array, totals: Array) -> None:
    """Sum each compartment over its stages."""
    groups, staged_size = system.staged_groups, system.staged_size
    for group in range(groups):
        column = state[group:staged_size:groups]
        result = 0.0
        for stage in range(len(column)):
            result += column[stage]
        totals[group] = result
    copy(state[staged_size:], totals[groups:])


@inner
def derivative(system: System, store: Array, state: Array, change: Array) -> None:
    size = system.size
    for index in range(size):
        change[index] = store[index] * state[index]
    place = size
    for diagonal in range(1, len(system.diagonal_offsets)):
        offset = system.diagonal_offsets[diagonal]
        first, last = max(0, -offset), min(size, size - offset)
        # Slices let the loop run from zero, which is what allows it to be vectorised.
        rates, source, target = store[place + first :], state[first + offset :], change[first:last]
        for index in range(len(target)):
            target[index] += rates[index] * source[index]
        place += size

    alive = add_up(state[: system.living_size])
    susceptible_share = state[system.susceptible] / alive if alive > 0 else 0.0
    for index in range(len(system.transmission_counters)):
        infections = susceptible_share * dot(store[place:], state)
        change[system.susceptible] -= infections
        change[system.first_infected] += infections
        change[system.transmission_counters[index]] += infections
        place += size
    for index in range(len(system.collectors)):
        change[system.collectors[index]] += dot(store[place:], state)
        place += size
    for index in range(len(system.singles)):
        change[system.singles[index, 0]] += store[place] * state[system.singles[index, 1]]
        place += 1
    for index in range(len(system.inflow_targets)):
        change[system.inflow_targets[index]] += store[place + index]
