"""What a fit returns, and how it is put to use. Importing this loads no solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from core.declaration.curve import Curve
from core.declaration.expression import Array
from core.i18n import Message
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.inputs import Observation
from core.scenario.ranges import Range


@dataclass(frozen=True, eq=False)
class Trial:
    """Some values, and each observed series under them."""

    values: Mapping[str, float]
    curves: Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class Fit(Trial):
    intervals: Mapping[str, tuple[float, float]]
    correlations: Array
    observations: tuple[Observation, ...]
    modelled: Array
    # Root-mean-square error by series, bounds aside.
    errors: Mapping[str, float]
    findings: tuple[Message, ...]
    warnings: tuple[Message, ...]

    def applied(self, scenario: Scenario, with_uncertainty: bool) -> Scenario:
        # What was fitted of a curve is a factor on it.
        curves = {key: each for key in self.values if isinstance(each := scenario.parameters[key], Curve)}
        scaled = {key: each.scaled(self.values[key]) for key, each in curves.items()}
        scenario = edits.set_values(scenario, {**self.values, **scaled})
        if not with_uncertainty:
            return scenario
        keys = list(self.values)
        ranges = {
            key: Range(distribution="interval", low=low, value=self.values[key], high=high)
            for key, (low, high) in self.intervals.items()
            if low < high and key not in curves
        }
        pairs = [(i, j) for i, j in combinations(range(len(keys)), 2) if keys[i] in ranges and keys[j] in ranges]
        correlations = tuple((keys[i], keys[j], float(self.correlations[i, j])) for i, j in pairs)
        return edits.set_sensitivity(edits.set_ranges(scenario, ranges), correlations=correlations)
