"""An axis: its span, its ticks, and where a value falls on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.declaration.expression import Array
from core.i18n import number_style

# A logarithmic axis shows this many powers of ten below its top, at most.
LOG_DECADES = 6


@dataclass(frozen=True)
class Axis:
    """Positions on a logarithmic axis are exponents."""

    label: str
    low: float
    high: float
    ticks: tuple[tuple[float, str], ...]
    log: bool = False
    grid: bool = True

    def place(self, values: Array) -> Array:
        return np.log10(np.where(values > 0, values, np.nan)) if self.log else values


def linear_axis(label: str, low: float, high: float, count: int = 6, whole: bool = False) -> Axis:
    if not high - low > 1e-9 * abs(high) + 1e-200:
        room = abs(high) / 10 or 1.0
        low, high = low - room if low else 0.0, high + room
    rough = (high - low) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(1.0 if whole else 0.0, next(power * each for each in (1, 2, 5, 10) if power * each >= rough * 0.999))
    places = [step * index for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
    return Axis(label, low, high, tuple((place, number_style().rounded(place, 11)) for place in places))


def value_axis(
    label: str, curves: Sequence[Array], log: bool = False, from_zero: bool = True, count: int = 6, padded: bool = False
) -> Axis:
    """An axis that holds every defined value, with a little room."""
    values = np.concatenate([np.empty(0), *curves])
    values = values[np.isfinite(values) & (values > 0 if log else True)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (float(log), float(log))
    if log:
        top = math.floor(math.log10(high)) + 1
        bottom = max(math.floor(math.log10(low)), top - LOG_DECADES)
        ticks = tuple((float(power), number_style().rounded(10.0**power)) for power in range(bottom, top + 1))
        return Axis(label, bottom, top, ticks, log=True)
    if from_zero:
        low, high = min(low, 0.0), max(high, 0.0)
    room = (high - low) / 20
    return linear_axis(label, low - room if low or padded else 0.0, high + room, count)


def category_axis(names: Sequence[str]) -> Axis:
    """The first name is at the top, at position 0; the next at −1."""
    return Axis("", 0.4 - len(names), 0.6, tuple((-float(row), name) for row, name in enumerate(names)), grid=False)
