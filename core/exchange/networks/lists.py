"""Tables that name partners: a pair on each row, or a person and all their partners."""

import re
from collections.abc import Callable
from itertools import pairwise

from core.errors import InputError
from core.exchange.networks.choices import Layout, Plan
from core.exchange.networks.contacts import Contacts, is_error_cell, is_nobody
from core.exchange.networks.rows import SAMPLE, Rows, cell_at, is_remark, watched, without_titles
from core.exchange.sheets import Progress, folded
from core.i18n import Message

Partners = Callable[[list[str]], list[str]]


def read_list(rows: Rows, plan: Plan, progress: Progress) -> Contacts:
    if plan.first == plan.second:
        raise InputError(Message("network.error.same_column"))
    table = without_titles(rows)
    titles, (top_number, top) = rows[: len(rows) - len(table)], table[0]
    is_pairs = plan.layout is Layout.PAIRS
    partners_in = partner_reader(table, plan)
    contacts = Contacts(is_two_sided=not is_pairs)
    single, errors, last_pair = list[tuple[int, str]](), list[int](), 0
    for number, cells in watched(table, progress):
        if plan.has_header and cells == top:
            continue
        person, partners = cell_at(cells, plan.first), partners_in(cells)
        if len(partners) == 1 and not is_nobody(person) and not is_nobody(partners[0]):
            contacts.link(person, partners[0])
            last_pair = number
            continue
        errors += [number for name in (person, *partners) if is_error_cell(name)]
        named = [name for name in (person, *partners) if not is_nobody(name)]
        if len(named) > 1 and not is_nobody(person):
            for partner in named[1:]:
                contacts.link(person, partner)
            last_pair = number
        else:
            single += [(number, name) for name in named]
    if not contacts.ends:
        raise InputError(Message("network.error.no_pairs"))
    contacts.check_size()

    places = {"first": plan.first + 1, "second": plan.second + 1}
    if not is_pairs:
        contacts.notes.append(Message("import.neighbours", **places))
        if plan.has_header:
            contacts.notes.append(Message("import.header_row", row=top_number))
        else:
            # People without partners may head the list, and look like the others.
            shapes = {shape(name) for name in list(contacts.numbers)[:SAMPLE]}
            single[:0] = [(number, cells[-1]) for number, cells in titles if shape(cells[-1]) in shapes]
    elif plan.has_header:
        contacts.notes.append(Message("import.header", row=top_number, **places))
    else:
        contacts.notes.append(Message("import.no_header", **places))
    if errors:
        contacts.notes.append(Message("import.error_cells", count=len(errors), row=errors[0]))
    _add_singles(contacts, single, last_pair, is_pairs)
    return contacts


def _add_singles(contacts: Contacts, single: list[tuple[int, str]], last_pair: int, is_pairs: bool) -> None:
    people = [(number, text) for number, text in single if number < last_pair or not is_remark(text)]
    for _, name in people:
        contacts.person(name)
    if people and is_pairs:
        contacts.notes.append(Message("import.single", count=len(people), row=people[0][0]))
    if len(people) < len(single):
        contacts.notes.append(Message("import.footnotes", count=len(single) - len(people)))


def partner_reader(table: Rows, plan: Plan) -> Partners:
    """What gives the partners on a row."""
    if plan.layout is Layout.PAIRS:
        return lambda cells: [cell_at(cells, plan.second)]
    places = partner_columns(table, plan)
    separator = separator_in(table, plan)
    padding = padding_in(table, plan)

    def partners(cells: list[str]) -> list[str]:
        found = [cells[place] for place in range(plan.second, len(cells)) if place in places]
        if separator:
            found = [name for cell in found for name in unpacked(cell, separator)]
        return [name for name in found if name and name not in padding]

    return partners


def partner_columns(table: Rows, plan: Plan) -> set[int]:
    """In a neighbour list, a column headed otherwise than the first partner's holds something else."""
    if plan.layout is Layout.PAIRS:
        return {plan.second}
    top = table[0][1] if plan.has_header else []
    stems = ("", stem(cell_at(top, plan.second)))
    places = range(plan.second, max(len(cells) for _, cells in table))
    return {place for place in places if place != plan.first and stem(cell_at(top, place)) in stems}


def separator_in(table: Rows, plan: Plan) -> str:
    """What may part several partners in one cell: a mark that the people's own names do not have."""
    body = [cells for _, cells in table[plan.has_header :] if len(cells) > 1]
    cells, people = ([cell_at(row, place) for row in body] for place in (plan.second, plan.first))
    text = "\n".join(cells)
    marks = [mark for mark in ";|, " if mark in text and sum(mark in name for name in people) <= len(people) / 20]
    if marks == [" "]:
        words = [word for cell in cells if " " in cell for word in cell.split()]
        return " " if _are_people(words, people) else ""
    if marks:
        return marks[0]
    return "," if all(cell.startswith("[") for cell in cells if cell) and "[" in text else ""


def _are_people(words: list[str], people: list[str]) -> bool:
    """Rather than the parts of a name such as "Ana María"."""
    known = set(people)
    return all(re.search("[0-9]", word) for word in words) or sum(word in known for word in words) > 0.7 * len(words)


def unpacked(cell: str, separator: str) -> list[str]:
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}", "()") else cell
    return [name.strip(" '\"") for name in inner.split(separator)]


def padding_in(table: Rows, plan: Plan) -> set[str]:
    """Codes such as 0 or -9 that fill up short rows: they come several times at a row's end, and nowhere else."""
    repeated = {cells[-1] for _, cells in table if len(cells) > plan.second + 1 and cells[-1] == cells[-2]}
    codes = {cell for cell in repeated if re.fullmatch(r"0|-[0-9]+|9{2,}", cell)}
    if not codes:
        return codes
    before_others = {cell for _, cells in table for cell, following in pairwise(cells) if cell != following}
    return codes - before_others


def stem(heading: str) -> str:
    """The same for "Partner 1" and "Partner 2". Programs head a nameless column "Unnamed: 3" or "Column3"."""
    word = re.sub(r" ?[0-9]+| [a-z]$", "", folded(heading))
    return "" if word in ("unnamed", "column", "columna", "coluna") else word.removesuffix("s")


def shape(name: str) -> str:
    """The same for names of one kind: "P7" and "P12", or "Ana" and "Luis"."""
    return re.sub("[0-9]+", "0", name) if re.search("[0-9]", name) else re.sub(r"[^\W\d]+", "a", name)
