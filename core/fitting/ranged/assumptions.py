"""The values that are not fitted but have a range, and so differ from draw to draw."""

from collections.abc import Collection, Mapping

from core.declaration.expression import Array
from core.fitting.ranged.runs import Samples
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.ranges import Range
from core.sensitivity.sampling import correlated, latin_hypercube


def assumed_ranges(scenario: Scenario, fitted: Collection[str]) -> dict[str, Range]:
    ranges, own = edits.with_ranges_carried(scenario).sensitivity.ranges, scenario.fitted_strategy().parameters
    return {key: each for key, each in ranges.items() if key not in fitted and key not in own}


def sampled_assumptions(scenario: Scenario, ranges: Mapping[str, Range], count: int, seed: int) -> dict[str, Array]:
    correlations = [each for each in scenario.sensitivity.correlations if each[0] in ranges and each[1] in ranges]
    shares = correlated(latin_hypercube(ranges, count, seed), correlations)
    return {key: each.quantiles(shares[key], scenario.sampled(key)[0]) for key, each in ranges.items()}


def spanned(scenario: Scenario, ranges: Mapping[str, Range], samples: Samples) -> dict[str, Range]:
    """Widened to the scenario's value, and to the samples beyond an interval that holds 95%."""
    held = {key: [*each.ends, scenario.sampled(key)[1], *samples[key].tolist()] for key, each in ranges.items()}
    return {key: Range(low=min(values), high=max(values)) for key, values in held.items()}
