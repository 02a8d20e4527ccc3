"""A simple undirected graph of people, and their states."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array
from core.errors import InputError
from core.i18n import Message

MAX_PEOPLE = 2_000_000
MAX_PARTNERSHIPS = 10_000_000

People = NDArray[np.int32]
States = NDArray[np.int8]


class State(IntEnum):
    SUSCEPTIBLE = 0
    INFECTIOUS = 1
    NON_INFECTIOUS = 2

    @property
    def key(self) -> str:
        return self.name.lower()


def check_size(people: int, partnerships: int, field: str = "") -> None:
    if people > MAX_PEOPLE or partnerships > MAX_PARTNERSHIPS:
        raise InputError(Message("network.error.size", people=MAX_PEOPLE, partnerships=MAX_PARTNERSHIPS), field)


@dataclass(frozen=True, eq=False)
class Graph:
    """People are numbered from 0. Without `names` they are called "1", "2" and so on."""

    size: int
    # Each partnership once, lower number first, in order.
    edges: People
    names: tuple[str, ...] | None = None

    @classmethod
    def of(cls, size: int, pairs: object, names: Sequence[str] | None = None) -> "Graph":
        """Repeated pairs are merged and self-links dropped."""
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        low, high = ends.min(axis=1), ends.max(axis=1)
        codes = np.sort((low * size + high)[low != high])
        codes = codes[np.diff(codes, prepend=-1) > 0]
        edges = np.stack(np.divmod(codes, max(size, 1)), axis=1).astype(np.int32)
        is_numbered = names is None or all(name == str(number) for number, name in enumerate(names, 1))
        return cls(size, edges, None if is_numbered or names is None else tuple(names))

    def name(self, person: int) -> str:
        return self.names[person] if self.names else str(person + 1)

    def find(self, name: str) -> int | None:
        if self.names:
            return self._numbers.get(name)
        is_number = name.isascii() and name.isdigit() and not name.startswith("0") and len(name) < 9
        return int(name) - 1 if is_number and int(name) <= self.size else None

    def partners(self, person: int) -> People:
        starts, partners = self.adjacency
        return partners[starts[person] : starts[person + 1]]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names or ())}

    @cached_property
    def degrees(self) -> People:
        return np.bincount(self.edges.ravel(), minlength=self.size).astype(np.int32)

    @cached_property
    def distinct_degrees(self) -> list[int]:
        """Those above zero."""
        return [degree for degree in np.flatnonzero(np.bincount(self.degrees)).tolist() if degree]

    @cached_property
    def adjacency(self) -> tuple[NDArray[np.int64], People]:
        """Where each person's partners start in one long list, and that list."""
        order = np.argsort(self.edges.ravel(), kind="stable")
        return np.concatenate([[0], np.cumsum(self.degrees, dtype=np.int64)]), self.edges.ravel()[order ^ 1]

    @cached_property
    def digest(self) -> bytes:
        return hashlib.sha256(self.edges.astype("<i4").tobytes()).digest()

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Graph)
            and (self.size, self.names) == (other.size, other.names)
            and np.array_equal(self.edges, other.edges)
        )

    def __hash__(self) -> int:
        return hash((self.size, len(self.edges)))


@dataclass(frozen=True, eq=False)
class Network:
    graph: Graph
    # At the start, before any strategy.
    states: States
    # Where each person was put by hand, if they were.
    positions: Array | None = None

    @classmethod
    def susceptible(cls, graph: Graph) -> "Network":
        return cls(graph, np.zeros(graph.size, dtype=np.int8))

    @cached_property
    def fingerprint(self) -> str:
        """Differs if any run would."""
        return hashlib.sha256(self.graph.digest + self.states.tobytes()).hexdigest()[:32]

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Network)
            and self.graph == other.graph
            and np.array_equal(self.states, other.states)
            and (self.positions is None) == (other.positions is None)
            and (self.positions is None or other.positions is None or np.array_equal(self.positions, other.positions))
        )

    def __hash__(self) -> int:
        return hash(self.graph)
