"""The edits a user can make. Each returns a new scenario; a strategy is named by its position."""

from collections.abc import Iterable, Mapping
from itertools import count
from typing import TypeVar

from core.declaration.parameter import Values
from core.i18n import tr
from core.scenario.document import BaseScenario, Scenario
from core.scenario.inputs import Observation, Strategy
from core.scenario.presets import presets
from core.scenario.ranges import Range

Either = TypeVar("Either", bound=BaseScenario)


def set_values(scenario: Scenario, values: Values, strategy: int | None = None) -> Scenario:
    """Set parameters for one strategy, or else for all that have no value of their own."""
    if strategy is None:
        return scenario.replace(parameters={**scenario.parameters, **values})
    return update_strategy(scenario, strategy, parameters={**scenario.strategies[strategy].parameters, **values})


def with_ranges_carried(scenario: Scenario) -> Scenario:
    """A range that is still a preset's describes that preset's value, so it is carried to the scenario's."""
    ranges = dict(scenario.sensitivity.ranges)
    for key, each in ranges.items():
        source = next((preset for preset in presets(scenario.model).values() if preset.ranges.get(key) == each), None)
        if source and source.values[key] != scenario.parameters[key]:
            ranges[key] = each.moved(scenario.declaration.parameters[key], source.values[key], scenario.parameters[key])
    return set_sensitivity(scenario, ranges=ranges)


def with_ranges_moved(before: Scenario, after: Scenario) -> Scenario:
    """Each range is carried along with its parameter's value."""
    parameters, ranges = after.declaration.parameters, after.sensitivity.ranges
    in_force = with_ranges_carried(before).sensitivity.ranges
    moved = {
        key: in_force[key].moved(parameters[key], before.parameters[key], after.parameters[key])
        for key, each in ranges.items()
        if before.parameters[key] != after.parameters[key] and each == before.sensitivity.ranges.get(key)
    }
    return set_sensitivity(after, ranges={**ranges, **moved})


def reset_value(scenario: Scenario, key: str, strategy: int | None = None) -> Scenario:
    """Return a strategy to the shared value, or the shared value to the preset's."""
    if strategy is None:
        return set_values(scenario, {key: presets(scenario.model)[scenario.preset].values[key]})
    own = scenario.strategies[strategy].parameters
    return update_strategy(scenario, strategy, parameters={name: own[name] for name in own if name != key})


def own_values(scenario: Scenario) -> Values:
    """The shared values that differ from the preset's."""
    usual = presets(scenario.model)[scenario.preset].values
    return {key: value for key, value in scenario.parameters.items() if value != usual[key]}


def apply_preset(scenario: Scenario, preset: str, keep_own: bool) -> Scenario:
    """The strategies, the period and the analysis settings stay as they are."""
    kept = own_values(scenario) if keep_own else {}
    return scenario.replace(preset=preset, parameters={**presets(scenario.model)[preset].values, **kept})


def update_strategy(scenario: Either, index: int, **fields: object) -> Either:
    strategies = list(scenario.strategies)
    strategies[index] = strategies[index].replace(**fields)
    return scenario.replace(strategies=tuple(strategies))


def add_strategy(scenario: Either) -> Either:
    kind = type(scenario.strategies[0])
    return append_strategy(scenario, kind(name=tr("strategy.numbered", number=len(scenario.strategies) + 1)))


def duplicate_strategy(scenario: Either, index: int, shown_name: str) -> Either:
    return append_strategy(
        scenario, scenario.strategies[index].replace(name=tr("strategy.copy", name=shown_name[:400]))
    )


def rename_strategy(scenario: Either, index: int, name: str) -> Either:
    return update_strategy(scenario, index, name=name).repointed(scenario.strategies[index].name, name)


def remove_strategy(scenario: Either, index: int) -> Either:
    remaining = scenario.strategies[:index] + scenario.strategies[index + 1 :]
    return scenario.replace(strategies=remaining).repointed(scenario.strategies[index].name, None)


def make_baseline(scenario: Either, index: int) -> Either:
    strategies = scenario.strategies
    return scenario.replace(strategies=(strategies[index], *strategies[:index], *strategies[index + 1 :]))


def set_sensitivity(scenario: Scenario, **settings: object) -> Scenario:
    return scenario.replace(sensitivity=scenario.sensitivity.replace(**settings))


def set_ranges(scenario: Scenario, ranges: Mapping[str, Range]) -> Scenario:
    settings = scenario.sensitivity
    correlations = tuple(each for each in settings.correlations if each[0] in ranges and each[1] in ranges)
    return set_sensitivity(
        scenario, ranges=ranges, swept=tuple(key for key in settings.swept if key in ranges), correlations=correlations
    )


def suggested_range(scenario: Scenario, key: str) -> Range:
    """The preset's; failing that, half to one and a half times the value."""
    parameter, value = scenario.declaration.parameters[key], scenario.parameters[key]
    if usual := presets(scenario.model)[scenario.preset].ranges.get(key):
        return usual
    if value == 0:
        return Range(low=0.0, high=(parameter.slider or (0, parameter.high))[1] / 5)
    return Range(low=max(parameter.low, value / 2), high=min(parameter.high, 1.5 * value))


def add_observations(scenario: Scenario, observations: Iterable[Observation]) -> Scenario:
    """Those that it has already are not added twice."""
    return scenario.replace(observations=tuple(dict.fromkeys((*scenario.observations, *observations))))


def append_strategy(scenario: Either, strategy: Strategy) -> Either:
    names = {each.name for each in scenario.strategies}
    colors = {each.color for each in scenario.strategies}
    candidates = (strategy.name if number == 1 else f"{strategy.name} ({number})" for number in count(1))
    name = next(name for name in candidates if name not in names)
    color = next(color for color in count() if color not in colors)
    return scenario.replace(strategies=(*scenario.strategies, strategy.replace(name=name, color=color, shown=True)))
