"""Chooses what to fit: one parameter at a time, each the one that would best close the gap that is left."""

from typing import NamedTuple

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
    fit = _RoughFit({}, np.inf)
    for _ in range(min(MOST_CHOSEN, max(len(observations) // 2, 1))):
        if not (key := _next_key(runs, gaps, fit.values)):
            break
        fit = _roughly_fitted(runs, gaps, {**fit.values, key: scenario.sampled(key)[1]})
    needed = _without_needless(runs, gaps, fit).values
    return {key: default_range(scenario, key) for key in scenario.declaration.parameters if key in needed}


class _RoughFit(NamedTuple):
    values: dict[str, float]
    cost: float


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


def _next_key(runs: Runs, gaps: _Gaps, values: dict[str, float]) -> str | None:
    if not (keys := free_keys(runs.scenario)):
        return None
    is_local = np.isin(keys, list(_local_keys(runs.scenario)))
    modelled, changes = responses(runs, keys, values)
    slopes = gaps.slopes(modelled, changes) * np.where(is_local, LOCAL_DOUBT, OTHER_DOUBT)
    residuals = np.nan_to_num(gaps.residuals(modelled))
    gains = _gains(slopes, residuals, [keys.index(key) for key in values])
    merits = gains * (gains > _least_gain(float(costs_of(residuals))))
    if not merits.any() and not values:
        # The model follows the data already, so take the one that they say most about.
        merits = costs_of(slopes.T)
    return keys[int(np.argmax(merits * np.where(is_local, LOCAL_FAVOUR, 1)))] if merits.any() else None


def _without_needless(runs: Runs, gaps: _Gaps, fit: _RoughFit) -> _RoughFit:
    """An early choice may only have stood in for a later one."""
    for key in reversed(list(fit.values)):
        if others := {name: value for name, value in fit.values.items() if name != key}:
            without = _roughly_fitted(runs, gaps, others)
            fit = without if without.cost - fit.cost < _least_gain(without.cost) else fit
    return fit


def _least_gain(cost: float) -> float:
    return max(LEAST_GAIN, LEAST_SHARE * cost)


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
        moves = np.asarray(np.linalg.solve(own.T @ own + np.eye(len(columns)), -own.T @ residuals), dtype=float)
        return float(costs_of(residuals + own @ moves) + costs_of(moves))

    present = cost_with(chosen)
    return np.array([0 if each in chosen else present - cost_with([*chosen, each]) for each in range(slopes.shape[1])])


def _roughly_fitted(runs: Runs, gaps: _Gaps, values: dict[str, float]) -> _RoughFit:
    space = Space({key: default_range(runs.scenario, key) for key in values})
    descent = Descent(
        lambda shares, _: gaps.residuals(runs.modelled(space.values(shares))), space, space.shares(values)[None]
    )
    descent.run(tolerance=0.1, most_runs=20 * (len(values) + 1))
    return _RoughFit(space.numbers(descent.shares[0]), float(descent.costs[0]))
