"""Threshold spread on a graph, in time proportional to people plus partnerships.

Only someone whose partners or own state changed in one step can change in the next, and each person
changes at most twice. So each partnership is visited at most four times, however many steps there are.
"""

import numpy as np
from numpy.typing import NDArray

from core.solvers.compiler import kernel

People = NDArray[np.int32]
_SUSCEPTIBLE, _INFECTIOUS, _NON_INFECTIOUS = range(3)


@kernel
def spread_by_steps(
    starts: NDArray[np.int64], partners: People, needed: People, people: People, changed_at: People, lists: People
) -> tuple[int, int, int]:
    """The last step with a change, and the smallest share of infectious partners that infected anyone."""
    infectious, treated, queued_for, states = people[:, 0], people[:, 1], people[:, 2], people[:, 3]
    candidates, changing = lists[0], lists[1]
    for person in range(len(states)):
        candidates[person] = person
        if states[person] != _SUSCEPTIBLE:
            tally = infectious if states[person] == _INFECTIOUS else treated
            for place in range(starts[person], starts[person + 1]):
                tally[partners[place]] += 1
    waiting, step, least, least_of = len(states), 0, 1, 1
    while True:
        changes = 0
        for index in range(waiting):
            person = candidates[index]
            degree = starts[person + 1] - starts[person]
            if states[person] == _SUSCEPTIBLE and infectious[person] >= needed[degree]:
                if infectious[person] * least_of < least * degree:
                    least, least_of = int(infectious[person]), degree
            elif not (states[person] == _INFECTIOUS and degree and 2 * treated[person] >= degree):
                continue
            changing[changes] = person
            changes += 1
        if changes == 0:
            return step, least, least_of
        step, waiting = step + 1, 0
        for index in range(changes):
            person = changing[index]
            was = states[person]
            changed_at[was, person] = step
            states[person] = was + 1
            # One turn more than there are partners: the last is for the person themselves.
            for place in range(starts[person], starts[person + 1] + 1):
                affected = person
                if place < starts[person + 1]:
                    affected = partners[place]
                    infectious[affected] += 1 - 2 * was
                    treated[affected] += was
                if queued_for[affected] != step and states[affected] != _NON_INFECTIOUS:
                    queued_for[affected] = step
                    candidates[waiting] = affected
                    waiting += 1
