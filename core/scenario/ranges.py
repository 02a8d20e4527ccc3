"""What is believed about an uncertain parameter."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator
from pydantic_core import PydanticCustomError

from core.declaration.expression import Array
from core.declaration.parameter import Parameter
from core.errors import InputError
from core.i18n import Message
from core.scenario.record import Number, Record

Shape = Literal["uniform", "triangular", "log-uniform", "interval"]
# The shapes that have a likeliest or central value.
WITH_VALUE = ("triangular", "interval")


class Range(Record):
    """In a file a uniform one is [low, high]. For an "interval", `low` and `high` hold 95% around `value`."""

    low: Number
    high: Number
    distribution: Shape = "uniform"
    value: Number | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_pair(cls, data: Any) -> Any:
        if isinstance(data, list | tuple) and len(data) == 2:
            return {"low": data[0], "high": data[1]}
        if not isinstance(data, dict | Range):
            raise PydanticCustomError("range_shape", "")
        return data

    @model_serializer(mode="wrap")
    def _to_pair(self, usual: SerializerFunctionWrapHandler) -> Any:
        return [self.low, self.high] if self.distribution == "uniform" else usual(self)

    @property
    def ends(self) -> tuple[float, float]:
        return self.low, self.high

    def check(self, parameter: Parameter, field: str = "") -> None:
        if parameter.checked(self.low, field) >= parameter.checked(self.high, field):
            raise InputError(Message("error.range_order"), field)
        if self.distribution == "log-uniform" and self.low <= 0:
            raise InputError(Message("error.range_log"), field)
        if (self.distribution in WITH_VALUE) != (self.value is not None and self.low <= self.value <= self.high):
            raise InputError(Message("error.range_value"), field)

    def quantiles(self, shares: Array, parameter: Parameter) -> Array:
        """Always within the parameter's bounds."""
        low, high = self.ends
        values: Array
        if self.distribution == "uniform":
            values = low + (high - low) * shares
        elif self.distribution == "log-uniform":
            values = low * (high / low) ** shares
        elif self.distribution == "triangular":
            from scipy import stats

            values = stats.triang.ppf(shares, ((self.value or 0) - low) / (high - low), low, high - low)
        else:
            values = self._around_value(shares, parameter)
        return np.clip(values, parameter.low, parameter.high)

    def _around_value(self, shares: Array, parameter: Parameter) -> Array:
        """Two half-normals joined at the median, on a scale that cannot leave the bounds unless the interval does."""
        from scipy import special

        points = np.array([self.low, self.value, self.high], dtype=np.float64)
        is_inside = parameter.low < self.low and self.high < parameter.high
        low, middle, high = _unbounded(points, parameter) if is_inside else points
        scores = special.ndtri(np.clip(shares, 1e-12, 1 - 1e-12)) / special.ndtri(0.975)
        values: Array = middle + scores * np.where(scores < 0, middle - low, high - middle)
        return _bounded(values, parameter) if is_inside else values

    def moved(self, parameter: Parameter, old: float, new: float) -> Self:
        """Carried along as the parameter's value moves: in proportion, easing off towards the bounds."""
        if old == new or not all(parameter.low < each < parameter.high for each in (old, new)):
            return self
        before, after = _unbounded(np.array([old, new]), parameter)
        points = np.array([self.low, self.high, self.low if self.value is None else self.value])
        low, high, value = (
            float(f"{each:.8g}") for each in _bounded(_unbounded(points, parameter) + after - before, parameter)
        )
        return self.replace(low=low, high=high, value=None if self.value is None else value) if low < high else self

    def scaled(self, old: float, parameter: Parameter, new: float) -> Self | None:
        """In the same proportion to `new` as it is to `old`, cut to the bounds. None if nothing is left of it."""
        if old <= 0 or new <= 0:
            return None
        points = np.array([self.low, self.high, self.low if self.value is None else self.value]) * new / old
        low, high, value = (float(f"{each:.8g}") for each in np.clip(points, parameter.low, parameter.high))
        return self.replace(low=low, high=high, value=None if self.value is None else value) if low < high else None


def _unbounded(values: Array, parameter: Parameter) -> Array:
    with np.errstate(divide="ignore"):
        scores: Array = np.log(values - parameter.low) - np.log(parameter.high - values)
    return scores


def _bounded(scores: Array, parameter: Parameter) -> Array:
    with np.errstate(over="ignore"):
        values: Array = parameter.low + (parameter.high - parameter.low) / (1 + np.exp(-scores))
    return values
