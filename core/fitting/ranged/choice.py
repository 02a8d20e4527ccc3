"""Chooses what to fit: one parameter at a time, each the one that would best close the gap that is left."""

import numpy as np

from core.declaration.expression import Array
from core.fitting.ranged.defaults import default_range
from core.fitting.ranged.descent import Descent, costs_of
from core.fitting.ranged.errors import TINY, Errors
from core.fitting.ranged.responses import free_keys, responses
from core.fitting.ranged.runs import Runs
from core.fitting.ranged.space import Space
from core.scenario.document import Scenario
from core.scenario.fit_state import usable_observations
from core.scenario.ranges import Range
from core.simulation.cancellation import Cancellation

MOST_CHOSEN = 5
# How far a parameter may be expected to move, in its logarithm: one that differs from place to place, and any other.
LOCAL_DOUBT, OTHER_DOUBT = 2.0, 0.3
# Any other must also do this many times better to be chosen.
LOCAL_FAVOUR = 3
# One more parameter must take this much off the cost, in squared errors and as a share of it.
LEAST_GAIN, LEAST_SHARE = 2.0, 0.05
# Every figure counts as known to this share here, so that each series has its say.
ERROR = 0.05


def chosen_ranges(scenario: Scenario, cancellation: Cancellation) -> dict[str, Range]:
    if not (observations := usable_observations(scenario)):
        return {}
    runs, gaps = Runs(scenario, observations, cancellation), _Gaps(Errors.of(observations))
    keys, local = free_keys(scenario), _local_keys(scenario)
    is_local = np.array([key in local for key in keys])
    values: dict[str, float] = {}
    for _ in range(min(MOST_CHOSEN, len(keys), max(len(observations) // 2, 1))):
        modelled, changes = responses(runs, keys, values)
        slopes = gaps.slopes(modelled, changes) * np.where(is_local, LOCAL_DOUBT, OTHER_DOUBT)
        residuals = np.nan_to_num(gaps.residuals(modelled))
        gains = _gains(slopes, residuals, [keys.index(key) for key in values])
        is_worthwhile = gains > max(LEAST_GAIN, LEAST_SHARE * float(costs_of(residuals)))
        if values and not is_worthwhile.any():
            break
        # Where the model follows the data already, the one that they say most about.
        merits = gains * is_worthwhile if is_worthwhile.any() else costs_of(slopes.T)
        key = keys[int(np.argmax(merits * np.where(is_local, LOCAL_FAVOUR, 1)))]
        values = _roughly_fitted(runs, gaps, {**values, key: scenario.sampled(key)[1]})
    return {key: default_range(scenario, key) for key in keys if key in values}


class _Gaps:
    """Between logarithms, since the model may start out a hundred times too high."""

    def __init__(self, errors: Errors) -> None:
        self._errors = errors
        largest = np.array([errors.stated[errors.series == name].max() for name in errors.series])
        # So that a zero has a logarithm.
        self._offsets = 0.01 * largest + TINY

    def residuals(self, modelled: Array) -> Array:
        ratios = (np.maximum(modelled, 0) + self._offsets) / (self._errors.stated + self._offsets)
        return np.asarray(np.log(ratios) / ERROR * self._counts(modelled))

    def slopes(self, modelled: Array, changes: Array) -> Array:
        return np.asarray(
            np.nan_to_num(changes * (self._counts(modelled) / ERROR / (modelled + self._offsets))[:, None])
        )

    def _counts(self, modelled: Array) -> Array:
        """Not a bound that is kept."""
        return np.asarray(self._errors.is_point | (self._errors.residuals(modelled) != 0))


def _local_keys(scenario: Scenario) -> set[str]:
    """Those that the preset doubts or the model shows first, and who has HIV at the start."""
    model = scenario.declaration
    shown = {each.key for group in model.groups if group.open for each in group.parameters}
    starting = {key for each in model.compartments if each.infected for key in each.initial.variables()}
    return {*scenario.usual.ranges, *shown, *starting}


def _gains(slopes: Array, residuals: Array, chosen: list[int]) -> Array:
    """What adding each parameter would take off the cost if the model were linear. Moving one has its price too."""

    def cost_with(columns: list[int]) -> float:
        own = slopes[:, columns]
        moves = np.linalg.solve(own.T @ own + np.eye(len(columns)), -own.T @ residuals)
        return float(costs_of(residuals + own @ moves) + costs_of(moves))

    present = cost_with(chosen)
    return np.array([0 if each in chosen else present - cost_with([*chosen, each]) for each in range(slopes.shape[1])])


def _roughly_fitted(runs: Runs, gaps: _Gaps, values: dict[str, float]) -> dict[str, float]:
    space = Space({key: default_range(runs.scenario, key) for key in values})
    descent = Descent(
        lambda shares, _: gaps.residuals(runs.modelled(space.values(shares))), space, space.shares(values)[None]
    )
    descent.run(tolerance=0.1, most_runs=20 * (len(values) + 1))
    return {key: float(value) for key, value in space.values(descent.shares[0]).items()}
