"""One run of the threshold rule on a graph."""

from fractions import Fraction

import numpy as np

from core.network.graph import Graph, States
from core.network.history import NEVER, History
from core.solvers.spread import spread_by_steps


def spread(graph: Graph, states: States, threshold: Fraction) -> History:
    # Whole numbers of partners, worked out exactly, so that the kernel need not divide.
    degrees = graph.distinct_degrees
    needed = np.ones(max(degrees, default=0) + 1, dtype=np.int32)
    needed[degrees] = [-(-threshold.numerator * degree // threshold.denominator) for degree in degrees]
    changed_at = np.full((2, graph.size), NEVER, dtype=np.int32)
    # A person's four numbers lie together: in a large network each visit to a partner is a cache miss.
    people = np.zeros((graph.size, 4), dtype=np.int32)
    people[:, 3] = states
    lists = np.empty((2, graph.size), dtype=np.int32)
    steps, partners, degree = spread_by_steps(*graph.adjacency, needed, people, changed_at, lists)
    return History(states, changed_at[0], changed_at[1], steps, Fraction(partners, degree))
