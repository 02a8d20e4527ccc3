"""How far from each observation the model may be expected to lie."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array
from core.scenario.inputs import Observation
from core.sensitivity.distributions import Z_95

# No series counts as more exact than these shares of its size. A smooth one that the model can follow exactly would
# otherwise outweigh all the others.
FLOOR_WITHOUT_INTERVAL, FLOOR_WITH_INTERVAL = 0.02, 0.005
# Beside series with intervals, one without is no more exact than they typically are, up to this share.
HIGHEST_FLOOR = 0.1
# Shares too: of a series' size until a fit shows its scatter, and of a bound's limit where its series has no point.
FIRST_GUESS, LONE_BOUND = 0.1, 0.05
TINY = 1e-9
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Errors:
    """Each array has an item for each observation."""

    series: NDArray[np.str_]
    stated: Array
    is_point: Mask
    is_ceiling: Mask
    # A point without an interval, whose error comes from its series' scatter about the fit.
    is_estimated: Mask
    # Standard deviations, for a model that lies below it and above it.
    below: Array
    above: Array

    @classmethod
    def of(cls, observations: Sequence[Observation]) -> Self:
        stated, low, high = np.array([(each.stated, each.low, each.high) for each in observations], dtype=float).T
        is_point = np.array([each.value is not None for each in observations])
        below, above = (
            np.where(side > 0, np.maximum(side / Z_95, FLOOR_WITH_INTERVAL * stated), np.nan)
            for side in (stated - low, high - stated)
        )
        errors = cls(
            series=np.array([each.series for each in observations]),
            stated=stated,
            is_point=is_point,
            is_ceiling=~is_point & np.isnan(low),
            is_estimated=is_point & np.isnan(below) & np.isnan(above),
            # With half an interval, the other half mirrors it.
            below=np.where(np.isnan(below), above, below),
            above=np.where(np.isnan(above), below, above),
        )
        return errors.estimated_from(FIRST_GUESS * stated)

    def residuals(self, modelled: Array) -> Array:
        gaps = modelled - self.stated
        return np.asarray(gaps / np.where(gaps < 0, self.below, self.above))

    def estimated_series(self) -> list[Mask]:
        names = dict.fromkeys(self.series[self.is_estimated].tolist())
        return [self.is_estimated & (self.series == name) for name in names]

    def estimated_from(self, gaps: Array) -> Self:
        below, above = self.below.copy(), self.above.copy()
        for points in self.estimated_series():
            scatter = np.sqrt(np.mean(np.square(gaps[points])))
            floor = self.floor() * np.abs(self.stated[points]).mean()
            below[points] = above[points] = max(scatter, floor, TINY)
        for bound in np.flatnonzero(~self.is_point):
            wrong_side, allowed_side = (above, below) if self.is_ceiling[bound] else (below, above)
            wrong_side[bound], allowed_side[bound] = self._error_of_bound(bound, wrong_side), np.inf
        return replace(self, below=below, above=above)

    def widened(self, factor: float) -> Self:
        return replace(self, below=self.below * factor, above=self.above * factor)

    def floor(self) -> float:
        """For a series without intervals, as a share of its size."""
        given = self.is_point & ~self.is_estimated & (self.stated > 0)
        typical = np.median((self.below + self.above)[given] / 2 / self.stated[given]) if given.any() else 0
        return float(np.clip(typical, FLOOR_WITHOUT_INTERVAL, HIGHEST_FLOOR))

    def _error_of_bound(self, bound: np.intp, errors: Array) -> float:
        """That of the series' point nearest in size."""
        limit, points = self.stated[bound], np.flatnonzero(self.is_point & (self.series == self.series[bound]))
        if not len(points):
            return float(max(LONE_BOUND * limit, TINY))
        return float(errors[points[np.abs(self.stated[points] - limit).argmin()]])
