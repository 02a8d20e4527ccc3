"""Changes to a network. Each returns a new one."""

from dataclasses import replace
from itertools import count

import numpy as np

from core.declaration.expression import Array
from core.errors import InputError
from core.i18n import Message
from core.network.graph import Graph, Network, People, State, check_size

PLACEMENTS = ("random", "most_partners", "fewest_partners")


def with_state(network: Network, person: int, state: State) -> Network:
    states = network.states.copy()
    states[person] = state
    return replace(network, states=states)


def with_partnership_toggled(network: Network, one: int, other: int) -> Network:
    graph, pair = network.graph, sorted((one, other))
    others = graph.edges[(graph.edges != pair).any(axis=1)]
    edges = others if len(others) < len(graph.edges) else np.vstack([others, pair])
    check_size(graph.size, len(edges))
    return replace(network, graph=Graph.of(graph.size, edges, graph.names))


def with_person(network: Network, positions: Array, at: tuple[float, float]) -> Network:
    graph = network.graph
    name = next(str(number) for number in count(graph.size + 1) if graph.find(str(number)) is None)
    grown = Graph(graph.size + 1, graph.edges, graph.names and (*graph.names, name))
    return Network(grown, np.append(network.states, np.int8(State.SUSCEPTIBLE)), np.vstack([positions, at]))


def without_person(network: Network, person: int) -> Network:
    """Everyone else keeps their name or number."""
    graph = network.graph
    edges = graph.edges[(graph.edges != person).all(axis=1)]
    names = [graph.name(each) for each in range(graph.size) if each != person]
    positions = None if network.positions is None else np.delete(network.positions, person, axis=0)
    return Network(
        Graph.of(graph.size - 1, edges - (edges > person), names), np.delete(network.states, person), positions
    )


def ordered(graph: Graph, candidates: People, placement: str, random: np.random.Generator) -> People:
    """The candidates in the order they would be picked. Equals are taken at random."""
    shuffled = random.permutation(candidates)
    if placement == "random":
        return shuffled
    degrees = graph.degrees[shuffled]
    return shuffled[np.argsort(-degrees if placement == "most_partners" else degrees, kind="stable")]


def with_start(network: Network, wanted: dict[State, tuple[int, str]], seed: int) -> Network:
    """So many people in each state, by a placement; the rest susceptible."""
    graph = network.graph
    if sum(number for number, _ in wanted.values()) > graph.size:
        raise InputError(Message("network.error.too_many", people=graph.size))
    states = np.zeros(graph.size, dtype=np.int8)
    # Those placed by their partners go first, or a random draw could take their place.
    for state, (number, placement) in sorted(wanted.items(), key=lambda item: item[1][1] == "random"):
        free = np.flatnonzero(states == State.SUSCEPTIBLE).astype(np.int32)
        states[ordered(graph, free, placement, np.random.default_rng([seed, state]))[:number]] = state
    return replace(network, states=states)
