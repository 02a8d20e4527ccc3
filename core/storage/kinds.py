"""The two kinds of scenario, for what treats them alike."""

from typing import TypeAlias, TypeVar

from core.models import MODELS
from core.network.scenario import NETWORK, NetworkScenario
from core.network.validation import validated_network
from core.scenario.costs import check_costs
from core.scenario.document import Scenario
from core.scenario.validation import validated

MODEL_KEYS = (*MODELS, NETWORK)
AnyScenario: TypeAlias = Scenario | NetworkScenario
Either = TypeVar("Either", Scenario, NetworkScenario)


def checked(scenario: Either) -> Either:
    check_costs(scenario.comparison, (each.costs for each in scenario.strategies), scenario.priced_items)
    if isinstance(scenario, NetworkScenario):
        return validated_network(scenario)
    return validated(scenario)
