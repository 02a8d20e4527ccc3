"""Checks on a network scenario."""

from collections.abc import Mapping

from core.declaration.parameter import Parameter, Unit
from core.network.graph import MAX_PEOPLE
from core.network.scenario import NetworkScenario
from core.network.stored import person_named
from core.network.threshold import parse_threshold
from core.scenario.validation import SEED, check_count, check_known, check_strategy_names

COUNT = Parameter("count", "", Unit.PEOPLE, 0, MAX_PEOPLE, whole=True)
REPEATS = Parameter("repeats", "", Unit.COUNT, 1, 10_000, whole=True)


def validated_network(scenario: NetworkScenario) -> NetworkScenario:
    graph = scenario.network.graph
    check_strategy_names(scenario.strategies)
    _check_parameters(scenario.parameters, "parameters")
    strategies = []
    for index, strategy in enumerate(scenario.strategies):
        field, treat = f"strategies[{index}]", strategy.treat
        _check_parameters(strategy.parameters, f"{field}.parameters")
        check_count(strategy.changes, 0, 0, f"{field}.changes")
        for parameter in (COUNT, REPEATS, SEED):
            parameter.checked(getattr(treat, parameter.key), f"{field}.treat.{parameter.key}")
        people = dict.fromkeys(graph.name(person_named(graph, name, f"{field}.treat.people")) for name in treat.people)
        strategies.append(strategy.replace(treat=treat.replace(people=tuple(people))))
    return scenario.replace(strategies=tuple(strategies))


def _check_parameters(values: Mapping[str, object], field: str) -> None:
    for key, value in values.items():
        check_known(key, ["threshold"], field)
        parse_threshold(value, f"{field}.{key}")
