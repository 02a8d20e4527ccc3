"""A run on large networks, at two sizes and beside a plain NetworkX loop."""

import subprocess
import sys
import time
from collections import deque
from fractions import Fraction

import networkx as nx
import numpy as np

from core.network.generators import Recipe, generate
from core.network.spread import spread
from tests.benchmarks.timing import report, side_by_side
from tests.reference import plain_spread

THRESHOLD = Fraction(1, 4)
MEMORY = """
import resource
from core.network.run import simulate_network
from core.network.graph import Network
from tests.benchmarks.network import case
from tests.helpers import network_scenario
simulate_network(network_scenario(network=Network(*case("scale_free", 1_000_000)), parameters={"threshold": "1/4"}))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def case(kind, people):
    graph = generate(Recipe(kind, people))
    states = np.random.default_rng(1).choice(3, people, p=[0.85, 0.05, 0.1]).astype(np.int8)
    if kind == "path":
        # The slowest start there is: two steps for each person.
        states[:] = [2, *[0] * (people - 2), 1]
    return graph, states


def ours(graph, states):
    return spread(graph, states, THRESHOLD).counts


def against_plain_loop(name, graph, states, fast):
    plain = nx.Graph(graph.edges.tolist())
    started = time.perf_counter()
    (last,) = deque(plain_spread(plain, dict(enumerate(states.tolist())), THRESHOLD), maxlen=1)
    seconds = time.perf_counter() - started
    assert np.bincount(list(last.values()), minlength=3).tolist() == ours(graph, states)[:, -1].tolist()
    report(
        f"{name}: plain NetworkX loop", f"{seconds:.1f} s, {seconds / fast:.0f}x slower", "50x", seconds / fast >= 50
    )


def main():
    megabytes = int(subprocess.check_output([sys.executable, "-c", MEMORY]))
    report("Peak memory to generate and run 1,000,000 people", f"{megabytes} MB", "1 GB", megabytes < 1000)
    for kind, sizes, plain_size in (
        ("path", (1000, 10_000, 100_000), 1000),
        ("scale_free", (100_000, 1_000_000), 100_000),
    ):
        cases = [case(kind, people) for people in sizes]
        times = side_by_side([lambda each=each: ours(*each) for each in cases], rounds=5)
        for people, each, seconds in zip(sizes, cases, times, strict=True):
            report(f"{kind} of {people:,}", f"{seconds * 1e3:.2f} ms, {ours(*each).shape[1] - 1:,} steps")
            if people == plain_size:
                against_plain_loop(f"{kind} of {people:,}", *each, seconds)
        report(f"{kind}: ten times the people cost", f"{times[-1] / times[-2]:.1f}x")
