"""Sobol indices and Morris screening through SALib. Each owns its sampler, and neither knows any model."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.declaration.expression import Array
from core.scenario.kept import Index
from core.sensitivity.prcc import obstacle

FEWEST_BLOCKS = 4


class _BlockDesign:
    """One sample is a block of runs between 0 and 1.

    Both methods average over the whole of the ranges. The blocks in which every run has a value are no fair sample
    of them, so an output with any undefined run gets no indices.
    """

    extra_runs: int

    def __init__(self, keys: Sequence[str], count: int, seed: int) -> None:
        self._keys, self._seed = list(keys), seed
        self.block = len(keys) + self.extra_runs
        with warnings.catch_warnings():
            # A count that is no power of two is a little less even, which the intervals show.
            warnings.filterwarnings("ignore", message=".*balance properties")
            self._points = self._sample(count)
        self.shares = dict(zip(keys, self._points.T, strict=True))

    def indices(self, output: Array) -> dict[str, Index]:
        """`output` may be of the first runs only."""
        if np.isnan(output).any():
            return dict.fromkeys(self._keys, Index(reason="undefined"))
        blocks = len(output) // self.block
        values = output[: blocks * self.block]
        if reason := obstacle(values, blocks + 2 - FEWEST_BLOCKS) if blocks else "too_few":
            return dict.fromkeys(self._keys, Index(reason=reason))
        # Fewer resamples keep a large analysis quick to cancel; its intervals are narrow anyway.
        resamples = min(200, max(20, 400_000 // blocks))
        return dict(zip(self._keys, self._analyse(self._points[: len(values)], values, resamples), strict=True))

    def _problem(self) -> dict[str, Any]:
        return {"num_vars": len(self._keys), "names": self._keys, "bounds": [[0.0, 1.0]] * len(self._keys)}

    def _sample(self, count: int) -> Array:
        raise NotImplementedError

    def _analyse(self, points: Array, values: Array, resamples: int) -> list[Index]:
        raise NotImplementedError


class Sobol(_BlockDesign):
    extra_runs = 2

    def _sample(self, count: int) -> Array:
        from SALib.sample import sobol

        return np.asarray(sobol.sample(self._problem(), count, calc_second_order=False, seed=self._seed))

    def _analyse(self, points: Array, values: Array, resamples: int) -> list[Index]:
        from SALib.analyze import sobol

        # SALib takes a seed of 0 for none at all, but not one inside a list.
        found = sobol.analyze(
            self._problem(), values, calc_second_order=False, num_resamples=resamples, seed=[self._seed]
        )
        return [
            Index(
                value=first,
                low=first - room,
                high=first + room,
                total=total,
                total_low=total - span,
                total_high=total + span,
            )
            for first, room, total, span in zip(
                *(found[key].tolist() for key in ("S1", "S1_conf", "ST", "ST_conf")), strict=True
            )
        ]


class Morris(_BlockDesign):
    extra_runs = 1

    def _sample(self, count: int) -> Array:
        from SALib.sample import morris

        return np.asarray(morris.sample(self._problem(), count, seed=self._seed))

    def _analyse(self, points: Array, values: Array, resamples: int) -> list[Index]:
        from SALib.analyze import morris

        found = morris.analyze(self._problem(), points, values, num_resamples=resamples, seed=self._seed)
        columns = (np.asarray(found[key]).tolist() for key in ("mu_star", "mu_star_conf", "mu", "sigma"))
        return [
            Index(value=size, low=max(0.0, size - room), high=size + room, mean=mean, sigma=sigma)
            for size, room, mean, sigma in zip(*columns, strict=True)
        ]
