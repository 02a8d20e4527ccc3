"""The draws: each is a refit to a plausible version of the data, and then another under its own assumptions.

Only the assumptions that the data contradict give way, so the others keep their whole range.
"""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from scipy import special

from core.declaration.expression import Array
from core.fitting.ranged.assumptions import sampled_assumptions, spanned
from core.fitting.ranged.best import Best
from core.fitting.ranged.descent import LEAST_DAMPING, Descent, Rows, bounded_steps, costs_of, slopes_at
from core.fitting.ranged.errors import Mask
from core.fitting.ranged.runs import Runs
from core.fitting.ranged.space import Space
from core.scenario.ranges import Range
from core.sensitivity.sampling import latin_hypercube
from core.simulation import priority
from core.simulation.ensemble import default_threads

TOGETHER = 25
# In squared errors: a refit for the intervals ends within a tenth of an error of its best, one for the bands sooner.
TOLERANCE, ROUGH = 0.01, 0.3
# Each draw is pulled this weakly to a place of its own in the fitted ranges, so that where the data say nothing the
# draws spread out instead of staying at the best fit.
PULL = 2.0
# A draw that misses its data by this much more than the best fit does, three errors' worth, does not follow them.
AT_ODDS = 9.0
MOST_RUNS_ON_DATA = 40
# The shares of their distance at which a draw's assumptions are tried in turn, and the runs that each may take.
ATTEMPTS = ((1.0, 50), (0.5, 25), (0.25, 10))


class Refits(NamedTuple):
    """Each has the draws on its first axis."""

    # The fitted shares under the scenario's own assumptions.
    from_data: Array
    # The fitted values, then the assumed ones.
    values: Array
    # Its assumptions all had to be brought nearer to the scenario's.
    is_narrowed: Mask


class Refitting:
    def __init__(self, runs: Runs, best: Best, assumed: Mapping[str, Range], count: int, seed: int) -> None:
        self._runs, self._best, self._count = runs, best, count
        self._errors, self._noise = best.errors.widened(best.excess), _noise(best, count, seed)
        self._anchors = _uniform([f"anchor {key}" for key in best.space.keys], count, seed)

        scenario = runs.scenario
        samples = sampled_assumptions(scenario, assumed, count, seed)
        # Risks and rates multiply, so in logarithms one makes up for another along a straight line.
        self._joint = Space({**best.space.ranges, **spanned(scenario, assumed, samples)}, in_logs=assumed)
        self._present = self._joint.shares(
            {**{key: np.array(scenario.sampled(key)[1]) for key in assumed}, **best.space.values(best.shares)}
        )
        self._joint_anchors = self._joint.shares({**best.space.values(self._anchors), **samples})
        self._pulls = 1 / np.maximum(self._joint_anchors.std(axis=0), 0.01)
        self._pulls[: len(best.shares)] = PULL
        # The assumptions are not there to fit better than the best fit: bands must lie about its curve.
        self._best_misses = self._errors.residuals(best.modelled) * best.errors.is_point

    def run(self, threads: int | None, report: Callable[[float], None]) -> Refits:
        """`report` hears the share that is done, on the calling thread."""
        batches = np.split(np.arange(self._count), range(TOGETHER, self._count, TOGETHER))
        parts: list[Refits] = []
        with ThreadPoolExecutor(threads or default_threads(), initializer=priority.lower_own) as pool:
            try:
                for part in pool.map(self._refit, batches):
                    parts.append(part)
                    report(len(parts) / len(batches))
            except BaseException:
                self._runs.cancellation.cancel()
                raise
        return Refits(*map(np.concatenate, zip(*parts, strict=True)))

    def _refit(self, draws: Rows) -> Refits:
        from_data = self._on_data(draws)
        shares, reach = np.tile(self._present, (len(draws), 1)), np.ones(len(draws))
        shares[:, : from_data.shape[1]] = from_data
        if shares.shape != from_data.shape:
            shares, reach = self._under_assumptions(draws, shares)
        return Refits(from_data, np.column_stack(list(self._joint.values(shares).values())), reach < 1)

    def _on_data(self, draws: Rows) -> Array:
        best = self._best

        def residuals(shares: Array, rows: Rows) -> Array:
            misses = self._misses(best.space, shares, draws[rows])
            return np.hstack([misses, PULL * (shares - self._anchors[draws[rows]])])

        slopes = np.vstack([best.slopes / best.excess, PULL * np.eye(len(best.shares))])
        descent = Descent(residuals, best.space, np.tile(best.shares, (len(draws), 1)), slopes)
        descent.run(TOLERANCE, MOST_RUNS_ON_DATA, reuse_slopes=True)
        return descent.shares

    def _under_assumptions(self, draws: Rows, fallback: Array) -> tuple[Array, Array]:
        """The shares, and how far towards its sampled assumptions each draw could go."""
        slopes, steps, allowed = self._foresight(draws)
        shares, reach = fallback.copy(), np.zeros(len(draws))
        for tried, most_runs in ATTEMPTS:
            if not len(left := np.flatnonzero(reach == 0)):
                break
            descent = self._joint_descent(draws[left], self._present + tried * steps[left], slopes, tried)
            descent.run(ROUGH, most_runs, reuse_slopes=True)
            follows = costs_of(descent.residuals[:, : len(self._best_misses)]) < allowed[left]
            shares[left[follows]], reach[left[follows]] = descent.shares[follows], tried
        return shares, reach

    def _foresight(self, draws: Rows) -> tuple[Array, Array, Array]:
        """The slopes at the best fit, where they would take each draw, and the most by which it may miss its data."""
        present = self._present[None]
        residuals = self._joint_residuals(present, draws, 1)
        slopes = slopes_at(
            lambda shares, rows: self._joint_residuals(shares, rows, 1), self._joint, present, residuals[:1], draws[:1]
        )
        count = len(draws)
        steps = bounded_steps(
            slopes.repeat(count, 0), residuals, present.repeat(count, 0), np.full(count, LEAST_DAMPING)
        )
        return slopes[0], steps, costs_of(residuals[:, : len(self._best_misses)]) + AT_ODDS

    def _joint_descent(self, draws: Rows, starts: Array, slopes: Array, reach: float) -> Descent:
        return Descent(
            lambda shares, rows: self._joint_residuals(shares, draws[rows], reach), self._joint, starts, slopes
        )

    def _joint_residuals(self, shares: Array, draws: Rows, reach: float) -> Array:
        anchors = self._present + reach * (self._joint_anchors[draws] - self._present)
        misses = self._misses(self._joint, shares, draws) - self._best_misses
        return np.hstack([misses, self._pulls * (shares - anchors)])

    def _misses(self, space: Space, shares: Array, draws: Rows) -> Array:
        return np.asarray(self._errors.residuals(self._runs.modelled(space.values(shares))) - self._noise[draws])


def _noise(best: Best, count: int, seed: int) -> Array:
    """Draw by observation: how many of its errors each point is moved. Bounds stay where they are."""
    errors = best.errors
    points = np.flatnonzero(errors.is_point)
    noise = np.zeros((count, len(errors.stated)))
    noise[:, points] = special.ndtri(_uniform([f"point {each}" for each in range(len(points))], count, seed))
    for own in errors.estimated_series():
        # An error that was estimated from a few points is itself in doubt.
        freedom = max(own.sum() * best.freedom / len(points), 2)
        chances = _uniform([f"error {errors.series[own][0]}"], count, seed)
        noise[:, own] *= np.sqrt(freedom / special.chdtri(freedom, chances))
    return noise


def _uniform(names: list[str], count: int, seed: int) -> Array:
    return np.array(list(latin_hypercube(names, count, seed).values())).reshape(len(names), count).T
