"""Compiled evaluation of rates that are stored as rows."""

import numpy as np

from core.declaration.expression import Array
from core.solvers.compiler import inner
from core.solvers.system import System
from core.solvers.vectors import LANES, add, divide, load, multiply, splat, store, subtract

# The store is rows of `lanes` numbers: the groups that turnover takes people from, their count, a row of the turnover
# matrix for each group, and each transmission's pressure.
_SOURCES, _COUNT, _TURNOVER = range(3)


@inner
def share_out(system: System, registers: Array) -> None:
    """Sampled shares need not add up to 1."""
    rows, whole = system.rows, 0.0
    for group in range(rows.groups):
        whole += registers[rows.share + group]
    for group in range(rows.groups):
        registers[rows.group_share + group] = registers[rows.share + group] / whole


@inner
def assemble_turnover(system: System, registers: Array, work: Array) -> None:
    """Row h of the matrix is what one person of group h does to each group in a year."""
    rows, lanes = system.rows, system.lanes
    matrix = work[_TURNOVER * lanes :]
    for place in range(rows.groups * lanes):
        matrix[place] = 0.0
    for source in range(rows.groups):
        for target in range(rows.groups):
            rate = registers[rows.turnover + source] * rows.destinations[source * lanes + target]
            if rate > 0:
                back = rate * registers[rows.share + source] / registers[rows.share + target]
                matrix[source * lanes + target] += rate
                matrix[source * lanes + source] -= rate
                matrix[target * lanes + source] += back
                matrix[target * lanes + target] -= back
    count = 0
    for source in range(rows.groups):
        if matrix[source * lanes + source] != 0:
            work[_SOURCES * lanes + count] = source
            count += 1
    work[_COUNT * lanes] = count


@inner
def _gains(system: System, registers: Array, state: Array, first: int, last: int, lane: int):  # type: ignore[no-untyped-def]
    terms, gained = system.rows.terms, splat(0.0)
    # Unsigned, so that no code is spent on indices that count from the end.
    for term in range(np.uint64(first), np.uint64(last)):
        gained = add(gained, multiply(load(registers, terms[term, 0] + lane), load(state, terms[term, 1] + lane)))
    return gained


@inner
def derivative_by_rows(system: System, registers: Array, work: Array, state: Array, change: Array) -> None:
    rows, lanes = system.rows, system.lanes
    ends, living, states = rows.ends, system.living_size // lanes, system.size // lanes
    pressures = (_TURNOVER + rows.groups) * lanes
    for lane in range(0, lanes, LANES):
        alive, first = splat(0.0), 0
        for row in range(living):
            people = load(state, row * lanes + lane)
            leaving = multiply(load(registers, ends[row, 1] + lane), people)
            store(
                change,
                row * lanes + lane,
                subtract(_gains(system, registers, state, first, ends[row, 0], lane), leaving),
            )
            alive, first = add(alive, people), ends[row, 0]
        for row in range(living, len(ends)):
            gained = _gains(system, registers, state, first, ends[row, 0], lane)
            if row < states:
                store(change, row * lanes + lane, gained)
            else:
                store(work, pressures + (row - states) * lanes + lane, divide(gained, add(alive, splat(1e-300))))
            first = ends[row, 0]
        for index in range(int(work[_COUNT * lanes])):
            source = int(work[_SOURCES * lanes + index])
            effect = load(work, (_TURNOVER + source) * lanes + lane)
            for row in range(living):
                place = row * lanes + lane
                store(change, place, add(load(change, place), multiply(effect, splat(state[row * lanes + source]))))
        for index in range(len(rows.inflows)):
            place, rate = rows.inflows[index, 0] + lane, load(registers, rows.inflows[index, 1] + lane)
            each = alive if rows.inflows[index, 2] else load(registers, rows.group_share + lane)
            store(change, place, add(load(change, place), multiply(rate, each)))
    for lane in range(0, lanes, LANES):
        for index in range(len(rows.infections)):
            term, force = rows.infections[index], splat(0.0)
            for group in range(rows.groups):
                pressure = splat(work[pressures + term[3] * lanes + group])
                force = add(force, multiply(load(rows.exposure, group * lanes + lane), pressure))
            infected = multiply(multiply(force, load(registers, term[4] + lane)), load(state, term[0] + lane))
            store(change, term[0] + lane, subtract(load(change, term[0] + lane), infected))
            store(change, term[1] + lane, add(load(change, term[1] + lane), infected))
            store(change, term[2] + lane, add(load(change, term[2] + lane), infected))


@inner
def sum_stages(system: System, state: Array, totals: Array) -> None:
    for place in range(0, system.staged_groups, LANES):
        people = splat(0.0)
        for at in range(place, system.staged_size, system.staged_groups):
            people = add(people, load(state, at))
        store(totals, place, people)
