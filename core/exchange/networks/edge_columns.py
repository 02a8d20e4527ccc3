"""Where the two partners are in a table, and whether it has a header."""

import re

from core.exchange.networks.choices import Layout, Plan
from core.exchange.networks.rows import Rows, cell_at
from core.exchange.sheets import folded

_PERSON_WORDS = (
    "source|target|from|to|node|vertex|ego|alter|person|people|partner|contact|case|index|patient|name|buyer|seller|"
    "client|origen|destino|de|desde|hacia|nodo|persona|pareja|contacto|caso|indice|paciente|nombre|cliente|origem|para|"
    "pessoa|parceir[oa]|contato|nome|individuo|individual|participante?|vertice|"
    "neighbou?r|vecin[oa]|vizinh[oa]|friend|amig[oa]"
)
_PERSON = re.compile(rf"(id |codigo )?(de |del |da |do )?({_PERSON_WORDS})s? ?(id|[0-9]+|[ab]|name|sexual|indice)?")
_NUMBERED = re.compile(r"(id|codigo|code|col|column|columna|coluna) ?[12ab]")
_OTHER = re.compile(r"id|weight|date|day|time|type|year|peso|fecha|dia|tipo|ano|data|notes?|notas?")
_FIGURES = re.compile(r"[-0-9.,/: ]+")
_ARROW = re.compile(r"<?[-=]{1,2}>|--|[→↔]")


def names_people(heading: str) -> bool:
    return bool(_PERSON.fullmatch(folded(heading)))


def guess_columns(rows: list[list[str]], has_header: bool | None = None) -> Plan:
    """As if the rows were pairs. `has_header` is given if the analyst has said so."""
    top, rest = rows[0], rows[1:]
    words = [folded(cell) for cell in top]
    later = {cell for row in rest for cell in row}
    named = _named_columns(rows)
    if len(named) > 1:
        return Plan(Layout.PAIRS, named[0], named[1], has_header is not False)

    def heads_figures(place: int) -> bool:
        below = [row[place] for row in rest if place < len(row) and row[place]]
        figures = sum(any(map(str.isdigit, cell)) for cell in below)
        is_word = (
            bool(top[place])
            and not any(map(str.isdigit, top[place].rstrip("12")))
            and not _FIGURES.fullmatch(top[place])
        )
        return (
            is_word and top[place] not in later and figures > 0.9 * len(below) and not _alike(top[place], rest, place)
        )

    if has_header is None:
        has_header = bool(named) or any(map(_OTHER.fullmatch, words)) or any(map(heads_figures, range(len(top))))
    used = [
        place
        for place in range(len(top))
        if top[place] or (not has_header and any(place < len(row) and row[place] for row in rest))
    ]
    people = [
        place for place in used if not (_OTHER.fullmatch(words[place]) if has_header else _ARROW.fullmatch(top[place]))
    ]
    if len(people) > 2 and _counts_rows(rows[has_header:], *people[:3]):
        del people[0]
    first, second = (people if len(people) > 1 else used)[:2]
    return Plan(Layout.PAIRS, first, second, has_header)


def from_header(rows: Rows) -> Rows:
    """Without a row or two of wider headings above those that name the people's columns."""
    sample = [cells for _, cells in rows[:500]]
    start = next((index for index in range(min(len(sample) - 1, 4)) if len(_named_columns(sample[index:])) > 1), 0)
    above = {cell for cells in sample[:start] for cell in cells if cell}
    return rows[start:] if start and not any(above.intersection(cells) for cells in sample[start + 1 :]) else rows


def _named_columns(rows: list[list[str]]) -> list[int]:
    top, rest = rows[0], rows[1:]
    named = [place for place, cell in enumerate(top) if names_people(cell) or _NUMBERED.fullmatch(folded(cell))]
    # "Persona 1" heads a column, unless there is a "Persona 3" below it.
    return [
        place for place in named if not any(top[place] in row for row in rest) and not _alike(top[place], rest, place)
    ]


def _counts_rows(rows: list[list[str]], counter: int, *people: int) -> bool:
    """Whether a column runs 1, 2, 3 before two columns of names that share someone."""
    one, other = ({cell_at(row, place) for row in rows} - {""} for place in people)
    numbers = [cell_at(row, counter) for row in rows]
    is_counter = any(numbers == [str(start + index) for index in range(len(rows))] for start in (0, 1))
    has_further = any(cell_at(row, people[-1] + 1) for row in rows) and len(set(map(len, rows))) > 1
    return is_counter and bool(one & other) and not has_further and not any(map(_FIGURES.fullmatch, one | other))


def _alike(cell: str, rows: list[list[str]], place: int) -> bool:
    """Whether the column goes on with the same text, but for its numbers."""
    pattern = re.sub("[0-9]+", "0", cell)
    return any(place < len(row) and re.sub("[0-9]+", "0", row[place]) == pattern for row in rows)
