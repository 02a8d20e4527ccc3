"""Levenberg–Marquardt within bounds, for many searches at once.

SciPy's takes one search at a time, and a batch of one run costs several times what a run in a large batch does.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array
from core.fitting.ranged.space import Space

Rows = NDArray[np.intp]
# Shares, and the search that each row of them belongs to → residuals, NaN where the model has no value.
Residuals = Callable[[Array, Rows], Array]
# Slopes that are reused are measured again once a step gains less than this share of what they promised.
LEAST_OF_PROMISE = 0.5
# Keeps a step finite in a direction that the residuals do not depend on.
LEAST_DAMPING = 1e-6


def costs_of(residuals: Array) -> Array:
    costs = np.square(residuals).sum(axis=-1)
    return np.where(np.isnan(costs), np.inf, costs)


class Descent:
    """A search for each row of `starts`. None depends on the others."""

    def __init__(self, residuals: Residuals, space: Space, starts: Array, slopes: Array | None = None) -> None:
        """`slopes` (residual by parameter) spares working them out at the starts."""
        self._residuals_at, self._space = residuals, space
        count, size = starts.shape
        self.shares = starts.copy()
        self.residuals = residuals(self.shares, np.arange(count))
        self.runs = np.ones(count, dtype=int)
        self._slopes = np.zeros((*self.residuals.shape, size)) + (0 if slopes is None else slopes)
        self._needs_slopes = np.full(count, slopes is None)
        self._has_own_slopes = np.zeros(count, dtype=bool)
        self._damping = np.full(count, LEAST_DAMPING)

    @property
    def costs(self) -> Array:
        return costs_of(self.residuals)

    def run(
        self, tolerance: float, most_runs: int, reuse_slopes: bool = False, on_step: Callable[[], None] = lambda: None
    ) -> None:
        """Each goes on until a step promises to take less than `tolerance` off its cost, or its runs are spent."""
        rows = np.flatnonzero(np.isfinite(self.costs))
        for _ in range(most_runs):
            if not len(rows := rows[self.runs[rows] < most_runs]):
                return
            self._measure_slopes(rows[self._needs_slopes[rows]])
            steps = bounded_steps(self._slopes[rows], self.residuals[rows], self.shares[rows], self._damping[rows])
            foretold = np.einsum("rop,rp->ro", self._slopes[rows], steps)
            gains = self.costs[rows] - costs_of(self.residuals[rows] + foretold)
            goes_on = np.abs(gains) > tolerance
            if len(rows := rows[goes_on]):
                self._try(rows, steps[goes_on], foretold[goes_on], reuse_slopes)
                on_step()

    def _measure_slopes(self, rows: Rows) -> None:
        if len(rows):
            self._slopes[rows] = slopes_at(
                self._residuals_at, self._space, self.shares[rows], self.residuals[rows], rows
            )
            self._needs_slopes[rows], self._has_own_slopes[rows] = False, True
            self.runs[rows] += self.shares.shape[1]

    def _try(self, rows: Rows, steps: Array, foretold: Array, reuse_slopes: bool) -> None:
        shares = np.clip(self.shares[rows] + steps, 0, 1)
        residuals = self._residuals_at(shares, rows)
        self.runs[rows] += 1
        gains = self.costs[rows] - costs_of(residuals)
        promised = self.costs[rows] - costs_of(self.residuals[rows] + foretold)
        is_better, keeps_slopes = gains > 0, reuse_slopes & (gains > LEAST_OF_PROMISE * np.abs(promised))
        # Broyden's update makes the slopes agree with the step just taken.
        surprises = (residuals - self.residuals[rows] - foretold) / costs_of(steps)[:, None]
        self._slopes[rows[keeps_slopes]] += (surprises[:, :, None] * steps[:, None, :])[keeps_slopes]
        # Damping as large as the curvature along a step halves it.
        curvature = costs_of(foretold) / costs_of(steps)
        damping, has_own_slopes = self._damping[rows], self._has_own_slopes[rows]
        after_failure = np.where(has_own_slopes, np.maximum(4 * damping, curvature), damping)
        self._damping[rows] = np.where(is_better, np.maximum(damping / 5, LEAST_DAMPING), after_failure)
        self._needs_slopes[rows] = np.where(is_better, ~keeps_slopes, ~has_own_slopes)
        moved = rows[is_better]
        self.shares[moved], self.residuals[moved] = shares[is_better], residuals[is_better]
        self._has_own_slopes[moved] = False


def slopes_at(residuals_at: Residuals, space: Space, shares: Array, residuals: Array, rows: Rows) -> Array:
    """Search, residual, parameter: forward differences in one batch."""
    (count, size), nudges = shares.shape, space.nudges(shares)
    nudged = shares[:, None, :] + nudges[:, :, None] * np.eye(size)
    changes = residuals_at(nudged.reshape(-1, size), rows.repeat(size)).reshape(count, size, -1) - residuals[:, None]
    return np.asarray(np.nan_to_num(changes / nudges[:, :, None]).transpose(0, 2, 1))


def bounded_steps(slopes: Array, residuals: Array, shares: Array, damping: Array) -> Array:
    """A parameter that would cross its bound is held there, and the others are solved for again."""
    identity = np.eye(shares.shape[1])
    curvature = np.einsum("rop,roq->rpq", slopes, slopes) * (1 + 1e-12 * identity) + damping[:, None, None] * identity
    downhill = -np.einsum("rop,ro->rp", slopes, residuals)
    is_held = ((shares <= 0) & (downhill < 0)) | ((shares >= 1) & (downhill > 0))
    steps = np.zeros_like(shares)
    while True:
        system = np.where(is_held[:, :, None], identity, curvature)
        wanted = np.linalg.solve(system, np.where(is_held, steps, downhill)[:, :, None])[:, :, 0]
        steps = np.where(is_held, steps, np.clip(wanted, -shares, 1 - shares))
        crosses = ~is_held & (steps != wanted)
        if not crosses.any():
            return steps
        is_held |= crosses
