"""Recognising the graphs for which there are theorems."""

from functools import lru_cache

import numpy as np

from core.network.graph import Graph, People


def is_complete(graph: Graph) -> bool:
    return graph.size > 1 and 2 * len(graph.edges) == graph.size * (graph.size - 1)


@lru_cache(maxsize=2)
def along_line(graph: Graph) -> People | None:
    """The people in order, if the graph is one path or one cycle."""
    if graph.size < 2 or graph.degrees.max() > 2 or graph.degrees.min() < 1:
        return None
    starts, partners = (each.tolist() for each in graph.adjacency)
    order, before = [int(graph.degrees.argmin())], -1
    while True:
        onward = [each for each in partners[starts[order[-1]] : starts[order[-1] + 1]] if each != before]
        if not onward or onward[0] == order[0]:
            return np.array(order, dtype=np.int32) if len(order) == graph.size else None
        before = order[-1]
        order.append(onward[0])
