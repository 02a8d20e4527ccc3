"""A network in a scenario file."""

import base64
import zlib
from functools import lru_cache
from typing import Any

import numpy as np

from core.declaration.parameter import as_written
from core.errors import InputError, shortened, unknown_name
from core.i18n import Message
from core.network.graph import MAX_PARTNERSHIPS, Graph, Network, State, check_size

# Past this many partnerships a list of names would be slow to read, and could outgrow the file limit.
MOST_LISTED = 20_000
_LISTED_STATES = (State.INFECTIOUS, State.NON_INFECTIOUS)
_KEYS = ("people", "edges", "packed_edges", *(state.key for state in _LISTED_STATES), "positions")


def to_data(network: Network) -> dict[str, Any]:
    graph = network.graph
    data: dict[str, Any] = {"people": list(graph.names) if graph.names else graph.size}
    if len(graph.edges) > MOST_LISTED:
        data["packed_edges"] = _packed(graph)
    else:
        data["edges"] = [[graph.name(one), graph.name(other)] for one, other in graph.edges.tolist()]
    for state in _LISTED_STATES:
        data[state.key] = [graph.name(person) for person in np.flatnonzero(network.states == state).tolist()]
    if network.positions is not None:
        data["positions"] = network.positions.tolist()
    return data


def from_data(data: object) -> Network:
    if not isinstance(data, dict):
        raise _wrong_type(data, "object", "network")
    for key in data:
        if key not in _KEYS:
            raise InputError(unknown_name(key, _KEYS), "network")
    graph = _graph(data)
    states = np.zeros(graph.size, dtype=np.int8)
    for state in _LISTED_STATES:
        field = f"network.{state.key}"
        for name in _list(data, state.key):
            person = person_named(graph, name, field)
            if states[person] not in (State.SUSCEPTIBLE, state):
                raise InputError(Message("network.error.two_states", name=shortened(graph.name(person))), field)
            states[person] = state
    return Network(graph, states, _positions(data["positions"], graph.size) if "positions" in data else None)


def person_named(graph: Graph, name: object, field: str) -> int:
    person = graph.find(_name(name, field))
    if person is None:
        raise InputError(Message("network.error.stranger", name=shortened(str(name))), field)
    return person


def _graph(data: dict[str, Any]) -> Graph:
    people, edges = data.get("people", []), _list(data, "edges")
    if isinstance(people, int) and not isinstance(people, bool) and people >= 0:
        check_size(people, len(edges), "network")
        if not edges:
            return Graph.of(people, _unpacked(data, people))
        people = list(range(1, people + 1))
    elif not isinstance(people, list):
        raise _wrong_type(people, "list", "network.people")
    check_size(len(people), len(edges), "network")
    numbers = {
        name: place for place, name in enumerate(dict.fromkeys(_name(each, "network.people") for each in people))
    }
    pairs = []
    for index, edge in enumerate(edges):
        field = f"network.edges[{index}]"
        if not isinstance(edge, list) or len(edge) != 2:
            raise InputError(Message("network.error.pair"), field)
        pairs += [numbers.setdefault(_name(end, field), len(numbers)) for end in edge]
        if pairs[-1] == pairs[-2]:
            raise InputError(Message("network.error.self_link", name=shortened(str(edge[0]))), field)
    check_size(len(numbers), 0, "network")
    return Graph.of(len(numbers), np.append(_unpacked(data, len(numbers)), pairs), list(numbers))


@lru_cache(maxsize=1)
def _packed(graph: Graph) -> str:
    lower, higher = graph.edges.T
    numbers = np.concatenate([np.diff(lower, prepend=0), higher]).astype("<i4")
    return base64.b64encode(zlib.compress(numbers.tobytes(), 1)).decode()


def _unpacked(data: dict[str, Any], size: int) -> Any:
    if "packed_edges" not in data:
        return np.empty((0, 2))
    try:
        unpacker = zlib.decompressobj()
        content = unpacker.decompress(base64.b64decode(data["packed_edges"], validate=True), 8 * MAX_PARTNERSHIPS + 8)
        check_size(size, len(content) // 8, "network")
        steps, higher = np.frombuffer(content, dtype="<i4").reshape(2, -1)
        pairs = np.column_stack([np.cumsum(steps, dtype=np.int64), higher])
        if unpacker.eof and np.all((pairs >= 0) & (pairs < size)):
            return pairs
    except (ValueError, TypeError, zlib.error):
        pass
    raise InputError(Message("network.error.packed"), "network.packed_edges")


def _positions(data: object, size: int) -> Any:
    try:
        positions = np.array(data, dtype=np.float64).reshape(size, 2)
        if np.all(np.abs(positions) < 1e6):
            return positions
    except (ValueError, TypeError, OverflowError):
        pass
    raise InputError(Message("network.error.positions"), "network.positions")


def _list(data: dict[str, Any], key: str) -> list[Any]:
    items = data.get(key, [])
    if not isinstance(items, list):
        raise _wrong_type(items, "list", f"network.{key}")
    return items


def _name(value: object, field: str) -> str:
    is_name = isinstance(value, str | int) and not isinstance(value, bool)
    # Half a surrogate pair could be read but never saved.
    if not is_name or not (name := str(value)) or not (name.isascii() or name == name.encode(errors="ignore").decode()):
        raise _wrong_type(value, "text", field)
    return name


def _wrong_type(value: object, expected: str, field: str) -> InputError:
    return InputError(Message("error.type", value=as_written(value), expected=Message(f"expected.{expected}")), field)
