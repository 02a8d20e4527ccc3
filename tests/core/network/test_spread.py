from fractions import Fraction

import networkx as nx
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from core.network.graph import Graph
from core.network.spread import spread
from tests.reference import plain_spread


@settings(max_examples=400)
@given(
    st.integers(1, 40), st.floats(0, 0.4), st.integers(0, 10**6), st.fractions(Fraction(1, 12), 1, max_denominator=12)
)
def test_every_step_matches_a_plain_solver(size, density, seed, threshold):
    plain = nx.gnp_random_graph(size, density, seed=seed)
    states = np.random.default_rng(seed).choice(3, size, p=[0.6, 0.2, 0.2]).astype(np.int8)
    history = spread(Graph.of(size, list(plain.edges)), states, threshold)
    expected = [list(step.values()) for step in plain_spread(plain, dict(enumerate(states.tolist())), threshold)]
    assert [history.states_at(step, np.arange(size)).tolist() for step in range(history.steps + 1)] == expected
    assert history.counts.T.tolist() == [[step.count(state) for state in range(3)] for step in expected]


def test_a_long_path_takes_its_many_steps():
    size = 200_000
    states = np.zeros(size, dtype=np.int8)
    states[[0, -1]] = 2, 1
    history = spread(Graph.of(size, np.arange(size).repeat(2)[1:-1]), states, Fraction(1, 2))
    assert (history.steps, history.counts[:, -1].tolist()) == (1 + 2 * (size - 2), [0, 0, size])
