"""What a user can set: parameters, their bounds, and friendlier ways to enter them."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeAlias

from core.declaration.curve import MAX_POINTS, Curve
from core.declaration.expression import Array, Expression, Variable
from core.errors import InputError, shortened
from core.i18n import Message

Value: TypeAlias = bool | int | float
Values: TypeAlias = Mapping[str, Value]
# What a scenario may hold for a parameter.
Setting: TypeAlias = Value | Curve
Settings: TypeAlias = Mapping[str, Setting]


class Unit(StrEnum):
    PER_YEAR = "per_year"
    PER_MONTH = "per_month"
    PEOPLE_PER_YEAR = "people_per_year"
    PER_100000 = "per_100000"  # a year
    CD4 = "cd4"
    SHARE = "share"  # a fraction in files, a percentage on screen
    PEOPLE = "people"
    STAGES = "stages"
    YEARS = "years"
    WEEKS = "weeks"
    CALENDAR_YEAR = "calendar_year"
    NUMBER = "number"
    COUNT = "count"
    SWITCH = "switch"

    @property
    def screen_factor(self) -> float:
        return 100.0 if self is Unit.SHARE else 1.0


@dataclass(frozen=True, eq=False)
class Parameter(Variable):
    unit: Unit
    low: float = 0.0
    high: float = 1.0
    # The span worth dragging over; the field takes anything within the bounds.
    slider: tuple[float, float] | None = None
    whole: bool = False
    # Sets the starting state or the model's shape, so it cannot change during a run.
    at_start_only: bool = False
    # Each population group has its own, as `key.group`.
    by_group: bool = False

    @property
    def is_switch(self) -> bool:
        return self.unit is Unit.SWITCH

    @property
    def is_continuous(self) -> bool:
        return not (self.is_switch or self.whole)

    def checked(self, value: object, field: str = "") -> Value:
        """`value` as this parameter's type, or an error that names what is allowed."""
        if self.is_switch:
            if isinstance(value, bool):
                return value
            raise InputError(Message("error.not_switch", value=as_written(value)), field)
        if isinstance(value, int | float) and not isinstance(value, bool) and self.low <= value <= self.high:
            if not self.whole:
                return float(value)
            if value == int(value):
                return int(value)
        key = "error.whole_bounds" if self.whole else "error.bounds"
        bounds = {"low": f"{self.low:.12g}", "high": f"{self.high:.12g}"}
        raise InputError(Message(key, value=as_written(value), **bounds), field)

    def checked_setting(self, value: object, field: str = "") -> Setting:
        """The same for a value or a curve, which a file gives as {"year": value, ...}."""
        if not isinstance(value, Curve | dict):
            return self.checked(value, field)
        if self.at_start_only or self.whole:
            raise InputError(Message("error.no_curve"), field)
        data = value.as_data() if isinstance(value, Curve) else value
        if not 1 <= len(data) <= MAX_POINTS:
            raise InputError(Message("error.count", count=len(data), low=1, high=MAX_POINTS), field)
        # Between its years a switch is partly on.
        each = replace(self, unit=Unit.SHARE) if self.is_switch else self
        points = {
            _curve_year(str(year), field): each.checked(
                float(number) if self.is_switch and isinstance(number, bool) else number,
                f"{field}.{shortened(str(year))}",
            )
            for year, number in data.items()
        }
        if len(points) < len(data):
            raise InputError(Message("error.curve_repeats"), field)
        return Curve(tuple(sorted(points)), tuple(float(points[year]) for year in sorted(points)))


# What a curve is multiplied by in a sample, and a parameter by a timed change.
FACTOR = Parameter("factor", "×", Unit.NUMBER, 0, 1000, (0, 3))


def _curve_year(text: str, field: str) -> float:
    if not re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,12})?", text) or float(text) > 5000:
        raise InputError(Message("error.curve_year", text=shortened(text)), field)
    return float(text)


def as_written(value: object) -> str:
    """A value the way a scenario file spells it."""
    if isinstance(value, list | tuple | dict | Curve):
        return "{…}" if isinstance(value, dict | Curve) else "[…]"
    return shortened(json.dumps(value, ensure_ascii=False, default=str))


@dataclass(frozen=True)
class Group:
    """One panel of parameters. Closed panels hold the ones that matter less."""

    key: str
    parameters: tuple[Parameter, ...]
    open: bool = False


@dataclass(frozen=True)
class AtMost:
    """A rule between parameters. Its message has the key `<model>.rule.<key>`."""

    key: str
    amount: Expression
    limit: Expression


@dataclass(frozen=True, eq=False)
class Illustration:
    """A curve with a conversion's inputs marked on it."""

    x_label: Message
    y_label: Message
    x: Array
    y: Array
    points: tuple[tuple[float, float, Message], ...]


@dataclass(frozen=True)
class Conversion:
    """Sets parameters from the quantities that an analyst knows."""

    key: str
    group: str
    inputs: tuple[Parameter, ...]
    read: Callable[[Values], Values]  # parameter values → inputs
    write: Callable[[Values, Values], Values]  # inputs, parameter values → changed parameters
    illustrate: Callable[[Values], Illustration] | None = None


@dataclass(frozen=True)
class Target:
    """Sets `parameter` to whatever brings `series` to a wanted value, `years` into the run."""

    key: str
    group: str
    wanted: Parameter
    parameter: Parameter
    series: str
    years: int

    @property
    def inputs(self) -> tuple[Parameter, ...]:
        return (self.wanted,)
