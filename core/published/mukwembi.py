"""The theorems of the contact-network model, tried on every starting state of small graphs."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, pairwise, product

import numpy as np

from core.declaration.parameter import Unit
from core.i18n import Message
from core.network.graph import Graph, State, States
from core.network.spread import spread
from core.network.theorems import predictions
from core.network.threshold import critical_threshold
from core.published.check import Check, Kind, Solver
from core.storage.examples import example

MODEL = "network"
# A theorem holds in every case or not at all.
ALWAYS = Kind(0, 1, Unit.SHARE)
HALF = Fraction(1, 2)
Case = tuple[Graph, States, Fraction]


def _line(size: int, closed: bool = False) -> Graph:
    return Graph.of(size, list(pairwise([*range(size), *[0] * closed])))


def _paths(treated_ends: int, threshold: Fraction = HALF) -> Iterator[Case]:
    for inner in range(1, 12):
        graph = _line(inner + treated_ends)
        for states in product((State.SUSCEPTIBLE, State.INFECTIOUS), repeat=inner):
            if any(states):
                yield graph, np.array([2, *states, 2][: graph.size], dtype=np.int8), threshold


def _any_states(closed: bool) -> Iterator[Case]:
    for size in range(3, 8):
        graph = _line(size, closed)
        for states in product(State, repeat=size):
            if State.NON_INFECTIOUS in states:
                yield graph, np.array(states, dtype=np.int8), HALF


def _complete() -> Iterator[Case]:
    for size in range(4, 11):
        graph = Graph.of(size, list(combinations(range(size), 2)))
        for states, needed in product(combinations_with_replacement(State, size), range(1, size)):
            yield graph, np.array(states, dtype=np.int8), Fraction(needed, size - 1)


def _agreement(cases: Iterator[Case], _solver: Solver) -> float:
    # The formula for a path takes no account of the threshold, so it can be tried beyond its range too.
    found = [
        predictions(graph, threshold if len(graph.edges) > graph.size else HALF, spread(graph, states, threshold))[-1]
        for graph, states, threshold in cases
    ]
    return float(np.mean([each.predicted == each.simulated for each in found]))


def _critical(_solver: Solver) -> float:
    random, same = np.random.default_rng(1), []
    for _ in range(300):
        graph = Graph.of(12, random.integers(12, size=(25, 2)))
        states, threshold = (
            random.choice(3, 12, p=[0.6, 0.25, 0.15]).astype(np.int8),
            Fraction(int(random.integers(1, 998)), 997),
        )
        one, other = (spread(graph, states, each) for each in (threshold, critical_threshold(graph, threshold)))
        same.append(np.array_equal([one.infected_at, one.treated_at], [other.infected_at, other.treated_at]))
    return float(np.mean(same))


def checks() -> Iterator[Check]:
    chain, ring, group = (example(MODEL, key) for key in ("network_chain", "network_ring", "network_group"))
    yield Check("critical", Message("check.network.critical"), 1, ALWAYS, example(MODEL, "network_whom"), _critical)
    for name, scenario, cases, miss in (
        ("complete", group, _complete(), None),
        ("two_ends", chain, _paths(2), None),
        ("one_end", chain, _paths(1), None),
        ("any_path", chain, _any_states(False), None),
        ("cycle", ring, _any_states(True), None),
        ("high", chain.replace(parameters={"threshold": "1"}), _paths(2, Fraction(1)), Message("miss.network.high")),
    ):
        yield Check(name, Message(f"check.network.{name}"), 1, ALWAYS, scenario, partial(_agreement, cases), miss)
