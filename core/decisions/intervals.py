"""Whether the spread of sampled runs can stand as the interval of an estimate. Importing this loads no solver."""

import math
from dataclasses import dataclass
from typing import Literal

from core.i18n import number_style, tr

# Why an estimate has no interval. Each has texts under `no_interval.`.
Reason = Literal["outside", "other_epidemics", "narrow"]
# Runs that reach this many times the baseline's own total are of other epidemics than the scenario's.
MOST_TIMES_BASELINE = 3
# A spread within this share of the estimate only shows that the ranges miss what it depends on.
LEAST_WIDTH = 0.01


@dataclass(frozen=True)
class Estimate:
    """`low` and `high` are NaN where there is no interval; `reason` says why, if one was sought."""

    value: float
    low: float = math.nan
    high: float = math.nan
    reason: Reason | None = None
    of_draws: bool = False

    @property
    def reason_key(self) -> str:
        """Of the texts that give the reason."""
        return f"no_interval{'.draws' * self.of_draws}.{self.reason}"

    def as_data(self) -> dict[str, object]:
        return {"value": self.value, "low": self.low, "high": self.high, "reason": self.reason}

    @property
    def has_interval(self) -> bool:
        return self.low <= self.high

    def negated(self) -> "Estimate":
        return Estimate(-self.value, -self.high, -self.low, self.reason, self.of_draws)

    def percents(self, digits: int) -> tuple[str, str, str]:
        """The value and both ends, rounded alike, with the digits that it takes to tell the ends apart."""
        percent = number_style().percent
        while self.low < self.high and percent(self.low, digits) == percent(self.high, digits):
            digits += 1
        return percent(self.value, digits), percent(self.low, digits), percent(self.high, digits)

    def cell(self, value: str, low: str, high: str) -> str:
        """For a table: the interval in brackets, or in its place why there is none."""
        if self.reason:
            return f"{value} ({tr(f'{self.reason_key}.short')})"
        return f"{value} ({tr('interval', low=low, high=high)})" if self.low < self.high else value


def judged(value: float, low: float, high: float, of_other_epidemics: bool = False, of_draws: bool = False) -> Estimate:
    """The estimate with that interval if it belongs to it."""
    if math.isnan(value + low + high) or value == low == high == 0:
        return Estimate(value, low, high) if value == 0 else Estimate(value)
    if of_other_epidemics:
        return Estimate(value, reason="other_epidemics", of_draws=of_draws)
    if high - low <= LEAST_WIDTH * abs(value) and abs((low + high) / 2 - value) <= LEAST_WIDTH * abs(value):
        return Estimate(value, reason="narrow", of_draws=of_draws)
    return Estimate(value, low, high) if low <= value <= high else Estimate(value, reason="outside", of_draws=of_draws)
