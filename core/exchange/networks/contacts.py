"""A network as it is gathered from any format."""

import re
from array import array
from collections import Counter
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, fields

import numpy as np

from core.exchange.sheets import folded
from core.i18n import Message
from core.network.graph import Graph, Network, State, check_size

_BLANKS = frozenset(("", "-", "–", "—", "...", "?", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "s/d", "S/D"))
_ERROR_CELL = re.compile(r"#[¡¿]?[A-ZÀ-Ú/0_]+[!?]|#N/[AD]|#{3,}|Err:[0-9]{3}|=…|=.*(\(|[A-Z]\$?[0-9]).*")


def is_error_cell(text: str) -> bool:
    """A spreadsheet's #REF! and its kin, in any language, or a formula that was never calculated."""
    return text.startswith(("#", "Err:", "=")) and bool(_ERROR_CELL.fullmatch(text))


def is_nobody(text: str) -> bool:
    """Read as a name, such a cell would become one person with very many partners."""
    return text in _BLANKS or is_error_cell(text)


@dataclass
class Contacts:
    numbers: dict[str, int] = field(default_factory=dict)
    ends: "array[int]" = field(default_factory=lambda: array("i"))
    states: dict[int, State] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
    # Where a file has labels: the codes by which it knew people, and the labels that several of them have.
    codes: dict[str, int] = field(default_factory=dict)
    shared_labels: set[str] = field(default_factory=set)
    # Whether the layout gives each partnership from both sides, so that a repeat is no news.
    is_two_sided: bool = False

    def person(self, name: str) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def link(self, one: str, other: str) -> None:
        self.ends.extend((self.person(one), self.person(other)))

    def check_size(self) -> None:
        # Each partnership may have been given twice, with two ends each time.
        check_size(len(self.numbers), len(self.ends) // 4)

    def copy(self) -> "Contacts":
        return Contacts(**{each.name: copy(getattr(self, each.name)) for each in fields(self)})

    def take_labels(self, labels: Mapping[str, str]) -> None:
        """Renames people from their codes. Those who share a label stay apart."""
        names = [code if is_nobody(labels.get(code, "")) else labels[code] for code in self.numbers]
        uses = Counter(names)
        self.codes, self.numbers = self.numbers, {}
        self.shared_labels = {name for name, count in uses.items() if count > 1}
        for code, label in zip(self.codes, names, strict=True):
            name = label
            while name in self.numbers or name in self.shared_labels:
                name = f"{name} ({code})"
            self.person(name)
        if self.shared_labels:
            self.notes.append(Message("import.shared_labels", count=sum(map(uses.__getitem__, self.shared_labels))))

    def finish(self, keep_names: bool) -> tuple[Network, list[Message]]:
        pairs = np.frombuffer(self.ends, dtype=np.intc).reshape(-1, 2)
        check_size(len(self.numbers), 0)
        graph = Graph.of(len(self.numbers), pairs, list(self.numbers) if keep_names else None)
        check_size(graph.size, len(graph.edges))
        network = Network.susceptible(graph)
        network.states[list(self.states)] = list(self.states.values())
        self_links = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
        counts = {
            "repeated": 0 if self.is_two_sided else len(pairs) - self_links - len(graph.edges),
            "self_links": self_links,
            "alone": int(np.count_nonzero(graph.degrees == 0)),
            "similar": graph.size - len({name if name.isdigit() else folded(name) for name in self.numbers}),
        }
        return network, self.notes + [Message(f"import.{key}", count=count) for key, count in counts.items() if count]
