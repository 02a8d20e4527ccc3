"""Adaptive Dormand–Prince 5(4) integration with dense output (Hairer, Nørsett and Wanner, II.5–6).

Steps do not depend on the output times, so a sample gives the same numbers alone or in any batch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array
from core.declaration.schedule import Schedule
from core.solvers.compiler import inner, kernel
from core.solvers.rates import (
    aligned_zeros,
    assemble_bands,
    copy,
    derivative_by_bands,
    dot,
    group_totals,
    has_ramps,
    set_parameters,
    starting_state,
)
from core.solvers.row_rates import assemble_turnover, derivative_by_rows, share_out
from core.solvers.system import System
from core.solvers.tape import Indices, keep_affected, run_tape_in_lanes

TOLERANCE = 5e-7
# People put in the wrong stage of the right group count for this much of an error in its total.
STAGE_WEIGHT = 0.02
# A group smaller than this share of all who transmit is held to that size's error, not its own.
# Nothing is measured in absolute people, so an epidemic that nearly dies and returns stays accurate.
SMALL_GROUP = 1e-4
# Population groups are held one by one, so their smallest parts would set the step for all.
GROUPS_TOLERANCE, GROUPS_SMALL_GROUP = 2e-6, 1e-2
# Counts below this become zero: subnormal numbers are very slow on some processors.
VANISHING = 1e-200

_NODES = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
_STAGES = np.array([
    [0, 0, 0, 0, 0, 0, 0],
    [1 / 5, 0, 0, 0, 0, 0, 0],
    [3 / 40, 9 / 40, 0, 0, 0, 0, 0],
    [44 / 45, -56 / 15, 32 / 9, 0, 0, 0, 0],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0, 0],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0, 0],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84, 0],
])  # fmt: skip
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE = np.array([
    -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
    701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
])  # fmt: skip

# Rows of the work array, after the seven slopes.
_STATE, _PADDED_NEXT, _SPARE, _TOTALS, _NET, _GROSS, _WEIGHTS, _WORK_ROWS = range(7, 15)


class Rates(NamedTuple):
    """What a run keeps of its rates as it goes."""

    registers: Array
    store: Array
    # The registers that move within the present segment, and the instructions that follow them.
    is_moving: NDArray[np.bool_]
    moving: Indices


def integrate(
    system: System,
    schedule: Schedule,
    samples: Array,
    times: Array,
    stop: NDArray[np.bool_],
    slack: float = 1,
    starts: Array | None = None,
) -> tuple[Array, Array]:
    """Group totals (sample, time, group) and each sample's full state at the last time.

    Setting `stop[0]` ends the work within a step. Times that were not reached hold NaN.
    `slack` multiplies the tolerance. `starts` are full states to go on from, at the schedule's first knot.
    """
    totals = np.full((len(samples), len(times), len(system.transmits)), np.nan)
    final = np.full((len(samples), system.size), np.nan)
    work = aligned_zeros(_WORK_ROWS, system.width + 2 * system.margin)
    rates = Rates(
        aligned_zeros(len(system.registers)),
        aligned_zeros(system.store_size),
        np.zeros(len(system.registers), dtype=np.bool_),
        np.empty_like(system.instructions),
    )
    rates.registers[:] = system.registers
    tolerance, small_group = (TOLERANCE, SMALL_GROUP) if system.lanes == 1 else (GROUPS_TOLERANCE, GROUPS_SMALL_GROUP)
    starts = np.empty((len(samples), 0)) if starts is None else starts
    accuracy = (slack * tolerance, small_group)
    _integrate_batch(system, schedule, samples, starts, times, stop, accuracy, rates, work, totals, final)
    return totals, final


@inner
def _advance(state: Array, step: float, weights: Array, count: int, work: Array, result: Array) -> None:
    """result = state + step · Σ weights · (the first `count` slopes)"""
    k0, k1, k2, k3, k4, k5, k6 = work[0], work[1], work[2], work[3], work[4], work[5], work[6]
    w0, w1, w2 = step * weights[0], step * weights[1], step * weights[2]
    w3, w4, w5, w6 = step * weights[3], step * weights[4], step * weights[5], step * weights[6]
    if count == 1:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i]
    elif count == 2:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w1 * k1[i]
    elif count == 3:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w1 * k1[i] + w2 * k2[i]
    elif count == 4:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w1 * k1[i] + w2 * k2[i] + w3 * k3[i]
    elif count == 5:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w1 * k1[i] + w2 * k2[i] + w3 * k3[i] + w4 * k4[i]
    elif count == 6:  # the second slope has no weight in the last stage, nor in the dense output
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w2 * k2[i] + w3 * k3[i] + w4 * k4[i] + w5 * k5[i]
    else:
        for i in range(len(state)):
            result[i] = state[i] + w0 * k0[i] + w2 * k2[i] + w3 * k3[i] + w4 * k4[i] + w5 * k5[i] + w6 * k6[i]


@inner
def _relative_error(system: System, step: float, accuracy: tuple[float, float], following: Array, work: Array) -> float:
    """The worst group's error, as a multiple of what is tolerated."""
    k0, k2, k3, k4, k5, k6 = work[0], work[2], work[3], work[4], work[5], work[6]
    e0, e2, e3, e4, e5, e6 = _ERROR[0], _ERROR[2], _ERROR[3], _ERROR[4], _ERROR[5], _ERROR[6]
    groups = len(system.transmits)
    errors, totals, net, gross = work[_SPARE], work[_TOTALS, :groups], work[_NET], work[_GROSS]
    group_totals(system, following, totals)
    for i in range(system.width):
        errors[i] = e0 * k0[i] + e2 * k2[i] + e3 * k3[i] + e4 * k4[i] + e5 * k5[i] + e6 * k6[i]
    group_totals(system, errors, net)
    for i in range(system.width):
        errors[i] = abs(errors[i])
    group_totals(system, errors, gross)
    tolerance, small_group = accuracy
    floor = small_group * abs(dot(system.transmits, totals)) + 1e-150
    whole = 0.0
    for group in range(groups):
        net[group] = step * (abs(net[group]) + STAGE_WEIGHT * gross[group]) / (tolerance * (abs(totals[group]) + floor))
        whole += net[group]
    worst = 0.0
    for group in range(groups):
        worst = max(worst, net[group])
    return np.inf if np.isnan(whole) else worst


@inner
def _clear_negatives(system: System, state: Array) -> None:
    """Zero what undershot, within tolerance, and take it from the largest state so nobody is created."""
    cleared = 0.0
    for i in range(len(state)):
        count = state[i]
        kept = count if count > VANISHING else 0.0
        cleared += count - kept
        state[i] = kept
    if cleared < -1e-15 * state[system.susceptible]:
        living = state[: system.living_size]
        largest = 0
        for i in range(len(living)):
            if living[i] > living[largest]:
                largest = i
        living[largest] = max(0.0, living[largest] + cleared)


@inner
def _interpolate(system: System, step: float, part: float, work: Array, result: Array) -> None:
    weights, rest = work[_WEIGHTS], 1 - part
    for slope in range(7):
        last = _STAGES[6, slope]
        first, end = 1.0 if slope == 0 else 0.0, 1.0 if slope == 6 else 0.0
        weights[slope] = part * (last + rest * (first - last + part * (2 * last - first - end + rest * _DENSE[slope])))
    _advance(work[_STATE, : system.width], step, weights, 7, work, result)
    _clear_negatives(system, result)


@inner
def _enter_segment(system: System, schedule: Schedule, segment: int, base: Array, rates: Rates) -> int:
    """Sets the rates for its start. Returns how many instructions its moving parameters affect."""
    set_parameters(system, schedule, segment, 0.0, base, False, rates.registers)
    if system.lanes == 1:
        assemble_bands(system, rates.registers, rates.store)
        return 0
    share_out(system, rates.registers)
    run_tape_in_lanes(system.instructions, rates.registers, system.lanes)
    assemble_turnover(system, rates.registers, rates.store)
    firsts = system.slots[:, 0]
    for index in range(len(firsts)):
        rates.is_moving[firsts[index] - firsts[index] % system.lanes] = False
    for index in range(len(firsts)):
        rates.is_moving[firsts[index] - firsts[index] % system.lanes] |= schedule.moves[segment, index]
    return keep_affected(system.instructions, rates.is_moving, rates.moving)


@inner
def _follow_ramps(
    system: System, schedule: Schedule, segment: int, part: float, base: Array, moving: int, rates: Rates
) -> None:
    set_parameters(system, schedule, segment, part, base, True, rates.registers)
    if system.lanes == 1:
        assemble_bands(system, rates.registers, rates.store)
    else:
        run_tape_in_lanes(rates.moving[:moving], rates.registers, system.lanes)
        if rates.is_moving[system.rows.turnover]:
            assemble_turnover(system, rates.registers, rates.store)


@inner
def _derivative(system: System, rates: Rates, padded_state: Array, change: Array) -> None:
    if system.lanes == 1:
        derivative_by_bands(system, rates.store, padded_state, change)
    else:
        derivative_by_rows(system, rates.registers, rates.store, padded_state, change)


@inner
def _integrate_one(
    system: System,
    schedule: Schedule,
    base: Array,
    given: Array,
    times: Array,
    stop: NDArray[np.bool_],
    accuracy: tuple[float, float],
    rates: Rates,
    work: Array,
    totals: Array,
    final: Array,
) -> None:
    state, between, padded = work[_STATE, : system.width], work[_SPARE, : system.width], work[_PADDED_NEXT]
    following = padded[system.margin : system.margin + system.width]
    reported = 0
    step = 0.01
    for segment in range(len(schedule.knots) - 1):
        start, end = schedule.knots[segment], schedule.knots[segment + 1]
        ramps, moving = has_ramps(schedule, segment), _enter_segment(system, schedule, segment, base, rates)
        if segment == 0:
            starting_state(system, rates.registers, state)
            copy(given, state[: len(given)])
        copy(state, following)
        _derivative(system, rates, padded, work[0])
        time, previous_error = start, 1.0
        while time < end:
            if stop[0] or reported == len(times) or step < 1e-14:
                return
            taken = min(step, end - time)
            for stage in range(1, 7):
                _advance(state, taken, _STAGES[stage], stage, work, following)
                if ramps and stage < 6:
                    part = (time + _NODES[stage] * taken - start) / (end - start)
                    _follow_ramps(system, schedule, segment, min(part, 1.0), base, moving, rates)
                _derivative(system, rates, padded, work[stage])
            error = _relative_error(system, taken, accuracy, following, work)
            if error > 1:
                step = taken * max(0.2, 0.9 * error**-0.2)
                continue
            reached = end if taken == end - time else time + taken
            while reported < len(times) and times[reported] <= reached:
                _interpolate(system, taken, (times[reported] - time) / taken, work, between)
                group_totals(system, between, totals[reported])
                reported += 1
                if reported == len(times):
                    copy(between[: system.size], final)
            _clear_negatives(system, following)
            copy(following, state)
            copy(work[6, : system.width], work[0])
            time = reached
            if taken == step:
                # Remembering the last error keeps the step steady at the limit of stability.
                error = max(error, 1e-4)
                step *= min(5.0, 0.9 * error**-0.17 * previous_error**0.04)
                previous_error = error


@kernel
def _integrate_batch(
    system: System,
    schedule: Schedule,
    samples: Array,
    starts: Array,
    times: Array,
    stop: NDArray[np.bool_],
    accuracy: tuple[float, float],
    rates: Rates,
    work: Array,
    totals: Array,
    final: Array,
) -> None:
    for sample in range(len(samples)):
        base, given = samples[sample], starts[sample]
        _integrate_one(system, schedule, base, given, times, stop, accuracy, rates, work, totals[sample], final[sample])
