"""The best fit by Levenberg–Marquardt, and each draw by refitting to one plausible version of the data.

SciPy's least squares takes one point at a time and a new Jacobian at every step. Here trial points run in batches on
all cores, and the draws start from the best fit's Jacobian and mend it by Broyden's update, for far fewer runs.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor

import numpy as np

from core.declaration.expression import Array
from core.fitting.national.evidence import Evidence
from core.fitting.national.unknowns import Unknowns
from core.scenario.document import Scenario
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.observed import at_observations

# Runs are split in the same way on any number of threads.
RUNS_A_TASK, DRAWS_A_TASK = 16, 10
# The solver may err this many times more than usual, which is still far less than the nudge.
SLACK, NUDGE = 10, 0.01
MOST_ROUNDS, SETTLED, LONGEST_STEP = 18, 0.004, 1.5
DRAW_STAGES, DRAW_ROUNDS, LONGEST_DRAW_STEP = 8, 22, 0.5
_FAR = 30.0


class Search:
    def __init__(
        self, scenario: Scenario, evidence: Evidence, unknowns: Unknowns, cancellation: Cancellation, pool: Executor
    ) -> None:
        self._scenario, self._evidence, self._unknowns = scenario, evidence, unknowns
        self._cancellation, self._pool = cancellation, pool
        self._last_year = int(np.ceil(max(each.year for each in evidence.targets)))
        self._prior = unknowns.prior
        self._stiffness = self._prior.T @ self._prior

    def predict(self, points: Array) -> Array:
        """Sample by target, in errors from what is wanted."""
        scenario, evidence = self._scenario, self._evidence
        batch = Batch(
            scenario, scenario.strategies[0], self._cancellation, self._unknowns.samples(points), self._last_year, SLACK
        )
        values = at_observations(batch, scenario, evidence.targets)
        # A share of nobody is undefined, and as far from any observation as zero is.
        gaps = (evidence.scaled(np.nan_to_num(values)) - evidence.wanted) / evidence.errors
        return np.where(batch.failed()[:, None], _FAR, gaps)

    def _on_all_cores(self, points: Array, size: int = RUNS_A_TASK) -> Array:
        return np.concatenate(list(self._pool.map(self.predict, np.split(points, range(size, len(points), size)))))

    def _counts(self, gaps: Array) -> Array:
        """A bound counts only where it is broken."""
        return np.asarray(self._evidence.sides * gaps >= 0, dtype=float)

    def _cost(self, points: Array, gaps: Array, centres: Array) -> Array:
        return np.asarray(
            np.square(gaps * self._counts(gaps)).sum(axis=-1)
            + np.square((points - centres) @ self._prior.T).sum(axis=-1)
        )

    def _slopes(self, point: Array, gaps: Array, count: int) -> Array:
        """Target by unknown, for the first `count` of them."""
        return (self._on_all_cores(point + NUDGE * np.eye(len(point))[:count]) - gaps).T / NUDGE

    def best(self, report: Callable[[Array, float], None]) -> Array:
        count, centre = self._unknowns.fitted_count, self._unknowns.centre
        point, gaps = centre, self.predict(centre[None])[0]
        cost, damping, slow_rounds = float(self._cost(point, gaps, centre)), 1000.0, 0
        for round_number in range(MOST_ROUNDS):
            slopes = self._slopes(point, gaps, count)
            dampings = damping * np.array([0.01, 0.1, 1, 10])
            trials, trial_gaps = self._trials(point, gaps, slopes, dampings)
            costs = self._cost(trials, trial_gaps, centre)
            chosen = int(costs.argmin())
            gain, damping = 1 - costs[chosen] / cost, max(dampings[chosen % len(dampings)], 0.1)
            if gain > 0:
                point, gaps, cost = trials[chosen], trial_gaps[chosen], float(costs[chosen])
                report(point, (round_number + 1) / MOST_ROUNDS)
            else:
                damping = 100 * dampings[-1]
            slow_rounds = slow_rounds + 1 if gain < SETTLED else 0
            if slow_rounds == 2:
                break
        return point

    def _trials(self, point: Array, gaps: Array, slopes: Array, dampings: Array) -> tuple[Array, Array]:
        """A step for each damping, and then each again from where it ended, which follows a curving valley."""
        count, centre = slopes.shape[1], self._unknowns.centre
        points, all_gaps = [np.tile(point, (len(dampings), 1))], [np.tile(gaps, (len(dampings), 1))]
        for _ in range(3):
            trials = points[-1].copy()
            trials[:, :count] += self._steps(points[-1] - centre, all_gaps[-1], slopes[None], dampings, LONGEST_STEP)
            points.append(trials)
            all_gaps.append(self._on_all_cores(trials, 2))
        return np.concatenate(points[1:]), np.concatenate(all_gaps[1:])

    def _steps(self, distances: Array, gaps: Array, slopes: Array, dampings: Array, longest: float) -> Array:
        count = slopes.shape[2]
        counted = (slopes * self._counts(gaps)[:, :, None]).swapaxes(1, 2)
        curvature = counted @ slopes + self._stiffness[:count, :count] + dampings[:, None, None] * np.eye(count)
        downhill = -(counted @ gaps[:, :, None]) - (distances @ self._stiffness[:, :count])[:, :, None]
        steps = np.linalg.solve(curvature, downhill)[:, :, 0]
        return np.asarray(steps / np.maximum(1, np.abs(steps).max(axis=1, keepdims=True) / longest))

    def draws(self, best: Array, count: int, seed: int) -> Iterator[Array]:
        """A few at a time."""
        gaps = self.predict(best[None])[0]
        slopes = self._slopes(best, gaps, len(best))
        tasks = [range(first, min(first + DRAWS_A_TASK, count)) for first in range(0, count, DRAWS_A_TASK)]
        return self._pool.map(
            lambda numbers: self._refit(best, gaps, slopes, [[seed, each] for each in numbers]), tasks
        )

    def _refit(self, best: Array, best_gaps: Array, best_slopes: Array, seeds: list[list[int]]) -> Array:
        """The data and the priors' centres move to their drawn places by stages, and each fit follows its own."""
        streams = [np.random.default_rng(seed) for seed in seeds]
        shifts = np.array([self._evidence.plausible_shifts(each) for each in streams]) / self._evidence.errors
        jitters = np.linalg.solve(self._prior, np.array([each.standard_normal(len(best)) for each in streams]).T).T
        points, gaps, slopes = (np.repeat(each[None], len(seeds), axis=0) for each in (best, best_gaps, best_slopes))
        dampings = np.full(len(seeds), 1.0)
        for round_number in range(DRAW_ROUNDS):
            stage = min(1, (round_number + 1) / DRAW_STAGES)
            centres, misfit = self._unknowns.centre + stage * jitters, gaps - stage * shifts
            steps = self._steps(points - centres, misfit, slopes, dampings, LONGEST_DRAW_STEP)
            trial_gaps = self.predict(points + steps)
            surprise = trial_gaps - gaps - (slopes @ steps[:, :, None])[:, :, 0]
            slopes += surprise[:, :, None] * (steps / (np.square(steps).sum(axis=1, keepdims=True) + 1e-9))[:, None, :]
            is_better = self._cost(points + steps, trial_gaps - stage * shifts, centres) < self._cost(
                points, misfit, centres
            )
            points[is_better], gaps[is_better] = (points + steps)[is_better], trial_gaps[is_better]
            dampings = np.where(is_better, np.maximum(dampings / 3, 0.3), 4 * dampings + 1)
        return points
