"""A run on a network: the step at which each person changed, not the states at each step."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.network.graph import People, State, States

NEVER = np.iinfo(np.int32).max


@dataclass(frozen=True, eq=False)
class History:
    start: States
    infected_at: People
    treated_at: People
    steps: int
    # Every threshold from the one used up to this gives the same run.
    same_up_to: Fraction

    def states_at(self, step: int, people: People) -> States:
        states: States = self.start[people] + (self.infected_at[people] <= step) + (self.treated_at[people] <= step)
        return states

    @cached_property
    def counts(self) -> NDArray[np.int64]:
        """State by step."""
        infected, treated = (
            np.bincount(steps[steps != NEVER], minlength=self.steps + 1).cumsum()
            for steps in (self.infected_at, self.treated_at)
        )
        counts: NDArray[np.int64] = np.bincount(self.start, minlength=len(State))[:, None] + np.array(
            [-infected, infected - treated, treated]
        )
        return counts

    @property
    def new_infections(self) -> int:
        return int(self.counts[State.SUSCEPTIBLE, 0] - self.counts[State.SUSCEPTIBLE, -1])
