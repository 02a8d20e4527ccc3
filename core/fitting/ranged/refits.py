"""The draws: each is a refit to a plausible version of the data, and then another under its own assumptions."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from scipy import special

from core.declaration.expression import Array
from core.fitting.ranged.assumptions import drawn_in
from core.fitting.ranged.best import Best
from core.fitting.ranged.descent import Descent, Rows
from core.fitting.ranged.runs import Runs, Samples, rows_of
from core.sensitivity.sampling import latin_hypercube
from core.simulation import priority
from core.simulation.ensemble import default_threads

TOGETHER = 50
# In squared errors: a refit ends within a tenth of an error of its best.
TOLERANCE = 0.01
# Each draw is pulled this weakly to a place of its own in the ranges, so that where the data say nothing the draws
# spread out instead of staying at the best fit.
PULL = 2.0
# Assumptions that add more than this to a draw's cost, three errors' worth, are at odds with the data.
AT_ODDS = 9.0
MOST_RUNS_ON_DATA = 40
# The shares of their distance at which a draw's assumptions are tried in turn, and the runs that each may take.
ATTEMPTS = ((1.0, 40), (0.5, 20), (0.25, 15))


class Refits(NamedTuple):
    """Shares by draw: under the scenario's assumptions, and under the draw's own, taken as far as its `reach`."""

    from_data: Array
    shares: Array
    reach: Array


class Refitting:
    def __init__(self, runs: Runs, best: Best, assumptions: Samples, count: int, seed: int) -> None:
        self._runs, self._best, self._assumptions, self._count = runs, best, assumptions, count
        self._errors = best.errors.widened(best.excess)
        self._noise = _noise(best, count, seed)
        self._anchors = _uniform([f"anchor {key}" for key in best.space.keys], count, seed)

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
        best = self._best
        slopes = np.vstack([best.slopes / best.excess, PULL * np.eye(len(best.shares))])
        on_data = self._descent(draws, {}, np.tile(best.shares, (len(draws), 1)), slopes)
        on_data.run(TOLERANCE, MOST_RUNS_ON_DATA, reuse_slopes=True)
        shares, reach = on_data.shares.copy(), np.zeros(len(draws))
        for tried, most_runs in ATTEMPTS if self._assumptions else ():
            if not len(left := np.flatnonzero(reach == 0)):
                break
            assumed = drawn_in(self._runs.scenario, rows_of(self._assumptions, draws[left]), tried)
            descent = self._descent(draws[left], assumed, on_data.shares[left])
            descent.run(TOLERANCE, most_runs, reuse_slopes=True)
            follows = descent.costs < on_data.costs[left] + AT_ODDS
            shares[left[follows]], reach[left[follows]] = descent.shares[follows], tried
        return Refits(on_data.shares, shares, reach)

    def _descent(self, draws: Rows, assumed: Samples, starts: Array, slopes: Array | None = None) -> Descent:
        space = self._best.space

        def residuals(shares: Array, rows: Rows) -> Array:
            modelled = self._runs.modelled({**rows_of(assumed, rows), **space.values(shares)})
            misses = self._errors.residuals(modelled) - self._noise[draws[rows]]
            return np.hstack([misses, PULL * (shares - self._anchors[draws[rows]])])

        return Descent(residuals, space, starts, slopes)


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
