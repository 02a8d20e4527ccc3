"""A scenario of the contact-network model."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator

from core.errors import InputError
from core.i18n import Message
from core.network import stored
from core.network.graph import Network
from core.network.threshold import parse_threshold
from core.scenario.document import BaseScenario
from core.scenario.inputs import Strategy
from core.scenario.record import Number, Record, Text, Whole

NETWORK = "network"
Rule = Literal["nobody", "random", "most_partners", "partners_of_cases", "chosen"]
SETTINGS_BY_RULE = {"random": ("count", "repeats", "seed"), "most_partners": ("count", "seed")}
SWEEP_OUTPUTS = ("new_infections", "ever_infected", "infectious_left", "steps")


class Treatment(Record):
    """Who is made non-infectious before the first step."""

    rule: Rule = "nobody"
    count: Whole = 1
    people: tuple[Any, ...] = ()
    repeats: Whole = 100
    seed: Whole = 1


class NetworkStrategy(Strategy):
    treat: Treatment = Treatment()

    def computes_like(self, other: Strategy) -> bool:
        return isinstance(other, NetworkStrategy) and (self.parameters, self.treat) == (other.parameters, other.treat)


class StepCurve(Record):
    """Each value holds for thresholds above the one before, up to and including its own."""

    strategy: NetworkStrategy
    thresholds: tuple[tuple[Whole, Whole], ...]
    outputs: Mapping[Text, tuple[Number, ...]]


class Sweep(Record):
    created: Text
    application: Text
    network: Text
    curves: tuple[StepCurve, ...]

    def check(self, field: str) -> None:
        for curve in self.curves:
            lengths = {len(curve.outputs.get(key, ())) for key in SWEEP_OUTPUTS}
            if lengths != {len(curve.thresholds) or -1} or not all(0 < p <= q < 2**31 for p, q in curve.thresholds):
                raise InputError(Message("error.damaged_analysis"), field)


def _read(data: object) -> Network:
    return data if isinstance(data, Network) else stored.from_data(data)


class NetworkScenario(BaseScenario):
    strategies: tuple[NetworkStrategy, ...]
    analyses: tuple[Sweep, ...] = ()
    network: Annotated[Network, PlainValidator(_read), PlainSerializer(stored.to_data)]
    # Any scenario file may have these, but a network counts steps, not years.
    start_year: Whole | None = None
    years: Whole | None = None

    @property
    def priced_items(self) -> tuple[str, ...]:
        return ("treated_first",)

    def threshold(self, strategy: Strategy | None = None) -> Fraction:
        return parse_threshold({**self.parameters, **(strategy.parameters if strategy else {})}["threshold"])

    def with_network(self, network: Network) -> "NetworkScenario":
        """People picked by hand are dropped once they are gone."""

        def pruned(strategy: NetworkStrategy) -> NetworkStrategy:
            people = tuple(name for name in strategy.treat.people if network.graph.find(name) is not None)
            return strategy.replace(treat=strategy.treat.replace(people=people))

        return self.replace(network=network, strategies=tuple(map(pruned, self.strategies)))

    def with_new_network(self, network: Network) -> "NetworkScenario":
        """In another network the same numbers are other people, so nobody stays picked."""
        strategies = tuple(each.replace(treat=each.treat.replace(people=())) for each in self.strategies)
        return self.replace(network=network, strategies=strategies)

    def has_changed_since(self, sweep: Sweep) -> bool:
        then, now = (
            [each.treat for each in group] for group in ([each.strategy for each in sweep.curves], self.strategies)
        )
        return (
            sweep.network != self.network.fingerprint or len(then) != len(now) or any(each not in now for each in then)
        )
