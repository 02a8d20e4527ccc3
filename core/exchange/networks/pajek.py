"""Pajek's networks (.net) and projects (.paj)."""

import re
from dataclasses import dataclass, field

from core.errors import InputError, shortened
from core.exchange.networks.contacts import Contacts
from core.exchange.networks.rows import watched
from core.exchange.sheets import Progress, tidy
from core.i18n import Message
from core.network.graph import check_size

_VERTEX = re.compile(r"""([0-9]+)(?:\s+(?:"([^"]*)"|'([^']*)'|([^\s"]\S*))(?:\s.*)?)?""")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# A project's other objects, each with a *Vertices line of its own.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Network:
    name: str
    contacts: Contacts = field(default_factory=Contacts)
    labels: dict[str, str] = field(default_factory=dict)
    # In a two-mode network, how many vertices are of the first kind.
    first_mode: int = 0
    section: str = ""
    entries: int = 0
    is_directed: bool = False

    def begin(self, section: str, words: list[str]) -> None:
        self.check_matrix()
        self.section, self.entries = section, 0
        if section == "vertices":
            size, self.first_mode = int(words[0]), int(words[1]) if words[1:] else 0
            check_size(size, 0)
            self.contacts.numbers = {str(person + 1): person for person in range(size)}
        elif section not in _LINKS:
            raise ValueError(section)

    def add(self, line: str) -> None:
        """Raises ValueError or LookupError if the line is not what its section holds."""
        words = line.split()
        if self.section == "vertices" and (vertex := _VERTEX.fullmatch(line)):
            self.labels[str(self._person(vertex[1]) + 1)] = tidy(vertex[2] or vertex[3] or vertex[4] or "")
        elif self.section in ("edges", "arcs"):
            self._link(words[0], words[1:2] or [""])
        elif self.section in ("edgeslist", "arcslist"):
            self._link(words[0], words[1:])
        elif self.section == "matrix":
            # A row may run over several lines.
            for word in words:
                row, column = divmod(self.entries, len(self.contacts.numbers) - self.first_mode)
                self.entries += 1
                if float(word.replace(",", ".")):
                    self._link(str(row + 1), [str(self.first_mode + column + 1)])
            self.contacts.is_two_sided = True
        else:
            raise ValueError(line)

    def check_matrix(self) -> None:
        columns = len(self.contacts.numbers) - self.first_mode
        if self.section == "matrix" and self.entries != (self.first_mode or columns) * columns:
            raise InputError(Message("network.error.pajek_matrix", count=self.entries))

    def finish(self) -> Contacts:
        self.check_matrix()
        self.contacts.take_labels(self.labels)
        if self.is_directed:
            self.contacts.notes.append(Message("import.directed"))
        return self.contacts

    def _link(self, person: str, partners: list[str]) -> None:
        self.is_directed |= self.section.startswith("arcs")
        for partner in partners:
            self.contacts.ends.extend((self._person(person), self._person(partner)))

    def _person(self, word: str) -> int:
        return self.contacts.numbers[str(int(word))]


def is_pajek(text: str) -> bool:
    return bool(
        re.search(r"^[ \t]*\*vertices[ \t]+[0-9]", text[:10_000].replace("\r", "\n"), re.IGNORECASE | re.MULTILINE)
    )


def read_pajek(text: str, progress: Progress) -> list[tuple[str, Contacts]]:
    """Each network in the file, with its name."""
    networks, is_other_object = list[_Network](), False
    for number, line in enumerate(map(str.strip, watched(text.splitlines(), progress)), 1):
        try:
            if line.startswith("*"):
                section, *words = line[1:].split()
                section = section.lower()
                is_other_object = section in _OTHER_OBJECTS or (is_other_object and section != "network")
                if section == "network":
                    networks.append(_Network(" ".join(words).strip('"')))
                elif not is_other_object:
                    if not networks or (section == "vertices" and networks[-1].section):
                        networks.append(_Network(""))
                    networks[-1].begin(section, words)
            elif networks and line and not line.startswith(("%", "#")) and not is_other_object:
                networks[-1].add(line)
        except (ValueError, LookupError, ZeroDivisionError):
            raise InputError(Message("network.error.pajek", line=str(number), text=shortened(line))) from None
    return [(network.name, network.finish()) for network in networks]
