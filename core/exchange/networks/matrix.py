"""Adjacency matrices, with or without labels."""

import re
from collections import Counter
from functools import lru_cache

from core.errors import InputError, shortened
from core.exchange.networks.choices import Layout, Plan
from core.exchange.networks.contacts import Contacts, is_error_cell, is_nobody
from core.exchange.networks.rows import Rows, cell_at, is_remark, is_total, watched, without_titles
from core.exchange.sheets import Progress, folded
from core.i18n import Message

_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?")
_WORDS = dict.fromkeys(("x", "yes", "si", "sim", "true", "verdadero", "verdadeiro"), 1.0) | dict.fromkeys(
    ("no", "nao", "false", "falso"), 0.0
)
# A matrix is judged by its first rows and columns.
_CORNER = 60


@lru_cache(maxsize=1024)
def entry(text: str) -> float | None:
    """None if it is neither a number of zero or more, a mark nor a blank."""
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    if text == "." or (is_nobody(text) and not is_error_cell(text)):
        return 0.0
    return _WORDS.get(folded(text))


def guess_matrix(table: Rows) -> Plan | None:
    """None if the table is no matrix, and a plan without a layout if it may be one."""
    table = _without_margins(table)
    plans = _plans(table)
    if found := next((plan for plan in plans if _is_square_matrix(table, plan)), None):
        return found
    if len({cell_at(cells, plans[0].second) for _, cells in table}) > max(len(table) / 10, 6):
        return None
    # Columns of ones and zeros are no list of partners, but may be people's answers as well as their links.
    labelled = plans[0]
    body = [cells[labelled.second : labelled.second + _CORNER] for _, cells in table[1 : _CORNER * 10]]
    is_wide = sum(len(cells) > 1 for cells in body) > max(len(body) / 2, 1)
    if is_wide and all(_is_mostly_binary([cell_at(cells, place) for cells in body]) for place in (0, 1)):
        return Plan(None, labelled.first, labelled.second, True)
    return None


def _is_mostly_binary(cells: list[str]) -> bool:
    return sum(entry(cell) in (0, 1) for cell in cells) > 0.6 * len(cells)


def matrix_plan(table: Rows, has_header: bool | None) -> Plan:
    """For a table that the analyst says is a matrix."""
    table = _without_margins(table)
    plans = [plan for plan in _plans(table) if has_header in (None, plan.has_header)]
    if found := next((plan for plan in plans if _is_square_matrix(table, plan)), None):
        return found
    for plan in sorted(plans, key=lambda each: (each.has_header, each.second)):
        entries = [cell for _, cells in table[plan.has_header :][:2] for cell in cells[plan.second :]]
        if _width(table, plan) == len(table) - plan.has_header and None not in map(entry, entries):
            return plan
    return plans[0]


def _plans(table: Rows) -> list[Plan]:
    first = min(next(place for place, cell in enumerate(cells) if cell) for _, cells in table[:_CORNER])
    labels = ((True, True), (False, False), (True, False), (False, True))
    return [Plan(Layout.MATRIX, first, first + at_side, on_top) for on_top, at_side in labels]


def _without_margins(table: Rows) -> Rows:
    """Footnotes, and a last row or column of totals."""
    end, top = len(table), table[0][1]
    while end > 1 and _is_footnote([cell for cell in table[end - 1][1] if cell]):
        end -= 1
    if is_total(top[-1]) and len(top) > 2:
        return [(number, cells[: len(top) - 1]) for number, cells in table[:end] if any(cells[: len(top) - 1])]
    return table[:end]


def _is_footnote(texts: list[str]) -> bool:
    return is_total(texts[0]) or (is_remark(texts[0]) and (len(texts) == 1 or entry(texts[1]) is None))


def _width(table: Rows, plan: Plan) -> int:
    return max(len(cells) for _, cells in table) - plan.second


def _labels(table: Rows, plan: Plan) -> tuple[list[str], list[str]]:
    """Those of the rows and those of the columns. Where one side has none it takes the other's, or numbers."""
    body, top = table[plan.has_header :], table[0][1]
    down = [cell_at(cells, plan.first) for _, cells in body] if plan.first != plan.second else []
    # R writes no cell above the rows' labels.
    lacks_corner = bool(down and cell_at(top, plan.first)) and len(top) - plan.first == len(down) == _width(table, plan)
    across = top[plan.first if lacks_corner else plan.second :] if plan.has_header else []
    # R also turns a heading 7 into X7 or V7.
    if down and len(down) == len(across) and all(name[1:] == own for name, own in zip(across, down, strict=True)):
        across = down if {name[:1] for name in across} in ({"X"}, {"V"}) else across
    if list(map(str.casefold, across)) == list(map(str.casefold, down)):
        across = down
    numbers = [str(number + 1) for number in range(len(body))]
    return down or across or numbers, across or down or numbers


def _is_square_matrix(table: Rows, plan: Plan) -> bool:
    size = len(table) - plan.has_header
    if size < 2 or size > max(len(cells) for _, cells in table[:_CORNER]) or _width(table, plan) != size:
        return False
    span = range(min(size, _CORNER))
    texts = [[cell_at(table[plan.has_header + row][1], plan.second + place) for place in span] for row in span]
    values = [list(map(entry, cells)) for cells in texts]
    down, across = _labels(table, plan)
    corner = cell_at(table[0][1], plan.first)
    has_both_labels = plan.has_header and plan.first != plan.second
    if has_both_labels and sorted(down) == sorted(across) and not _NUMBER.fullmatch(corner):
        return sum(row.count(None) for row in values) <= len(span) / 4
    is_full = all(texts[row][place] or row == place for row in span for place in span)
    if (
        size < 3
        or not is_full
        or any(None in row for row in values)
        or len(set(down)) < size
        or len(set(across)) < size
    ):
        return False
    if has_both_labels and sorted(down) != sorted(across):
        return False
    is_binary = all(value in (0, 1) for row in values for value in row)
    is_symmetric = all(values[row][place] == values[place][row] for row in span for place in span)
    has_empty_diagonal = not any(values[row][row] for row in span)
    return (is_binary and (has_empty_diagonal or is_symmetric)) or (has_empty_diagonal and (is_symmetric or size > 4))


def read_matrix(rows: Rows, plan: Plan, progress: Progress) -> Contacts:
    table = _without_margins(without_titles(rows))
    body, (down, across) = table[plan.has_header :], _labels(table, plan)
    if not body or len(down) != len(body) or len(across) != _width(table, plan):
        raise InputError(Message("network.error.not_square", rows=len(body), columns=_width(table, plan)))
    for labels in (down, across):
        label, uses = Counter(labels).most_common(1)[0] if labels else ("", 0)
        if uses > 1 or any(map(is_nobody, labels)):
            raise InputError(Message("network.error.matrix_labels", name=shortened(label if uses > 1 else "")))
    contacts = Contacts(is_two_sided=True, notes=[Message("import.matrix")])
    for name in (*down, *across):
        contacts.person(name)
    weights = set[float]()
    for name, (number, cells) in zip(down, watched(body, progress), strict=True):
        for place, (partner, text) in enumerate(zip(across, cells[plan.second :], strict=False), plan.second + 1):
            if text == "0":
                continue
            if (value := entry(text)) is None:
                where = str(Message("table.cell", row=number, column=place))
                raise InputError(Message("network.error.matrix_entry", text=shortened(text)), where)
            if value:
                weights.add(value)
                contacts.link(name, partner)
        contacts.check_size()
    if not contacts.ends:
        raise InputError(Message("network.error.no_pairs"))
    if weights != {1}:
        contacts.notes.append(Message("import.weights"))
    if set(down) != set(across):
        contacts.notes.append(Message("import.two_sides", rows=len(down), columns=len(across)))
    elif sorted(contacts.ends[::2]) != sorted(contacts.ends[1::2]):
        contacts.notes.append(Message("import.directed"))
    return contacts
