"""Caputo equations of any order in (0, 1], by the implicit trapezoidal product rule.

The memory kernel t^(order − 1) is a sum of exponentials (Jiang, Zhang, Zhang and Zhang, 2017), so the
whole past is a few dozen running integrals and the cost is linear in the number of steps. A timed change
alters the rates and leaves those integrals alone.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array
from core.declaration.schedule import Schedule
from core.solvers.compiler import inner, kernel
from core.solvers.implicit import factorise, solve_step
from core.solvers.rates import (
    aligned_zeros,
    assemble_bands,
    copy,
    derivative_by_bands,
    fill,
    has_ramps,
    set_parameters,
    starting_state,
)
from core.solvers.system import CompiledModel, System
from core.solvers.tape import Indices

# Steps are halved until that moves no series by more than this share of its largest value.
# The extrapolated result is much closer still.
TOLERANCE = 1e-4
FIRST_STEPS_A_YEAR = 8
MOST_STEPS = 4_000_000
# The solution has a corner like t^order at the start and after each change, so steps there grow as a cube.
GRADING = 3
# Spacing of the exponentials' log-rates; the kernel's relative error is about 2·exp(−π²/spacing).
_SPACING = 0.6


class Mesh(NamedTuple):
    times: Array
    # For the step that ends at each time: its segment of the schedule, and its place in the output or −1.
    segments: Indices
    reports: Indices


def integrate(
    compiled: CompiledModel, schedule: Schedule, samples: Array, orders: Array, times: Array, stop: NDArray[np.bool_]
) -> tuple[Array, Array]:
    """As `ode.integrate`. A sample that does not settle within `MOST_STEPS` holds NaN."""
    # Settling is judged over the whole run, so that a sample's numbers do not depend on the years asked for.
    grid = np.union1d(times, np.arange(schedule.knots[-1] + 1))
    states = np.full((len(samples), len(times), compiled.system.size), np.nan)
    waiting, steps = np.arange(len(samples)), FIRST_STEPS_A_YEAR
    coarse = integrate_fixed(compiled, schedule, samples, orders, grid, steps, stop)
    while len(waiting) and not stop[0] and 2 * steps * (len(grid) + GRADING * len(schedule.knots)) <= MOST_STEPS:
        steps *= 2
        fine = integrate_fixed(compiled, schedule, samples[waiting], orders[waiting], grid, steps, stop)
        allowed = TOLERANCE * np.maximum(np.abs(fine).max(axis=1, keepdims=True), 1e-3)
        settled = np.all(np.abs(fine - coarse) <= allowed, axis=(1, 2))
        # Richardson extrapolation of a second-order rule.
        best = fine[settled] + (fine[settled] - coarse[settled]) / 3
        states[waiting[settled]] = np.maximum(best[:, np.searchsorted(grid, times)], 0)
        waiting, coarse = waiting[~settled], fine[~settled]
    layout = compiled.layout
    totals = np.stack([states[:, :, layout.states(group)].sum(axis=2) for group in layout.groups], axis=2)
    return totals, states[:, -1]


def integrate_fixed(
    compiled: CompiledModel,
    schedule: Schedule,
    samples: Array,
    orders: Array,
    times: Array,
    steps_a_year: int,
    stop: NDArray[np.bool_],
) -> Array:
    """States (sample, time, state) on one mesh. `times` start at zero."""
    system = compiled.system
    mesh = _mesh(schedule.knots, times, steps_a_year)
    # The slowest exponential stands for all slower ones; the fastest has faded within the shortest step.
    shortest = max(float(np.diff(mesh.times).min()), 1e-13)
    log_rates = np.arange(math.log(1e-6 / mesh.times[-1]), math.log(20 / shortest) + _SPACING, _SPACING)
    rates = np.pad(np.exp(log_rates), (1, -(len(log_rates) + 1) % 32), constant_values=(0, np.inf))
    states = np.full((len(samples), len(times), system.size), np.nan)
    scratch = (
        system.registers.copy(),
        aligned_zeros(system.store_size),
        aligned_zeros(7, system.width + 2 * system.margin),
        aligned_zeros(system.size + 4, len(rates)),
        np.empty((system.living_size, system.living_size)),
    )
    for sample, order, result in zip(samples, orders.tolist(), states, strict=True):
        weights = _weights(order, log_rates, len(rates))
        _march(system, _living_cells(compiled), schedule, mesh, sample, order, rates, weights, stop, *scratch, result)
    return states


def _mesh(knots: Array, times: Array, steps_a_year: int) -> Mesh:
    """Steps end on every output time and knot, and are even in a time that runs slow just after a knot."""
    ends = np.union1d(times, knots[knots < times[-1]])
    segments = np.searchsorted(knots, ends[:-1], side="right") - 1
    first, last = (_stretched(each - knots[segments]) for each in (ends[:-1], ends[1:]))
    counts = np.maximum(1, np.ceil(last - first - 1e-9)).astype(np.int64) * steps_a_year
    piece, final_steps = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts)
    parts = 1 - (final_steps[piece] - np.arange(1, len(piece) + 1)) / counts[piece]
    stretched = first[piece] + parts * (last - first)[piece]
    since_knot = np.where(stretched < GRADING, (stretched / GRADING) ** GRADING, stretched - GRADING + 1)
    mesh_times = np.concatenate([[0.0], knots[segments[piece]] + since_knot])
    mesh_times[final_steps] = ends[1:]
    reports = np.full(len(mesh_times), -1, dtype=np.int64)
    reports[np.concatenate([[0], final_steps])[np.searchsorted(ends, times)]] = np.arange(len(times))
    return Mesh(mesh_times, np.concatenate([[0], segments[piece]]), reports)


def _stretched(since_knot: Array) -> Array:
    return np.where(since_knot < 1, GRADING * since_knot ** (1 / GRADING), since_knot + GRADING - 1)


def _weights(order: float, log_rates: Array, count: int) -> Array:
    """t^(order − 1)/Γ(order) = sin(π·order)/π · ∫ exp((1 − order)·u − t·exp(u)) du, by the trapezoidal rule."""
    weights = np.zeros(count)
    if order == 1:
        weights[0] = 1
        return weights
    terms = _SPACING * math.sin(math.pi * (1 - order)) / math.pi * np.exp((1 - order) * log_rates)
    weights[0], weights[1 : len(terms) + 1] = terms[0] / math.expm1((1 - order) * _SPACING), terms
    return weights


@lru_cache(maxsize=16)
def _living_cells(compiled: CompiledModel) -> Indices:
    living = compiled.system.living_size
    return np.array([(*cell, place) for cell, place in compiled.places.items() if cell[0] < living], dtype=np.int64)


@inner
def _prepare_step(step: float, rates: Array, weights: Array, factors: Array) -> None:
    """How each running integral fades over a step, and what the slopes at its two ends add to it."""
    for mode in range(len(rates)):
        x = rates[mode] * step
        fade = 0.0 if x > 40 else math.exp(-x)
        if x < 1e-3:
            mean, late = 1 - x / 2 + x * x / 6, 0.5 - x / 6 + x * x / 24
        else:
            mean = (1 - fade) / x
            late = (1 - mean) / x
        factors[0, mode] = fade
        factors[1, mode] = weights[mode] * step * (mean - late)
        factors[2, mode] = weights[mode] * step * late


@kernel
def _march(
    system: System,
    cells: Indices,
    schedule: Schedule,
    mesh: Mesh,
    base: Array,
    order: float,
    rates: Array,
    weights: Array,
    stop: NDArray[np.bool_],
    registers: Array,
    store: Array,
    work: Array,
    memory: Array,
    matrix: Array,
    states: Array,
) -> None:
    size = system.size
    padded, start, known, before, after, response = work[0], work[1], work[2], work[3], work[4], work[5]
    state = padded[system.margin : system.margin + size]
    factors = memory[size:]
    fade, early, late = factors[0], factors[1], factors[2]
    for index in range(size):
        fill(memory[index], 0.0)
    segment, ramps, prepared, weight = -1, False, -1.0, 0.0
    for point in range(1, len(mesh.times)):
        if stop[0]:
            return
        time, step = mesh.times[point], mesh.times[point] - mesh.times[point - 1]
        is_new = mesh.segments[point] != segment
        segment = mesh.segments[point]
        if is_new:
            ramps = has_ramps(schedule, segment)
            set_parameters(system, schedule, segment, 0.0, base, False, registers)
            assemble_bands(system, registers, store)
            if point == 1:
                starting_state(system, registers, state)
                copy(state, start)
                copy(state, states[0])
            derivative_by_bands(system, store, padded, before)
        if ramps:
            part = (time - schedule.knots[segment]) / (schedule.knots[segment + 1] - schedule.knots[segment])
            set_parameters(system, schedule, segment, part, base, False, registers)
            assemble_bands(system, registers, store)
        is_other_step = abs(step - prepared) > 1e-9 * step
        if is_other_step:
            prepared, weight = step, max(step, 0.0) ** order / math.gamma(order + 2)
            _prepare_step(step, rates, weights, factors)
        if is_new or ramps or is_other_step:
            factorise(system, cells, store, weight, matrix, response)

        for index in range(size):
            integrals, past = memory[index], 0.0
            for mode in range(len(rates)):
                integrals[mode] *= fade[mode]
                past += integrals[mode]
            known[index] = start[index] + past + order * weight * before[index]
        solve_step(system, store, weight, matrix, response, known, state)
        derivative_by_bands(system, store, padded, after)
        for index in range(size):
            if index >= system.living_size:
                state[index] = known[index] + weight * after[index]
            integrals, first, last = memory[index], before[index], after[index]
            for mode in range(len(rates)):
                integrals[mode] += early[mode] * first + late[mode] * last
            before[index] = last
        if mesh.reports[point] >= 0:
            copy(state, states[mesh.reports[point]])
