"""Solves state = known + weight · derivative(state) exactly.

Given the flow of new infections the equation is linear, which leaves one quadratic for that flow. Taking
its right root cannot stray to negative counts, as Newton's method does when the order is small.
"""

import math

from core.declaration.expression import Array
from core.solvers.bands import DIAGONALS
from core.solvers.compiler import inner
from core.solvers.rates import fill
from core.solvers.system import System
from core.solvers.tape import Indices


@inner
def _substitute(matrix: Array, values: Array) -> None:
    size = len(matrix)
    for row in range(1, size):
        for column in range(row):
            values[row] -= matrix[row, column] * values[column]
    for row in range(size - 1, -1, -1):
        for column in range(row + 1, size):
            values[row] -= matrix[row, column] * values[column]
        values[row] *= matrix[row, row]


@inner
def factorise(system: System, cells: Indices, store: Array, weight: float, matrix: Array, response: Array) -> None:
    """LU of 1 − weight · (linear flows), with inverted pivots; and the state's response to one infection."""
    size = len(matrix)
    for row in range(size):
        fill(matrix[row], 0.0)
        matrix[row, row] = 1.0
    for index in range(len(cells)):
        matrix[cells[index, 0], cells[index, 1]] -= weight * store[cells[index, 2]]
    for pivot in range(size):
        matrix[pivot, pivot] = 1 / matrix[pivot, pivot]
        for row in range(pivot + 1, size):
            if matrix[row, pivot] != 0:
                matrix[row, pivot] *= matrix[pivot, pivot]
                for column in range(pivot + 1, size):
                    matrix[row, column] -= matrix[row, pivot] * matrix[pivot, column]
    fill(response, 0.0)
    response[system.susceptible], response[system.first_infected] = -weight, weight
    _substitute(matrix, response)


@inner
def solve_step(
    system: System, store: Array, weight: float, matrix: Array, response: Array, known: Array, state: Array
) -> None:
    """Sets the states that hold people; counters follow from the derivative."""
    size = len(matrix)
    for index in range(size):
        state[index] = known[index]
    first_inflow = system.store_size - len(system.bands.inflow_targets)
    for index in range(len(system.bands.inflow_targets)):
        state[system.bands.inflow_targets[index]] += weight * store[first_inflow + index]
    _substitute(matrix, state)

    # With a flow J: J · (alive + J·d_alive) = (susceptible + J·d_susceptible) · (pressure + J·d_pressure).
    alive = d_alive = pressure = d_pressure = 0.0
    for index in range(size):
        alive += state[index]
        d_alive += response[index]
        for transmission in range(len(system.bands.transmission_counters)):
            rate = store[(DIAGONALS + transmission) * system.width + index]
            pressure += rate * state[index]
            d_pressure += rate * response[index]
    susceptible, d_susceptible = state[system.susceptible], response[system.susceptible]
    a = d_alive - d_susceptible * d_pressure
    b = alive - susceptible * d_pressure - d_susceptible * pressure
    c = susceptible * pressure
    if c != 0:
        root = math.sqrt(max(b * b + 4 * a * c, 0.0))
        flow = 2 * c / (b + root) if b > 0 else (root - b) / (2 * a)
        for index in range(size):
            state[index] += flow * response[index]
