"""Which people to draw, and where."""

import math
from dataclasses import dataclass

import numpy as np

from core.declaration.expression import Array
from core.network.graph import Graph, People
from core.network.shapes import along_line, is_complete

MOST_PEOPLE = 2000
MOST_PARTNERSHIPS = 20_000
NEIGHBOURHOOD = 200


@dataclass(frozen=True, eq=False)
class Drawing:
    people: People
    # By place in `people`. Positions lie roughly within −1 to 1.
    edges: People
    positions: Array


def fits_whole(graph: Graph) -> bool:
    return graph.size <= MOST_PEOPLE and len(graph.edges) <= MOST_PARTNERSHIPS


def whole(graph: Graph, positions: Array | None) -> Drawing:
    return Drawing(
        np.arange(graph.size, dtype=np.int32), graph.edges, _layout(graph) if positions is None else positions
    )


def neighbourhood(graph: Graph, centre: int) -> Drawing:
    """The people nearest to `centre`, who comes first."""
    found = {centre: 0}
    queue = [centre]
    for person in queue:
        for partner in graph.partners(person)[: 2 * NEIGHBOURHOOD].tolist():
            if partner not in found and len(found) < NEIGHBOURHOOD:
                found[partner] = len(found)
                queue.append(partner)
    people = np.array(queue, dtype=np.int32)
    places = np.full(graph.size, -1)
    places[people] = np.arange(len(people))
    pairs = places[graph.edges]
    part = Graph.of(len(people), pairs[(pairs >= 0).all(axis=1)])
    return Drawing(people, part.edges, _layout(part))


def _layout(graph: Graph) -> Array:
    size, order = graph.size, along_line(graph)
    positions = np.zeros((size, 2))
    if order is not None and len(graph.edges) < size:
        # A path winds back and forth.
        columns = min(size, max(12, math.ceil(math.sqrt(1.5 * size))))
        rows, places = np.divmod(np.arange(size), columns)
        positions[order] = np.column_stack([np.where(rows % 2, columns - 1 - places, places), rows])
        positions = (positions - positions.max(axis=0) / 2) * 2 / (columns - 1)
    elif order is not None or is_complete(graph):
        angles = 2 * np.pi * np.arange(size) / size
        positions[slice(None) if order is None else order] = np.column_stack([np.sin(angles), -np.cos(angles)])
    elif size > 1:
        import networkx as nx

        network = nx.empty_graph(size)
        network.add_edges_from(graph.edges.tolist())
        placed = nx.spring_layout(network, seed=1, method="energy", iterations=min(200, max(25, 50_000 // size)))
        positions = np.array([placed[person] for person in range(size)], dtype=np.float64)
    return positions
