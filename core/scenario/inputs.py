"""The parts of a scenario that say what to compute."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from core.scenario.record import Flag, Number, Record, Text, Whole

# Checked against the model's parameters, which know their own types and bounds.
ParameterValues = Mapping[str, Any]
# Past this many places the colours repeat, with dashed lines.
PALETTE_SIZE = 7
Range = tuple[Number, Number]


class Change(Record):
    parameter: Text
    year: Number
    value: Any
    ramp_years: Number = 0.0


class Strategy(Record):
    name: Text
    parameters: ParameterValues = Field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    # A place in the palette, kept so that a strategy's colour survives reordering.
    color: Whole = 0
    shown: Flag = True

    def computes_like(self, other: "Strategy") -> bool:
        return (self.parameters, self.changes) == (other.parameters, other.changes)


class Sensitivity(Record):
    method: Literal["prcc", "sobol", "morris", "one-way"] = "prcc"
    samples: Whole = 1000
    seed: Whole = 1
    ranges: Mapping[str, Range]
    outputs: tuple[Text, ...]
    # The name of the one strategy to analyse; all of them if there is none.
    strategy: Text | None = None


class Observation(Record):
    series: Text
    year: Number
    value: Number
    low: Number | None = None
    high: Number | None = None


class Calibration(Record):
    strategy: Text | None = None
    ranges: Mapping[str, Range] = Field(default_factory=dict)
    seed: Whole = 1
