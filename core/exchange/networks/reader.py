"""Contact networks from edge lists and GraphML, with an optional table of people's states."""

import io
import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from xml.etree.ElementTree import ParseError

import numpy as np

from core import files
from core.decoding import decode
from core.errors import InputError, shortened
from core.exchange.networks.edge_columns import Columns, guess_columns, table_rows
from core.exchange.sheets import Sheet, folded, sheets_of
from core.i18n import Message
from core.network.graph import Graph, Network, State, check_size

_STATE_WORDS = {
    State.SUSCEPTIBLE: "susceptible|suscetivel|susceptivel|s|blue|azul|negative|negativ[oa]",
    State.INFECTIOUS: "infectious|infecciosa?|infeccioso|i|red|roj[oa]|vermelh[oa]",
    State.NON_INFECTIOUS: "(non|not|no|nao) ?(infectious|infeccios[oa])|n|ni|black|negr[oa]|pret[oa]|undetectable|"
    "indetectable|indetectavel|treated|tratad[oa]",
}
_STATE_HEADINGS = ("state", "status", "estado", "situacao", "situacion")
# Read as a name, any of these would become one person with very many partners.
_NOBODY = {
    "",
    "-",
    "–",
    "—",
    "...",
    "?",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "#N/D",
    "NaN",
    "nan",
    "NULL",
    "null",
    "s/d",
    "S/D",
}


@dataclass
class Contacts:
    """A network as it is gathered, with what the reader has to say about it."""

    numbers: dict[str, int] = field(default_factory=dict)
    ends: "array[int]" = field(default_factory=lambda: array("i"))
    states: dict[int, State] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)

    def person(self, name: str) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def finish(self, keep_names: bool) -> tuple[Network, list[Message]]:
        pairs = np.frombuffer(self.ends, dtype=np.intc).reshape(-1, 2)
        check_size(len(self.numbers), 0)
        graph = Graph.of(len(self.numbers), pairs, list(self.numbers) if keep_names else None)
        check_size(graph.size, len(graph.edges))
        network = Network.susceptible(graph)
        network.states[list(self.states)] = list(self.states.values())
        self_links = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        counts = {
            "repeated": len(pairs) - self_links - len(graph.edges),
            "self_links": self_links,
            "alone": int(np.count_nonzero(graph.degrees == 0)),
            "similar": graph.size - len({name if name.isdigit() else folded(name) for name in self.numbers}),
        }
        return network, self.notes + [Message(f"import.{key}", count=count) for key, count in counts.items() if count]


def open_network_file(path: Path) -> list[Sheet] | bytes:
    """A table's sheets, or GraphML."""
    content = files.read_bytes(path)
    start = content[:2000].replace(b"\x00", b"")
    return content if re.search(rb"<(\w+:)?graphml", start) and not start.startswith(b"PK") else sheets_of(content)


def read_network(path: Path) -> tuple[Network, list[Message]]:
    """With every choice guessed, and the names kept."""
    source = open_network_file(path)
    if isinstance(source, bytes):
        return read_graphml(source).finish(keep_names=True)
    sheet = likeliest_sheet(source)
    contacts = read_edges(sheet, guess_columns(sheet))
    if len(source) > 1:
        contacts.notes.append(Message("import.sheet", name=sheet.name))
    return contacts.finish(keep_names=True)


def likeliest_sheet(sheets: list[Sheet]) -> Sheet:
    """The one with most rows of pairs, passing over a cover page or a list of people's states."""

    def pairs(sheet: Sheet) -> int:
        return sum(all(_state(cell) is None for cell in cells) for _, cells in islice(table_rows(sheet), 2000))

    return sheets[0] if len(sheets) == 1 else max(sheets, key=pairs)


def read_edges(sheet: Sheet, columns: Columns, check_cancelled: Callable[[], None] = lambda: None) -> Contacts:
    contacts, rows = Contacts(), table_rows(sheet)
    if columns.first == columns.second:
        raise InputError(Message("network.error.same_column"))
    places = {"first": columns.first + 1, "second": columns.second + 1}
    header = next(rows, None) if columns.has_header else None
    contacts.notes.append(
        Message("import.header", row=header[0], **places) if header else Message("import.no_header", **places)
    )
    single: list[tuple[int, str]] = []
    last_pair, width = 0, max(columns.first, columns.second) + 1
    for number, cells in rows:
        if header and cells == header[1]:
            continue
        cells += [""] * (width - len(cells))
        one, other = cells[columns.first], cells[columns.second]
        if one not in _NOBODY and other not in _NOBODY:
            contacts.ends.extend((contacts.person(one), contacts.person(other)))
            last_pair = number
        elif one not in _NOBODY or other not in _NOBODY:
            single.append((number, other if one in _NOBODY else one))
        if number % 4096 == 0:
            check_cancelled()
            check_size(len(contacts.numbers), 0)
    if not contacts.ends:
        raise InputError(Message("network.error.no_pairs"))
    # A sentence beneath the table is a footnote, not a person without partners.
    footnotes = {number for number, text in single if number > last_pair and (":" in text or text.count(" ") > 3)}
    for number, name in single:
        if number not in footnotes:
            contacts.person(name)
    if len(single) > len(footnotes):
        contacts.notes.append(Message("import.single", count=len(single) - len(footnotes), row=single[0][0]))
    if footnotes:
        contacts.notes.append(Message("import.footnotes", count=len(footnotes)))
    return contacts


def read_graphml(content: bytes) -> Contacts:
    import networkx as nx

    text = decode(content)
    check_size(text.count("<node "), text.count("<edge "))
    try:
        if "<!ENTITY" in text:
            raise ValueError("ENTITY")
        # The text is decoded already, and NetworkX finds nothing without the namespace.
        text = re.sub(r"^\s*<\?xml.*?\?>", "", text, count=1, flags=re.DOTALL)
        text = re.sub(r"<graphml(?![^>]*xmlns=)", f'<graphml xmlns="{nx.GraphMLReader.NS_GRAPHML}"', text, count=1)
        graph = nx.read_graphml(io.BytesIO(text.encode()), force_multigraph=True)
    except (ParseError, nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(Message("network.error.graphml", detail=shortened(str(error)))) from None
    contacts = Contacts()
    for name, attributes in graph.nodes(data=True):
        person = contacts.person(name)
        for heading, value in attributes.items():
            if folded(str(heading)) in _STATE_HEADINGS:
                contacts.states[person] = _known_state(str(value), shortened(name))
    contacts.ends.extend(contacts.numbers[end] for edge in graph.edges() for end in edge)
    if graph.is_directed():
        contacts.notes.append(Message("import.directed"))
    return contacts


def read_states(contacts: Contacts, sheets: list[Sheet]) -> None:
    """A column of people and a column of states, found by what they hold."""
    sheet = max(
        sheets,
        key=lambda each: sum(_state(cell) is not None for _, cells in islice(table_rows(each), 100) for cell in cells),
    )
    rows = list(table_rows(sheet))
    width = max((len(cells) for _, cells in rows), default=0)
    rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
    stated = [sum(_state(cells[place]) is not None for _, cells in rows[:1000]) for place in range(width)]
    if not any(stated):
        raise InputError(Message("network.error.no_states"))
    states = stated.index(max(stated))
    others = [place for place in range(width) if place != states]
    people = max(others, key=lambda place: len({cells[place] for _, cells in rows} & contacts.numbers.keys()))
    if _state(rows[0][1][states]) is None and rows[0][1][people] not in contacts.numbers:
        rows = rows[1:]
    known, given = len(contacts.numbers), dict[int, State]()
    for number, cells in rows:
        if cells[people] and cells[states]:
            where = str(Message("table.cell", row=number, column=states + 1))
            state = _known_state(cells[states], where)
            if given.setdefault(contacts.person(cells[people]), state) != state:
                raise InputError(Message("network.error.two_states", name=shortened(cells[people])), where)
    contacts.states |= given
    added = len(contacts.numbers) - known
    contacts.notes.append(
        Message("import.states", count=len(given), added=added, others=len(contacts.numbers) - len(contacts.states))
    )


def _state(text: str) -> State | None:
    word = folded(text)
    return next((state for state, pattern in _STATE_WORDS.items() if re.fullmatch(pattern, word)), None)


def _known_state(text: str, where: str) -> State:
    if (state := _state(text)) is None:
        raise InputError(Message("network.error.state", text=shortened(text)), where)
    return state
