"""What a user can set: parameters, their bounds, and friendlier ways to enter them."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from core.declaration.expression import Array, Expression, Variable
from core.errors import InputError, shortened
from core.i18n import Message

Value: TypeAlias = bool | int | float
Values: TypeAlias = Mapping[str, Value]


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


def as_written(value: object) -> str:
    """A value the way a scenario file spells it."""
    if isinstance(value, list | tuple | dict):
        return "{…}" if isinstance(value, dict) else "[…]"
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
