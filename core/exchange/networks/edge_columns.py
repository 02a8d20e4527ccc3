"""Where the two partners are in a table, and whether it has a header."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from core.errors import InputError
from core.exchange.sheets import Sheet, cell_text, folded
from core.i18n import Message

_PERSON_WORDS = (
    "source|target|from|to|node|vertex|ego|alter|person|people|partner|contact|case|index|patient|name|buyer|seller|"
    "client|origen|destino|de|desde|hacia|nodo|persona|pareja|contacto|caso|indice|paciente|nombre|cliente|origem|para|"
    "pessoa|parceir[oa]|contato|nome|individuo|individual|participante?|vertice"
)
_PERSON = re.compile(rf"(id |codigo )?(de |del |da |do )?({_PERSON_WORDS})s? ?(id|[12ab]|name|sexual|indice)?")
_NUMBERED = re.compile(r"(id|codigo|code|col|column|columna|coluna) ?[12ab]")
_OTHER = re.compile(r"id|weight|date|day|time|type|year|peso|fecha|dia|tipo|ano|data|notes?|notas?")
_FIGURES = re.compile(r"[-0-9.,/: ]+")


@dataclass(frozen=True)
class Columns:
    first: int
    second: int
    has_header: bool


def table_rows(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """The rows without comments, and without the titles above the first that has two cells."""
    started = False
    for number, row in sheet.rows():
        cells = [cell_text(cell) for cell in row]
        is_comment = cells[0] in ("#", "%") or (cells[0][:1] in ("#", "%") and not cells[0][1:].isdigit())
        started = started or (sum(map(bool, cells)) > 1 and not is_comment)
        if started and not is_comment:
            yield number, cells


def guess_columns(sheet: Sheet) -> Columns:
    rows = [cells for _, cells in islice(table_rows(sheet), 500)]
    if not rows:
        raise InputError(Message("network.error.no_pairs"))
    top, rest = rows[0], rows[1:]
    words = [folded(cell) for cell in top]
    later = {cell for row in rest for cell in row}
    named = [place for place, word in enumerate(words) if _PERSON.fullmatch(word) or _NUMBERED.fullmatch(word)]
    # "Persona 1" heads a column, unless there is a "Persona 3" below it.
    named = [place for place in named if top[place] not in later and not (rest and _alike(top[place], rest, place))]
    if len(named) > 1:
        return Columns(named[0], named[1], True)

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

    has_header = bool(named) or any(map(_OTHER.fullmatch, words)) or any(map(heads_figures, range(len(top))))
    used = [
        place
        for place in range(len(top))
        if top[place] or (not has_header and any(place < len(row) and row[place] for row in rest))
    ]
    people = [place for place in used if not (has_header and _OTHER.fullmatch(words[place]))]
    first, second = (people if len(people) > 1 else used)[:2]
    return Columns(first, second, has_header)


def _alike(cell: str, rows: list[list[str]], place: int) -> bool:
    """Whether the column goes on with the same text, but for its numbers."""
    pattern = re.sub("[0-9]+", "0", cell)
    return any(place < len(row) and re.sub("[0-9]+", "0", row[place]) == pattern for row in rows)
