"""The fitted strategy under trial values."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from core.declaration.curve import Curve
from core.declaration.expression import Array
from core.errors import InputError
from core.scenario.document import Scenario
from core.scenario.inputs import Observation
from core.scenario.validation import check_rules
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.observed import at_observations

# By parameter, a number for each sample: its value, or for a curve a factor on it.
Samples = Mapping[str, Array]


class Runs:
    def __init__(self, scenario: Scenario, observations: Sequence[Observation], cancellation: Cancellation) -> None:
        self.scenario, self.observations, self.cancellation = scenario, observations, cancellation
        self._strategy = scenario.fitted_strategy()
        self._last_year = min(scenario.end_year, int(max(each.year for each in observations)) + 2)

    def modelled(self, samples: Samples) -> Array:
        """Sample by observation; NaN for a sample that breaks one of the model's rules."""
        self.cancellation.check()
        is_allowed = self._keep_rules(samples)
        modelled = np.full((len(is_allowed), len(self.observations)), np.nan)
        if is_allowed.any():
            allowed = self.spelt_out(rows_of(samples, is_allowed))
            batch = Batch(self.scenario, self._strategy, self.cancellation, allowed, self._last_year)
            modelled[is_allowed] = at_observations(batch, self.scenario, self.observations)
        return modelled

    def curves(self, sample: Samples) -> dict[str, Array]:
        """Each observed series, over all the simulated years."""
        batch = Batch(self.scenario, self._strategy, self.cancellation, self.spelt_out(sample))
        series = self.scenario.declaration.series_by_key
        return {each.series: batch.series(series[each.series])[0] for each in self.observations}

    def spelt_out(self, samples: Samples) -> dict[str, Array]:
        """With all of a curve's points in place of its factor."""
        spelt = dict(samples)
        for key, column in samples.items():
            if isinstance(curve := self.scenario.parameters[key], Curve):
                parameter = self.scenario.declaration.parameters[key]
                spelt[key] = np.clip(np.outer(column, curve.values), parameter.low, parameter.high)
        return spelt

    def check_rules(self, samples: Samples) -> None:
        base = self.scenario.base_values(self._strategy, self.spelt_out(samples))
        check_rules(self.scenario, self._strategy, base, "calibration.ranges")

    def _keep_rules(self, samples: Samples) -> NDArray[np.bool_]:
        count = len(next(iter(samples.values())))
        try:
            self.check_rules(samples)
        except InputError:
            if count == 1:
                return np.array([False])
            halves = slice(count // 2), slice(count // 2, count)
            return np.concatenate([self._keep_rules(rows_of(samples, half)) for half in halves])
        return np.ones(count, dtype=bool)


def rows_of(samples: Samples, rows: slice | NDArray[np.bool_] | NDArray[np.intp]) -> dict[str, Array]:
    return {key: column[rows] for key, column in samples.items()}
