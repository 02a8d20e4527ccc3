"""GraphML. NetworkX's reader loses defaults, nested graphs and all graphs but the first, and cannot be stopped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from core.errors import InputError, shortened
from core.exchange.networks.contacts import Contacts
from core.exchange.networks.states import STATE_HEADINGS, known_state
from core.exchange.sheets import Progress, folded, tidy
from core.i18n import Message
from core.network.graph import check_size

# In order of preference. yEd keeps a name in an element of its own.
_NAME_HEADINGS = ("name", "nombre", "nome", "label", "etiqueta", "rotulo", "NodeLabel")
_CHUNK = 1 << 18


@dataclass
class _Graph:
    name: str
    # Each node's attributes, by heading.
    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)
    is_directed: bool = False


class _Parser:
    def __init__(self) -> None:
        self.graphs: list[_Graph] = []
        self.defaults: dict[str, str] = {}
        self._headings: dict[str, str] = {}
        # The elements that are open, each with its attributes.
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._endpoints: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, (parent, outer) = tag.rpartition(":")[2], self._open[-1]
        self._open.append((tag, attributes))
        self._text.clear()
        if tag == "key" and attributes.get("for", "all") in ("node", "all"):
            self._headings[attributes["id"]] = folded(attributes.get("attr.name", attributes["id"]))
        elif tag == "graph":
            if parent == "graphml":
                self.graphs.append(_Graph(attributes.get("id", "")))
            elif parent == "node":
                self.graphs[-1].groups.add(outer["id"])
            self.graphs[-1].is_directed |= attributes.get("edgedefault") == "directed"
        elif tag == "node" and parent == "graph":
            self.graphs[-1].nodes.setdefault(attributes["id"], {})
        elif tag == "edge" and parent == "graph":
            self.graphs[-1].ends += (attributes["source"], attributes["target"])
            self.graphs[-1].is_directed |= attributes.get("directed") == "true"
        elif tag == "endpoint":
            self._endpoints.append(attributes["node"])

    def end(self, _tag: str) -> None:
        tag, attributes = self._open.pop()
        parent, outer = self._open[-1]
        if tag == "hyperedge":
            if len(self._endpoints) != 2:
                raise InputError(Message("network.error.hyperedge"))
            self.graphs[-1].ends += self._endpoints
            self._endpoints.clear()
        elif tag in ("default", "data", "NodeLabel") and (text := tidy("".join(self._text))):
            if tag == "default" and outer.get("id") in self._headings:
                self.defaults[self._headings[outer["id"]]] = text
            elif tag == "data" and parent == "node":
                heading = self._headings.get(attributes["key"], folded(attributes["key"]))
                self.graphs[-1].nodes[outer["id"]][heading] = text
            elif tag == "NodeLabel" and (owners := [each["id"] for name, each in self._open if name == "node"]):
                self.graphs[-1].nodes[owners[-1]].setdefault(tag, text)
        self._text.clear()

    def text(self, text: str) -> None:
        self._text.append(text)


def is_graphml(text: str) -> bool:
    return bool(re.search(r"<(\w+:)?graphml", text[:4000]))


def read_graphml(text: str, progress: Progress) -> Iterator[tuple[str, Contacts]]:
    """Each graph at the top of the file, with its name."""
    check_size(text.count("<node "), text.count("<edge "))
    found, parser = _Parser(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.CharacterDataHandler = found.text
    try:
        if "<!ENTITY" in text:
            raise ValueError("ENTITY")
        # The text is decoded already.
        text = re.sub(r"^\s*<\?xml.*?\?>", "", text, count=1, flags=re.DOTALL)
        for start in range(0, len(text), _CHUNK):
            progress(0.8 * start / len(text))
            parser.Parse(text[start : start + _CHUNK], start + _CHUNK >= len(text))
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(Message("network.error.graphml", detail=shortened(str(error)))) from None
    for graph in found.graphs:
        progress(0.8)
        yield graph.name, _contacts(graph, found.defaults)


def _contacts(graph: _Graph, defaults: dict[str, str]) -> Contacts:
    contacts, labels = Contacts(), dict[str, str]()
    # A node that only holds a graph is a box around people, not one of them.
    boxes = graph.groups.difference(graph.ends)
    for code, own in graph.nodes.items():
        if code not in boxes:
            person = contacts.person(code)
            labels[code] = next((own[heading] for heading in _NAME_HEADINGS if heading in own), "")
            states = [values[heading] for values in (own, defaults) for heading in STATE_HEADINGS if heading in values]
            if states:
                contacts.states[person] = known_state(states[0], shortened(code))
    contacts.ends.extend(map(contacts.person, graph.ends))
    contacts.take_labels(labels)
    if graph.groups:
        contacts.notes.append(Message("import.nested", count=len(graph.groups), people=len(graph.groups - boxes)))
    if graph.is_directed:
        contacts.notes.append(Message("import.directed"))
    return contacts
