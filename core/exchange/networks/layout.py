"""Tells pairs from neighbour lists and matrices, and leaves the question open where a table could be either."""

import re
from dataclasses import replace

from core.errors import InputError, unknown_name
from core.exchange.networks.choices import Layout, NetworkChoices, Plan
from core.exchange.networks.contacts import is_nobody
from core.exchange.networks.edge_columns import guess_columns, names_people
from core.exchange.networks.lists import padding_in, partner_columns, separator_in, shape, stem, unpacked
from core.exchange.networks.matrix import guess_matrix, matrix_plan
from core.exchange.networks.rows import SAMPLE, Rows, cell_at, without_titles
from core.exchange.sheets import folded
from core.i18n import Message

_MOST, _NEARLY_ALL = 0.5, 0.9
_NUMBER = re.compile(r"[-0-9.,]+")


def plan_table(rows: Rows, choices: NetworkChoices) -> Plan:
    table = without_titles(rows)
    if not table:
        raise InputError(Message("network.error.no_pairs"))
    if choices.layout is Layout.MATRIX:
        return matrix_plan(table, choices.has_header)
    if choices.layout is None and choices.columns is None and (matrix := guess_matrix(table)):
        return matrix if choices.has_header is None else matrix_plan(table, choices.has_header)
    pairs = guess_columns([cells for _, cells in table[:500]], choices.has_header)
    if choices.columns:
        first, second = (_place(column, table) for column in choices.columns)
        chosen = replace(pairs, first=first, second=second)
        return replace(chosen, layout=choices.layout or _layout_of_cells(table, chosen))
    if choices.layout is Layout.PAIRS:
        return pairs
    listed = _headed_list(table, pairs) or pairs
    if choices.layout:
        return replace(listed, layout=choices.layout)
    layout = _layout_of_cells(table, listed)
    if layout is Layout.PAIRS:
        layout = _layout_of_columns(table, listed)
    return pairs if layout is Layout.PAIRS else replace(listed, layout=layout)


def _place(column: str, table: Rows) -> int:
    headings, width = table[0][1], max(len(cells) for _, cells in table)
    numbers = [str(place + 1) for place in range(width)]
    letters = [chr(ord("a") + place) for place in range(min(width, 26))]
    for names in (numbers, list(map(folded, headings)), letters):
        if folded(column) in names:
            return names.index(folded(column))
    raise InputError(unknown_name(column, numbers), "--columns")


def _headed_list(table: Rows, pairs: Plan) -> Plan | None:
    """Where headings such as "partners", or "contact 1" and "contact 2", put a person's partners."""
    top, body = table[0][1], [cells for _, cells in table[1:SAMPLE]]
    if not pairs.has_header:
        return None
    for second in range(1, len(top)):
        is_series = bool(stem(top[second])) and stem(top[second]) == stem(cell_at(top, second + 1))
        earlier = [place for place in range(second) if top[place]]
        is_of_people = names_people(top[second]) or second == pairs.second
        if earlier and (_is_plural(top[second]) or (is_series and is_of_people)):
            named = {name for cells in body for name in re.findall(r"[^\s,;|\[\]']+", cell_at(cells, second))}
            first = max(
                earlier,
                key=lambda place: (len(named & {cell_at(cells, place) for cells in body}), names_people(top[place])),
            )
            # After "source" and "target", "contacts" is how many they had.
            follows_a_pair = pairs.second < second and stem(top[pairs.second]) not in ("name", "nombre", "nome")
            if not (follows_a_pair and names_people(top[pairs.first]) and names_people(top[pairs.second])):
                return replace(pairs, first=first, second=second)
    return None


def _is_plural(heading: str) -> bool:
    return folded(heading).endswith("s") and names_people(heading)


def _layout_of_cells(table: Rows, plan: Plan) -> Layout | None:
    """By whether a cell holds several partners."""
    if not (separator := separator_in(table, plan)):
        return Layout.PAIRS
    people = {cell_at(cells, plan.first) for _, cells in table}
    cells = [cell_at(row, plan.second) for _, row in table[plan.has_header :]]
    names = [name for cell in cells if separator in cell or cell[:1] == "[" for name in unpacked(cell, separator)]
    is_known = sum(name in people for name in names) > _MOST * len(names)
    are_codes = all(re.search("[0-9]", name) for name in names if name)
    is_marked = cells[0][:1] == "[" or (plan.has_header and _is_plural(cell_at(table[0][1], plan.second)))
    # "Pérez, Ana" may be one person.
    return Layout.NEIGHBOURS if separator != "," or is_known or are_codes or is_marked else None


def _layout_of_columns(table: Rows, plan: Plan) -> Layout | None:
    """By whether the columns after the partner's hold more partners, or weights, dates and the like."""
    further = sorted(partner_columns(table, replace(plan, layout=Layout.NEIGHBOURS)) - {plan.second})
    if not further:
        return Layout.PAIRS
    top = table[0][1] if plan.has_header else []
    headed = [place for place in further if cell_at(top, place) and names_people(top[place])]
    # "id, partner 1, partner 2" may also be a numbered list of pairs.
    if len(headed) > 1 or (headed and names_people(top[plan.first])):
        return Layout.NEIGHBOURS
    if not headed and _is_long_list_of_pairs(table, plan):
        return Layout.PAIRS
    padding, places = padding_in(table, plan), {plan.second, *further}
    lists = [
        (cell_at(cells, plan.first), [cell for place, cell in enumerate(cells) if place in places])
        for _, cells in table[plan.has_header :]
    ]
    for _, partners in lists:
        partners[:] = [name for name in partners if not is_nobody(name) and name not in padding]
    layout = _layout_of_lists([each for each in lists if not is_nobody(each[0])])
    is_counted = bool(headed) and all(len(partners) == 2 for _, partners in lists)
    if is_counted and layout is None and all(_NUMBER.fullmatch(person) for person, _ in lists):
        return Layout.PAIRS
    return layout


def _is_long_list_of_pairs(table: Rows, plan: Plan) -> bool:
    """Rows of one length that end in a number, several for each person. It spares a large file the closer look."""
    body = [cells for _, cells in table[plan.has_header :]]
    is_even = len(body) > SAMPLE and len(set(map(len, body))) == 1 and bool(_NUMBER.fullmatch(body[0][-1]))
    return is_even and len({cell_at(cells, plan.first) for cells in body}) < _MOST * len(body)


def _layout_of_lists(lists: list[tuple[str, list[str]]]) -> Layout | None:
    sample = [(person, partners) for person, partners in lists if len(partners) > 1][:SAMPLE]
    extra = [(person, name) for person, partners in sample for name in partners[1:]]
    if not extra:
        return Layout.PAIRS
    partners_of = dict(lists)
    seconds = {partners[0] for _, partners in lists if partners}

    def share(is_so: list[bool]) -> float:
        return sum(is_so) / len(is_so)

    has_a_row_each = len(partners_of) >= _NEARLY_ALL * len(lists)
    widths = {len(partners) for _, partners in lists if partners}
    known = share([name in partners_of or name in seconds for _, name in extra])
    shapes = set(map(shape, list(seconds)[:SAMPLE]))
    alike = share([shape(name) in shapes for _, name in extra])
    # A weight or a day may equal someone's number by chance. It then also equals one on its own row now and then.
    are_numbers = share([bool(_NUMBER.fullmatch(name)) for _, name in extra]) > _MOST
    repeats = share([len({person, *partners}) <= len(partners) for person, partners in sample]) > 0.1
    are_varied = len({name for _, name in extra}) > min(len(extra), len(seconds)) / 4

    named_back = share([person in partners_of.get(name, ()) for person, partners in sample for name in partners[:20]])
    if has_a_row_each and named_back > _NEARLY_ALL:
        return Layout.NEIGHBOURS
    if known > _MOST and not are_numbers and not repeats:
        return Layout.NEIGHBOURS if has_a_row_each else None
    are_people_numbered = share([bool(_NUMBER.fullmatch(name)) for name in seconds]) > _NEARLY_ALL
    if alike <= _MOST or (are_numbers and not are_people_numbered):
        return Layout.PAIRS
    if len(widths) > 2:
        have_rows = share([name in partners_of for _, name in extra]) > _NEARLY_ALL
        return Layout.NEIGHBOURS if has_a_row_each and have_rows and not repeats else None
    could_be_partners = has_a_row_each and are_varied and not repeats
    are_codes = not are_numbers and all("0" in each for each in shapes)
    return None if could_be_partners and (len(widths) > 1 or known > _NEARLY_ALL or are_codes) else Layout.PAIRS
