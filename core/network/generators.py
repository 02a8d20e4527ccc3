"""Standard networks, made by NetworkX."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from core.errors import InputError
from core.i18n import Message
from core.network.graph import Graph, check_size

KINDS = ("path", "cycle", "complete", "star", "random", "small_world", "scale_free")
# The kinds that take a mean number of partners and a seed.
RANDOM_KINDS = KINDS[4:]


@dataclass(frozen=True)
class Recipe:
    kind: str
    people: int
    partners: int = 4
    # In a small world, the share of partnerships moved to a stranger.
    rewiring: float = 0.1
    seed: int = 1

    def check(self) -> None:
        """Refuses before anything is allocated."""
        people, fewest = self.people, 3 if self.kind == "cycle" else 2
        if people < fewest:
            raise InputError(Message("network.error.too_few", fewest=fewest))
        if self.kind in RANDOM_KINDS and not 0 < self.partners < people:
            raise InputError(Message("network.error.partners", most=people - 1))
        if self.kind in ("small_world", "scale_free") and self.partners % 2:
            raise InputError(Message("network.error.even"))
        each = people - 1 if self.kind == "complete" else self.partners if self.kind in RANDOM_KINDS else 2
        check_size(people, people * each // 2)


def generate(recipe: Recipe, check_cancelled: Callable[[], None] = lambda: None) -> Graph:
    import networkx as nx

    recipe.check()
    shared: dict[str, Any] = {}

    def no_attributes(_graph: object) -> dict[str, Any]:
        check_cancelled()
        return shared

    # One attribute dictionary for all halves the memory, and is where a long generation can be stopped.
    lean = type("Lean", (nx.Graph,), {"edge_attr_dict_factory": no_attributes, "node_attr_dict_factory": no_attributes})
    n, partners, seeded = recipe.people, recipe.partners, {"seed": recipe.seed, "create_using": lean}
    makers: dict[str, Callable[[], Any]] = {
        "path": lambda: nx.path_graph(n, lean),
        "cycle": lambda: nx.cycle_graph(n, lean),
        "complete": lambda: nx.complete_graph(n, lean),
        "star": lambda: nx.star_graph(n - 1, lean),
        "random": lambda: nx.gnm_random_graph(n, n * partners // 2, **seeded),
        "small_world": lambda: nx.watts_strogatz_graph(n, partners, recipe.rewiring, **seeded),
        "scale_free": lambda: nx.barabasi_albert_graph(n, partners // 2, **seeded),
    }
    made = makers[recipe.kind]()
    pairs = np.fromiter(chain.from_iterable(made.edges), dtype=np.int32)
    made.clear()
    return Graph.of(n, pairs)
