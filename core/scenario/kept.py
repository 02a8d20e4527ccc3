"""A finished analysis as it is kept in a scenario: enough to redraw every figure without running again."""

from collections.abc import Mapping
from typing import Literal

from core.scenario.inputs import ParameterValues, Sensitivity, Strategy
from core.scenario.record import Number, Record, Text, Whole

# Why there is no index. Each has a sentence in the catalogue under `reason.`.
Reason = Literal["overridden", "constant", "undefined", "too_few", "determined"]


class Index(Record):
    value: Number | None = None
    low: Number | None = None
    high: Number | None = None
    p: Number | None = None
    reason: Reason | None = None


class Distribution(Record):
    """One quantity over all runs. `counts` are equal bins from `minimum` to `maximum`."""

    minimum: Number
    maximum: Number
    mean: Number
    counts: tuple[Whole, ...]
    # The first runs, for scatter plots; None where a run has no value.
    points: tuple[Number | None, ...]


class OutputFindings(Record):
    indices: Mapping[str, Index]
    distribution: Distribution | None = None
    # Runs that gave no value.
    undefined: Whole = 0


class StrategyFindings(Record):
    strategy: Strategy
    outputs: Mapping[str, OutputFindings]


class Analysis(Record):
    created: Text
    application: Text
    settings: Sensitivity
    start_year: Whole
    years: Whole
    parameters: ParameterValues
    samples_done: Whole
    inputs: Mapping[str, Distribution]
    strategies: tuple[StrategyFindings, ...]
