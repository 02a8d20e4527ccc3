"""Opens a network file of any format, and reads it as the analyst has chosen."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from core import files
from core.decoding import decode
from core.errors import InputError, shortened, unknown_name
from core.exchange.networks.choices import Layout, NetworkChoices, Plan
from core.exchange.networks.contacts import Contacts
from core.exchange.networks.edge_columns import from_header
from core.exchange.networks.graphml import is_graphml, read_graphml
from core.exchange.networks.layout import plan_table
from core.exchange.networks.lists import read_list
from core.exchange.networks.matrix import read_matrix
from core.exchange.networks.pajek import is_pajek, read_pajek
from core.exchange.networks.rows import SAMPLE, Rows, likeliest_sheet, table_rows
from core.exchange.networks.states import state_of
from core.exchange.sheets import Progress, Sheet, sheets_of, unwatched
from core.exchange.sheets.workbook import is_workbook
from core.i18n import Message
from core.network.graph import Network

# Read as tables, their keywords would become people.
_OTHER_FORMATS = {
    "GEXF": r"(?s).*<gexf",
    "GML": r"(?s)(Creator\b.*?)?graph\s*\[",
    "DOT": r"(strict\s+)?(di)?graph\b[^\n,;]*\s*\{",
    "UCINET DL": r"(?i)dl[\s,]+n[rcm]?\s*=",
    "JSON": r'(\[\s*)?\{\s*"',
}


@dataclass(frozen=True)
class Source:
    """One sheet or graph of a file, with the names of them all."""

    names: list[str]
    name: str
    content: Rows | Contacts
    notes: list[Message]


def read_network(path: Path, choices: NetworkChoices | None = None) -> tuple[Network, list[Message]]:
    """With the names kept."""
    choices = choices or NetworkChoices()
    source = open_network(path, choices.sheet, unwatched)
    return read_contacts(source, plan_for(source, choices), unwatched).finish(keep_names=True)


def open_network(path: Path, name: str | None, progress: Progress) -> Source:
    content = files.read_bytes(path)
    if not is_workbook(content):
        text = decode(content)
        if is_graphml(text):
            return _graph_source(read_graphml(_unfenced(text), progress), name)
        if is_pajek(text):
            return _graph_source(read_pajek(_unfenced(text), progress), name)
        start = _unfenced(text[:2000]).lstrip()
        if other := next((key for key, pattern in _OTHER_FORMATS.items() if re.match(pattern, start)), None):
            raise InputError(Message("network.error.format", name=other))
    return _table_source(sheets_of(content), name, progress)


def plan_for(source: Source, choices: NetworkChoices) -> Plan | None:
    """None for a format that leaves nothing to choose."""
    if not isinstance(source.content, Contacts):
        return plan_table(source.content, choices)
    if choices != NetworkChoices(choices.sheet):
        raise InputError(Message("network.error.no_layout"))
    return None


def read_contacts(source: Source, plan: Plan | None, progress: Progress) -> Contacts:
    if isinstance(source.content, Contacts):
        contacts = source.content.copy()
    elif plan is None or plan.layout is None:
        raise InputError(Message("network.error.which_layout"))
    else:
        contacts = (read_matrix if plan.layout is Layout.MATRIX else read_list)(source.content, plan, progress)
    contacts.notes += source.notes
    return contacts


def _unfenced(text: str) -> str:
    return re.sub(r"^[ \t]*```\w*[ \t]*(?=\r|$)", "", text, flags=re.MULTILINE) if "```" in text else text


def _table_source(sheets: list[Sheet], name: str | None, progress: Progress) -> Source:
    names = [sheet.name for sheet in sheets]
    if name is not None:
        index = _index(name, names)
        return Source(names, names[index], from_header(table_rows(sheets[index], progress)), [])
    name, rows, notes = likeliest_sheet(sheets, _rows_of_partners, progress)
    if len(sheets) > 1:
        notes.insert(0, Message("import.sheet", name=name))
    return Source(names, name, from_header(rows), notes)


def _rows_of_partners(rows: Rows) -> float:
    """About how many, so as to pass over a cover page or a list of people's states."""
    sample = [[cell for cell in cells[:20] if cell] for _, cells in rows[:SAMPLE]]
    count = sum(len(cells) > 1 and all(state_of(cell) is None for cell in cells) for cells in sample)
    return count * len(rows) / max(len(sample), 1)


def _graph_source(graphs: Iterable[tuple[str, Contacts]], name: str | None) -> Source:
    found = list(graphs)
    if not any(contacts.numbers for _, contacts in found):
        raise InputError(Message("network.error.no_pairs"))
    names = [own for own, _ in found]
    if not all(names) or len(set(names)) < len(names):
        names = [str(number + 1) for number in range(len(found))]
    sizes = [(len(contacts.ends), len(contacts.numbers)) for _, contacts in found]
    index = sizes.index(max(sizes)) if name is None else _index(name, names)
    if not found[index][1].numbers:
        raise InputError(Message("network.error.no_pairs"))
    others = tuple(shortened(each) for each in names[:20] if each != names[index])
    note = Message("import.graphs", count=len(names), name=shortened(names[index]), others=others)
    return Source(names, names[index], found[index][1], [note] if others else [])


def _index(name: str, names: list[str]) -> int:
    if name not in names:
        raise InputError(unknown_name(name, names), "--sheet")
    return names.index(name)
