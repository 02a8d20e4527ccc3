"""The fitted parameters as shares of their ranges, which is where the search moves."""

from collections.abc import Collection, Mapping

import numpy as np

from core.declaration.expression import Array
from core.scenario.ranges import Range

# A range whose ends are this many times apart is searched on a log scale.
LOG_FROM = 10
# Of a value, for slopes: well above the solver's error.
NUDGE = 1e-3


class Space:
    """Shares have the parameters on their last axis. The value of a curve is a factor on it."""

    def __init__(self, ranges: Mapping[str, Range], in_logs: Collection[str] = ()) -> None:
        """Those `in_logs` take a log scale however narrow their range."""
        self.ranges, self.keys = ranges, list(ranges)
        self._low, self._high = np.array([each.ends for each in ranges.values()]).T
        is_wide = self._high >= LOG_FROM * self._low
        self._is_log = (self._low > 0) & (is_wide | [key in in_logs for key in ranges])
        self._origin = self._scaled(self._low)
        self._span = self._scaled(self._high) - self._origin

    def values(self, shares: Array) -> dict[str, Array]:
        scaled = self._origin + shares * self._span
        values = np.where(self._is_log, np.exp(scaled * self._is_log), scaled)
        return dict(zip(self.keys, np.clip(values, self._low, self._high).T, strict=True))

    def numbers(self, shares: Array) -> dict[str, float]:
        """The values at one place."""
        return {key: float(value) for key, value in self.values(shares).items()}

    def shares(self, values: Mapping[str, float] | Mapping[str, Array]) -> Array:
        within = np.clip(np.array([values[key] for key in self.keys]).T, self._low, self._high)
        return np.asarray((self._scaled(within) - self._origin) / self._span)

    def nudges(self, shares: Array) -> Array:
        """Towards the middle, so that they never leave the range."""
        sizes = np.where(self._is_log, 1 / self._span, np.abs(self._origin / self._span + shares))
        return np.asarray(NUDGE * np.clip(sizes, 1e-4, 1) * np.where(shares > 0.5, -1, 1))

    def favouring_small(self, shares: Array) -> Array:
        """A range from zero has no log scale, yet its answer may be orders of magnitude below its end."""
        return np.where(self._is_log, 1 - shares, shares**3)

    def _scaled(self, values: Array) -> Array:
        return np.where(self._is_log, np.log(np.where(self._is_log, values, 1)), values)
