"""Counts of people, rounded to what their intervals support. Importing this loads no solver."""

import math
from dataclasses import replace

from core.decisions.intervals import Estimate
from core.i18n import number_style

DIGITS = 2


def rounded(estimate: Estimate) -> Estimate:
    """To two digits; more coarsely if the interval dwarfs the figure, and more finely if its ends would meet.

    The ends stay on their sides of the value, and no whole person is rounded away to nobody.
    """
    if not (estimate.has_interval and math.isfinite(width := estimate.high - estimate.low)):
        return replace(estimate, value=_to_digits(estimate.value, DIGITS, 1))
    step, digits = 10.0 ** max(math.floor(math.log10(width or 1)) - 1, 0), DIGITS
    while True:
        value, low, high = (_to_digits(each, digits, step) for each in (estimate.value, estimate.low, estimate.high))
        if low < high or 10**digits > abs(estimate.value):
            return replace(estimate, value=value, low=low, high=high)
        digits += 1


def _to_digits(number: float, digits: int, least_step: float) -> float:
    if not math.isfinite(number):
        return number
    if abs(number) < 0.5:
        return 0.0
    power = 10.0 ** max(math.floor(math.log10(abs(number))), 0)
    step = min(max(power / 10 ** (digits - 1), least_step), power)
    return math.copysign(step * math.floor(abs(number) / step + 0.5), number)


def whole(number: float) -> str:
    return number_style().fixed(number, 0)
