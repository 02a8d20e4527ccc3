"""People's states, as words or colours, and the optional table that gives them."""

import re

from core.errors import InputError, shortened
from core.exchange.networks.contacts import Contacts, is_nobody
from core.exchange.networks.rows import SAMPLE, Rows, cell_at, likeliest_sheet, stage, watched, without_titles
from core.exchange.sheets import Progress, Sheet, folded, unwatched
from core.i18n import Message
from core.network.graph import State

_STATE_WORDS = {
    State.SUSCEPTIBLE: "susceptible|suscetivel|susceptivel|s|blue|azul|negative|negativ[oa]",
    State.INFECTIOUS: "infectious|infecciosa?|infeccioso|i|red|roj[oa]|vermelh[oa]",
    State.NON_INFECTIOUS: "(non|not|no|nao) ?(infectious|infeccios[oa])|n|ni|black|negr[oa]|pret[oa]|undetectable|"
    "indetectable|indetectavel|treated|tratad[oa]",
}
STATE_HEADINGS = ("state", "status", "estado", "situacao", "situacion")


def read_states(contacts: Contacts, sheets: list[Sheet], progress: Progress = unwatched) -> None:
    """A column of people and a column of states, found by what they hold."""
    _, rows, notes = likeliest_sheet(sheets, _count_states, stage(progress, 0, 0.5))
    rows = without_titles(rows)
    sample = [cells for _, cells in rows[:SAMPLE]]
    places = range(max(map(len, sample), default=0))
    stated = [sum(state_of(cell_at(cells, place)) is not None for cells in sample) for place in places]
    if not any(stated):
        raise InputError(Message("network.error.no_states"))
    states = stated.index(max(stated))
    people, numbers = max(
        ((place, known) for known in (contacts.numbers, contacts.codes) for place in places if place != states),
        key=lambda each: len({cell_at(cells, each[0]) for _, cells in rows} & each[1].keys()),
    )
    if state_of(cell_at(sample[0], states)) is None and cell_at(sample[0], people) not in numbers:
        rows = rows[1:]
    known, given = len(contacts.numbers), dict[int, State]()
    for number, cells in watched(rows, stage(progress, 0.5, 1)):
        name, word = cell_at(cells, people), cell_at(cells, states)
        if word and not is_nobody(name):
            where = str(Message("table.cell", row=number, column=states + 1))
            if name not in numbers and name in contacts.shared_labels:
                raise InputError(Message("network.error.shared_label", name=shortened(name)), where)
            state = known_state(word, where)
            if given.setdefault(numbers[name] if name in numbers else contacts.person(name), state) != state:
                raise InputError(Message("network.error.two_states", name=shortened(name)), where)
    contacts.states |= given
    added, others = len(contacts.numbers) - known, len(contacts.numbers) - len(contacts.states)
    contacts.notes += [*notes, Message("import.states", count=len(given), added=added, others=others)]


def _count_states(rows: Rows) -> int:
    return sum(state_of(cell) is not None for _, cells in rows[:100] for cell in cells)


def state_of(text: str) -> State | None:
    word = folded(text)
    return next((state for state, pattern in _STATE_WORDS.items() if re.fullmatch(pattern, word)), None)


def known_state(text: str, where: str) -> State:
    if (state := state_of(text)) is None:
        raise InputError(Message("network.error.state", text=shortened(text)), where)
    return state
